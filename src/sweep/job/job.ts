import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { sha256 } from "../../common/hash.ts";
import { encodeJson, listOf, opaque } from "../../common/json.ts";
import type { Value } from "../../common/values.ts";
import type { Distribution } from "../../stats/distributions.ts";
import type { TableSpec } from "../../tables/spec/spec.ts";

/** The version of everything stored for a run. docs/architecture.md describes it. */
export const FORMAT_VERSION = 2;

const values = opaque<readonly Value[]>();

/** One column of the cases. An axis that `follows` another takes the same index as that one, and so adds no cases. */
const axisSchema = z.union([
  z.object({ name: z.string(), values, follows: z.string().optional() }),
  // The numbers from 1: an inventory's rows, or the samples.
  z.object({ name: z.string(), count: z.int() }),
  z.object({
    name: z.string(),
    follows: z.string(),
    drawn: opaque<Distribution>(),
    seed: z.number(),
    // All the parameters of Sobol's design, if the samples follow it.
    sobol: listOf(z.string()).optional(),
    // For a correlated parameter: its normal score is the sum of these parameters' independent scores, each times a factor.
    mix: opaque<readonly (readonly [name: string, factor: number])[]>().optional(),
  }),
  // The inventory's column of this name. A formula fills its blank cells.
  z.object({ name: z.string(), follows: z.string(), inventory: z.literal(true), formula: z.string().optional() }),
  z.object({ name: z.string(), formula: z.string() }),
]);

/** The unit is SI, unless the heading gave one that is not known. */
const inventoryColumnSchema = z.object({ name: z.string(), unit: z.string().optional(), values });

const variantSchema = z.object({
  /** Its value in the `case` column, if the study has variants. */
  label: z.union([z.string(), z.number()]).optional(),
  /** The suite of inputs that it runs on. Without one it runs on all. */
  suite: z.string().optional(),
  axes: listOf(axisSchema),
  structure: z.unknown().optional(),
});

/** What each case is solved on. In a seismic study an input is one ground-motion record. */
export const inputSchema = z.object({
  id: z.string(),
  /** Empty in a study that has no records. */
  hash: z.string(),
  samples: z.number(),
  dt: z.number(),
  suite: z.string().optional(),
  /** The bootstrap resamples the inputs of one cluster together. */
  cluster: z.string(),
  properties: opaque<Readonly<Record<string, Value>>>(),
});

export const ifCollapsedSchema = z.enum(["infinite", "blank", "kept"]);

/** `secondsPerSample` estimates the time of one value, for each sample of the input. */
const measureSchema = z.object({ name: z.string(), formula: z.string(), secondsPerSample: z.number() });

/** job.json: all that determines a run's results, and nothing else. It never changes once stored. */
export const jobSchema = z.object({
  formatVersion: z.number(),
  name: z.string(),
  /** In format 1, the built-in analyses and the tables have no version. */
  analysis: z.object({ name: z.string(), version: z.string().optional() }),
  tablesVersion: z.number().optional(),
  outputs: listOf(z.string()),
  /** The last of the outputs, which are formulas of a case and its input. */
  measures: listOf(measureSchema).optional(),
  units: z.record(z.string(), z.string()),
  /** For a plugin or a solver: how tables read each output in a case that collapsed. */
  ifCollapsed: z.record(z.string(), ifCollapsedSchema).optional(),
  variants: listOf(variantSchema),
  inventory: listOf(inventoryColumnSchema).optional(),
  inputs: listOf(inputSchema),
  /** The inputs' properties that cases.csv shows. */
  recordColumns: listOf(z.string()).optional(),
  tables: z.record(z.string(), opaque<TableSpec>()),
  bootstrap: z.object({ replicates: z.number(), seed: z.number() }),
});

export type Axis = z.infer<typeof axisSchema>;
export type InventoryColumn = z.infer<typeof inventoryColumnSchema>;
export type Variant = z.infer<typeof variantSchema>;
export type Input = z.infer<typeof inputSchema>;
export type Job = Readonly<z.infer<typeof jobSchema>>;

export const encodeJob: (job: Job) => Uint8Array = encodeJson;

/** Safe as a folder name, an S3 key and a Step Functions execution name. */
export function runIdOf(job: Job): string {
  const name = job.name.replace(/[^A-Za-z0-9]+/g, "-").replace(/^-|-$/g, "");
  return `${name.slice(0, 40) || "run"}-${sha256(encodeJob(job)).slice(0, 12)}`;
}

/** Any job or manifest, before its format is known. */
export const anyFormatSchema = z.object({ formatVersion: z.unknown().optional() });

/** Refuses a job or a manifest of a format that this release cannot open. It comes before their schemas. */
export function checkFormat(stored: z.infer<typeof anyFormatSchema>, place: string): void {
  if (stored.formatVersion === 1 || stored.formatVersion === FORMAT_VERSION) return;
  const later = typeof stored.formatVersion === "number" && stored.formatVersion > FORMAT_VERSION;
  throw new InputError(
    later
      ? `${place} has format version ${stored.formatVersion}, from a later quakesweep; upgrade to open it`
      : `${place} was not written by quakesweep`,
  );
}
