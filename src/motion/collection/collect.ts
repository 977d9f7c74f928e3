import { groupBy } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { sha256 } from "../../common/hash.ts";
import { yieldToEventLoop } from "../../common/interrupts.ts";
import { significant } from "../../common/numbers.ts";
import { counted, shortened } from "../../common/words.ts";
import { at, type Diagnostic, type Message, message, notice, textOf, warning } from "../../diagnostics/diagnostic.ts";
import { ignoredOptions } from "../../diagnostics/ignored-options.ts";
import { resolveUserPath } from "../../files/io/paths.ts";
import { type Found, filesAt } from "../../files/io/walk.ts";
import { READ_OPTIONS, type ReadOptions } from "../formats/format.ts";
import { measure } from "../measures/measures.ts";
import { measureOptional, type OptionalMeasure } from "../measures/optional-measures.ts";
import { type Processing, processMotion } from "../processing/processing.ts";
import { type ReadResult, readRecordFile } from "../reading/read-record.ts";
import { unitFactor } from "../reading/units.ts";
import { decodeMotion, encodeMotion, type GroundMotion, NotARecord } from "../record.ts";
import { RecordMetadata } from "../sites/record-metadata.ts";
import type { SiteTable } from "../sites/site-table.ts";
import { type SyntheticSuite, syntheticSuite } from "../synthetic.ts";
import { assumptionDiagnostics } from "./assumptions.ts";
import { badFiles, detached, distinct, placeOf, type RecordSummary, type Skipped, summarize } from "./duplicates.ts";
import { recordOf } from "./given-motions.ts";
import { rejectionBy, replacedKeys, type Selection } from "./selection.ts";
import type { RecordSource } from "./source.ts";
import { sourceName } from "./source.ts";

export interface Collection {
  /** Sorted by suite and id, so that the order of the sources does not matter. */
  readonly records: readonly RecordSummary[];
  readonly skipped: readonly Skipped[];
  readonly warnings: readonly Diagnostic[];
  /** Assumptions that nothing contradicts. */
  readonly notices?: readonly Diagnostic[];
}

export interface IntensityMeter {
  /** JMA's intensity by the hash of each component as it was read. `finish` fills it. */
  readonly byHash: ReadonlyMap<string, number>;
  add(record: GroundMotion): void;
  finish(): Promise<void>;
}

export interface CollectOptions {
  readonly select?: Selection;
  readonly sites?: SiteTable;
  readonly signal?: AbortSignal;
  readonly measures?: readonly OptionalMeasure[];
  /** Is given every record of a file, before selection and processing. */
  readonly meter?: IntensityMeter;
  /** Is called with each selected record, after and before processing. */
  readonly examine?: (record: GroundMotion, asRead: GroundMotion, processing: Processing) => void;
  /** Takes each record's stored form. Without it no samples are kept. */
  readonly keep?: (hash: string, bytes: Uint8Array) => void;
}

/** A message about one file or record. */
interface Placed<T extends Message> {
  readonly place: string;
  readonly about: T;
}

const groupAlike = <T extends Message>(all: readonly Placed<T>[]): Placed<T>[][] => [
  ...groupBy(all, ({ about }) => textOf(about)).values(),
];

/** A warning that four or more places share is given once. */
const placedWarnings = (all: readonly Placed<Diagnostic>[]): Diagnostic[] =>
  groupAlike(all).flatMap((same) =>
    same.length < 4
      ? same.map(({ place, about }) => at(place, about))
      : at(`${same[0].place} and ${same.length - 1} more`, same[0].about),
  );

function unconfirmedNotice(headers: readonly Placed<Message>[]): Diagnostic[] {
  if (headers.length === 0) return [];
  const examples = groupAlike(headers).map(([{ place, about }]) =>
    message("header-of-record", { place, lines: about }),
  );
  return [notice("unconfirmed-acceleration", { count: headers.length, ...shortened(examples, 3) })];
}

class Collector {
  readonly #options: CollectOptions;
  readonly #metadata: RecordMetadata;
  readonly #candidates: { summary: RecordSummary; rawHash: string }[] = [];
  readonly #skipped: Skipped[] = [];
  readonly #warnings: Diagnostic[] = [];
  readonly #fileWarnings: Placed<Diagnostic>[] = [];
  readonly #unconfirmed: Placed<Message>[] = [];
  /** Among the current source's records, s. */
  #longestDuration = 0;
  /** How many records were given as arrays. */
  #motions = 0;

