import type { Command } from "commander";
import { counted } from "../../common/words.ts";
import { READ_OPTIONS, type ReadOptions } from "../../motion/formats/format.ts";
import { given, subcommand, withReadFlags } from "../flags.ts";
import { type Common, emit, paragraphs, say, textTable } from "../terminal.ts";

const HEAD = [
  "id",
  "format",
  "component",
  "dt (s)",
  "samples",
  "PGA (m/s²)",
  "PGV (m/s)",
  "Arias (m/s)",
  "5–95% (s)",
  "peak power",
];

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
      const rows = records.map((each) => {
        const { component, vertical, borehole, structure, uncorrected } = each;
        const marks = [
          component ?? (vertical && "vertical"),
          borehole && "borehole",
          structure && "structure",
          uncorrected && "uncorrected",
        ];
        return [
          each.id,
          each.format,
          marks.filter(Boolean).join(", "),
          each.dt,
          each.samples,
          each.pga,
          each.pgv,
          each.arias,
          each.duration,
          each.peakPower,
        ];
      });
      emit(flags, listing, () =>
        paragraphs(
          rows.length > 0 && textTable(HEAD, rows),
          skipped.map(({ origin, reason }) => `Skipped ${origin}: ${reason}`).join("\n"),
          `${counted(records.length, records.some((each) => each.synthetic) ? "synthetic record" : "record")}, ${skipped.length} skipped`,
        ),
      );
      const refused = skipped.filter(({ kind, named }) => named && kind !== "duplicate");
      if (records.length === 0 || (refused.length > 0 && !flags.skipBad)) {
        say(
          listSkipped(refused.length > 0 ? refused : skipped) ||
            `${paths.join(", ")}: no records were found; check the path`,
        );
        process.exitCode = 2;
      }
    });
}
