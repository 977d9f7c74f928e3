import { InputError } from "../common/errors.ts";
import { type OptionsOf, type OptionTable, option } from "../common/options.ts";
import type { Diagnostic, OnNotice } from "../diagnostics/diagnostic.ts";
import { unknownOptions } from "../diagnostics/ignored-options.ts";
import type { Progress } from "../sweep/schedule/progress.ts";

/** How a caller follows a command, and stops it. */
export interface Listener {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Receives each warning and notice, as the command prints it. */
  readonly onNotice?: OnNotice;
}

export const OUTPUT_OPTIONS = {
  parquet: option.toggle("--parquet", "also write the cases as cases.parquet"),
  xlsx: option.toggle("--xlsx", "also write the tables as the workbook tables.xlsx"),
  png: option.toggle("--png", "also write the figures as PNG"),
  tablesOnly: option.toggle("--tables-only", "do not write cases.csv, and on AWS do not download the cases"),
  report: option.toggle("--no-report", "do not write report.html"),
  plugins: option.list(
    "--plugin <file>",
    "a solver's file (YAML), or a JavaScript module that exports an analysis of your own",
  ),
};
export type OutputOptions = OptionsOf<typeof OUTPUT_OPTIONS>;

/** Warns of each option of a library call that is neither a listener's nor one of these. */
export const unknownRunOptions = (options: object, table: OptionTable, others: readonly string[] = []): Diagnostic[] =>
  unknownOptions(options, ["signal", "onProgress", "onNotice", ...Object.keys(table), ...others]);

export function checkOutputs({ tablesOnly, parquet, png, report }: OutputOptions): void {
  if (png && report === false)
    throw new InputError(
      "--png asks for the report's figures, but --no-report draws no figures; give only one of them",
    );
  if (tablesOnly && parquet)
    throw new InputError("--parquet writes every case, and --tables-only none; give one of them");
}
