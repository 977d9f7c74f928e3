// The Seismic Analysis Code's files: 70 reals, 40 integers and 192 characters, then the samples.

import { LIMITS } from "../../common/limits.ts";
import { significant } from "../../common/numbers.ts";
import { asBuffer } from "../../files/text/encoding.ts";
import { NotARecord } from "../record.ts";
import { type Channel, damaged, type Format, findLine, notAcceleration, numbersOn, tooManySamples } from "./format.ts";
import { distanceBetween, headerOf, timeOfDay } from "./header.ts";

const REAL = {
  step: 0,
  begin: 5,
  stationLatitude: 31,
  stationLongitude: 32,
  depth: 34,
  latitude: 35,
  longitude: 36,
  magnitude: 39,
  distance: 50,
  tilt: 58,
};
/** The hour is followed by the minute, the second and the millisecond. */
const INTEGER = { year: 0, day: 1, hour: 2, version: 6, count: 9, fileType: 15, quantity: 16, isEven: 35 };
/** Where each text starts, and its length. */
const TEXT = { station: [0, 8], event: [8, 16], channel: [160, 8] } as const;
const [REALS, INTEGERS, HEADER_BYTES] = [70, 40, 632];
const UNSET = -12345;
const TIME_SERIES = 1;
const ACCELERATION = 8;
const OTHER_QUANTITIES: Readonly<Record<number, string>> = { 6: "displacement", 7: "velocity", 50: "volts" };

interface SacHeader {
  readonly reals: ArrayLike<number>;
  readonly integers: ArrayLike<number>;
  readonly text: string;
}

/** The first sample's time of day, s: the reference time, plus B. */
function startOf({ integers }: SacHeader, begin = 0): number | undefined {
  const clock = Array.from(integers).slice(INTEGER.hour, INTEGER.hour + 4);
  const [hour, minute, second, millisecond] = clock.map((value) => Math.max(0, value));
  return timeOfDay(3600 * hour + 60 * minute + second + millisecond / 1000 + begin);
}

/** The format says nm/s², but files are written in any unit, so the user states it. */
function channelOf(header: SacHeader, samples: () => ArrayLike<number>): Channel {
  const { reals, integers, text } = header;
  const real = (name: keyof typeof REAL): number | undefined =>
    reals[REAL[name]] === UNSET || !Number.isFinite(reals[REAL[name]]) ? undefined : significant(reals[REAL[name]], 7);
  const word = (name: keyof typeof TEXT): string | undefined =>
    text
      .slice(TEXT[name][0], TEXT[name][0] + TEXT[name][1])
      .replace(/\0.*|-12345.*/s, "")
      .trim() || undefined;
  const [quantity, component, tilt] = [integers[INTEGER.quantity], word("channel"), real("tilt")];
  if (![TIME_SERIES, UNSET].includes(integers[INTEGER.fileType])) throw notAcceleration("a spectrum or a curve");
  if (integers[INTEGER.isEven] === 0)
    throw new NotARecord("it is a SAC file of unevenly spaced samples", "resample it");
  if (quantity in OTHER_QUANTITIES) throw notAcceleration(OTHER_QUANTITIES[quantity]);
  if (quantity !== ACCELERATION && /^[BEHLS]H.$/.test(component ?? ""))
    throw new NotARecord(
      `its channel ${component} is a seismometer's, which records velocity`,
      "if it has been turned into acceleration, set IDEP to IACC",
    );
  const start = new Date(Date.UTC(integers[INTEGER.year], 0, integers[INTEGER.day]));
  const date =
    start.getUTCFullYear() > 1900 && start.getUTCFullYear() < 2200 ? start.toISOString().slice(0, 10) : undefined;
  const coordinates = (["latitude", "longitude", "stationLatitude", "stationLongitude"] as const).map(real);
  return {
    values: samples(),
    unit: undefined,
    dt: real("step"),
    claimedCount: integers[INTEGER.count],
    facts: {
      component,
      // From straight up. Some programs write 0 for any channel, or the dip from level.
      vertical: component === undefined && tilt !== undefined ? tilt === 0 || tilt === 180 : undefined,
      borehole: (real("depth") ?? 0) > 5,
      station: word("station"),
      start: startOf(header, real("begin")),
      event: word("event"),
      date,
      magnitude: real("magnitude"),
      distance: real("distance") ?? distanceBetween(coordinates),
    },
  };
}

const isVersion = (version: number): boolean => version === 6 || version === 7;

/** In either byte order. Undefined for any other file. */
export function readBinarySac(bytes: Uint8Array): Channel | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittle = [true, false].find(
    (order) => isVersion(view.getInt32(4 * (REALS + INTEGER.version), order)) && view.getFloat32(0, order) > 0,
  );
  if (isLittle === undefined) return undefined;
  const reals = Array.from({ length: REALS }, (_, i) => view.getFloat32(4 * i, isLittle));
  const integers = Array.from({ length: INTEGERS }, (_, i) => view.getInt32(4 * (REALS + i), isLittle));
  if (![...reals, ...integers].includes(UNSET)) return undefined;
  const text = asBuffer(bytes).toString("latin1", 4 * (REALS + INTEGERS), HEADER_BYTES);
  return channelOf({ reals, integers, text }, () => {
    // Version 7 has more header after the samples.
    const length = Math.max(0, Math.min(integers[INTEGER.count], (bytes.length - HEADER_BYTES) >> 2));
    if (length > LIMITS.samples) throw tooManySamples();
    const values = new Float64Array(length).map((_, i) => view.getFloat32(HEADER_BYTES + 4 * i, isLittle));
    if (!values.every(Number.isFinite)) throw damaged("one of its samples is not a number");
    return values;
  });
}

/** As text: 14 lines of reals, 8 of integers and 8 of words. */
export const sacText: Format = {
  name: "SAC",
  matches: (head) => /^\n*(?:[-\d .eE+]{74,76}\n){14}.*\n\s*\S+\s+[67]\s/.test(head) && head.includes(String(UNSET)),
  read(all) {
    const lines = all.slice(findLine(all, /\S/, 0));
    const text = headerOf(lines, 22, 30)
      .text.split("\n")
      .map((line) => line.padEnd(24).slice(0, 24))
      .join("");
    const header = { reals: numbersOn(lines, 0, 14, 15), integers: numbersOn(lines, 14, 22, 10), text };
    const count = header.integers[INTEGER.count];
    return channelOf(header, () => numbersOn(lines, 30, lines.length, 15).slice(0, count));
  },
};
