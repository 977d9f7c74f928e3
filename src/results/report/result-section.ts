// The report's tables of results, as a design standard prints them.

import { labelOf, nameOf } from "../../charts/labels.ts";
import { unique } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";
import { counted, grouped } from "../../common/words.ts";
import { wideName } from "../../study/tables/shown-tables.ts";
import type { RunResult } from "../result.ts";
import { cautionText, headlineColumns, notesOf, publishedRemarks, sidesOf } from "../tables/headline.ts";
import { pivoted } from "../tables/pivot.ts";
import { publishedRowFinder } from "../tables/published.ts";
import { captionOf, type Meaning, type ResultTable, type WideTable } from "../tables/shown-table.ts";
import { type Html, html, paragraphs } from "./html.ts";
import { type Column, type Format, formatFor, htmlTable, SORTED, tableOf } from "./html-table.ts";
import { isWarning, type Listing } from "./sections.ts";

export const FIRST_CASES = 200;
/** A table of more rows follows the figures. Of one that has more than `listed`, those with the highest values are there. */
const MOST_ROWS = { first: 40, wide: 200, listed: 1000 };
const MOST_WIDE_COLUMNS = 24;

type Row = ResultTable["rows"][number];

function changeOf(value: Value | undefined, published: Value | undefined): string {
  if (typeof value !== "number" || typeof published !== "number" || published === 0) return "";
  const percent = (100 * (value - published)) / Math.abs(published);
  return `${percent < 0 ? "−" : "+"}${Math.abs(percent).toFixed(1)}%`;
}

function reachText(row: Row, estimate: string, format: Format): string {
  const sides = sidesOf(row, estimate)?.map(format);
  return !sides ? "" : sides.length === 1 ? sides[0] : `−${sides[0]} +${sides[1]}`;
}

const asText: Format = (value) => String(value);

function longColumns(table: ResultTable, rows: readonly Row[]): Column[] {
  const published = rows.map(publishedRowFinder(table));
  // In a long table the worst is what a reader sorts by.
  const extremes = rows.length > SORTED ? ["min", "max"].filter((name) => table.columns.includes(name)) : [];
  return unique([...headlineColumns(table), ...extremes]).flatMap((name) => {
    const values = rows.map((row) => row[name]);
    const others = table.published?.values.includes(name) ? published.map((row) => row?.[name]) : [];
    const isNumeric = values.some((value) => typeof value === "number");
    const format = formatFor(values, table.keys.includes(name));
    const columns: Column[] = [
      {
        name,
        heading: labelOf(name, table.units, !table.keys.includes(name)),
        values,
        format: isNumeric ? format : undefined,
      },
    ];
    if (table.estimates.includes(name) && rows.some((row) => sidesOf(row, name)))
      columns.push({ heading: "±95%", values: rows.map((row) => reachText(row, name, format)), format: asText });
    if (others.length > 0)
      columns.push(
        { heading: "Published", values: others, format: formatFor(others) },
        {
          heading: "Change",
          name: `${name}Change`,
          values: values.map((value, i) => changeOf(value, others[i])),
          format: asText,
        },
      );
    return columns;
  });
}

/** With any published value, and the change from it, under each value. */
function wideTable(
  name: string,
  table: ResultTable,
  { value, columns, rows, side, top }: WideTable & { side: string[]; top: string[] },
): Html {
  const find = publishedRowFinder(table);
  const published = table.published?.values.includes(value)
    ? pivoted(
        { ...table, rows: table.rows.map((row) => ({ ...row, [value]: find(row)?.[value] ?? null })) },
        { rows: side, columns: top, value },
      ).rows
    : undefined;
  const [format, ofPublished] = [rows, published ?? []].map((all) =>
    formatFor(all.flatMap((row) => row.slice(side.length))),
  );
  const shown = columns.map((heading, i): Column => {
    const values = rows.map((row) => row[i]);
    if (i < side.length)
      return {
        name: heading,
        heading: labelOf(heading, table.units),
        values,
        format: values.some((each) => typeof each === "number") ? formatFor(values, true) : undefined,
      };
    const below = published?.map((row, n) =>
      [ofPublished(row[i]), changeOf(values[n], row[i])].filter(Boolean).join(" "),
    );
    return {
      name: heading,
      heading: top.reduce((text, key, n) => text.replace(`${n ? " " : ""}${key}=`, n ? ", " : ""), heading),
      values,
      format,
      below,
    };
  });
  const spanning = { from: side.length, text: top.map((key) => labelOf(key, table.units)).join(", ") };
  const cell = `Each cell is the ${labelOf(value, table.units, true).replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}`;
  return html`${tableOf(shown, wideName(name), top.length > 0 ? spanning : undefined)}<p class="note">${cell}${published && ". Under it are the published value, and the change from that"}.</p>`;
}

const isLaidOut = ({ wide }: ResultTable): boolean =>
  wide !== undefined && wide.rows.length <= MOST_ROWS.wide && wide.columns.length <= MOST_WIDE_COLUMNS;
