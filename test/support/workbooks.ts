import { zipSync } from "fflate";

const XML = '<?xml version="1.0" encoding="UTF-8"?>';
const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const KIND = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
const relations = (...all) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${all
    .map(([kind, target], i) => `<Relationship Id="rId${i + 1}" Type="${KIND}/${kind}" Target="${target}"/>`)
    .join("")}</Relationships>`;

/** A workbook of one sheet. A cell is a value, or { value, format, formula }. `tail` is XML after the last row. */
export function workbook(rows, { merges = [], hidden = [], tail = "" } = {}) {
  const formats = [...new Set(rows.flat().flatMap((cell) => cell?.format ?? []))];
  const cellXml = (cell, reference) => {
    const { value, format, formula } = cell instanceof Object ? cell : { value: cell };
    if (value === null || value === undefined || value === "") return "";
    const start = `<c r="${reference}" s="${formats.indexOf(format) + 1}"`;
    if (typeof value === "string") return `${start} t="inlineStr"><is><t>${escaped(value)}</t></is></c>`;
    return `${start}>${formula ? `<f>${formula}</f>` : ""}<v>${value}</v></c>`;
  };
  const data = rows.map((row, i) => {
    const cells = row.map((cell, k) => cellXml(cell, `${String.fromCharCode(65 + k)}${i + 1}`));
    return `<row r="${i + 1}"${hidden.includes(i + 1) ? ' hidden="1"' : ""}>${cells.join("")}</row>`;
  });
  const parts = {
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/></Types>`,
    "_rels/.rels": relations(["officeDocument", "xl/workbook.xml"]),
    "xl/_rels/workbook.xml.rels": relations(["worksheet", "worksheets/sheet1.xml"], ["styles", "styles.xml"]),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${KIND}"><sheets><sheet name="Data" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    "xl/styles.xml": `<styleSheet ${MAIN}><numFmts>${formats.map((code, i) => `<numFmt numFmtId="${164 + i}" formatCode="${escaped(code)}"/>`).join("")}</numFmts><cellXfs><xf numFmtId="0"/>${formats.map((_, i) => `<xf numFmtId="${164 + i}"/>`).join("")}</cellXfs></styleSheet>`,
    "xl/worksheets/sheet1.xml": `<worksheet ${MAIN}><sheetData>${data.join("")}${tail}</sheetData><mergeCells>${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</mergeCells></worksheet>`,
  };
  const files = Object.entries(parts).map(([name, xml]) => [name, Buffer.from(XML + xml)]);
  return zipSync(Object.fromEntries(files), { level: 1 });
}
