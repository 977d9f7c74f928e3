import { asin, cos, sin } from "../../common/elementary.ts";
import { InputError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { square, sum } from "../../common/numbers.ts";
import { quoted } from "../../common/words.ts";
import { Doubles, scanLines } from "../../files/sheets/plain-lines.ts";
import { numbersIn, parseNumber } from "../../files/text/number.ts";
import type { Direction } from "../reading/direction.ts";
import type { Sensor } from "../reading/sensor.ts";
import { NotARecord, type RecordFacts } from "../record.ts";

/** What the user says of files that do not say it themselves. */
export interface ReadOptions {
  readonly unit?: string;
  readonly dt?: number;
  readonly direction?: Direction;
  readonly sensorPlace?: Sensor;
  /** Whether several values on a line are components or one record. */
  readonly layout?: "columns" | "wrapped";
  /** One component, by its name or by its column in the file, from 1. */
  readonly column?: string | number;
  /** The length of a header of an unknown kind. */
  readonly skipLines?: number;
  /** The characters to a number, where numbers touch. */
  readonly fieldWidth?: number;
}

export const READ_OPTIONS = [
  "unit",
  "dt",
  "column",
  "layout",
  "skipLines",
  "fieldWidth",
  "direction",
  "sensorPlace",
] as const;

/** One component as its file holds it. What the header claims is checked against the values in one place. */
export interface Channel {
  readonly values: ArrayLike<number>;
  /** The values' unit in m/s², if the file gives it. */
  readonly unit: number | undefined;
  readonly dt: number | undefined;
  /** Has `vertical` only where a code in the header gives it. Otherwise `component` decides. */
  readonly facts: RecordFacts;
  /** The header's free text, of which only some may have been understood. */
  readonly header?: string;
  /** What stands over its own column. */
  readonly heading?: string;
  /** Whether that text puts its sensor on the ground. */
  readonly isOnSurface?: boolean;
  /** Tells it from the file's other components. */
  readonly label?: string;
  readonly column?: number;
  readonly synthetic?: boolean;
  readonly claimedCount?: number;
  /** As printed, in the values' unit, so that its precision is known. */
  readonly claimedPeak?: string;
  readonly warnings?: readonly string[];
}

export interface Format {
  readonly name: string;
  /** Whether a line holds one instant of several components. Otherwise all its numbers are one record's. */
  readonly hasColumns?: boolean;
  /** What its files hold, unless their header says otherwise. Without it, a sensor may be anywhere. */
  readonly holds?: "ground motion" | "horizontal ground motion";
  /** For an uncorrected volume: what to download if it cannot be read. Such a file never stops a run. */
  readonly instead?: string;
  /** Judges by the first lines. */
  matches(head: string): boolean;
  read(lines: readonly string[], options: ReadOptions): Channel[];
}

/** For a header line such as "NAME (unit) : value". */
export const keyed = (name: string): RegExp => new RegExp(`^${name}[^:\\n]*:(.*)`, "m");

/** The first group of a header field that must be there. */
export function field(header: string, pattern: RegExp, what: string): string {
  const found = pattern.exec(header)?.[1]?.trim();
  if (!found) throw new InputError(`the header does not give ${what}; download the file again`);
  return found;
}

export function optionalField(header: string, pattern: RegExp): string | undefined {
  return pattern.exec(header)?.[1]?.trim() || undefined;
}

export function numberField(header: string, pattern: RegExp, what: string): number {
  const text = field(header, pattern, what);
  const value = parseNumber(text.replace(",", "."));
  if (Number.isNaN(value)) throw new InputError(`the header gives ${what} as ${quoted(text)}, which is not a number`);
  return value;
}

export function optionalNumber(header: string, pattern: RegExp): number | undefined {
  const value = parseNumber(optionalField(header, pattern) ?? "");
  return Number.isNaN(value) ? undefined : value;
}

/** Lines as one text, each cut short so that no pattern can take long over them. */
export function headerOf(lines: readonly string[], from: number, to: number): string {
  return lines
    .slice(from, Math.min(to, from + 200))
    .map((line) => line.slice(0, 300))
    .join("\n");
}

export const tooManySamples = (): InputError => new InputError(`it has more than ${LIMITS.samples} samples, the limit`);

/** The numbers on a line that are too close to tell apart, or else why it has none. */
function fieldsOn(line: string, index: number, width: number | undefined): number[] {
  const cells = width ? (line.trimEnd().match(new RegExp(`.{1,${width}}`, "g")) ?? []) : line.trim().split(/\s+/);
  return cells.map((cell) => {
    const value = parseNumber(cell.trim());
    if (Number.isNaN(value))
      throw new InputError(`line ${index + 1}: ${quoted(cell.trim())} is not a number; the file is damaged`);
    return value;
  });
}

/** The numbers on lines `from` to `to`. Where they run together, each is `width` characters wide. */
export function numbersOn(
  lines: readonly string[],
  from: number,
  to: number = lines.length,
  width?: number,
): Float64Array {
  const found = new Doubles();
  const plain = (values: ArrayLike<number>): void => {
    if (found.length + values.length > LIMITS.samples * 3) throw tooManySamples();
    found.append(values);
  };
  scanLines(lines, from, Math.min(to, lines.length), {
    plain,
    other: (index) => plain(numbersIn(lines[index]) ?? fieldsOn(lines[index], index, width)),
  });
  return found.values;
}

/** From each line that matches to the next, or to the end. */
export function sectionsOf(lines: readonly string[], pattern: RegExp): [start: number, end: number][] {
  const starts = [...lines.keys()].filter((index) => pattern.test(lines[index].slice(0, 300)));
  return starts.map((start, i) => [start, starts[i + 1] ?? lines.length]);
}

/** The first line from `from` on that matches, or `to`. */
export function findLine(lines: readonly string[], pattern: RegExp, from: number, to: number = lines.length): number {
  let index = from;
  while (index < to && !pattern.test(lines[index].slice(0, 300))) index++;
  return index;
}

export function notAcceleration(quantity: string): NotARecord {
  return new NotARecord(
    `it holds ${quantity.toLowerCase()}, not acceleration; use the acceleration file of this record`,
  );
}

/** In English and in Spanish. */
const MONTHS = ["jan|ene", "feb", "mar", "apr|abr", "may", "jun", "jul", "aug|ago", "sep", "oct", "nov", "dec|dic"];

export function isoDate(year: string, month: string, day: string): string | undefined {
  const monthNumber =
    Number(month) || MONTHS.findIndex((names) => names.split("|").includes(month.slice(0, 3).toLowerCase())) + 1;
  // Two-digit years belong to archives that closed early in this century.
  const fullYear = year.length === 2 ? `${Number(year) > 30 ? 19 : 20}${year}` : year;
  if (monthNumber < 1 || monthNumber > 12) return undefined;
  return `${fullYear}-${String(monthNumber).padStart(2, "0")}-${day.padStart(2, "0")}`;
}

/** The first date in a text, written year first, or month first as in "Aug 24, 2014" and "8/24/2014". */
export function dateIn(text: string): string | undefined {
  const yearFirst = /\b((?:19|20)\d\d)[/ -]+(\d{1,2}|[A-Z][a-z]+)[/ -]+(\d{1,2})\b/.exec(text);
  if (yearFirst) return isoDate(yearFirst[1], yearFirst[2], yearFirst[3]);
  const slashed = /\b(\d\d?)\/(\d\d?)\/((?:19|20)\d\d)\b/.exec(text);
  if (slashed) return isoDate(slashed[3], slashed[1], slashed[2]);
  const monthFirst = /\b([A-Za-z]{3,9}) +(\d{1,2}), *(\d{4})/.exec(text);
  return monthFirst ? isoDate(monthFirst[3], monthFirst[1], monthFirst[2]) : undefined;
}

export const DAY = 86_400;

/** A record's `start` from a clock, s. */
export const timeOfDay = (seconds: number): number | undefined =>
  Number((((seconds % DAY) + DAY) % DAY).toFixed(4)) || undefined;

/** The great-circle distance in km between [latitude, longitude, latitude, longitude], if all are known. */
export function distanceBetween(degrees: readonly (number | undefined)[]): number | undefined {
  if (degrees.length !== 4 || !degrees.every(Boolean)) return undefined;
  const [lat1, lon1, lat2, lon2] = degrees.map((each) => ((each as number) * Math.PI) / 180);
  const haversine = square(sin((lat2 - lat1) / 2)) + cos(lat1) * cos(lat2) * square(sin((lon2 - lon1) / 2));
  return Math.round(2 * 6371 * asin(Math.sqrt(haversine)) * 10) / 10 || undefined;
}

/** From "36.9N 27.4E", "35.0N, 120.0W" or "36.9N-27.4E". Empty if there is none. */
export function placeIn(text: string | undefined): number[] {
  const found = /([\d.]+) ?([NS])[-,\s]+([\d.]+) ?([EW])/.exec(text ?? "");
  return found ? [Number(found[1]) * (found[2] === "S" ? -1 : 1), Number(found[3]) * (found[4] === "W" ? -1 : 1)] : [];
}

/** Between the places in two fields of a header. */
export const distanceIn = (header: string, ...fields: readonly RegExp[]): number | undefined =>
  distanceBetween(fields.flatMap((each) => placeIn(optionalField(header, each))));

export function withoutMean(values: Float64Array, scale = 1): Float64Array {
  const mean = sum(values) / values.length;
  const centred = new Float64Array(values.length);
  for (let i = 0; i < centred.length; i++) centred[i] = (values[i] - mean) * scale;
  return centred;
}
