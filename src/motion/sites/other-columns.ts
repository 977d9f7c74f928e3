// The columns of a site table that give no fact of ours, such as a flatfile's Rjb or mechanism. Records carry them on.

import { InputError } from "../../common/errors.ts";
import type { Value } from "../../common/values.ts";
import { columnUnder } from "../../files/headed-table/headed-table.ts";
import { asName } from "../../files/headed-table/heading-names.ts";
import type { Title } from "../../files/headed-table/heading-rows.ts";
import { carriedColumn, isBlankMark } from "../../files/headed-table/typed-cells.ts";
import type { Row } from "../../files/sheets/lines.ts";
import type { Sheet } from "../../files/sheets/sheet.ts";
import { type Conversion, toSi } from "../../files/si.ts";
import { normalizeText } from "../../files/text/encoding.ts";
import type { SiteColumns } from "./site-columns.ts";

/** Flatfiles also write -999 for a value that is not known. */
export const isBlankCell = (cell: string): boolean =>
  isBlankMark(cell) || /^(?:nan|null|#n\/a|-9{3,}(?:[.,]0*)?)$/i.test(cell);

export interface OtherColumn {
  /** Its name and any unit, as `Rjb (km)`. A record keeps its value under this. */
  readonly heading: string;
  readonly values: readonly Value[];
  /** Set if its numbers were converted. */
  readonly conversion?: Conversion & { readonly title: string };
}

/** The inverse of `OtherColumn.heading`. */
export function nameAndUnit(heading: string): { name: string; unit?: string } {
  const [, name, unit] = /^(\S+)(?: \((.*)\))?$/s.exec(heading) as RegExpExecArray;
  return { name, unit };
}

/** Headings that would give one name are told apart by their groups and brackets, or else by their places. */
function namesOf(titles: readonly Title[]): string[] {
  const forms = [({ stem }: Title) => asName(stem), ({ group = "", title }: Title) => asName(`${group} ${title}`)].map(
    (nameOf) => titles.map(nameOf),
  );
  return titles.map(({ place }, i) => {
    const distinct = forms.find((names) => names[i] && names.indexOf(names[i]) === names.lastIndexOf(names[i]));
    return distinct?.[i] ?? `${forms[0][i] || "column"}_${place + 1}`;
  });
}

/** A column whose decimal mark is in doubt stays text. */
function numberReader(sheet: Sheet, places: readonly number[]): (cell: string) => number {
  try {
    const numberIn = sheet.numberAs(places);
    return (cell) => numberIn(normalizeText(cell));
  } catch (error) {
    if (error instanceof InputError) return () => Number.NaN;
    throw error;
  }
}

/** Numbers are converted to SI, except those in km, which stay so as `distance` does. */
function typed(sheet: Sheet, title: Title & { name: string }, rows: readonly Row[], isName: boolean): OtherColumn {
  const { cells, ...column } = columnUnder(sheet, title, rows);
  const known = column.bracket === undefined ? undefined : toSi(column.bracket);
  const isKilometres = known?.unit === "m" && known.factor === 1000;
  const table = { number: column.unitFault ? () => Number.NaN : numberReader(sheet, [title.place]) };
  const read = { ...column, bracket: isKilometres ? undefined : column.bracket };
  const { values, textRow } = carriedColumn(
    table,
    { ...read, cells: cells.map((cell) => (isBlankCell(cell) ? "" : cell)) },
    isName,
  );
  if (textRow !== undefined) return { heading: title.name, values };
  const unit = isKilometres ? "km" : (known?.unit ?? column.bracket);
  const conversion = known && !isKilometres && known.factor !== 1 ? { ...known, title: title.title } : undefined;
  return { heading: unit === undefined ? title.name : `${title.name} (${unit})`, values, conversion };
}

/** In a table whose rows name their records, the station is not needed to find a row, and so is carried too. */
export function otherTitles(titles: readonly Title[], { of }: SiteColumns): Title[] {
  const namesRecords = of.record.length + of.sequenceNumber.length > 0;
  const used = Object.values(namesRecords ? { ...of, station: [] } : of).flat();
  return titles.filter(({ place }) => !used.some((each) => each.place === place));
}

export function otherColumnsOf(
  sheet: Sheet,
  titles: readonly Title[],
  columns: SiteColumns,
  rows: readonly Row[],
): OtherColumn[] {
  const filled = otherTitles(titles, columns).filter(
    ({ title, place }) => title || rows.some(({ cells }) => cells[place]),
  );
  const station = columns.of.station.at(0)?.place;
  const names = namesOf(filled.map((title) => (title.place === station ? { ...title, stem: "station" } : title)));
  return filled.map((title, i) => typed(sheet, { ...title, name: names[i] }, rows, title.place === station));
}
