// Writes .xlsx a few rows at a time. hucre streams only one sheet, and otherwise takes four times the memory.

import { Zip, ZipDeflate } from "fflate";
import { batchesOf } from "../../common/collections.ts";
import { escapeControls } from "../../common/display.ts";
import { yieldToEventLoop } from "../../common/interrupts.ts";
import { clamp } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";

export interface SheetContent {
  readonly name: string;
  /** Lines of text above the heading. The first is bold. */
  readonly titles: readonly string[];
  readonly columns: readonly string[];
  readonly length: number;
  rowAt(index: number): readonly Value[];
}

const MOST_IN_NAME = 31;
const WIDTH = { least: 11, most: 60, rowsLookedAt: 200 };

const HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** The second style is bold. Excel asks for both of these fills. */
const STYLES = [
  `<styleSheet ${MAIN}><fonts count="2">`,
  ...["", "<b/>"].map((weight) => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`),
  '</fonts><fills count="2">',
  ...["none", "gray125"].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
  '</fills><borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="2">',
  ...[0, 1].map((font) => `<xf numFmtId="0" fontId="${font}" fillId="0" borderId="0" xfId="0" applyFont="1"/>`),
  '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
];

/** Excel refuses a long name, names that differ only in case, and History. */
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

/** Excel would read _x0041_ as an A, and XML has no place for the last two code points. */
const escaped = (text: string): string =>
  escapeControls(text)
    .replace(
      /_(?=x[\da-f]{4}_)|[\ufffe\uffff]/gi,
      (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
    )
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const lettersOf = (column: number): string =>
  (column >= 26 ? lettersOf(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));

/** Text is stored as text, so that none is taken for a formula, a number or a date. */
function rowXml(cells: readonly Value[], line: number, isBold = false): string {
  const parts = cells.map((value, column) => {
    const start = `<c r="${lettersOf(column)}${line}"${isBold ? ' s="1"' : ""}`;
    if (typeof value === "string")
      return `${start} t="inlineStr"><is><t xml:space="preserve">${escaped(value)}</t></is></c>`;
    if (typeof value === "boolean") return `${start} t="b"><v>${Number(value)}</v></c>`;
    return Number.isFinite(value) ? `${start}><v>${value}</v></c>` : "";
  });
  return `<row r="${line}">${parts.join("")}</row>`;
}

function* sheetXml({ titles, columns, length, rowAt }: SheetContent): Generator<string> {
  const first = Array.from({ length: Math.min(length, WIDTH.rowsLookedAt) }, (_, i) => rowAt(i));
  const widths = columns.map((heading, i) => {
    const longest = Math.max(heading.length, ...first.map((row) => (typeof row[i] === "string" ? row[i].length : 0)));
    return `<col min="${i + 1}" max="${i + 1}" width="${clamp(longest + 2, WIDTH.least, WIDTH.most)}" customWidth="1"/>`;
  });
  const above = titles.length + 1;
  const pane = `<pane ySplit="${above}" topLeftCell="A${above + 1}" activePane="bottomLeft" state="frozen"/>`;
  yield `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">${pane}</sheetView></sheetViews><cols>${widths.join("")}</cols><sheetData>`;
  yield* titles.map((title, i) => rowXml([title], i + 1, i === 0));
  yield rowXml(columns, above, true);
  for (let i = 0; i < length; i++) yield rowXml(rowAt(i), above + i + 1);
  yield "</sheetData></worksheet>";
}

function relationsXml(targets: readonly (readonly [type: string, target: string])[]): string[] {
  const each = targets.map(
    ([type, target], i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return [`<Relationships xmlns="${SCHEMAS}/package/2006/relationships">`, ...each, "</Relationships>"];
}

function partsOf(sheets: readonly SheetContent[]): [path: string, xml: Iterable<string>][] {
  const paths = sheets.map((_, i) => `worksheets/sheet${i + 1}.xml`);
  const owned = [...paths.map((path) => ["worksheet", path] as const), ["styles", "styles.xml"] as const];
  const types = [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    ...[["sheet.main", "workbook.xml"], ...owned].map(
      ([type, path]) =>
        `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
    ),
    "</Types>",
  ];
  const listed = sheets.map(({ name }, i) => `<sheet name="${escaped(name)}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`);
  return [
    ["[Content_Types].xml", types],
    ["_rels/.rels", relationsXml([["officeDocument", "xl/workbook.xml"]])],
    [
      "xl/workbook.xml",
      [
        `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>`,
        ...listed,
        "</sheets></workbook>",
      ],
    ],
    ["xl/_rels/workbook.xml.rels", relationsXml(owned)],
    ["xl/styles.xml", STYLES],
    ...sheets.map((sheet, i): [string, Iterable<string>] => [`xl/${paths[i]}`, sheetXml(sheet)]),
  ];
}

/** The same sheets give the same bytes, since every part has one date. */
export async function workbookBytes(sheets: readonly SheetContent[], signal?: AbortSignal): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const [path, xml] of partsOf(sheets)) {
    const part = Object.assign(new ZipDeflate(path, { level: 3 }), { mtime: new Date(2000, 0, 1) });
    zip.add(part);
    part.push(Buffer.from(HEAD));
    for (const texts of batchesOf(xml, 200)) {
      await yieldToEventLoop(signal);
      part.push(Buffer.from(texts.join("")));
    }
    part.push(new Uint8Array(), true);
  }
  zip.end();
  return Buffer.concat(chunks);
}
