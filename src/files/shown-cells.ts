// What a spreadsheet shows in a cell, where the library that reads values gives something else: a percentage, a code
// with leading zeros, an error, a formula that was never worked out, and the lower part of a merged cell.

import { unzipSync } from "fflate";
import { LIMITS } from "../common/limits.ts";
import { significant } from "../common/numbers.ts";

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

const unescaped = (text: string): string =>
  text.replace(/&(#x?)?(\w{1,6});/g, (whole, mark, name) =>
    mark ? String.fromCharCode(Number.parseInt(name, mark === "#x" ? 16 : 10)) : (ENTITIES[name] ?? whole),
  );

const tagsOf = (xml: string, name: string): string[] =>
  xml.match(new RegExp(`<(?:\\w+:)?${name}(?=[\\s/>])(?:"[^"]*"|[^">]){0,2000}>`, "g")) ?? [];

const attributeOf = (tag: string, name: string): string =>
  unescaped(new RegExp(`\\s(?:\\w+:)?${name}=(["'])(.*?)\\1`).exec(tag)?.[2] ?? "");

type Shown = (value: number) => string;

/** Formats 9 and 10 are Excel's own percentages. A % in quotes is only printed after the number. */
function shownBy(id: string, code = ""): Shown | undefined {
  if (id === "9" || id === "10" || code.replace(/"[^"]*"|\\./g, "").includes("%"))
    return (value) => `${significant(100 * value, 15)}%`;
  if (code.includes("%")) return (value) => `${value}%`;
  return /^00+$/.test(code)
    ? (value) => String(value).replace(/^\d+$/, (digits) => digits.padStart(code.length, "0"))
    : undefined;
}

/** By the number of a cell's style. */
function formatsIn(styles: string): (Shown | undefined)[] {
  const codes = new Map(
    tagsOf(styles.split(/<(?:\w+:)?dxfs\b/)[0], "numFmt").map((tag) => [
      attributeOf(tag, "numFmtId"),
      attributeOf(tag, "formatCode"),
    ]),
  );
  const own = styles.split(/<\/?(?:\w+:)?cellXfs\b/)[1] ?? "";
  return tagsOf(own, "xf")
    .map((tag) => attributeOf(tag, "numFmtId"))
    .map((id) => shownBy(id, codes.get(id)));
}

/** From a reference such as B7, both from 0. */
function placeOf(reference: string): [row: number, column: number] {
  const [, letters = "", digits] = /^([A-Z]+)(\d+)$/.exec(reference) ?? [];
  return [Number(digits) - 1, [...letters].reduce((total, letter) => 26 * total + letter.charCodeAt(0) - 64, 0) - 1];
}

const CELL = /<(?:\w+:)?c(\s[^>]*?)(?:\/>|>(.*?)<\/(?:\w+:)?c>)/gs;
const VALUE = /<(?:\w+:)?v>([^<]+)</;
const FORMULA = /<(?:\w+:)?f[\s>/]/;

function amend(rows: unknown[][], xml: string, formats: readonly (Shown | undefined)[]): void {
  const put = (row: number, column: number, value: unknown): void => {
    if (!(row >= 0 && row < LIMITS.inventoryRows * 2 && column < LIMITS.tableColumns)) return;
    while (rows.length <= row) rows.push([]);
    while (rows[row].length < column) rows[row].push(null);
    rows[row][column] = value;
  };
  for (const [, attributes, content = ""] of xml.matchAll(CELL)) {
    const [type, shown] = [
      /\st=["'](\w+)/.exec(attributes)?.[1],
      formats[Number(/\ss=["'](\d+)/.exec(attributes)?.[1] ?? 0)],
    ];
    const isUnworked = FORMULA.test(content) && !VALUE.test(content) && type !== "str";
    if (!shown && !isUnworked && type !== "e") continue;
    const [row, column] = placeOf(attributeOf(attributes, "r"));
    const value = rows[row]?.[column];
    if (type === "e" || isUnworked) put(row, column, VALUE.exec(content)?.[1] ?? "#UNCALCULATED");
    else if (shown && typeof value === "number") put(row, column, shown(value));
  }
  for (const tag of tagsOf(xml, "mergeCell")) {
    const [[first, column], [last] = [0]] = attributeOf(tag, "ref").split(":").map(placeOf);
    const value = rows[first]?.[column] ?? null;
    // A merge that runs on beside no other cell makes no row.
    for (let row = first + 1; row <= Math.min(last, rows.length - 1); row++)
      if (rows[row].some((cell) => cell !== null)) put(row, column, value);
  }
}

/** Changes the values of a workbook's sheets into what they show. The workbook's sizes must have been checked. */
export function showCells(bytes: Uint8Array, sheets: readonly { sheet: string; data: unknown[][] }[]): void {
  const partAt = (path: string): string =>
    new TextDecoder().decode(Object.values(unzipSync(bytes, { filter: ({ name }) => name === path }))[0]);
  const relations = tagsOf(partAt("xl/_rels/workbook.xml.rels"), "Relationship");
  const targetOf = (tag = ""): string => partAt(attributeOf(tag, "Target").replace(/^(?:\/?xl\/)?/, "xl/"));
  const formats = formatsIn(targetOf(relations.find((tag) => attributeOf(tag, "Type").endsWith("/styles"))));
  for (const tag of tagsOf(partAt("xl/workbook.xml"), "sheet")) {
    const rows = sheets.find(({ sheet }) => sheet === attributeOf(tag, "name"))?.data;
    if (rows)
      amend(rows, targetOf(relations.find((each) => attributeOf(each, "Id") === attributeOf(tag, "id"))), formats);
  }
}

/** Nor does the library say which sheets are hidden. */
export const hiddenSheets = (index: string): string[] =>
  tagsOf(index, "sheet").flatMap((tag) =>
    /^(?:hidden|veryHidden)/.test(attributeOf(tag, "state")) ? attributeOf(tag, "name") : [],
  );
