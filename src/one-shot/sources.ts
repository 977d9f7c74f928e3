// The records that a one-shot command is given.

import type * as z from "zod";
import { picked } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { type Locate, parseWith } from "../common/parse.ts";
import { flagOf } from "../common/words.ts";
import { type Diagnostic, textOf, type Warned, warned } from "../diagnostics/diagnostic.ts";
import { isSameFile } from "../files/io/replace.ts";
import { type CollectOptions, listSkipped, requireRecords } from "../motion/collection/collect.ts";
import type { RecordSummary, Skipped } from "../motion/collection/duplicates.ts";
import { type GivenMotion, isGivenMotion } from "../motion/collection/given-motions.ts";
import { collectMeasured } from "../motion/collection/measured-records.ts";
import { type RecordSource, sourceSchema } from "../motion/collection/source.ts";
import { READ_OPTIONS, type ReadOptions } from "../motion/formats/format.ts";
import { processingSchema } from "../motion/processing/processing.ts";
import { decodeMotion, type GroundMotion } from "../motion/record.ts";
import { syntheticSuiteNames } from "../motion/synthetic.ts";

/** A record may also be given as an array. */
export type Paths = string | GivenMotion | readonly (string | GivenMotion)[];

/** The keys of a record source in a study file. */
export type SourceOptions = ReadOptions &
  Pick<z.input<typeof sourceSchema>, "select" | keyof typeof processingSchema.shape> & {
    /** The keys of `select` and `filter`, as the flags have them. */
    readonly component?: string | readonly string[];
    readonly sensor?: string;
    readonly highPass?: number;
    readonly lowPass?: number;
    readonly filterOrder?: number;
    readonly filterPhase?: string;
    /** Go on without damaged files. */
    readonly skipBad?: boolean;
  };

const SOURCE_KEYS = [...READ_OPTIONS, "select", ...Object.keys(processingSchema.shape)];
export const SOURCE_OPTIONS = [
  ...SOURCE_KEYS,
  "component",
  "sensor",
  "highPass",
  "lowPass",
  "filterOrder",
  "filterPhase",
  "skipBad",
];

const flagAt: Locate = ([key, inner]) =>
  flagOf(String(["highPass", "lowPass", "component", "sensor"].find((name) => name === inner) ?? key));

function keysOf(options: SourceOptions): object {
  const { component, sensor, highPass, lowPass, filterOrder: order, filterPhase: phase } = options;
  const joined = (own: object | undefined, flags: object): object | undefined => {
    const given = picked(flags, Object.keys(flags));
    return Object.keys(given).length > 0 ? { ...own, ...given } : own;
  };
  const [select, filter] = [
    joined(options.select, { component, sensor }),
    joined(options.filter, { highPass, lowPass, order, phase }),
  ];
  return picked({ ...options, select, filter }, SOURCE_KEYS);
}

/** A path may also be a built-in suite, written as "synthetic:NAME". */
export function sourcesAt(paths: Paths, options: SourceOptions): RecordSource[] {
  const listed = [paths].flat();
  if (listed.length === 0 || listed.some((path) => !isGivenMotion(path) && (typeof path !== "string" || path === "")))
    throw new InputError("no records are given; name a file, a folder, a glob or an archive");
  return listed.map((path) => {
    if (isGivenMotion(path))
      return parseWith(sourceSchema, { ...keysOf(options), motions: [path] }, () => "the motion");
    const synthetic = syntheticSuiteNames.find((name) => path === `synthetic:${name}`);
    return parseWith(sourceSchema, { ...keysOf(options), ...(synthetic ? { synthetic } : { path }) }, flagAt);
  });
}

export type LoadedRecord = RecordSummary & GroundMotion;

export interface LoadedRecords {
  readonly records: readonly LoadedRecord[];
  readonly skipped: readonly Skipped[];
  readonly warnings: readonly Diagnostic[];
  readonly notices: readonly Diagnostic[];
}

export interface Diagnosed extends Warned {
  /** What was assumed of the records, where nothing suggests that it is wrong. */
  readonly notices: readonly string[];
}

export const diagnosed = (warnings: readonly Diagnostic[], notices: readonly Diagnostic[] = []): Diagnosed => ({
  ...warned([...warnings, ...notices]),
  notices: notices.map(textOf),
});

const MOST_BYTES = 1 << 30;

/** The records with their samples, all in memory. */
export async function loadIntoMemory(
  sources: readonly RecordSource[],
  skipBad: boolean | undefined,
  examine: CollectOptions["examine"],
): Promise<LoadedRecords> {
  const stored = new Map<string, Uint8Array>();
  let bytes = 0;
  const keep = (hash: string, form: Uint8Array): void => {
    bytes += stored.has(hash) ? 0 : form.length;
    if (bytes <= MOST_BYTES) stored.set(hash, form);
  };
  const collection = await collectMeasured(sources, { keep, examine });
  if (bytes > MOST_BYTES)
    throw new InputError("the records hold over 1 GB of samples; run so many as a study, which quakesweep init starts");
  if (
    collection.records.length === 0 &&
    collection.skipped.length > 0 &&
    collection.skipped.every(({ kind }) => kind === "left-out")
  )
    throw new InputError(
      `${listSkipped(collection.skipped)}\nNo record is left. To take others than the horizontal ones of the surface, pass --component or --sensor.`,
    );
  requireRecords(collection, sources, skipBad);
  const records = collection.records.map((record) => {
    const motion = decodeMotion(stored.get(record.hash) as Uint8Array);
    stored.delete(record.hash);
    return { ...record, ...motion };
  });
  return { ...collection, records, notices: collection.notices ?? [] };
}

export function refuseInputs(output: string | undefined, inputs: readonly (string | undefined)[]): void {
  if (output !== undefined && inputs.some((input) => input !== undefined && isSameFile(input, output)))
    throw new InputError(`${output}: it is one of the inputs, so it is left alone; name another place`);
}
