import * as z from "zod";
import { compareText, groupBy } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { sha256 } from "../common/hash.ts";
import { significant } from "../common/numbers.ts";
import { noEffect, unused } from "../common/unused.ts";
import { counted } from "../common/words.ts";
import { filesAt } from "../files/walk.ts";
import { READ_OPTIONS } from "./formats/format.ts";
import { type Measures, measure } from "./measures.ts";
import { processingSchema, processMotion } from "./processing.ts";
import { readRecordFile } from "./read-record.ts";
import { decodeMotion, encodeMotion, type GroundMotion, NotARecord } from "./record.ts";
import { replacedKeys, type Selection, selectionSchema, whyLeftOutOfBoth } from "./selection.ts";
import { hasSite, type SiteTable, withSite } from "./sites.ts";
import { syntheticSuite, syntheticSuiteNames } from "./synthetic.ts";
import { unitFactor } from "./units.ts";

export const sourceSchema = z
  .strictObject({
    path: z.string().min(1).optional().describe("A file, folder, glob or archive"),
    synthetic: z.enum(syntheticSuiteNames).optional().describe("A built-in suite, in place of a path"),
    count: z.int().positive().optional().describe("Take only this many of a synthetic suite"),
    suite: z.string().min(1).optional(),
    unit: z.string().optional().describe("For files that give none: g, gal, m/s2 and others"),
    dt: z.number().positive().max(1, "is the step in seconds; for 100 Hz write 0.01").optional(),
    column: z.union([z.string(), z.int().positive()]).optional(),
    layout: z.enum(["columns", "wrapped"]).optional(),
    select: selectionSchema.optional(),
    ...processingSchema.shape,
  })
  .refine(
    (source) => (source.path === undefined) !== (source.synthetic === undefined),
    "needs either path or synthetic",
  )
  .refine((source) => source.count === undefined || source.synthetic, "has count, which is for synthetic suites only");

export type RecordSource = z.output<typeof sourceSchema>;

export type RecordSummary = Omit<GroundMotion, "acceleration"> &
  Measures & { readonly samples: number; readonly hash: string; readonly suite: string | undefined };

export interface Skipped {
  readonly origin: string;
  /** A file is `bad` if it is damaged or needs a flag, and `other` if it holds no ground acceleration. */
  readonly kind: "bad" | "other" | "left-out" | "duplicate";
  readonly reason: string;
  /** Whether the user named this very file. */
  readonly named?: boolean;
}

export interface Collection {
  /** Sorted by suite and id, so that the order of the sources does not matter. */
  readonly records: readonly RecordSummary[];
  readonly skipped: readonly Skipped[];
  readonly warnings: readonly string[];
}

export interface CollectOptions {
  readonly select?: Selection;
  readonly sites?: SiteTable;
  /** Is shown each record that is taken, as processed. */
  readonly examine?: (record: GroundMotion) => void;
  /** Takes each record's stored form. Without it no samples are kept. */
  readonly keep?: (hash: string, bytes: Uint8Array) => void;
}

/** A string cut from a file's text keeps all that text alive; a copy does not. */
const detached = <T>(value: T): T => structuredClone(value);

function distinct(candidates: readonly RecordSummary[], skipped: Skipped[]): RecordSummary[] {
  const sorted = candidates.toSorted(
    (a, b) => compareText(a.suite ?? "", b.suite ?? "") || compareText(a.id, b.id) || compareText(a.hash, b.hash),
  );
  const kept = [...groupBy(sorted, (record) => `${record.suite} ${record.hash}`).values()].map(([first, ...copies]) => {
    for (const copy of copies)
      skipped.push({
        origin: placeOf(copy),
        kind: "duplicate",
        reason: `it has the same samples as ${placeOf(first)}`,
      });
    return first;
  });
  const byId = groupBy(kept, (record) => record.id);
  return kept.map((record) =>
    byId.get(record.id)?.some((other) => other.hash !== record.hash)
      ? { ...record, id: `${record.id}~${record.hash.slice(0, 8)}` }
      : record,
  );
}

const placeOf = (record: Pick<GroundMotion, "id" | "origin" | "synthetic">): string =>
  record.synthetic
    ? record.id
    : `${record.origin}${record.origin.endsWith(record.id) ? "" : (/#[^#]*$/.exec(record.id)?.[0] ?? "")}`;

