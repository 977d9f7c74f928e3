import { InputError } from "../common/errors.ts";
import type { Progress } from "../sweep/schedule/progress.ts";

export interface Listener {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Warnings, and word of each stage. */
  readonly onNotice?: (text: string) => void;
}

export interface OutputOptions {
  /** Also write cases.parquet. */
  readonly parquet?: boolean;
  /** Also write tables.xlsx. */
  readonly xlsx?: boolean;
  /** Also write the figures as PNG. */
  readonly png?: boolean;
  /** Write only the tables that pool records, and the report. On AWS the cases then stay in the bucket. */
  readonly tablesOnly?: boolean;
  /** Set to false to leave out report.html and the figures. */
  readonly report?: boolean;
  /** Modules whose default export is an analysis. */
  readonly plugins?: readonly string[];
}

export const OUTPUT_OPTIONS = [
  "signal",
  "onProgress",
  "onNotice",
  "parquet",
  "xlsx",
  "png",
  "tablesOnly",
  "report",
  "plugins",
];

export function checkOutputs({ tablesOnly, parquet, png, report }: OutputOptions): void {
  if (png && report === false)
    throw new InputError("--png draws the report's figures, and --no-report none; give one of them");
  if (tablesOnly && parquet)
    throw new InputError("--parquet writes every case, and --tables-only none; give one of them");
}
