import { decodeJson, encodeJson, opaque } from "../../common/json.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import { STATUSES } from "../../tables/statuses.ts";
import type { Outcome } from "../job/analysis.ts";
import { addChecksum, Damaged, readResult } from "./checksum.ts";
import {
  firstEndingAfter,
  intersection,
  overlapping,
  parseRangeName,
  type Range,
  rangeName,
  sizeOf,
  withoutNested,
} from "./ranges.ts";
import type { Store } from "./store.ts";

/** The outcomes of a range of cases, by column. */
export interface Results extends Range {
  /** Indices into STATUSES. */
  readonly statuses: Uint8Array;
  /** One for each output, with NaN where it does not exist. */
  readonly columns: readonly Float64Array[];
  /** By case number. */
  readonly reasons: Record<number, string>;
}

export function emptyResults({ start, end }: Range, outputs: number): Results {
  const columns = Array.from({ length: outputs }, () => new Float64Array(end - start).fill(Number.NaN));
  return { start, end, statuses: new Uint8Array(end - start), columns, reasons: {} };
}

/** A value that is not finite fails the case, except for the infinity of a collapse. */
export function putOutcome(results: Results, index: number, outcome: Outcome, outputs: readonly string[]): void {
  const row = index - results.start;
  let fault = STATUSES.includes(outcome.status)
    ? undefined
    : message("unknown-status", { status: String(outcome.status) });
  for (let i = 0; i < outputs.length && !fault && outcome.status !== "failed"; i++) {
    const value = outcome.values?.[outputs[i]];
    if (value === undefined) continue;
    if (Number.isFinite(value) || (value === Infinity && outcome.status === "collapsed"))
      results.columns[i][row] = value + 0;
    else fault = message("not-finite", { output: outputs[i], value: String(value) });
  }
  const status = fault ? "failed" : outcome.status;
  const reason = fault ? reasonText(fault) : outcome.reason;
  if (status === "failed") for (const column of results.columns) column[row] = Number.NaN;
  results.statuses[row] = STATUSES.indexOf(status);
  if (reason) results.reasons[index] = reason.slice(0, 500);
}

export function failedCase(range: Range, outputs: readonly string[], reason: string): Results {
  const results = emptyResults(range, outputs.length);
  putOutcome(results, range.start, { status: "failed", reason }, outputs);
  return results;
}

/** Copies the cases of `range` in `from` to `to`, starting at case `at`. */
export function copyResults(from: Results, range: Range, to: Results, at: number = range.start): void {
  const [first, last] = [range.start - from.start, range.end - from.start];
  to.statuses.set(from.statuses.subarray(first, last), at - to.start);
  for (const [i, column] of from.columns.entries()) to.columns[i].set(column.subarray(first, last), at - to.start);
  for (let index = range.start; index < range.end; index++) {
    if (index in from.reasons) to.reasons[at + index - range.start] = from.reasons[index];
  }
}

/** Shares the memory of `from`. */
export function viewResults(from: Results, { start, end }: Range): Results {
  const [first, last] = [start - from.start, end - from.start];
  const columns = from.columns.map((column) => column.subarray(first, last));
  return { start, end, statuses: from.statuses.subarray(first, last), columns, reasons: from.reasons };
}

/** With room for `outputs` columns, of which the first `kept` are those of `from`. */
export function resizedResults(from: Results, kept: number, outputs: number): Results {
  return { ...from, columns: [...from.columns.slice(0, kept), ...emptyResults(from, outputs - kept).columns] };
}

export function sliceResults(from: Results, range: Range): Results {
  const slice = emptyResults(range, from.columns.length);
  copyResults(from, range, slice);
  return slice;
}

/** Each column as little-endian doubles, then a byte for each status, then the reasons as JSON. */
export async function writeResults(store: Store, runId: string, results: Results): Promise<void> {
  const columns = results.columns.map((column) => new Uint8Array(column.buffer, column.byteOffset, column.byteLength));
  const body = Buffer.concat([...columns, results.statuses, encodeJson(results.reasons)]);
  await store.create(rangeName(results), addChecksum(`${runId}/${rangeName(results)}`, body));
}

export async function storedRanges(store: Store): Promise<Range[]> {
  return withoutNested((await store.list("")).flatMap((name) => parseRangeName(name) ?? []));
}

export interface ResultSource {
  readonly store: Store;
  readonly runId: string;
  readonly outputs: number;
  /** From storedRanges. */
  readonly ranges: readonly Range[];
  /** Whether to remove damaged objects, so that they are solved again. */
  readonly discardDamaged: boolean;
}

const reasonsSchema = opaque<Results["reasons"]>();

function decodeResults(bytes: Uint8Array, range: Range, outputs: number): Results | undefined {
  const [body, size] = [new Uint8Array(bytes), sizeOf(range)];
  const doubles = outputs * size * 8;
  const reasons = decodeJson(body.subarray(doubles + size), reasonsSchema);
  if (!reasons) return undefined;
  const columns = Array.from({ length: outputs }, (_, i) => new Float64Array(body.buffer, i * size * 8, size));
  return { start: range.start, end: range.end, columns, statuses: body.subarray(doubles, doubles + size), reasons };
}

type ShardSource = Pick<ResultSource, "store" | "runId" | "outputs"> & Partial<Pick<ResultSource, "discardDamaged">>;

const readStored = ({ store, runId, outputs, discardDamaged = false }: ShardSource, range: Range): Promise<Results> =>
  readResult(store, rangeName(range), runId, (body) => decodeResults(body, range, outputs), discardDamaged);

/** One shard, or undefined if it is damaged. */
export const readIntact = (source: ShardSource, range: Range): Promise<Results | undefined> =>
  readStored(source, range).catch((error) => (error instanceof Damaged ? undefined : Promise.reject(error)));

/** Reads every shard once, so that all the damaged ones are removed together. */
export async function discardDamaged(source: ResultSource): Promise<void> {
  for (const range of source.ranges) await readIntact({ ...source, discardDamaged: true }, range);
}

const READ_AHEAD = 8;

/** Reads any range of cases, however the shards were cut. It holds only the next few shards. */
export class ResultReader {
  readonly #source: ResultSource;
  readonly #held = new Map<number, Promise<Results>>();

  constructor(source: ResultSource) {
    this.#source = source;
  }

  async read(range: Range): Promise<Results> {
    const results = emptyResults(range, this.#source.outputs);
    let covered = range.start;
    for (const stored of overlapping(this.#source.ranges, range)) {
      if (stored.start > covered) break;
      copyResults(await this.holding(stored.end - 1), intersection(stored, range), results);
      covered = stored.end;
    }
    if (covered < range.end) throw new Damaged(`no result is stored for case ${covered}`);
    return results;
  }

  /** The stored shard that holds a case. */
  holding(index: number): Promise<Results> {
    const { ranges } = this.#source;
    const first = firstEndingAfter(ranges, index);
    for (const held of this.#held.keys()) if (held < first || held >= first + READ_AHEAD) this.#held.delete(held);
    for (let i = first; i < Math.min(ranges.length, first + READ_AHEAD); i++) {
      if (this.#held.has(i)) continue;
      const reading = readStored(this.#source, ranges[i]);
      // A failure is reported when that shard's turn comes.
      reading.catch(() => {});
      this.#held.set(i, reading);
    }
    return this.#held.get(first) as Promise<Results>;
  }
}
