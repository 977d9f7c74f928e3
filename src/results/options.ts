import type { Progress } from "../sweep/drive.ts";

export interface Listener {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Warnings, and word of each stage. */
  readonly onNotice?: (text: string) => void;
}

export interface OutputOptions {
  /** Also write cases.parquet. */
  readonly parquet?: boolean;
  /** Set to false to leave out report.html and the figures. */
  readonly report?: boolean;
  /** Modules whose default export is an analysis. */
  readonly plugins?: readonly string[];
}

export const OUTPUT_OPTIONS = ["signal", "onProgress", "onNotice", "parquet", "report", "plugins"];