const isShort = ({ rows }: ResultTable): boolean => rows.length <= MOST_ROWS.first;

function listedRows({ rows, estimates: [first] }: ResultTable): { rows: readonly Row[]; remark: string[] } {
  if (rows.length <= MOST_ROWS.listed) return { rows, remark: [] };
  // A row that has no value may have collapsed.
  const sizeOf = (row: Row): number => (typeof row[first] === "number" ? row[first] : Number.MAX_VALUE);
  const which = first ? `with the highest ${first}, or none` : "that come first";
  return {
    rows: (first ? rows.toSorted((a, b) => sizeOf(b) - sizeOf(a)) : rows).slice(0, MOST_ROWS.listed),
    remark: [
      `Of its ${counted(rows.length, "row")}, these are the ${grouped(MOST_ROWS.listed)} ${which}. Its CSV has them all.`,
    ],
  };
}

function tableSection(
  name: string,
  table: ResultTable,
  synthetic: boolean,
  parts: { wide: boolean; long: boolean },
): Html {
  const { rows, remark } = listedRows(table);
  const caption = captionOf({
    ...table,
    title: table.title ?? (/^\w+$/.test(table.quantity) ? nameOf(table.quantity) : undefined),
  });
  const { wide } = table;
  const side = wide?.columns.filter((column) => table.keys.includes(column)) ?? [];
  const top = unique(
    [...(wide?.columns[side.length] ?? "").matchAll(/(?:^| )([^ =]+)=/g)].map(([, key]) => key),
  ).filter((key) => table.keys.includes(key));
  const notes = [
    ...remark,
    ...publishedRemarks(table, parts.long && remark.length === 0),
    ...notesOf(table, parts.long && remark.length === 0).map((note) => `Note: ${note}.`),
  ];
  return html`<h3>${caption}${synthetic && " (synthetic records)"}</h3><p class="note">The table ${name}</p>
${parts.wide && wide && wideTable(name, table, { ...wide, side, top })}${parts.long && tableOf(longColumns(table, rows), name)}${paragraphs(unique(notes))}`;
}

/** The tables that stand before the figures. The study's design table, which it lays out or sets beside published values, is first. */
function leadingOf({ tables }: RunResult): [string, ResultTable][] {
  const all = Object.entries(tables);
  const isAsked = ([, table]: (typeof all)[number]): boolean =>
    isLaidOut(table) || (table.published !== undefined && isShort(table));
  const leading = unique([...all.filter(isAsked), ...all.filter(([, table]) => isShort(table))]);
  return leading.length > 0 ? leading : all.slice(0, 1);
}

const isWholeAtFirst = (table: ResultTable): boolean => isShort(table) || !isLaidOut(table);

export function resultSection(result: RunResult, firstCases: Listing, units: Readonly<Record<string, string>>): Html {
  const { resampling, synthetic, cautions, notices, cases } = result;
  const [first, ...others] = leadingOf(result).map(([name, table]) =>
    tableSection(name, table, synthetic, { wide: isLaidOut(table), long: isWholeAtFirst(table) }),
  );
  const banners = [
    ...notices.filter(isWarning),
    ...cautions.map((caution) => `${cautionText(caution)} Such cases are in the tables, and cases.csv marks each.`),
  ];
  const listing = (): Html =>
    html`<h3>${firstCases.rows.length < cases ? `The first ${firstCases.rows.length} of the ${grouped(cases)} cases` : "The cases"}</h3>${htmlTable(
      firstCases.columns.map((name) => labelOf(name, units)),
      firstCases.rows,
      firstCases.columns,
    )}`;
  return html`<h2>Result</h2>
${first && banners.length > 0 && html`<p><strong>Read the ${counted(banners.length, "warning")} under this table.</strong></p>`}${first}
${first && resampling.length > 0 && html`<p class="note">±95% is how far the bootstrap interval reaches from the value before it. ${resampling.join(" ")}</p>`}
${banners.map((text) => html`<p class="banner">${text}</p>`)}${others}
${!first && firstCases.rows.length > 0 && listing()}`;
}

/** The other tables. `meanings` has every table that the run writes. */
export function longSection(result: RunResult, meanings: Readonly<Record<string, Meaning>>): Html | undefined {
  const { tables, synthetic } = result;
  const shown = leadingOf(result)
    .filter(([, table]) => isWholeAtFirst(table))
    .map(([name]) => name);
  const long = Object.entries(tables).filter(([name]) => !shown.includes(name));
  const others = Object.entries(meanings).filter(([name]) => !Object.hasOwn(tables, name));
  if (long.length + others.length === 0) return undefined;
  return html`<h2>Longer tables</h2>
${long.map(([name, table]) => tableSection(name, table, synthetic, { wide: false, long: true }))}
${
  others.length > 0 &&
  html`<h3>With rows for each record, in the folder tables</h3>${htmlTable(
    ["Table", "Holds"],
    others.map(([name, meaning]) => [name, captionOf(meaning)]),
  )}`
}`;
}
