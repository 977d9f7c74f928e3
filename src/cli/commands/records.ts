import type { Command } from "commander";
import { counted } from "../../common/words.ts";
import { tell } from "../../diagnostics/diagnostic.ts";
import type { RecordSummary } from "../../motion/collection/duplicates.ts";
import type { ListOptions } from "../../one-shot/records.ts";
import { SITE_OPTIONS } from "../../runs/options.ts";
import { subcommand, withFlags } from "../flags.ts";
import { oneShotOptions, RECORD_PATHS, withSourceFlags } from "../one-shot-flags.ts";
import { emit, type JsonFlag, objectTable, paragraphs, say } from "../terminal.ts";

function rowOf(record: RecordSummary): object {
  const { id, format, component, vertical, dt, samples, pga, pgv, arias, duration, peakPower } = record;
  const marks = (["borehole", "structure", "uncorrected"] as const).filter((mark) => record[mark]);
  const kind = [component ?? (vertical && "vertical"), ...marks].filter(Boolean).join(", ");
  const measures = { "PGA (m/s²)": pga, "PGV (m/s)": pgv, "Arias (m/s)": arias, "5–95% (s)": duration };
  return { id, format, component: kind, "dt (s)": dt, samples, ...measures, "peak power": peakPower };
}

const furtherOf = ({ cav, si, jmaIntensity }: RecordSummary): object => ({
  "CAV (m/s)": cav,
  "SI (m/s)": si,
  JMA: jmaIntensity,
});

interface RecordsFlags extends JsonFlag {
  readonly measures?: boolean;
  readonly export?: string;
  readonly skipBad?: boolean;
}

export function addRecordsCommand(program: Command): void {
  const command = subcommand(
    program,
    "records",
    "list the records that are found, with their measures, and the files that are skipped",
  )
    .argument("<path...>", RECORD_PATHS)
    .option("--measures", "also list CAV, SI and JMA intensity; --json always includes them")
    .option("--export <dir>", "write each record to this folder as CSV, after any processing");
  withSourceFlags(withFlags(command, SITE_OPTIONS), { component: "any", sensor: "any" }).action(
    async (paths: string[], { measures, export: folder, ...flags }: RecordsFlags) => {
      const { exportRecords, listQuickly, listRecords } = await import("../../one-shot/records.ts");
      const { listSkipped } = await import("../../motion/collection/collect.ts");
      const [list, options] = [measures || flags.json ? listRecords : listQuickly, oneShotOptions<ListOptions>(flags)];
      const listing = await (folder === undefined ? list(paths, options) : exportRecords(paths, folder, options));
      const { records, skipped, diagnostics } = listing;
      tell(say, ...diagnostics);
      emit(flags, listing, () =>
        paragraphs(
          records.length > 0 &&
            objectTable(records.map((record) => ({ ...rowOf(record), ...(measures && furtherOf(record)) }))),
          skipped.map(({ origin, reason }) => `Skipped ${origin}: ${reason}`).join("\n"),
          `${counted(records.length, records.some((each) => each.synthetic) ? "synthetic record" : "record")}, ${skipped.length} skipped`,
          folder !== undefined && `Wrote ${counted(records.length, "file")} in ${folder}.`,
        ),
      );
      const refused = skipped.filter(({ kind, named }) => named && kind !== "duplicate");
      if (records.length === 0 || (refused.length > 0 && !flags.skipBad)) {
        const listed = listSkipped(refused.length > 0 ? refused : skipped);
        say(listed || `${paths.join(", ")}: no records were found; check the path`);
        process.exitCode = 2;
      }
    },
  );
}
