// Reads a site table, which gives the facts that record files lack, by station or by record.

import { groupBy } from "../../common/collections.ts";
import { InputError, within } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { quoted } from "../../common/words.ts";
import { type Diagnostic, hasCode, type Message, message, textOf, warning } from "../../diagnostics/diagnostic.ts";
import { columnUnder, type HeadedColumn, rowsUnder, sheetsNamed } from "../../files/headed-table/headed-table.ts";
import {
  delimiterForHeading,
  findHeadingRow,
  type IsWanted,
  type WarnAtLine,
} from "../../files/headed-table/heading.ts";
import { isMapped } from "../../files/headed-table/heading-names.ts";
import { type Heading, headingAt } from "../../files/headed-table/heading-rows.ts";
import { withoutSummaryRows } from "../../files/headed-table/summary-rows.ts";
import { checkFormatUnits } from "../../files/headed-table/typed-cells.ts";
import { readSheets } from "../../files/sheets/read-sheets.ts";
import type { Sheet } from "../../files/sheets/sheet.ts";
import { sizeIn, toSi } from "../../files/si.ts";
import { normalizeText } from "../../files/text/encoding.ts";
import { parseNumber } from "../../files/text/number.ts";
import type { RecordFacts } from "../record.ts";
import { folded } from "./names.ts";
import { isBlankCell, otherColumnsOf, otherTitles } from "./other-columns.ts";
import { searchReportIn } from "./search-report.ts";
import {
  FACTS,
  isSiteHeading,
  nearMissWarning,
  type SiteColumns,
  type SiteFile,
  type SiteProperty,
  siteColumnsOf,
  siteFileOf,
} from "./site-columns.ts";
import { type SiteRow, SiteTable, sequenceKey } from "./site-table.ts";

const UNITS: Readonly<Record<string, string>> = { avs30: "m/s", distance: "km", magnitude: "" };
const TO_RUPTURE = /rup|clstd|closest|断層/i;

interface KeyedRow extends SiteRow {
  readonly line: number;
  /** The keys of the row, with the most reliable first. */
  readonly records: readonly string[];
  readonly stations: readonly string[];
}

/** The factor from a column's unit to that of its fact. */
function factorOf(column: HeadedColumn, sites: SiteTable): number {
  const { name, title, bracket } = column;
  checkFormatUnits(sites, column);
  if (bracket === undefined || name === "magnitude") return 1;
  const factor = sizeIn(bracket, UNITS[name]);
  if (factor === undefined && toSi(bracket))
    throw new InputError(
      `${sites.path}: ${quoted(title)} is in ${bracket}, and ${name} is in ${UNITS[name]}; mend the heading`,
    );
  if (factor === undefined) sites.warn(warning("unknown-site-unit", { bracket, title, unit: UNITS[name] }));
  return factor ?? 1;
}

function checkFacts({ avs30, distance, magnitude }: RecordFacts): void {
  if (Number(avs30) <= 0) throw new InputError(`avs30 ${avs30} is impossible; leave it blank if it is not known`);
  if (Number(avs30) < 20)
    throw new InputError(`avs30 ${avs30} is too low for m/s; give it in m/s, with no thousands mark`);
  if (Number(distance) > 5000) throw new InputError(`distance ${distance} is too far for km; give it in km`);
  if (Number(distance) < 0 || Math.abs(Number(magnitude)) > 10)
    throw new InputError("its distance or magnitude is impossible; mend it or leave it blank");
}

function factReader(
  columns: readonly HeadedColumn[],
  numberIn: Sheet["number"],
  sites: SiteTable,
): (row: number) => RecordFacts {
  const numeric = columns.filter(({ name }) => Object.hasOwn(UNITS, name));
  const factors = new Map(numeric.map((column) => [column, factorOf(column, sites)]));
  return (row) => {
    const facts: Record<string, string | number> = {};
    for (const column of columns) {
      const [{ name, title, group }, cell, factor] = [column, normalizeText(column.cells[row]), factors.get(column)];
      if (isBlankCell(cell)) continue;
      facts[name] = factor === undefined ? sites.spelled(cell) : significant(factor * numberIn(cell), 15);
      if (Number.isNaN(facts[name]))
        throw new InputError(`${name} ${quoted(cell)} is not a number; mend it or leave it blank`);
      if (name === "distance" && TO_RUPTURE.test(`${group} ${title}`)) facts.distanceTo = "rupture";
    }
    checkFacts(facts);
    return facts;
  };
}

/** In a flatfile a station has a row for each earthquake. */
function isFlatfile(rows: readonly KeyedRow[]): boolean {
  const ofStations = rows.filter(
    ({ records, stations, facts }) => records.length === 0 && stations.length > 0 && facts.event,
  );
  return [...groupBy(ofStations, ({ stations }) => folded(stations[0])).values()].some((same) =>
    same.some(({ facts }) => facts.event !== same[0].facts.event),
  );
}

function addRows(rows: readonly KeyedRow[], sites: SiteTable): void {
  const isByRecording = isFlatfile(rows);
  for (const row of rows) {
    const { line, records, stations, facts } = row;
    // A row for one record does not apply to its station's other records.
    const keys = records.length > 0 ? records : stations;
    if (keys.length === 0) {
      if (Object.keys(facts).length > 0) sites.warn(warning("site-row-unnamed"), line);
    } else if (isByRecording && keys === stations && facts.event) sites.addRecording(stations, row);
    else if (!sites.add(keys, row))
      throw new InputError(`${sites.path}:${line}: ${quoted(keys[0])} is listed twice with different values; keep one`);
  }
}