  constructor(options: CollectOptions) {
    this.#options = options;
    this.#metadata = new RecordMetadata(options.sites);
  }

  /** Selects, processes and measures a record. Returns whether it was selected. */
  #addRecord(read: GroundMotion, source: RecordSource): boolean {
    const raw = this.#metadata.describe(read);
    const { select, measures: further = [], meter } = this.#options;
    const selected = further.filter((name) => select?.[name] ?? source.select?.[name]);
    const rawHash = meter ? sha256(encodeMotion(raw)) : "";
    const ofRecording = meter && { jmaIntensity: meter.byHash.get(rawHash) };
    const rawMeasures = { ...measure(raw), ...measureOptional(raw, selected), ...ofRecording };
    const rejection = rejectionBy({ ...raw, ...rawMeasures }, select, source.select);
    if (!rejection || rejection.lacksFact) this.#metadata.count(read);
    if (rejection) {
      this.#skipped.push(detached({ origin: placeOf(raw), kind: "left-out", reason: rejection.reason }));
      return false;
    }
    const record = processMotion(raw, source);
    this.#longestDuration = Math.max(this.#longestDuration, raw.dt * (raw.acceleration.length - 1));

    const bytes = encodeMotion(record);
    const hash = sha256(bytes);
    this.#options.keep?.(hash, bytes);
    this.#options.examine?.(record, raw, source);
    const known = record.acceleration === raw.acceleration ? rawMeasures : { ...measure(record), ...ofRecording };
    const remaining = further.filter((name) => !(name in known));
    const summary = summarize(record, { ...known, ...measureOptional(record, remaining) }, hash, source.suite);
    this.#candidates.push({ summary, rawHash });
    return true;
  }

  async #addSynthetic(suite: SyntheticSuite, source: RecordSource): Promise<void> {
    let size = 0;
    for (const record of syntheticSuite(suite, source.count)) {
      await yieldToEventLoop(this.#options.signal);
      this.#addRecord(record, source);
      size++;
    }
    const { count = 0 } = source;
    if (count > size) this.#warnings.push(warning("count-above-suite", { count, suite, size }));
    this.#warnings.push(...ignoredOptions(source, READ_OPTIONS, message("synthetic-source", { suite })));
  }

  async #addMotions(motions: NonNullable<RecordSource["motions"]>, source: RecordSource): Promise<void> {
    for (const motion of motions) {
      await yieldToEventLoop(this.#options.signal);
      const { record, warnings } = recordOf(motion, this.#motions++, unitFactor(source.unit ?? "m/s2"));
      this.#options.meter?.add(this.#metadata.describe(record));
      if (this.#addRecord(record, source))
        this.#fileWarnings.push(...warnings.map((about) => ({ place: record.id, about })));
    }
    const unused = READ_OPTIONS.filter((key) => key !== "unit");
    this.#warnings.push(...ignoredOptions(source, unused, message("array-source")));
  }

  async #addFile(found: Found, source: RecordSource, isNamed: boolean): Promise<ReadResult["ignored"]> {
    if ("isRun" in found) throw new NotARecord("it is the folder of a run");
    if ("bytes" in found) this.#metadata.addReport(found);
    if (found.isCompanion) return new Map();
    if ("problem" in found) throw new InputError(found.problem);
    if (/^(?:\._|~\$)/.test(found.name)) throw new NotARecord("it is a side file of the system or of Office");
    const { records, warnings, unconfirmed, ignored } = await readRecordFile(
      found.bytes,
      { ...found, isNamed },
      source,
    );
    for (const record of records) this.#options.meter?.add(this.#metadata.describe(record));
    const taken = records.filter((record) => this.#addRecord(record, source));
    for (const { id, diagnostic } of warnings) {
      const record = taken.find((each) => each.id === id);
      if (record || id === undefined)
        this.#fileWarnings.push(detached({ place: record ? placeOf(record) : found.origin, about: diagnostic }));
    }
    for (const record of taken) {
      const about = unconfirmed.get(record.id);
      if (about) this.#unconfirmed.push(detached({ place: placeOf(record), about }));
    }
    return ignored;
  }

  async #addFiles(path: string, source: RecordSource): Promise<void> {
    const ignored: { option: keyof ReadOptions; origin: string; why: Message }[] = [];
    for await (const found of filesAt(path)) {
      await yieldToEventLoop(this.#options.signal);
      const { origin } = found;
      try {
        for (const [option, why] of await this.#addFile(found, source, origin === path))
          ignored.push({ option, origin, why });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const kind = error instanceof NotARecord ? "other" : "bad";
        this.#skipped.push(detached({ origin, kind, reason: error.message, named: origin === path }));
      }
    }
    for (const [option, [first, ...others]] of groupBy(ignored, (each) => each.option))
      this.#warnings.push(
        warning("ignored-read-option", { ...first, value: source[option], more: others.length || undefined }),
      );
  }

  async add(source: RecordSource): Promise<void> {
    if (source.unit !== undefined) unitFactor(source.unit);
    for (const key of replacedKeys(this.#options.select, source.select))
      this.#warnings.push(warning("selection-replaced", { key, source: sourceName(source) }));
    this.#longestDuration = 0;
    if (source.synthetic) await this.#addSynthetic(source.synthetic, source);
    if (source.motions) await this.#addMotions(source.motions, source);
    if (source.path !== undefined) await this.#addFiles(resolveUserPath(source.path), source);
    const to = source.trim?.to ?? 0;
    if (this.#longestDuration > 0 && to > this.#longestDuration + 1e-9)
      this.#warnings.push(warning("trim-past-end", { to, end: significant(this.#longestDuration, 4) }));
  }

  async finish(): Promise<Collection> {
    const { meter } = this.#options;
    await meter?.finish();
    const candidates = this.#candidates.map(({ summary, rawHash }) => {
      const jmaIntensity = meter?.byHash.get(rawHash);
      const { jmaIntensity: _, ...without } = summary;
      return jmaIntensity === undefined ? without : { ...summary, jmaIntensity };
    });
    const records = distinct(candidates, this.#skipped);
    const { warnings, notices } = assumptionDiagnostics(records);
    return {
      records,
      skipped: this.#skipped,
      warnings: [...placedWarnings(this.#fileWarnings), ...this.#warnings, ...this.#metadata.warnings, ...warnings],
      notices: [...this.#metadata.notices, ...unconfirmedNotice(this.#unconfirmed), ...notices],
    };
  }
}

/** Holds one file in memory at a time. */
export async function collectRecords(
  sources: readonly RecordSource[],
  options: CollectOptions = {},
): Promise<Collection> {
  const collector = new Collector(options);
  for (const source of sources) await collector.add(source);
  return collector.finish();
}

export function listSkipped(skipped: readonly Skipped[]): string {
  const { shown, more } = shortened(skipped, 10);
  const lines = shown.map(({ origin, reason }) => `${origin}: ${reason}`);
  return [...lines, ...(more ? [`and ${counted(more, "more file")}`] : [])].join("\n");
}

/** Throws on a damaged file, unless `skipBad` is set, and when no record is left. */
export function requireRecords(
  { records, skipped }: Collection,
  sources: readonly RecordSource[],
  skipBad = false,
): void {
  const bad = badFiles(skipped);
  if (bad.length > 0 && !skipBad)
    throw new InputError(
      listSkipped(bad) + (records.length > 0 ? "\nTo go on without such files, pass --skip-bad." : ""),
    );
  if (records.length > 0) return;
  const places = sources.map(sourceName).join(", ");
  throw new InputError(
    `${places}: no records were found; check the path and any selection\n${listSkipped(skipped)}`.trim(),
  );
}

export async function loadRecords(
  source: RecordSource,
  options: Omit<CollectOptions, "keep"> = {},
): Promise<Collection & { records: (RecordSummary & GroundMotion)[] }> {
  const stored = new Map<string, Uint8Array>();
  const collection = await collectRecords([source], { ...options, keep: (hash, bytes) => stored.set(hash, bytes) });
  requireRecords(collection, [source]);
  const records = collection.records.map((record) => ({
    ...record,
    ...decodeMotion(stored.get(record.hash) as Uint8Array),
  }));
  return { ...collection, records };
}
