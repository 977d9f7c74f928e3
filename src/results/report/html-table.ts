// Tables of the report, with each column's decimal points in line.

import { display } from "../../common/display.ts";
import { log10 } from "../../common/elementary.ts";
import { significant } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { Html, html } from "./html.ts";

export type Format = (value: Value | undefined) => string;

export interface Column {
  /** As in the table's CSV, if it is there. */
  readonly name?: string;
  readonly heading: string;
  readonly values: readonly (Value | undefined)[];
  readonly areKeys?: boolean;
  readonly format?: Format;
  readonly below?: readonly string[];
}

const MOST_DECIMALS = 7;
/** A table of more rows can be sorted and filtered, and one of more still scrolls. */
export const SORTED = 15;
const SCROLLED = 60;

const minus = (text: string): string => text.replace(/^-(?=[0.]*$)/, "").replace("-", "−");

/** One number of decimals for a column: as many as needed, up to four digits of the largest value or two of the least. */
export function formatFor(values: readonly (Value | undefined)[], areKeys = false): Format {
  const sizes = values.flatMap((value) =>
    typeof value === "number" && Number.isFinite(value) && value !== 0 ? Math.abs(value) : [],
  );
  const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
  const least = sizes.reduce((a, b) => (b > 1e-5 * largest ? Math.min(a, b) : a), largest);
  const [high, low] = [largest, least].map((size) => Math.floor(log10(size || 1)));
  const most = Math.max(0, 3 - high, (areKeys ? 3 : 1) - low);
  let decimals = 0;
  while (decimals < most && sizes.some((size) => Number(size.toFixed(decimals)) !== significant(size, 12))) decimals++;
  const isPlain = decimals <= MOST_DECIMALS && high < 9;
  return (value) => {
    if (typeof value !== "number" || !Number.isFinite(value)) return display(value);
    return minus(isPlain ? value.toFixed(decimals) : value.toExponential(3));
  };
}

/** `spanning` is a heading over the columns from its `from` on. */
export function tableOf(
  columns: readonly Column[],
  name = "",
  spanning?: { readonly from: number; readonly text: string },
): Html {
  const length = columns[0]?.values.length ?? 0;
  const areText = columns.map(({ values, format }) => !format && !values.some((value) => typeof value === "number"));
  // Sorting and filtering go by the value, where the cell shows it rounded.
  const exactOf = (value: Value | undefined, text: string): Html | "" =>
    length > SORTED && typeof value === "number" && Number.isFinite(value) && Number(text.replace("−", "-")) !== value
      ? html` data-v="${String(significant(value, 12))}"`
      : "";
  const cells = columns.map(({ values, areKeys, format = formatFor(values, areKeys), below }, i) =>
    values.map((value, row) => {
      const [text, small] = [format(value), below?.[row] ? html`<small>${below[row]}</small>` : ""];
      if (areText[i]) return html`<td class="text${text.length > 50 ? " prose" : ""}">${text}</td>`.text;
      return html`<td${exactOf(value, text)}>${text}${small}</td>`.text;
    }),
  );
  const head = columns.map(
    (column, i) =>
      html`<th class="${areText[i] ? "text" : "number"}" data-column="${column.name}" title="${column.name}">${column.heading}</th>`,
  );
  const over =
    spanning &&
    html`<tr>${new Array(spanning.from).fill(html`<th></th>`)}<th colspan="${columns.length - spanning.from}">${spanning.text}</th></tr>`;
  const body = new Html(
    Array.from({ length }, (_, row) => `<tr>${cells.map((column) => column[row]).join("")}</tr>`).join("\n"),
  );
  const classes = ["scroll", length > SORTED && "sortable", length > SCROLLED && "long"].filter(Boolean).join(" ");
  return html`<div class="${classes}" tabindex="0"><table data-table="${name}" class="${columns.length > 15 ? "many" : ""}"><thead>${over}<tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export const htmlTable = (
  headings: readonly string[],
  rows: readonly (readonly (Value | undefined)[])[],
  names = headings,
): Html =>
  tableOf(headings.map((heading, i) => ({ heading, name: names[i].split(" ")[0], values: rows.map((row) => row[i]) })));