/** Reads every source, one file at a time. Selection looks at a record before it is processed. */
export async function collectRecords(
  sources: readonly RecordSource[],
  options: CollectOptions = {},
): Promise<Collection> {
  const candidates: RecordSummary[] = [];
  const skipped: Skipped[] = [];
  const warnings: string[] = [];
  let anySite = false;
  const longest = new Map<RecordSource, number>();

  const consider = (read: GroundMotion, source: RecordSource): void => {
    anySite ||= options.sites !== undefined && hasSite(read, options.sites);
    const raw = options.sites ? withSite(read, options.sites) : read;
    const rawMeasures = measure(raw);
    const reason = whyLeftOutOfBoth({ ...raw, ...rawMeasures }, options.select, source.select);
    if (reason) {
      skipped.push(detached({ origin: placeOf(raw), kind: "left-out", reason }));
      return;
    }
    const record = processMotion(raw, source);
    longest.set(source, Math.max(longest.get(source) ?? 0, raw.dt * (raw.acceleration.length - 1)));
    const { acceleration, ...facts } = record;
    const bytes = encodeMotion(record);
    const hash = sha256(bytes);
    options.keep?.(hash, bytes);
    options.examine?.(record);
    const measures = acceleration === raw.acceleration ? rawMeasures : measure(record);
    candidates.push(detached({ ...facts, ...measures, samples: acceleration.length, hash, suite: source.suite }));
  };

  for (const source of sources) {
    if (source.unit !== undefined) unitFactor(source.unit);
    for (const key of replacedKeys(options.select, source.select))
      warnings.push(
        noEffect(`The study's select.${key}`, `${source.path ?? source.synthetic} has its own, which replaces it`),
      );
    if (source.synthetic) {
      let count = 0;
      for (const record of syntheticSuite(source.synthetic, source.count)) {
        consider(record, source);
        count++;
      }
      if ((source.count ?? 0) > count)
        warnings.push(
          `count ${source.count} is more than the synthetic suite ${source.synthetic} has; its ${count} are taken.`,
        );
      warnings.push(...unused(source, READ_OPTIONS, `${source.synthetic} is a synthetic suite, and no file`));
    }
    if (source.path === undefined) continue;
    const idle: { option: string; origin: string; why: string }[] = [];
    for await (const entry of filesAt(source.path)) {
      try {
        if ("problem" in entry) throw new InputError(entry.problem);
        if (/^(?:\._|~\$)/.test(entry.name)) throw new NotARecord("it is a side file of the system or of Office");
        const result = await readRecordFile(entry.bytes, entry, source);
        warnings.push(...detached(result.warnings));
        for (const [option, why] of Object.entries(result.idle))
          if (why) idle.push({ option, origin: entry.origin, why });
        for (const record of result.records) consider(record, source);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const kind = error instanceof NotARecord ? "other" : "bad";
        skipped.push(
          detached({ origin: entry.origin, kind, reason: error.message, named: entry.origin === source.path }),
        );
      }
    }
    for (const [option, [{ origin, why }, ...more]] of groupBy(idle, (each) => each.option)) {
      const others = more.length > 0 ? ` and ${counted(more.length, "more file")}` : "";
      warnings.push(`${option} ${source[option as "column" | "layout"]} has no effect on ${origin}${others}: ${why}.`);
    }
  }
  for (const [{ trim }, seconds] of longest)
    if ((trim?.to ?? 0) > seconds + 1e-9)
      warnings.push(noEffect(`trim.to ${trim?.to}`, `the longest record ends at ${significant(seconds, 4)} s`));
  if (options.sites && !anySite && candidates.length + skipped.length > 0)
    warnings.push(noEffect("sites", "its table names none of the records or their stations"));
  return { records: distinct(candidates, skipped), skipped, warnings };
}

export function listSkipped(skipped: readonly Skipped[]): string {
  const more = skipped.length > 10 ? [`and ${counted(skipped.length - 10, "more file")}`] : [];
  return [...skipped.slice(0, 10).map(({ origin, reason }) => `${origin}: ${reason}`), ...more].join("\n");
}

/** Stops at any damaged file, unless told to skip those, and when nothing is left. */
export function requireRecords(
  { records, skipped }: Collection,
  sources: readonly RecordSource[],
  skipBad = false,
): void {
  const bad = skipped.filter(({ kind, named }) => kind === "bad" || (kind === "other" && named));
  if (bad.length > 0 && !skipBad) {
    throw new InputError(
      listSkipped(bad) + (records.length > 0 ? "\nTo go on without such files, pass --skip-bad." : ""),
    );
  }
  if (records.length > 0) return;
  const places = sources.map((source) => source.path ?? `synthetic suite ${source.synthetic}`).join(", ");
  throw new InputError(
    `${places}: no records were found; check the path and any selection\n${listSkipped(skipped)}`.trim(),
  );
}

/** The records at one source, with their samples. */
export async function loadRecords(
  source: RecordSource,
  options: Omit<CollectOptions, "keep"> = {},
): Promise<{ records: (RecordSummary & GroundMotion)[]; warnings: readonly string[] }> {
  const stored = new Map<string, Uint8Array>();
  const collection = await collectRecords([source], { ...options, keep: (hash, bytes) => stored.set(hash, bytes) });
  requireRecords(collection, [source]);
  const records = collection.records.map((record) => ({
    ...record,
    ...decodeMotion(stored.get(record.hash) as Uint8Array),
  }));
  return { records, warnings: collection.warnings };
}
