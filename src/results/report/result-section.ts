// The report's tables of results, as a design standard prints them.

import { labelOf, nameOf } from "../../charts/labels.ts";
import { unique } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";
import { counted, grouped, lowerFirst } from "../../common/words.ts";
import { type Diagnostic, lineOf, type Message, message, textOf } from "../../diagnostics/diagnostic.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { wideName } from "../../study/tables/shown-tables.ts";
import type { PivotSpec } from "../../tables/spec/display-spec.ts";
import type { RunResult } from "../result.ts";
import { pivoted } from "../tables/pivot.ts";
import { publishedRowFinder } from "../tables/published.ts";
import { halfWidths, mainColumns, publishedNotes, reasonCountNote, tableNotes } from "../tables/short-form.ts";
import {
  captionOf,
  type Listing,
  type ResultTable,
  type Row,
  rounded,
  type TableInfo,
  type WideTable,
} from "../tables/table-info.ts";
import { type Html, html, paragraphs } from "./html.ts";
import { type Column, type Format, formatFor, htmlTable, SORTED, tableOf } from "./html-table.ts";

export const FIRST_CASES = 200;
/** A table of over `first` rows follows the figures. One of over `listed` rows shows only the highest values. */
const MOST_ROWS = { first: 40, wide: 200, listed: 1000 };
const MOST_WIDE_COLUMNS = 24;

function changeOf(value: Value | undefined, published: Value | undefined): string {
  if (typeof value !== "number" || typeof published !== "number" || published === 0) return "";
  const percent = (100 * (value - published)) / Math.abs(published);
  return `${percent < 0 ? "−" : "+"}${Math.abs(percent).toFixed(1)}%`;
}

function halfWidthText(row: Row, estimate: string, format: Format): string {
  const sides = halfWidths(row, estimate)?.map(format);
  return !sides ? "" : sides.length === 1 ? sides[0] : `−${sides[0]} +${sides[1]}`;
}

function longColumns(table: ResultTable, rows: readonly Row[]): Column[] {
  const published = rows.map(publishedRowFinder(table));
  // In a long table, a reader sorts by the extremes.
  const extremes = rows.length > SORTED ? ["min", "max"].filter((name) => table.columns.includes(name)) : [];
  return unique([...mainColumns(table), ...extremes]).flatMap((name) => {
    const values = rows.map((row) => row[name]);
    const others = table.published?.values.includes(name) ? published.map((row) => row?.[name]) : [];
    const areKeys = table.keys.includes(name);
    const format = formatFor(values, areKeys);
    const columns: Column[] = [{ name, heading: labelOf(name, table.units, !areKeys), values, areKeys }];
    if (table.estimates.includes(name) && rows.some((row) => halfWidths(row, name)))
      columns.push({ heading: "±95%", values: rows.map((row) => halfWidthText(row, name, format)), format: String });
    if (others.length === 0) return columns;
    const changes = values.map((value, i) => changeOf(value, others[i]));
    columns.push(
      { heading: "Published", values: others, format: formatFor(others) },
      { heading: "Change", name: `${name}Change`, values: changes, format: String },
    );
    return columns;
  });
}

/** With any published value, and the change from it, under each value. */
function wideTable(name: string, table: ResultTable, pivot: PivotSpec): Html {
  const { value, columns, rows } = table.wide as WideTable;
  const side = columns.filter((column) => table.keys.includes(column)).length;
  const find = publishedRowFinder(table);
  // The same layout again, with the published values in its cells and the keys' values alone as its headings.
  const published = pivoted(
    { ...table, rows: table.rows.map((row) => ({ ...row, [value]: find(row)?.[value] ?? null })) },
    pivot,
    (row) => pivot.columns.map((key) => rounded(row[key])).join(", "),
  );
  const isPublished = table.published?.values.includes(value) ?? false;
  const [format, ofPublished] = [rows, published.rows].map((all) => formatFor(all.flatMap((row) => row.slice(side))));
  const shown = columns.map((column, i): Column => {
    const values = rows.map((row) => row[i]);
    if (i < side) return { name: column, heading: labelOf(column, table.units), values, areKeys: true };
    const below = published.rows.map((row, n) =>
      [ofPublished(row[i]), changeOf(values[n], row[i])].filter(Boolean).join(" "),
    );
    return { name: column, heading: published.columns[i], values, format, below: isPublished ? below : undefined };
  });
  const spanning = { from: side, text: pivot.columns.map((key) => labelOf(key, table.units)).join(", ") };
  const cell = `Each cell is the ${lowerFirst(labelOf(value, table.units, true))}`;
  return html`${tableOf(shown, wideName(name), rows.length > 0 ? spanning : undefined)}<p class="note">${cell}${isPublished && ". Under it are the published value, and the change from that"}.</p>`;
}

