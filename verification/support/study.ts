// Runs studies as a user does: through the library, from files, and reading cases.csv.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type RunResult, runStudy, type Study } from "../../src/index.ts";
import { type Cells, dataPath, readCsv } from "./data.ts";

let scratch: string | undefined;

/** A new folder, which is removed when the command ends. */
export function newFolder(): string {
  if (!scratch) {
    const root = mkdtempSync(join(tmpdir(), "quakesweep-verify-"));
    process.on("exit", () => rmSync(root, { recursive: true, force: true }));
    scratch = root;
  }
  return mkdtempSync(join(scratch, "case-"));
}

export function writeCsv(rows: readonly Cells[], path: string = join(newFolder(), "input.csv")): string {
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))];
  writeFileSync(path, lines.map((cells) => `${cells.join()}\n`).join(""));
  return path;
}

export async function run(study: Study): Promise<RunResult> {
  const result = await runStudy(study, { out: join(newFolder(), "run"), report: false, jobs: 1 });
  if (result.status !== "complete" || result.counts?.failed) {
    const reasons = result.diagnostics.map(({ text }) => text).join(" ");
    throw new Error(`the run is ${result.status}, with ${result.counts?.failed ?? 0} failed cases. ${reasons}`);
  }
  return result;
}

export interface Inputs {
  readonly record?: string;
  readonly structure?: Study["structure"];
}

/** One study, with a variant for each set of parameters. Returns the row of cases.csv for each. */
export async function solve(analysis: string, list: readonly Cells[], { record, structure }: Inputs): Promise<Cells[]> {
  const variants = list.map((parameters, i) => ({ case: i, parameters }));
  const { folder } = await run({ analysis, records: record && [{ path: record }], structure, variants });
  const rows = readCsv(join(folder, "cases.csv"));
  return list.map((_, i) => rows.find((row) => row.case === i) ?? {});
}

/** As `solve`, for inputs that each name a `record` in data/. */
export async function solveOnData(
  analysis: string,
  list: readonly Cells[],
  structure?: Study["structure"],
): Promise<Cells[]> {
  const solved: Cells[] = [];
  for (const name of new Set(list.map(({ record }) => String(record)))) {
    const indices = list.flatMap(({ record }, i) => (record === name ? i : []));
    const parameters = indices.map((i) => without(list[i], "record"));
    const rows = await solve(analysis, parameters, { record: dataPath(name), structure });
    for (const [k, i] of indices.entries()) solved[i] = rows[k];
  }
  return solved;
}

export const without = (row: Cells, ...names: string[]): Cells =>
  Object.fromEntries(Object.entries(row).filter(([name]) => !names.includes(name)));

/** The first row of a table that is made from an inventory's own columns. The analysis plays no part in it. */
export async function tableOf(inventory: readonly Cells[], table: NonNullable<Study["tables"]>[string]) {
  const { tables } = await run({
    analysis: "elastic-spectrum",
    records: [{ path: dataPath("pulse.csv") }],
    parameters: { period: 1 },
    inventory: writeCsv(inventory),
    tables: { table },
  });
  return tables.table.rows[0];
}
