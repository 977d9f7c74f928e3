import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { batchesOf } from "../../common/collections.ts";
import { sha256 } from "../../common/hash.ts";
import type { Value } from "../../common/values.ts";
import { writeAtomically } from "../../files/io/write.ts";
import { bomFor, csvLine, csvOf } from "../../files/text/csv.ts";
import { markdownRow, markdownTable, markdownText } from "../../files/text/markdown.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { syntheticLabel } from "../../run-folder/manifest.ts";
import { wideName } from "../../study/tables/shown-tables.ts";
import type { Reduction } from "../../sweep/reduce/reducer.ts";
import { resultTables } from "../tables/result-tables.ts";
import { captionOf, type Row } from "../tables/table-info.ts";
import type { TableFiles } from "./table-files.ts";

/** The version of a table's JSON file. It is independent of the run's format. */
const JSON_FORMAT = 1;

/** Where a table came from. It holds no time or path, so that equal runs give equal files. */
export function provenanceOf(
  { id, plan, manifest }: RunFolder,
  counts: Reduction["counts"],
): Record<string, string | number> {
  const { job } = plan;
  return {
    study: job.name,
    run: id,
    engine: manifest.engine,
    analysis: job.analysis.name,
    ...(job.analysis.version !== undefined && { analysisVersion: job.analysis.version }),
    input: syntheticLabel(manifest) ?? (manifest.records.length > 0 ? "the user's records" : "no records"),
    records: manifest.records.length,
    recordsHash: sha256(job.inputs.map((input) => input.hash).join()),
    cases: plan.total,
    ...counts,
    intervals:
      `95%, from ${job.bootstrap.replicates} bootstrap resamples with seed ${job.bootstrap.seed}. ${manifest.resampling.join(" ")}`.trim(),
  };
}

const ROWS_AT_ONCE = 1000;

function* inParts(
  head: string,
  rows: readonly Row[],
  textOf: (row: Row, i: number) => string,
  tail = "",
): Generator<string> {
  yield head;
  let i = 0;
  for (const batch of batchesOf(rows, ROWS_AT_ONCE)) yield batch.map((row) => textOf(row, i++)).join("");
  yield tail;
}

/** Removes the wide files of an earlier pivot, which the table's old JSON shows to be ours. */
function removeWideFiles(path: string): void {
  if (!existsSync(`${wideName(path)}.csv`) || !existsSync(`${path}.json`)) return;
  if (!/^ {2}"pivot": /m.test(readFileSync(`${path}.json`, "utf8"))) return;
  for (const ending of ["csv", "md"]) rmSync(`${wideName(path)}.${ending}`, { force: true });
}

/** Each pooled table as CSV, JSON and Markdown, and as CSV and Markdown in its wide form. */
export function exportTables(run: RunFolder, files: TableFiles, reduction: Reduction): void {
  const label = syntheticLabel(run.manifest);
  const provenance = provenanceOf(run, reduction.counts);
  const sources = Object.entries(provenance).map(([key, value]) => `- ${key}: ${markdownText(String(value))}\n`);
  const footer = `\n${sources.join("")}`;
  for (const [name, table] of Object.entries(resultTables(run, reduction))) {
    const { title, quantity, unit, units, keys, estimates, columns, rows, note, published, wide } = table;
    const path = join(run.folder, files.stemOf(name));
    const [definition, pivot] = [run.plan.job.tables[name], run.manifest.study.tables[name]?.pivot];
    const info = { formatVersion: JSON_FORMAT, name, title, quantity, unit, units };
    const about = { ...info, provenance, definition, pivot, published, note, keys, estimates, columns };
    const head = `${JSON.stringify(about, null, 2).slice(0, -2)},\n  "rows": [\n`;
    const heading = `# ${markdownText(name)}${label ? ` (${label} records)` : ""}\n\n${markdownText(captionOf(table))}`;
    const cellsOf = (row: Row): Value[] => columns.map((column) => row[column]);
    const labelled = (cells: readonly Value[], last: string): string => csvLine(label ? [...cells, last] : cells);
    const mark = bomFor(columns) || bomFor(rows.map((row) => bomFor(cellsOf(row))));

    removeWideFiles(path);
    writeAtomically(
      `${path}.csv`,
      inParts(mark + labelled(columns, "input"), rows, (row) => labelled(cellsOf(row), label ?? "")),
    );
    writeAtomically(
      `${path}.json`,
      inParts(head, rows, (row, i) => `${i > 0 ? ",\n" : ""}    ${JSON.stringify(row)}`, "\n  ]\n}\n"),
    );
    writeAtomically(
      `${path}.md`,
      inParts(`${heading}\n\n${markdownTable(columns, [])}`, rows, (row) => markdownRow(cellsOf(row)), footer),
    );
    if (!wide) continue;
    const { notes } = wide;
    const wideColumns = notes ? [...wide.columns, "note"] : wide.columns;
    const wideRows = notes ? wide.rows.map((row, i) => [...row, notes[i]]) : wide.rows;
    writeAtomically(`${wideName(path)}.csv`, csvOf(wideColumns, wideRows, label));
    writeAtomically(
      `${wideName(path)}.md`,
      `${heading}. Each cell is its ${markdownText(wide.value)}.\n\n${markdownTable(wideColumns, wideRows)}${footer}`,
    );
  }
}
