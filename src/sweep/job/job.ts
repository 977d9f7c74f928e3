import { InputError } from "../../common/errors.ts";
import { sha256 } from "../../common/hash.ts";
import type { Scalar, Value } from "../../common/values.ts";
import type { Distribution } from "../../stats/distributions.ts";
import type { TableSpec } from "../../tables/spec/spec.ts";
import type { InputSize } from "./analysis.ts";

/** The version of everything stored for a run. docs/architecture.md describes it. */
export const FORMAT_VERSION = 2;

export interface ListedAxis {
  readonly name: string;
  readonly values: readonly Value[];
  /** Takes the same index as this other axis, and so adds no cases. */
  readonly follows?: string;
}

/** One column of the cases. Only a list that follows no other, or a count, adds cases. */
export type Axis =
  | ListedAxis
  /** The numbers from 1: an inventory's rows, or the samples. */
  | { readonly name: string; readonly count: number }
  | { readonly name: string; readonly follows: string; readonly drawn: Distribution; readonly seed: number }
  /** The inventory's column of this name. A formula fills its blank cells. */
  | { readonly name: string; readonly follows: string; readonly inventory: true; readonly formula?: string }
  | { readonly name: string; readonly formula: string };

export interface InventoryColumn {
  readonly name: string;
  /** SI, unless its heading gave a unit that is not known. */
  readonly unit?: string;
  readonly values: readonly Value[];
}

export interface Variant {
  /** Its value in the `case` column, if the study has variants. */
  readonly label?: string | number;
  /** It runs on this suite's inputs, or on all. */
  readonly suite?: string;
  readonly axes: readonly Axis[];
  readonly structure?: unknown;
}

export interface Input extends InputSize {
  readonly id: string;
  /** Empty in a study that has no records. */
  readonly hash: string;
  readonly suite?: string;
  /** Inputs of one cluster are resampled together. */
  readonly cluster: string;
  readonly properties: Readonly<Record<string, Scalar | null>>;
}

/** All that determines a run's results, and nothing else. It never changes once stored. */
export interface Job {
  readonly formatVersion: number;
  readonly name: string;
  /** In format 1, the product's own analyses have no version, and nor have the tables. */
  readonly analysis: { readonly name: string; readonly version?: string };
  readonly tablesVersion?: number;
  readonly outputs: readonly string[];
  readonly units: Readonly<Record<string, string>>;
  readonly variants: readonly Variant[];
  readonly inventory?: readonly InventoryColumn[];
  readonly inputs: readonly Input[];
  readonly tables: Readonly<Record<string, TableSpec>>;
  readonly bootstrap: { readonly replicates: number; readonly seed: number };
}

export const encodeJob = (job: Job): Uint8Array => Buffer.from(JSON.stringify(job));

/** Safe as a folder name, an S3 key and a Step Functions execution name. */
export function runIdOf(job: Job): string {
  const name = job.name.replace(/[^A-Za-z0-9]+/g, "-").replace(/^-|-$/g, "");
  return `${name.slice(0, 40) || "run"}-${sha256(encodeJob(job)).slice(0, 12)}`;
}

export function checkFormat(stored: { readonly formatVersion?: unknown }, place: string): void {
  if (stored.formatVersion === 1 || stored.formatVersion === FORMAT_VERSION) return;
  const later = typeof stored.formatVersion === "number" && stored.formatVersion > FORMAT_VERSION;
  throw new InputError(
    later
      ? `${place} has format version ${stored.formatVersion}, from a later quakesweep; upgrade to open it`
      : `${place} was not written by quakesweep`,
  );
}
