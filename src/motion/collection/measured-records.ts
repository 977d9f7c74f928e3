// Collects records with the optional measures. JMA's intensity needs three components, which may be in three files.

import { picked } from "../../common/collections.ts";
import { sha256 } from "../../common/hash.ts";
import { warning } from "../../diagnostics/diagnostic.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { READ_OPTIONS } from "../formats/format.ts";
import { jmaIntensityOf } from "../measures/jma-intensity.ts";
import { measure } from "../measures/measures.ts";
import { OPTIONAL_MEASURES, type OptionalMeasure } from "../measures/optional-measures.ts";
import { decodeMotion, encodeMotion, type GroundMotion } from "../record.ts";
import { type Collection, type CollectOptions, collectRecords, type IntensityMeter } from "./collect.ts";
import { distinct, type RecordSummary, summarize } from "./duplicates.ts";
import { aligned, componentSets, matchedByNameWarnings, overlap } from "./recordings.ts";
import type { RecordSource } from "./source.ts";

const EVERY_COMPONENT = { component: "any", sensor: "any" } as const;

function triosAmong(records: readonly RecordSummary[]): RecordSummary[][] {
  return componentSets(records).flatMap(({ horizontal: [first, second], vertical: [up, ...more], fault }) =>
    !fault && up && more.length === 0 && Math.abs(up.dt / first.dt - 1) < 1e-9 && overlap(first, up)
      ? [[first, second, up]]
      : [],
  );
}

/** A KiK-net station has six components. */
const RECENT = 6;

/** The intensity depends on the components' order and starts too. */
const keyOf = (trio: readonly RecordSummary[]): string => trio.map(({ hash, start }) => `${hash} ${start}`).join();

/**
 * The trios are certain only once every record has been seen. But their files are nearly always neighbours, so each
 * likely trio is measured as it passes. The files are read again only if a trio was missed.
 */
class JmaMeter implements IntensityMeter {
  readonly byHash = new Map<string, number>();
  trios: RecordSummary[][] | undefined;
  readonly #components: RecordSummary[] = [];
  readonly #held = new Map<string, Motion>();
  readonly #measured = new Map<string, number | undefined>();
  readonly #readAll: (options: CollectOptions) => Promise<unknown>;

  constructor(readAll: (options: CollectOptions) => Promise<unknown>) {
    this.#readAll = readAll;
  }

  /** Returns false if some of the trio's samples are not held. */
  #measure(trio: readonly RecordSummary[]): boolean {
    const held = trio.flatMap((each) => {
      const motion = this.#held.get(each.hash);
      return motion ? { ...each, ...motion } : [];
    });
    if (held.length < trio.length) return false;
    if (!this.#measured.has(keyOf(trio))) this.#measured.set(keyOf(trio), jmaIntensityOf(aligned(held)));
    return true;
  }

  add(record: GroundMotion): void {
    if (this.trios) return;
    const summary = summarize(record, measure(record), sha256(encodeMotion(record)));
    this.#components.push(summary);
    this.#held.set(summary.hash, { dt: record.dt, acceleration: record.acceleration });
    const recent = this.#components.slice(-RECENT).filter(({ station }) => station === record.station);
    for (const hash of this.#held.keys()) if (!recent.some((each) => each.hash === hash)) this.#held.delete(hash);
    for (const trio of triosAmong(distinct(recent, []))) this.#measure(trio);
  }

  async finish(): Promise<void> {
    if (this.trios) return;
    this.trios = triosAmong(distinct(this.#components, []));
    const missed = this.trios.filter((trio) => !this.#measured.has(keyOf(trio)));
    const waiting = new Map(missed.flatMap((trio) => trio.map(({ hash }) => [hash, trio])));
    const keep = (hash: string, bytes: Uint8Array): void => {
      const trio = waiting.get(hash);
      if (!trio || !waiting.delete(hash)) return;
      this.#held.set(hash, decodeMotion(bytes));
      if (this.#measure(trio)) for (const each of trio) this.#held.delete(each.hash);
    };
    this.#held.clear();
    if (missed.length > 0) await this.#readAll({ keep });
    for (const trio of this.trios) {
      const intensity = this.#measured.get(keyOf(trio));
      if (intensity !== undefined) for (const { hash } of trio) this.byHash.set(hash, intensity);
    }
  }
}

export async function collectMeasured(sources: readonly RecordSource[], options: CollectOptions): Promise<Collection> {
  const isSelectedBy = (name: OptionalMeasure): boolean => [options, ...sources].some(({ select }) => select?.[name]);
  const measures = OPTIONAL_MEASURES.filter((name) => options.measures?.includes(name) || isSelectedBy(name));
  if (!measures.includes("jmaIntensity")) return collectRecords(sources, { ...options, measures });

  const keys = ["path", "motions", ...READ_OPTIONS.filter((key) => key !== "column")];
  const unprocessed = sources.filter(({ synthetic }) => !synthetic).map((source) => picked<RecordSource>(source, keys));
  const readAll = (more: CollectOptions): Promise<Collection> =>
    collectRecords(unprocessed, { select: EVERY_COMPONENT, sites: options.sites, signal: options.signal, ...more });
  const meter = new JmaMeter(readAll);
  // A selection needs the intensity before it takes a record, and a chosen column hides the other components.
  if (isSelectedBy("jmaIntensity") || sources.some(({ column }) => column !== undefined)) await readAll({ meter });
  const { warnings, notices = [], ...collection } = await collectRecords(sources, { ...options, measures, meter });
  const count = sources.filter(({ scale, scaleToPga }) => (scale ?? scaleToPga) !== undefined).length;
  return {
    ...collection,
    warnings: count > 0 && meter.byHash.size > 0 ? [...warnings, warning("intensity-unscaled", { count })] : warnings,
    notices: [...notices, ...matchedByNameWarnings(meter.trios ?? [], "trio")],
  };
}