/** Undefined for the heading of a site table. Otherwise the near misses for what it lacks, which may be none. */
function missingColumns(columns: SiteColumns, needsFact: boolean): Message[] | undefined {
  const { of } = columns;
  const nearMisses = (names: readonly SiteProperty[]): Message[] =>
    names.flatMap((name) => nearMissWarning(columns, name));
  if ([of.record, of.sequenceNumber, of.station].flat().length === 0)
    return nearMisses(["station", "record"]).slice(0, 1);
  if (FACTS.some((fact) => of[fact].length > 0)) return undefined;
  return needsFact || nearMisses(FACTS).length > 0 ? nearMisses(FACTS) : undefined;
}

function* headingWarnings(heading: Heading, columns: SiteColumns): Generator<Diagnostic> {
  // Flatfiles often have lines above their heading.
  yield* heading.warnings.filter((each) => !hasCode(each, "lines-above-heading"));
  yield* columns.warnings;
  yield* FACTS.flatMap((fact) => nearMissWarning(columns, fact, true));
  const units = heading.titles.find(({ stem }) => /^(?:units?|単位)$/i.test(stem));
  if (units && [...columns.of.avs30, ...columns.of.distance].some(({ bracket }) => bracket === undefined))
    yield warning("units-column", { title: units.title });
}

/** Undefined if the sheet was read. Otherwise as `missingColumns`. */
function addSheet(
  sheet: Sheet,
  mapping: SiteFile["columns"],
  isWanted: IsWanted,
  sites: SiteTable,
  needsFact: boolean,
): Message[] | undefined {
  const report = mapping ? [] : [...searchReportIn(sheet)];
  for (const [file, { facts }] of report) sites.add([file], { facts, others: [] });
  sites.isSearchReport ||= report.length > 0;
  if (report.length > 0) return undefined;

  const names = findHeadingRow(sheet, isWanted);
  if (!names) return [];
  const heading = headingAt(sheet, names);
  const columns = within(`${sites.path}:${heading.line}`, () => siteColumnsOf(heading.titles, mapping));
  const missing = missingColumns(columns, needsFact || otherTitles(heading.titles, columns).length === 0);
  if (missing) return missing;
  const warn: WarnAtLine = (line, each) => sites.warn(each, line);
  for (const each of headingWarnings(heading, columns)) warn(heading.line, each);
  const { of } = columns;

  const body = [...rowsUnder(sites.path, sheet, heading, warn)];
  const numeric = FACTS.flatMap((name) => (Object.hasOwn(UNITS, name) ? of[name].map(({ place }) => place) : []));
  const numberIn = numeric.length > 0 ? within(sites.path, () => sheet.numberAs(numeric)) : parseNumber;
  const rows = withoutSummaryRows(sheet, body, (cell) => numberIn(normalizeText(cell)), warn);
  const ofFacts = FACTS.flatMap((name) => of[name].map((title) => columnUnder(sheet, { ...title, name }, rows)));
  const factsOf = factReader(ofFacts, numberIn, sites);
  const others = otherColumnsOf(sheet, heading.titles, columns, rows);
  for (const each of others) if (each.conversion) sites.conversions.set(each.heading, each.conversion);
  const siteRows = rows.map(({ line, cells }, row): KeyedRow => {
    const keysIn = (name: SiteProperty): string[] =>
      of[name].map(({ place }) => cells[place] ?? "").filter((cell) => !isBlankCell(cell));
    const files = keysIn("record").map((name) => name.replace(/.*[/\\]/, ""));
    const records = [...keysIn("sequenceNumber").map(sequenceKey), ...files];
    const facts = within(`${sites.path}:${line}`, () => factsOf(row));
    const otherValues = () => Object.fromEntries(others.map(({ heading, values }) => [heading, values[row]]));
    return { line, records, stations: keysIn("station"), facts, others: [otherValues] };
  });
  addRows(siteRows, sites);
  return undefined;
}

/** Every visible sheet of a workbook is read, unless one is named. */
export async function readSiteTable(source: string | SiteFile): Promise<SiteTable> {
  const { file: path, sheet: named, columns } = siteFileOf(source);
  const picked = Object.values(columns ?? {}).flatMap((heading) => heading || []);
  const isWanted: IsWanted = (title) => isSiteHeading(title) || isMapped(title, picked);
  const read = await readSheets(path, (lines) => delimiterForHeading(isWanted, lines));
  const sheets = sheetsNamed(path, read.sheets, named);
  const sites = new SiteTable(path);
  sites.warnings.push(...read.warnings);
  const addSheets = (needsFact: boolean) =>
    sheets.flatMap((sheet) => {
      const missing = addSheet(sheet, columns, isWanted, sites, needsFact);
      const why = missing?.length
        ? missing.reduce((first, second) => message("and-also", { first, second }))
        : undefined;
      return missing ? { name: sheet.name ?? "", why } : [];
    });
  // Beside a sheet that gives facts, one that only names stations is probably no site table.
  let unread = addSheets(true);
  if (unread.length === sheets.length) unread = addSheets(false);
  if (unread.length === sheets.length) {
    const why = unread.find((each) => each.why)?.why;
    throw new InputError(
      `${path}: ${why ? textOf(why) : `no heading row was found; it needs station (or record), and one of ${FACTS.join(", ")}`}`,
    );
  }
  if (sites.size === 0) throw new InputError(`${path}: it names no station or record under its heading`);
  for (const sheet of unread) sites.warn(warning("site-sheet-unread", sheet));
  return sites;
}
