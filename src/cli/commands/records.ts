import type { Command } from "commander";
import { counted } from "../../common/words.ts";
import type { RecordSummary } from "../../motion/distinct.ts";
import { READ_OPTIONS, type ReadOptions } from "../../motion/formats/format.ts";
import { given, subcommand, withReadFlags } from "../flags.ts";
import { type Common, emit, objectTable, paragraphs, say } from "../terminal.ts";

function rowOf(record: RecordSummary): object {
  const { id, format, component, vertical, dt, samples, pga, pgv, arias, duration, peakPower } = record;
  const marks = (["borehole", "structure", "uncorrected"] as const).filter((mark) => record[mark]);
  const kind = [component ?? (vertical && "vertical"), ...marks].filter(Boolean).join(", ");
  const measures = { "PGA (m/s²)": pga, "PGV (m/s)": pgv, "Arias (m/s)": arias, "5–95% (s)": duration };
  return { id, format, component: kind, "dt (s)": dt, samples, ...measures, "peak power": peakPower };
}

export function addRecordsCommand(program: Command): void {
  withReadFlags(
    subcommand(program, "records <path...>", "list the records found, their measures, and what was skipped and why"),
  )
    .option("--sites <file>", "table of stations with their AVS30 or ground type")
    .option("--skip-bad", "exit with 0 even if some files are damaged")
    .action(async (paths: string[], flags: Common & ReadOptions & { sites?: string; skipBad?: boolean }) => {
      const { listRecords } = await import("../../study/list-records.ts");
      const { listSkipped } = await import("../../motion/collect.ts");
      const listing = await listRecords(paths, given(flags, [...READ_OPTIONS, "sites"]));
      const { records, skipped, warnings } = listing;
      for (const warning of warnings) say(`Warning: ${warning}`);
      emit(flags, listing, () =>
        paragraphs(
          records.length > 0 && objectTable(records.map(rowOf)),
          skipped.map(({ origin, reason }) => `Skipped ${origin}: ${reason}`).join("\n"),
          `${counted(records.length, records.some((each) => each.synthetic) ? "synthetic record" : "record")}, ${skipped.length} skipped`,
        ),
      );
      const refused = skipped.filter(({ kind, named }) => named && kind !== "duplicate");
      if (records.length === 0 || (refused.length > 0 && !flags.skipBad)) {
        const listed = listSkipped(refused.length > 0 ? refused : skipped);
        say(listed || `${paths.join(", ")}: no records were found; check the path`);
        process.exitCode = 2;
      }
    });
}
