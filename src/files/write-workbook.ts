import { unzipSync, zipSync } from "fflate";
import writeExcelFile from "write-excel-file/node";
import { compareText } from "../common/collections.ts";
import { harmless } from "../common/display.ts";
import { clamp } from "../common/numbers.ts";
import type { Value } from "../common/values.ts";

export interface SheetContent {
  readonly name: string;
  /** Lines of text above the heading. The first is bold. */
  readonly titles: readonly string[];
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Value[])[];
}

const MOST_IN_NAME = 31;
const WIDTH = { least: 11, most: 60, rowsLookedAt: 200 };

/** Excel takes no longer name, none that differs from another in case alone, and none called History. */
export function sheetNames(names: readonly string[]): string[] {
  const taken = ["history"];
  return names.map((name) => {
    let own = name.slice(0, MOST_IN_NAME);
    for (let n = 2; taken.includes(own.toLowerCase()); n++)
      own = `${name.slice(0, MOST_IN_NAME - 1 - String(n).length)}~${n}`;
    taken.push(own.toLowerCase());
    return own;
  });
}

/** Text is stored as text, so that none is taken for a formula. Excel would read _x0041_ as an A. */
function cellOf(value: Value): Value {
  if (typeof value === "string") return harmless(value).replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_");
  return typeof value === "number" && !Number.isFinite(value) ? null : value;
}

function sheetOf({ name, titles, columns, rows }: SheetContent) {
  const bold = (text: string) => ({ value: cellOf(text) as string, fontWeight: "bold" as const });
  const widthOf = (heading: string, i: number): number =>
    Math.max(
      heading.length,
      ...rows.slice(0, WIDTH.rowsLookedAt).map((row) => (typeof row[i] === "string" ? row[i].length : 0)),
    );
  return {
    sheet: name,
    data: [
      ...titles.map((title, i) => [i === 0 ? bold(title) : cellOf(title)]),
      columns.map(bold),
      ...rows.map((row) => row.map(cellOf)),
    ],
    columns: columns.map((heading, i) => ({ width: clamp(widthOf(heading, i) + 2, WIDTH.least, WIDTH.most) })),
    stickyRowsCount: titles.length + 1,
  };
}

/** The same sheets give the same bytes, since the parts' dates are struck out. */
export async function workbookBytes(sheets: readonly SheetContent[]): Promise<Uint8Array> {
  const parts = unzipSync(await writeExcelFile(sheets.map(sheetOf)).toBuffer());
  const ordered = Object.entries(parts).sort(([a], [b]) => compareText(a, b));
  return zipSync(Object.fromEntries(ordered), { mtime: new Date(2000, 0, 1) });
}
