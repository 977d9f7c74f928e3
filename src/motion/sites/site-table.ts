// A site table's facts: by record, by station, and by station and earthquake.

import type { Value } from "../../common/values.ts";
import { at, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Conversion } from "../../files/si.ts";
import type { GroundMotion, RecordFacts } from "../record.ts";
import { codeOf, folded, withPlainDates } from "./names.ts";

type Columns = NonNullable<RecordFacts["columns"]>;

/** `others` has the other columns of each row that gives these facts. Few rows of a flatfile are ever asked for. */
export interface SiteRow {
  readonly facts: RecordFacts;
  readonly others: readonly (() => Columns)[];
}

const isSame = (a: SiteRow | null, b: SiteRow): boolean => JSON.stringify(a?.facts) === JSON.stringify(b.facts);

const joined = (known: SiteRow | undefined, row: SiteRow): SiteRow =>
  known ? { facts: row.facts, others: known.others.concat(row.others) } : row;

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
  /** The other columns whose numbers were converted to SI, by heading. */
  readonly conversions = new Map<string, Conversion & { readonly title: string }>();
  /** The other columns in which two rows for one record differ. */
  readonly disputed = new Set<string>();
  readonly #exact = new Map<string, SiteRow>();
  /** By a code without leading zeros, or a station's other name. Null if two rows share the key. */
  readonly #loose = new Map<string, SiteRow | null>();
  readonly #recordings = new Map<string, SiteRow[]>();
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
  add([key, ...others]: readonly string[], row: SiteRow): boolean {
    const fits = (known: SiteRow | null | undefined): known is SiteRow | undefined =>
      known === undefined || isSame(known, row);
    if (!fits(this.#exact.get(folded(key)))) return false;
    this.#exact.set(folded(key), joined(this.#exact.get(folded(key)), row));
    for (const code of [key, ...others].map(codeOf)) {
      const known = this.#loose.get(code);
      this.#loose.set(code, fits(known) ? joined(known, row) : null);
    }
    return true;
  }

  /** A row that holds for a station's records of its own earthquake alone. */
  addRecording(stations: readonly string[], row: SiteRow): void {
    for (const code of stations.map(codeOf)) {
      if (!this.#recordings.has(code)) this.#recordings.set(code, []);
      this.#recordings.get(code)?.push(row);
    }
  }

  /** None if the flatfile's rows for it disagree, as those of two networks' stations may. */
  #recordingOf({ station = "", event = "" }: GroundMotion): SiteRow[] {
    const rows = this.#recordings.get(codeOf(station))?.filter(({ facts }) => isSameEvent(facts.event ?? "", event));
    return rows?.length && rows.every((row) => isSame(row, rows[0])) ? [rows.reduce(joined)] : [];
  }

  /** A column in which the rows differ is blank. */
  #factsOf({ facts, others }: SiteRow): RecordFacts {
    const columns = new Map<string, Value>();
    const differing = new Set<string>();
    for (const [heading, value] of others.flatMap((read) => Object.entries(read()))) {
      const known = columns.get(heading) ?? value;
      if (value !== null && value !== known) differing.add(heading);
      columns.set(heading, differing.has(heading) ? null : known);
    }
    for (const heading of differing) this.disputed.add(heading);
    return columns.size > 0 ? { ...facts, columns: Object.fromEntries(columns) } : facts;
  }

  /** A row for the record itself overrides one for its file, which overrides one for its station. */
  rowsFor(record: GroundMotion): RecordFacts[] {
    const { station = "", id } = record;
    const file = id.replace(/#[^#]*$/, "");
    const number = /^RSN(\d+)_/i.exec(file)?.[1];
    const rowsAt = (key: string): SiteRow[] =>
      [key === "" ? [] : (this.#exact.get(folded(key)) ?? this.#loose.get(codeOf(key)) ?? [])].flat();
    // A station's one row may be of another earthquake.
    const ofStation = rowsAt(station).filter(
      ({ facts }) => isSameEvent(facts.event ?? "", record.event ?? "") !== false,
    );
    const keys = [number ? sequenceKey(number) : "", file.replace(/\.\w+$/, ""), file, id];
    return [...this.#recordingOf(record), ...ofStation, ...keys.flatMap(rowsAt)].map((row) => this.#factsOf(row));
  }
}
