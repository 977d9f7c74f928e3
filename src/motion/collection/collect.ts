import { groupBy } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { sha256 } from "../../common/hash.ts";
import { significant } from "../../common/numbers.ts";
import { pause } from "../../common/pause.ts";
import { counted } from "../../common/words.ts";
import { ignoredOptions, noEffect } from "../../diagnostics/ignored-options.ts";
import { typedPath } from "../../files/io/paths.ts";
import { type Found, filesAt } from "../../files/io/walk.ts";
import { READ_OPTIONS, type ReadOptions } from "../formats/format.ts";
import { type FurtherMeasure, measureFurther } from "../measures/further-measures.ts";
import { measure } from "../measures/measures.ts";
import { type Processing, processMotion } from "../processing/processing.ts";
import { type ReadResult, readRecordFile } from "../reading/read-record.ts";
import { unitFactor } from "../reading/units.ts";
import { decodeMotion, encodeMotion, type GroundMotion, NotARecord } from "../record.ts";
import { Describer } from "../sites/record-metadata.ts";
import type { SiteTable } from "../sites/site-table.ts";
import { syntheticSuite } from "../synthetic.ts";
import { assumedLine, someOf } from "./assumed.ts";
import { distinct, placeOf, type RecordSummary, type Skipped } from "./duplicates.ts";
import { replacedKeys, type Selection, whyLeftOutOfBoth } from "./selection.ts";
import type { RecordSource } from "./source.ts";

export interface Collection {
  /** Sorted by suite and id, so that the order of the sources does not matter. */
  readonly records: readonly RecordSummary[];
  readonly skipped: readonly Skipped[];
  readonly warnings: readonly string[];
  /** What was assumed, where nothing speaks against it. */
  readonly notices?: readonly string[];
}

export interface CollectOptions {
  readonly select?: Selection;
  readonly sites?: SiteTable;
  readonly signal?: AbortSignal;
  readonly measures?: readonly FurtherMeasure[];
  /** JMA's, by the hash of each component as it was read. */
  readonly intensities?: ReadonlyMap<string, number>;
  /** Is shown each record that is taken, as processed and as read. */
  readonly examine?: (record: GroundMotion, asRead: GroundMotion, processing: Processing) => void;
  /** Takes each record's stored form. Without it no samples are kept. */
  readonly keep?: (hash: string, bytes: Uint8Array) => void;
}

/** A string cut from a file's text keeps all that text alive; a copy does not. */
const detached = <T>(value: T): T => structuredClone(value);

/** A warning that so many places share is given once. */
const MANY = 4;

function placedWarnings(notes: readonly { place: string; text: string }[]): string[] {
  return [...groupBy(notes, ({ text }) => text)].flatMap(([text, same]) =>
    same.length < MANY
      ? same.map(({ place }) => `${place}: ${text}`)
      : `${same[0].place} and ${same.length - 1} more: ${text}`,
  );
}

function unconfirmedNotice(notes: readonly { place: string; text: string }[]): string[] {
  if (notes.length === 0) return [];
  const examples = [...groupBy(notes, ({ text }) => text)].map(([text, [{ place }]]) => `${place} has ${text}`);
  return [
    `${counted(notes.length, "record")} with a header that does not say acceleration ${notes.length > 1 ? "are" : "is"} read as acceleration: ${someOf(examples, "; ")}.`,
  ];
}

/** Gathers the records of one source after another. Selection looks at a record before it is processed. */
class Collector {
  readonly #options: CollectOptions;
  readonly #describer: Describer;
  readonly #candidates: RecordSummary[] = [];
  readonly #skipped: Skipped[] = [];
  readonly #warnings: string[] = [];
  readonly #notes: { place: string; text: string }[] = [];
  readonly #unconfirmed: { place: string; text: string }[] = [];
  /** Of the present source's records, s. */
  #longest = 0;

  constructor(options: CollectOptions) {
    this.#options = options;
    this.#describer = new Describer(options.sites);
  }

