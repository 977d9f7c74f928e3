// A table of stations or records, with what their files do not say.

import { InputError } from "../common/errors.ts";
import { quoted } from "../common/words.ts";
import type { Row } from "../files/lines.ts";
import { rowsOf, type Sheet } from "../files/sheet.ts";
import { readSheets } from "../files/workbook.ts";
import { codeOf, folded } from "./names.ts";
import type { GroundMotion, RecordFacts } from "./record.ts";
import { searchReportIn } from "./search-report.ts";

/** The columns that name a row, the surest first. */
const RECORD_KEY = /^(?:record|file|wave|波形|ファイル)(?!.*(?:number|no\b|length|番号))/i;
const STATION_KEYS = [
  /^(?:(?:station|sta|site|観測点|地点).{0,2})?(?:code|id\b|コード|記号|番号)/i,
  /^(?:station|観測点)$/i,
  /^(?:station|site|観測点|地点)/i,
];
const NO_KEY = /lat|lon|elev|alt|height|depth|cond|geol|class|type|緯度|経度|標高/i;
const COLUMNS = {
  avs30: /^a?vs ?_?,?30/i,
  groundType: /^(?:ground[ _-]?type|site[ _-]?class|soil[ _-]?(?:type|class)|地盤種別)/i,
  magnitude: /^(?:magnitude|mag\b|m[wj]?$|マグニチュード)/i,
  distance: /^(?:distance|epicentral|repi|震央距離)/i,
  event: /^(?:event|earthquake|地震(?!波))/i,
} as const;
const OTHER_DISTANCE = /^r_?(?:rup|jb|hyp\w*|x)\b|dist|距離/i;
const UNITS: Readonly<Record<string, RegExp>> = { avs30: /^m\/s(?:ec)?$/i, distance: /^km$/i };
const BLANK = /^(?:-+|n\/?a|nan|null|#n\/a|-9{3,}(?:\.0*)?)$/i;

export class SiteTable {
  readonly path: string;
  readonly warnings: string[] = [];
  readonly #exact = new Map<string, RecordFacts>();
  /** Under a code without its leading zeros, or a station's other name. Null where two rows would answer. */
  readonly #loose = new Map<string, RecordFacts | null>();
  /** G1 and g1 are one ground type, under the spelling that came first. */
  readonly #spellings = new Map<string, string>();

  constructor(path: string) {
    this.path = path;
  }

  get size(): number {
    return this.#exact.size;
  }

  spelled(text: string): string {
    if (!this.#spellings.has(folded(text))) this.#spellings.set(folded(text), text);
    return this.#spellings.get(folded(text)) as string;
  }

  /** False if the key already has other facts. */
  add([key, ...others]: readonly string[], facts: RecordFacts): boolean {
    const isSame = (known: RecordFacts | null | undefined): boolean =>
      known === undefined || JSON.stringify(known) === JSON.stringify(facts);
    if (!isSame(this.#exact.get(folded(key)))) return false;
    this.#exact.set(folded(key), facts);
    for (const code of [key, ...others].map(codeOf))
      this.#loose.set(code, isSame(this.#loose.get(code)) ? facts : null);
    return true;
  }

  /** A row for the record itself overrides one for its file, which overrides one for its station. */
  rowsFor({ station = "", id }: GroundMotion): RecordFacts[] {
    const file = id.replace(/#[^#]*$/, "");
    return [station, file.replace(/\.\w+$/, ""), file, id].flatMap((key) =>
      key === "" ? [] : (this.#exact.get(folded(key)) ?? this.#loose.get(codeOf(key)) ?? []),
    );
  }
}

const isFact = (cell: string): boolean => Object.values(COLUMNS).some((pattern) => pattern.test(cell));

const columnsLike = (titles: readonly string[], pattern: RegExp): number[] =>
  titles.flatMap((title, i) => (pattern.test(title) && !isFact(title) && !NO_KEY.test(title) ? i : []));

function factsIn({ line, cells }: Row, titles: readonly string[], sheet: Sheet, sites: SiteTable): RecordFacts {
  const fault = (text: string): InputError => new InputError(`${sites.path}:${line}: ${text}`);
  if (cells.length > titles.length)
    throw fault("this row has more cells than the heading; quote any cell that holds the delimiter");
  const facts: Record<string, string | number> = {};
  for (const [fact, pattern] of Object.entries(COLUMNS)) {
    const place = titles.findIndex((title) => pattern.test(title));
    const cell = cells[place];
    if (!cell || BLANK.test(cell)) continue;
    facts[fact] = fact === "groundType" || fact === "event" ? sites.spelled(cell) : sheet.number(cell);
    if (Number.isNaN(facts[fact])) throw fault(`${fact} ${quoted(cell)} is not a number; mend it or leave it blank`);
    const unit = /[([_ ](k?m|mi(?:les)?|kms|(?:[kc]?m|ft)\/s\w*)\s?(?:[)\]]|$)/i.exec(titles[place])?.[1];
    if (unit && UNITS[fact]?.test(unit) === false)
      throw fault(`${fact} is in ${unit}; give distance in km, and avs30 in m/s`);
  }
  const { avs30, distance, magnitude } = facts as RecordFacts;
  if (Number(avs30) <= 0) throw fault(`avs30 ${avs30} is impossible; leave it blank if it is not known`);
  if (Number(avs30) < 20) throw fault(`avs30 ${avs30} is too low for m/s; give it in m/s, with no thousands mark`);
  if (Number(distance) > 5000) throw fault(`distance ${distance} is too far for km; give it in km`);
  if (Number(distance) < 0 || Math.abs(Number(magnitude)) > 10)
    throw fault("its distance or magnitude is impossible; mend it or leave it blank");
  return facts;
}

/** A workbook's library gives a merged cell's value to its first row alone. */
function warnOfBlanks(titles: readonly string[], rows: readonly Row[], sites: SiteTable): void {
  for (const [place, title] of titles.entries()) {
    const blank = rows.find(({ cells }, i) => !cells[place] && rows[i - 1]?.cells[place]);
    if (blank && isFact(title))
      sites.warnings.push(
        `${sites.path}:${blank.line}: ${title} is blank. A merged cell counts for its first row alone.`,
      );
  }
}

/** False if the sheet has no heading. */
function addSheet(sheet: Sheet, sites: SiteTable): boolean {
  const report = searchReportIn(sheet);
  for (const [file, { facts }] of report) sites.add([file], facts);
  if (report.size > 0) return true;

  const rows = rowsOf(sheet);
  const keysOf = (titles: readonly string[]): number[][] => [
    columnsLike(titles, RECORD_KEY),
    STATION_KEYS.flatMap((pattern) => columnsLike(titles, pattern)),
  ];
  const at = rows.findIndex(({ cells }) => cells.some(isFact) && keysOf(cells).flat().length > 0);
  if (at < 0) return false;
  const titles = rows[at].cells;
  const other = titles.some((title) => COLUMNS.distance.test(title))
    ? undefined
    : titles.find((title) => OTHER_DISTANCE.test(title));
  if (other)
    sites.warnings.push(
      `${sites.path}: its column ${quoted(other)} is not used; to select and group by it, give it in km and head it distance.`,
    );
  if (sheet.name !== undefined) warnOfBlanks(titles, rows.slice(at + 1), sites);
  const [records, stations] = keysOf(titles);
  for (const row of rows.slice(at + 1)) {
    const isUnits = row.cells.every((cell) => /^(?:[([]?(?:m\/s|km|-)[)\]]?)?$/.test(cell));
    if (isUnits || row.cells.join() === titles.join()) continue;
    const facts = factsIn(row, titles, sheet, sites);
    // A row for one record says nothing of its station's others.
    const keys = [records, stations]
      .map((places) => places.flatMap((i) => row.cells[i] || []))
      .find((each) => each.length > 0);
    if (keys && !sites.add(keys, facts))
      throw new InputError(
        `${sites.path}:${row.line}: ${quoted(keys[0])} is listed twice with different values; keep one`,
      );
    if (!keys && Object.keys(facts).length > 0)
      sites.warnings.push(`${sites.path}:${row.line}: this row names no station or record, and is not used.`);
  }
  return true;
}

/** Every visible sheet of a workbook is read. */
export async function readSiteTable(path: string): Promise<SiteTable> {
  const { sheets, warnings } = await readSheets(path);
  const sites = new SiteTable(path);
  sites.warnings.push(...warnings);
  const passed = sheets.filter((sheet) => !addSheet(sheet, sites));
  if (passed.length === sheets.length)
    throw new InputError(`${path}: no heading row was found; it needs station (or record), and avs30 or groundType`);
  if (sites.size === 0) throw new InputError(`${path}: it names no station or record under its heading`);
  for (const { name = "" } of passed)
    sites.warnings.push(`${path}: its sheet ${quoted(name)} has no heading of a site table, and is not read.`);
  return sites;
}
