// miniSEED 2 that holds floats, as ESM and ITACA give processed records. A file is a row of data records, each with
// a fixed header of 48 bytes, blockettes, and samples (SEED 2.4). The format has no unit, so the user states it.

import { groupBy } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { significant } from "../../common/numbers.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { asBuffer } from "../../files/text/encoding.ts";
import { NotARecord } from "../record.ts";
import { type Channel, damaged, downloadAgain, notAcceleration, tooManySamples } from "./format.ts";
import { DAY, timeOfDay } from "./header.ts";
import { namesAcceleration, otherQuantity } from "./table/quantity.ts";

/** In bytes from a data record's start. */
const AT = {
  station: 8,
  location: 13,
  channel: 15,
  network: 18,
  year: 20,
  day: 22,
  hour: 24,
  minute: 25,
  second: 26,
  ticks: 28,
  count: 30,
  factor: 32,
  multiplier: 34,
  flags: 36,
  correction: 40,
  data: 44,
  blockette: 46,
  end: 48,
};
const BLOCKETTE = { rate: 100, layout: 1000 };
/** The bytes of a sample, by its encoding. The others are whole numbers or text. */
const FLOAT_BYTES: Readonly<Record<number, number>> = { 4: 4, 5: 8 };
const TICK = 1e-4;
const CORRECTION_APPLIED = 2;

const VERSION_2 = /^[\d \0]{6}[DRQMV][ *\0]/;
const VERSION_3 = "MS\x03";

const rawCounts = (): NotARecord =>
  new NotARecord(
    "it is miniSEED that holds raw counts, not acceleration",
    "remove the instrument response, and save it as floats, SAC or text",
  );

const textAt = (bytes: Uint8Array, from: number, to: number): string => asBuffer(bytes).toString("latin1", from, to);

/** Text may start as a data record does, but has no control characters after it. */
export const isMiniSeed = (bytes: Uint8Array): boolean =>
  textAt(bytes, 0, 3) === VERSION_3 ||
  (VERSION_2.test(textAt(bytes, 0, 8)) && (bytes[7] === 42 || bytes.subarray(0, AT.end).some((byte) => byte < 9)));

interface DataRecord {
  readonly station: string;
  readonly channel: string;
  readonly code: string;
  /** In seconds since 1970. */
  readonly start: number;
  readonly dt: number;
  readonly length: number;
  /** Undefined unless the samples are floats. */
  readonly values: Float64Array | undefined;
}

/** Where each type of blockette starts. They form a chain that only leads forward. */
function blockettesOf(view: DataView, isLittle: boolean): Map<number, number> {
  const places = new Map<number, number>();
  let [last, at] = [0, view.getUint16(AT.blockette, isLittle)];
  for (; at > last && at + 8 <= view.byteLength; [last, at] = [at, view.getUint16(at + 2, isLittle)])
    places.set(view.getUint16(at, isLittle), at);
  return places;
}

/** A negative factor or multiplier divides. */
const scaleOf = (value: number): number => (value < 0 ? -1 / value : value);

function dataRecordAt(file: Uint8Array, offset: number): DataRecord {
  const bytes = file.subarray(offset);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const cutShort = (): InputError => downloadAgain(`its miniSEED record at byte ${offset} is damaged or cut short`);
  // A file whose first header cannot be read may be no miniSEED at all.
  const unreadable = (): InputError =>
    offset > 0 ? cutShort() : new NotARecord("it starts as miniSEED does, but has no header that can be read");
  if (bytes.length < AT.end || !VERSION_2.test(textAt(bytes, 0, 8))) throw unreadable();
  // The header's byte order shows only in whether its date is possible.
  const isLittle = [false, true].find((order) => {
    const [year, day] = [view.getUint16(AT.year, order), view.getUint16(AT.day, order)];
    return year >= 1900 && year <= 2100 && day >= 1 && day <= 366;
  });
  if (isLittle === undefined) throw unreadable();
  const word = (at: number): number => view.getUint16(at, isLittle);
  const blockettes = blockettesOf(view, isLittle);
  const [layout, exactRate] = [blockettes.get(BLOCKETTE.layout), blockettes.get(BLOCKETTE.rate)];
  if (layout === undefined) throw unreadable();
  const [size, areLittle] = [FLOAT_BYTES[bytes[layout + 4]], bytes[layout + 5] === 0];
  const length = 1 << Math.min(bytes[layout + 6], 30);
  const [count, data] = [word(AT.count), word(AT.data)];
  if (length < AT.end || length > bytes.length || (size && data + count * size > length))
    throw size ? cutShort() : unreadable();

  const rate =
    exactRate === undefined
      ? scaleOf(view.getInt16(AT.factor, isLittle)) * scaleOf(view.getInt16(AT.multiplier, isLittle))
      : significant(view.getFloat32(exactRate + 4, isLittle), 7);
  const clock = Date.UTC(word(AT.year), 0, word(AT.day), bytes[AT.hour], bytes[AT.minute], bytes[AT.second]) / 1000;
  const correction = bytes[AT.flags] & CORRECTION_APPLIED ? 0 : view.getInt32(AT.correction, isLittle);
  const [station, location, channel, network] = [AT.station, AT.location, AT.channel, AT.network].map((from, i, all) =>
    textAt(bytes, from, all[i + 1] ?? AT.year).replace(/[\0 ]/g, ""),
  );
  const sampleAt = (_: number, i: number): number =>
    size === 4 ? view.getFloat32(data + 4 * i, areLittle) : view.getFloat64(data + 8 * i, areLittle);
  return {
    station,
    channel,
    code: [network, station, location, channel].join("."),
    start: clock + (word(AT.ticks) + correction) * TICK,
    dt: 1 / rate,
    length,
    values: size ? new Float64Array(count).map(sampleAt) : undefined,
  };
}