  /** Whether the record is taken. */
  #consider(read: GroundMotion, source: RecordSource): boolean {
    const raw = this.#describer.describe(read);
    const { select, measures: further = [], intensities } = this.#options;
    const selected = further.filter((name) => select?.[name] ?? source.select?.[name]);
    const intensity = intensities?.get(sha256(encodeMotion(raw)));
    const ofRecording = intensity === undefined ? {} : { jmaIntensity: intensity };
    const rawMeasures = { ...measure(raw), ...measureFurther(raw, selected), ...ofRecording };
    const reason = whyLeftOutOfBoth({ ...raw, ...rawMeasures }, select, source.select);
    if (!reason || reason.endsWith("to select by")) this.#describer.count(read);
    if (reason) {
      this.#skipped.push(detached({ origin: placeOf(raw), kind: "left-out", reason }));
      return false;
    }
    const record = processMotion(raw, source);
    this.#longest = Math.max(this.#longest, raw.dt * (raw.acceleration.length - 1));
    const { acceleration, ...facts } = record;
    const bytes = encodeMotion(record);
    const hash = sha256(bytes);
    this.#options.keep?.(hash, bytes);
    this.#options.examine?.(record, raw, source);
    const known = acceleration === raw.acceleration ? rawMeasures : { ...measure(record), ...ofRecording };
    const measures = {
      ...known,
      ...measureFurther(
        record,
        further.filter((name) => !(name in known)),
      ),
    };
    this.#candidates.push(detached({ ...facts, ...measures, samples: acceleration.length, hash, suite: source.suite }));
    return true;
  }

  async #addSynthetic(suite: NonNullable<RecordSource["synthetic"]>, source: RecordSource): Promise<void> {
    let count = 0;
    for (const record of syntheticSuite(suite, source.count)) {
      await pause(this.#options.signal);
      this.#consider(record, source);
      count++;
    }
    if ((source.count ?? 0) > count)
      this.#warnings.push(
        `count ${source.count} is more than the synthetic suite ${suite} has; its ${count} are taken.`,
      );
    this.#warnings.push(...ignoredOptions(source, READ_OPTIONS, `${suite} is a synthetic suite, and no file`));
  }

  async #addFile(found: Found, source: RecordSource, isNamed: boolean): Promise<ReadResult["idle"]> {
    if ("isRun" in found) throw new NotARecord("it is the folder of a run");
    if ("bytes" in found) this.#describer.learn(found);
    if (found.isBeside) return {};
    if ("problem" in found) throw new InputError(found.problem);
    if (/^(?:\._|~\$)/.test(found.name)) throw new NotARecord("it is a side file of the system or of Office");
    const { records, warnings, unconfirmed, idle } = await readRecordFile(found.bytes, { ...found, isNamed }, source);
    const taken = records.filter((record) => this.#consider(record, source));
    for (const { id, text } of warnings) {
      const record = taken.find((each) => each.id === id);
      if (record || id === undefined)
        this.#notes.push(detached({ place: record ? placeOf(record) : found.origin, text }));
    }
    for (const record of taken) {
      const text = unconfirmed.get(record.id);
      if (text) this.#unconfirmed.push(detached({ place: placeOf(record), text }));
    }
    return idle;
  }

  async #addFiles(path: string, source: RecordSource): Promise<void> {
    const idle: { option: string; origin: string; why: string }[] = [];
    for await (const found of filesAt(path)) {
      await pause(this.#options.signal);
      const { origin } = found;
      try {
        for (const [option, why] of Object.entries(await this.#addFile(found, source, origin === path)))
          if (why) idle.push({ option, origin, why });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const kind = error instanceof NotARecord ? "other" : "bad";
        this.#skipped.push(detached({ origin, kind, reason: error.message, named: origin === path }));
      }
    }
    for (const [option, [{ origin, why }, ...more]] of groupBy(idle, (each) => each.option)) {
      const others = more.length > 0 ? ` and ${counted(more.length, "more file")}` : "";
      this.#warnings.push(
        `${option} ${source[option as keyof ReadOptions]} has no effect on ${origin}${others}: ${why}.`,
      );
    }
  }

  async add(source: RecordSource): Promise<void> {
    if (source.unit !== undefined) unitFactor(source.unit);
    for (const key of replacedKeys(this.#options.select, source.select))
      this.#warnings.push(
        noEffect(`The study's select.${key}`, `${source.path ?? source.synthetic} has its own, which replaces it`),
      );
    this.#longest = 0;
    if (source.synthetic) await this.#addSynthetic(source.synthetic, source);
    if (source.path !== undefined) await this.#addFiles(typedPath(source.path), source);
    if (this.#longest > 0 && (source.trim?.to ?? 0) > this.#longest + 1e-9)
      this.#warnings.push(
        noEffect(`trim.to ${source.trim?.to}`, `the longest record ends at ${significant(this.#longest, 4)} s`),
      );
  }

  finish(): Collection {
    const records = distinct(this.#candidates, this.#skipped);
    const { warnings, notices } = assumedLine(records);
    return {
      records,
      skipped: this.#skipped,
      warnings: [...placedWarnings(this.#notes), ...this.#warnings, ...this.#describer.warnings, ...warnings],
      notices: [...this.#describer.notices, ...unconfirmedNotice(this.#unconfirmed), ...notices],
    };
  }
}

/** Reads every source, one file at a time. */
export async function collectRecords(
  sources: readonly RecordSource[],
  options: CollectOptions = {},
): Promise<Collection> {
  const collector = new Collector(options);
  for (const source of sources) await collector.add(source);
  return collector.finish();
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
