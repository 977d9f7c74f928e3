// tables.xlsx: a sheet for each pooled table and each wide one, and a last that says where they came from.

import { join } from "node:path";
import type { Value } from "../../common/values.ts";
import { notice, tell, textOf, warning } from "../../diagnostics/diagnostic.ts";
import { writeAtomically } from "../../files/io/write.ts";
import { type SheetContent, sheetNames, workbookBytes } from "../../files/xlsx/write-workbook.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { syntheticLabel } from "../../run-folder/manifest.ts";
import type { Listener } from "../../run-folder/options.ts";
import { ABOUT_SHEET, WORKBOOK } from "../../run-folder/own-workbook.ts";
import { wideName } from "../../study/tables/shown-tables.ts";
import type { Reduction } from "../../sweep/reduce/reducer.ts";
import { publishedRowFinder } from "../tables/published.ts";
import { describeTables, resultTables } from "../tables/result-tables.ts";
import { publishedNotes, tableNotes } from "../tables/short-form.ts";
import { captionOf, headingOf, type ResultTable } from "../tables/table-info.ts";
import type { TableFiles } from "./table-files.ts";
import { provenanceOf } from "./tables.ts";

const listing = (rows: readonly (readonly Value[])[]): Pick<SheetContent, "length" | "rowAt"> => ({
  length: rows.length,
  rowAt: (i) => rows[i],
});

function sheetsOf(name: string, table: ResultTable, label: string | undefined): SheetContent[] {
  const { columns, rows, published, wide } = table;
  const title = `${name}${label ? ` (${label} records)` : ""}: ${captionOf(table)}`;
  const [inPublished, given] = [publishedRowFinder(table), published?.values ?? []];
  const long = {
    name,
    titles: [title, ...publishedNotes(table, true).map(textOf)],
    columns: [
      ...columns.map((column) => headingOf(table, column)),
      ...given.map((column) => `published ${headingOf(table, column)}`),
    ],
    length: rows.length,
    rowAt: (i: number) => [
      ...columns.map((column) => rows[i][column]),
      ...given.map((column) => inPublished(rows[i])?.[column] ?? null),
    ],
  };
  if (!wide) return [long];
  const notes = tableNotes(table, false).map((note) => `Note: ${textOf(note)}.`);
  const titles = [title, `Each cell is its ${headingOf(table, wide.value)}.`, ...notes];
  const headings = wide.columns.map((column) => headingOf(table, column));
  return [{ name: wideName(name), titles, columns: headings, ...listing(wide.rows) }, long];
}

export async function exportWorkbook(
  run: RunFolder,
  files: TableFiles,
  reduction: Reduction,
  { onNotice, signal }: Listener,
): Promise<void> {
  const label = syntheticLabel(run.manifest);
  const sheets = Object.entries(resultTables(run, reduction)).flatMap(([name, table]) => sheetsOf(name, table, label));
  const [, ...names] = sheetNames([ABOUT_SHEET, ...sheets.map(({ name }) => name)]);

  const infos = Object.entries(describeTables(run));
  const sheetOf = (name: string): string | undefined => names[sheets.findIndex((sheet) => sheet.name === name)];
  const absent = infos.map(([name]) => name).filter((name) => !sheetOf(name));
  if (absent.length > 0) tell(onNotice, notice("workbook-partial", { file: WORKBOOK, tables: absent }));
  if (infos.length === 0) tell(onNotice, warning("workbook-empty", { file: WORKBOOK }));
  const contents = infos.map(([name, info]) => [name, captionOf(info), sheetOf(name) ?? `tables/${name}.csv`]);
  const provenance = Object.entries(provenanceOf(run, reduction.counts)).map(([key, value]) => [key, String(value)]);
  const about = {
    name: ABOUT_SHEET,
    titles: [`${run.manifest.name}${label ? `, on ${label} records` : ""}`],
    columns: ["Table", "Holds", "Is in"],
    ...listing([...contents, [], ...provenance]),
  };
  writeAtomically(
    join(run.folder, files.workbook),
    await workbookBytes([...sheets.map((sheet, i) => ({ ...sheet, name: names[i] })), about], signal),
  );
}
