// A site table's facts: by record, by station, and by station and earthquake.

import { at, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { GroundMotion, RecordFacts } from "../record.ts";
import { codeOf, folded, withPlainDates } from "./names.ts";

const isSame = (a: RecordFacts | null, b: RecordFacts): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The key of PEER's record sequence number, as in RSN1111_KOBE_NIS000. */
export const sequenceKey = (number: string): string => `RSN${codeOf(number)}_`;

/** IT-2009-0009 becomes a-0-0, so that two codes of one catalogue have the same pattern. */
const patternOf = (event: string): string => event.replace(/\d+/g, "0").replace(/\p{L}+/gu, "a");

/** Undefined if the two cannot be compared, such as a name and a time. */
function isSameEvent(row: string, record: string): boolean | undefined {
  const [a, b] = [row, record].map(withPlainDates);
  if (a === b) return true;
  // A time may be given to the day or the minute alone.
  if ([a, b].every((each) => /^\d{4}-\d\d-\d\d/.test(each))) return a.startsWith(b) || b.startsWith(a);
  return /\d{4}/.test(a) && patternOf(a) === patternOf(b) ? false : undefined;
}

export class SiteTable {
  readonly path: string;
  readonly warnings: Diagnostic[] = [];
  isSearchReport = false;
  readonly #exact = new Map<string, RecordFacts>();
  /** By a code without leading zeros, or a station's other name. Null if two rows share the key. */
  readonly #loose = new Map<string, RecordFacts | null>();
  readonly #recordings = new Map<string, RecordFacts[]>();
  /** G1 and g1 are one ground type, under the spelling that came first. */
  readonly #spellings = new Map<string, string>();

  constructor(path: string) {
    this.path = path;
  }

  warn(diagnostic: Diagnostic, line?: number): void {
    this.warnings.push(at(line === undefined ? this.path : `${this.path}:${line}`, diagnostic));
  }

  get size(): number {
    return this.#exact.size + this.#recordings.size;
  }

  spelled(text: string): string {
    const first = this.#spellings.get(folded(text)) ?? text;
    this.#spellings.set(folded(text), first);
    return first;
  }

  /** False if the key already has other facts. */
  add([key, ...others]: readonly string[], facts: RecordFacts): boolean {
    const fits = (known: RecordFacts | null | undefined): boolean => known === undefined || isSame(known, facts);
    if (!fits(this.#exact.get(folded(key)))) return false;
    this.#exact.set(folded(key), facts);
    for (const code of [key, ...others].map(codeOf)) this.#loose.set(code, fits(this.#loose.get(code)) ? facts : null);
    return true;
  }

  /** A row that holds for a station's records of its own earthquake alone. */
  addRecording(stations: readonly string[], facts: RecordFacts): void {
    for (const code of stations.map(codeOf)) {
      if (!this.#recordings.has(code)) this.#recordings.set(code, []);
      this.#recordings.get(code)?.push(facts);
    }
  }

  /** None if the flatfile's rows for it disagree, as those of two networks' stations may. */
  #recordingOf({ station = "", event = "" }: GroundMotion): RecordFacts[] {
    const rows = this.#recordings.get(codeOf(station))?.filter((row) => isSameEvent(row.event ?? "", event)) ?? [];
    return rows.every((row) => isSame(row, rows[0])) ? rows.slice(0, 1) : [];
  }

  /** A row for the record itself overrides one for its file, which overrides one for its station. */
  rowsFor(record: GroundMotion): RecordFacts[] {
    const { station = "", id } = record;
    const file = id.replace(/#[^#]*$/, "");
    const number = /^RSN(\d+)_/i.exec(file)?.[1];
    const rowsAt = (key: string): RecordFacts[] =>
      [key === "" ? [] : (this.#exact.get(folded(key)) ?? this.#loose.get(codeOf(key)) ?? [])].flat();
    // A station's one row may be of another earthquake.
    const ofStation = rowsAt(station).filter((row) => isSameEvent(row.event ?? "", record.event ?? "") !== false);
    const keys = [number ? sequenceKey(number) : "", file.replace(/\.\w+$/, ""), file, id];
    return [...this.#recordingOf(record), ...ofStation, ...keys.flatMap(rowsAt)];
  }
}
