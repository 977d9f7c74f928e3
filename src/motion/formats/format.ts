import { LIMITS } from "../../common/limits.ts";
import { quoted } from "../../common/words.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { FileError } from "../../files/file-error.ts";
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
  /** The width of a field, where numbers run together. */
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

/** One component as its file holds it. read-record.ts checks the header's claims against the values. */
export interface Channel {
  readonly values: ArrayLike<number>;
  /** The values' unit in m/s², if the file gives it. */
  readonly unit: number | undefined;
  readonly dt: number | undefined;
  /** Has `vertical` only where a code in the header gives it. Otherwise `component` decides. */
  readonly facts: RecordFacts;
  /** The header's free text, which may hold more than was understood. */
  readonly header?: string;
  /** Its column's heading. */
  readonly heading?: string;
  /** Whether the header or the heading puts the sensor on the ground. */
  readonly isOnSurface?: boolean;
  /** Distinguishes the channels of one file. By default it is the component. */
  readonly label?: string;
  readonly column?: number;
  readonly synthetic?: boolean;
  readonly claimedCount?: number;
  /** As printed, in the values' unit, so that its precision is known. */
  readonly claimedPeak?: string;
  readonly warnings?: readonly Diagnostic[];
}

export interface Format {
  readonly name: string;
  /** Whether a line holds one instant of several components. Otherwise all its numbers are one record's. */
  readonly hasColumns?: boolean;
  /** What its files hold, unless their header says otherwise. Without it, a sensor may be anywhere. */
  readonly holds?: "ground motion" | "horizontal ground motion";
  /** For an uncorrected volume: what to download if it cannot be read. Such a file is skipped, and is no error. */
  readonly instead?: string;
  /** `head` is the file's first lines. */
  matches(head: string): boolean;
  read(lines: readonly string[]): Channel | Channel[];
}

export const downloadAgain = (problem: string): FileError => new FileError(problem, "download the file again");

export const damaged = (problem: string): FileError => new FileError(problem, "the file is damaged");

export const tooManySamples = (): FileError => new FileError(`it has more than ${LIMITS.samples} samples, the limit`);

export const notAcceleration = (quantity: string): NotARecord =>
  new NotARecord(`it holds ${quantity.toLowerCase()}, not acceleration`, "use the acceleration file of this record");

/** `index` is that of the cell's line, from 0. */
export function parseSample(cell: string, index: number): number {
  const value = parseNumber(cell);
  if (Number.isNaN(value)) throw damaged(`line ${index + 1}: ${quoted(cell)} is not a number`);
  return value;
}

function fixedWidthNumbers(line: string, index: number, width: number | undefined): number[] {
  const cells = width ? (line.trimEnd().match(new RegExp(`.{1,${width}}`, "g")) ?? []) : line.trim().split(/\s+/);
  return cells.map((cell) => parseSample(cell.trim(), index));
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
    other: (index) => plain(numbersIn(lines[index]) ?? fixedWidthNumbers(lines[index], index, width)),
  });
  return found.values;
}

/** The ranges of lines that each start at a match. */
export function sectionsOf(lines: readonly string[], pattern: RegExp): [start: number, end: number][] {
  const starts = [...lines.keys()].filter((index) => pattern.test(lines[index].slice(0, 300)));
  return starts.map((start, i) => [start, starts[i + 1] ?? lines.length]);
}

export function findLine(lines: readonly string[], pattern: RegExp, from: number, to: number = lines.length): number {
  let index = from;
  while (index < to && !pattern.test(lines[index].slice(0, 300))) index++;
  return index;
}