const hasWideForm = ({ wide }: ResultTable): boolean =>
  wide !== undefined && wide.rows.length <= MOST_ROWS.wide && wide.columns.length <= MOST_WIDE_COLUMNS;
const isShort = ({ rows }: ResultTable): boolean => rows.length <= MOST_ROWS.first;

function listedRows({ rows, estimates: [column] }: ResultTable): { rows: readonly Row[]; cut?: Message } {
  if (rows.length <= MOST_ROWS.listed) return { rows };
  // A row that has no value may have collapsed.
  const sizeOf = (row: Row): number => (typeof row[column] === "number" ? row[column] : Number.MAX_VALUE);
  return {
    rows: (column ? rows.toSorted((a, b) => sizeOf(b) - sizeOf(a)) : rows).slice(0, MOST_ROWS.listed),
    cut: message("rows-cut", { rows: rows.length, shown: MOST_ROWS.listed, column, inOrder: !column }),
  };
}

function tableSection(name: string, table: ResultTable, synthetic: boolean, long: boolean, pivot?: PivotSpec): Html {
  const { rows, cut } = listedRows(table);
  const caption = captionOf({
    ...table,
    title: table.title ?? (/^\w+$/.test(table.quantity) ? nameOf(table.quantity) : undefined),
  });
  const notes = [
    ...(cut ? [textOf(cut)] : []),
    ...publishedNotes(table, long && !cut).map(textOf),
    ...tableNotes(table, long && !cut).map((note) => `Note: ${textOf(note)}.`),
  ];
  return html`<h3>${caption}${synthetic && " (synthetic records)"}</h3><p class="note">The table ${name}</p>
${pivot && wideTable(name, table, pivot)}${long && tableOf(longColumns(table, rows), name)}${paragraphs(unique(notes))}`;
}

/** The tables that come before the figures. A design table, which has a pivot or published values, is first. */
function firstTables({ tables }: RunResult): [string, ResultTable][] {
  const all = Object.entries(tables);
  const isDesignTable = ([, table]: (typeof all)[number]): boolean =>
    hasWideForm(table) || (table.published !== undefined && isShort(table));
  const first = unique([...all.filter(isDesignTable), ...all.filter(([, table]) => isShort(table))]);
  return first.length > 0 ? first : all.slice(0, 1);
}

const isLongFormFirst = (table: ResultTable): boolean => isShort(table) || !hasWideForm(table);

export function resultSection(
  { manifest, plan }: RunFolder,
  result: RunResult,
  warnings: readonly Diagnostic[],
  firstCases: Listing,
): Html {
  const { resampling, synthetic, cautions, cases } = result;
  const [first, ...others] = firstTables(result).map(([name, table]) =>
    tableSection(
      name,
      table,
      synthetic,
      isLongFormFirst(table),
      hasWideForm(table) ? manifest.study.tables[name].pivot : undefined,
    ),
  );
  const banners = [
    ...warnings.map(lineOf),
    ...cautions.map(
      (caution) =>
        `${textOf(reasonCountNote(caution))} The tables still use any values that these cases gave, and cases.csv marks each.`,
    ),
  ];
  const { columns, rows } = firstCases;
  const title = rows.length < cases ? `The first ${rows.length} of the ${grouped(cases)} cases` : "The cases";
  const headings = columns.map((name) => labelOf(name, plan.job.units));
  return html`<h2>Result</h2>
${first && banners.length > 0 && html`<p><strong>Read the ${counted(banners.length, "warning")} under this table.</strong></p>`}${first}
${first && resampling.length > 0 && html`<p class="note">±95% is how far the bootstrap interval reaches from the value before it. ${resampling.join(" ")}</p>`}
${banners.map((text) => html`<p class="banner">${text}</p>`)}${others}
${!first && rows.length > 0 && html`<h3>${title}</h3>${htmlTable(headings, rows, columns)}`}`;
}

/** The other tables. `infos` describes every table that the run writes. */
export function longTablesSection(result: RunResult, infos: Readonly<Record<string, TableInfo>>): Html | undefined {
  const { tables, synthetic } = result;
  const shown = firstTables(result)
    .filter(([, table]) => isLongFormFirst(table))
    .map(([name]) => name);
  const long = Object.entries(tables).filter(([name]) => !shown.includes(name));
  const perRecord = Object.entries(infos)
    .filter(([name]) => !Object.hasOwn(tables, name))
    .map(([name, info]) => [name, captionOf(info)]);
  if (long.length + perRecord.length === 0) return undefined;
  return html`<h2>Longer tables</h2>
${long.map(([name, table]) => tableSection(name, table, synthetic, true))}
${perRecord.length > 0 && html`<h3>With rows for each record, in the folder tables</h3>${htmlTable(["Table", "Holds"], perRecord)}`}`;
}
