// The fields of a record file's text header, and the dates and coordinates in them.

import { asin, cos, sin } from "../../common/elementary.ts";
import { square } from "../../common/numbers.ts";
import { quoted } from "../../common/words.ts";
import { FileError } from "../../files/file-error.ts";
import { parseNumber } from "../../files/text/number.ts";
import { downloadAgain } from "./format.ts";

/** A pattern whose first group is the value. A string is the NAME of a line such as "NAME (unit) : value". */
type Field = RegExp | string;

export class Header {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  field(field: Field): string | undefined {
    const pattern = typeof field === "string" ? new RegExp(`^${field}[^:\\n]*:(.*)`, "m") : field;
    return pattern.exec(this.text)?.[1]?.trim() || undefined;
  }

  number(field: Field): number | undefined {
    const value = parseNumber(this.field(field) ?? "");
    return Number.isNaN(value) ? undefined : value;
  }

  /** `what` names the field in the error. */
  requiredField(field: Field, what: string): string {
    const found = this.field(field);
    if (!found) throw downloadAgain(`the header does not give ${what}`);
    return found;
  }

  requiredNumber(field: Field, what: string): number {
    const text = this.requiredField(field, what);
    const value = parseNumber(text.replace(",", "."));
    if (Number.isNaN(value)) throw new FileError(`the header gives ${what} as ${quoted(text)}, which is not a number`);
    return value;
  }

  timeStep(field: Field): number {
    return this.requiredNumber(field, "the time step");
  }

  sampleCount(field: Field): number {
    return this.requiredNumber(field, "the sample count");
  }

  /** In km, between the coordinates that two fields give. */
  distance(from: Field, to: Field): number | undefined {
    return distanceBetween([from, to].flatMap((field) => parseCoordinates(this.field(field))));
  }
}

/** Lines `from` to `to`, or one line. Each is cut short, so that no pattern can take long over it. */
export function headerOf(lines: readonly string[], from: number, to: number = from + 1): Header {
  const kept = lines.slice(from, Math.min(to, from + 200)).map((line) => line.slice(0, 300));
  return new Header(kept.join("\n"));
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
export function dateIn(text = ""): string | undefined {
  const yearFirst = /\b((?:19|20)\d\d)[/ -]+(\d{1,2}|[A-Z][a-z]+)[/ -]+(\d{1,2})\b/.exec(text);
  if (yearFirst) return isoDate(yearFirst[1], yearFirst[2], yearFirst[3]);
  const slashed = /\b(\d\d?)\/(\d\d?)\/((?:19|20)\d\d)\b/.exec(text);
  if (slashed) return isoDate(slashed[3], slashed[1], slashed[2]);
  const monthFirst = /\b([A-Za-z]{3,9}) +(\d{1,2}), *(\d{4})/.exec(text);
  return monthFirst ? isoDate(monthFirst[3], monthFirst[1], monthFirst[2]) : undefined;
}

export const DAY = 86_400;

/** Seconds from midnight. Undefined for zero, as in a record's `start`. */
export const timeOfDay = (seconds: number): number | undefined =>
  Number((((seconds % DAY) + DAY) % DAY).toFixed(4)) || undefined;

/** The great-circle distance in km, by the haversine formula, of [latitude, longitude, latitude, longitude]. */
export function distanceBetween(degrees: readonly (number | undefined)[]): number | undefined {
  if (degrees.length !== 4 || !degrees.every(Boolean)) return undefined;
  const [lat1, lon1, lat2, lon2] = degrees.map((each = 0) => (each * Math.PI) / 180);
  const haversine = square(sin((lat2 - lat1) / 2)) + cos(lat1) * cos(lat2) * square(sin((lon2 - lon1) / 2));
  return Math.round(2 * 6371 * asin(Math.sqrt(haversine)) * 10) / 10 || undefined;
}

/** Latitude and longitude from "36.9N 27.4E", "35.0N, 120.0W" or "36.9N-27.4E". Empty if there are none. */
export function parseCoordinates(text = ""): number[] {
  const found = /([\d.]+) ?([NS])[-,\s]+([\d.]+) ?([EW])/.exec(text);
  return found ? [Number(found[1]) * (found[2] === "S" ? -1 : 1), Number(found[3]) * (found[4] === "W" ? -1 : 1)] : [];
}