/** Joins a channel's records. Each must start within half a step of the end of the one before. */
function joined(records: readonly DataRecord[]): Float64Array {
  const total = records.reduce((sum, { values }) => sum + (values?.length ?? 0), 0);
  if (total > LIMITS.samples) throw tooManySamples();
  const samples = new Float64Array(total);
  let [filled, due] = [0, records[0].start];
  for (const { code, start, dt, values = [] } of records) {
    const place = `after ${significant(filled * records[0].dt, 6)} s`;
    if (Math.abs(dt / records[0].dt - 1) > 1e-4)
      throw new InputError(`channel ${code} changes its sampling rate ${place}; resample it to one rate`);
    if (Math.abs(start - due) > dt / 2 + TICK)
      throw new InputError(
        `channel ${code} has ${start > due ? "a gap" : "an overlap"} of ${significant(Math.abs(start - due), 3)} s ${place}; download it again, or merge its parts`,
      );
    samples.set(values, filled);
    filled += values.length;
    due = start + values.length * dt;
  }
  if (!samples.every(Number.isFinite)) throw damaged("one of its samples is not a number");
  return samples;
}

/** A channel code's second letter names the instrument. N, and formerly G and L, is an accelerometer. */
function channelOf(records: readonly DataRecord[], name: string): Channel | NotARecord {
  const [{ station, channel, code, start, dt }] = records;
  if (records.some(({ values }) => !values)) return rawCounts();
  if (/^.[^NGL].$/.test(channel) && !namesAcceleration(name))
    return new NotARecord(
      `its channel ${channel} is not an accelerometer's`,
      "if it has been turned into acceleration, put ACC in the file's name",
    );
  const values = joined(records);
  if (values.every(Number.isInteger) && values.some(Boolean)) return rawCounts();
  // A program that is given no time writes 1970.
  const date = start < DAY && start >= 0 ? undefined : new Date(1000 * start).toISOString().slice(0, 10);
  const facts = { component: channel || undefined, station: station || undefined, date, start: timeOfDay(start) };
  return { values, unit: undefined, dt, label: code, facts };
}

export function readMiniSeed(bytes: Uint8Array, name: string): { channels: Channel[]; warnings: Diagnostic[] } {
  if (textAt(bytes, 0, 3) === VERSION_3)
    throw new NotARecord("it is miniSEED 3, which is not read", "save its acceleration as miniSEED 2, SAC or text");
  if (textAt(bytes, 6, 7) === "V") throw rawCounts();
  const other = otherQuantity("", [], "", name);
  if (other) throw notAcceleration(other);
  const records = [dataRecordAt(bytes, 0)];
  try {
    for (let at = records[0].length; at < bytes.length; at += records[records.length - 1].length)
      records.push(dataRecordAt(bytes, at));
  } catch (error) {
    // Damage to raw counts is no reason to stop a run.
    throw records.some(({ values }) => values) ? error : rawCounts();
  }
  const timed = records.filter(({ values }) => values?.length !== 0).sort((a, b) => a.start - b.start);
  const read = [...groupBy(timed, ({ code }) => code)].map(([code, own]) => ({ code, found: channelOf(own, name) }));
  const channels = read.flatMap(({ found }) => (found instanceof NotARecord ? [] : found));
  if (channels.length === 0) throw read[0]?.found ?? new NotARecord("it is miniSEED with no samples");
  const isOneSensor = new Set(channels.map(({ facts }) => facts.component)).size === channels.length;
  return {
    channels: isOneSensor ? channels.map((channel) => ({ ...channel, label: undefined })) : channels,
    warnings: read.flatMap(({ code, found }) =>
      found instanceof NotARecord ? warning("channel-unread", { code, reason: found.problem }) : [],
    ),
  };
}
