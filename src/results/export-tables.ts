import { join } from "node:path";
import { sha256 } from "../common/hash.ts";
import { significant } from "../common/numbers.ts";
import { csvOf } from "../files/csv.ts";
import { markdownTable, markdownText } from "../files/markdown.ts";
import { writeWhole } from "../files/write.ts";
import type { Reduction } from "../sweep/reducer.ts";
import { recordsOf, type Table } from "../tables/frame.ts";
import type { RunFolder } from "./folder.ts";
import { syntheticLabel } from "./manifest.ts";
import { tableStem } from "./table-stem.ts";

/** Of a table's JSON file, which does not change with that of the run. */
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
    ...(job.analysis.version === undefined ? {} : { analysisVersion: job.analysis.version }),
    input: syntheticLabel(manifest) ?? (manifest.records.length > 0 ? "the user's records" : "no records"),
    records: manifest.records.length,
    recordsHash: sha256(job.inputs.map((input) => input.hash).join()),
    cases: plan.total,
    ...counts,
    intervals:
      `95%, from ${job.bootstrap.replicates} bootstrap resamples with seed ${job.bootstrap.seed}. ${manifest.resampling.join(" ")}`.trim(),
  };
}

/** The tables that the study keeps, to twelve digits. */
export function savedTables({ plan }: RunFolder, { tables }: Reduction): Table[] {
  return tables
    .filter((table) => plan.job.tables[table.name]?.save !== false)
    .map((table) => ({
      ...table,
      rows: table.rows.map((row) => row.map((value) => (typeof value === "number" ? significant(value, 12) : value))),
    }));
}

/** Each pooled table as CSV, JSON and Markdown. */
export function exportTables(run: RunFolder, reduction: Reduction): void {
  const label = syntheticLabel(run.manifest);
  const provenance = provenanceOf(run, reduction.counts);
  const sources = Object.entries(provenance).map(([key, value]) => `- ${key}: ${markdownText(String(value))}\n`);
  for (const table of savedTables(run, reduction)) {
    const { name, keys, estimates, columns, rows } = table;
    const path = join(run.folder, "tables", tableStem(run.folder, run.plan.job, name));
    const definition = run.plan.job.tables[name];
    const head = JSON.stringify(
      { formatVersion: JSON_FORMAT, name, provenance, definition, keys, estimates, columns },
      null,
      2,
    );
    const body = recordsOf(table).map((row) => `    ${JSON.stringify(row)}`);
    const title = `# ${markdownText(name)}${label ? ` (${label} records)` : ""}`;
    writeWhole(`${path}.csv`, csvOf(columns, rows, label));
    writeWhole(`${path}.json`, `${head.slice(0, -2)},\n  "rows": [\n${body.join(",\n")}\n  ]\n}\n`);
    writeWhole(`${path}.md`, `${title}\n\n${markdownTable(columns, rows)}\n${sources.join("")}`);
  }
}
