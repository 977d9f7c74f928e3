import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { packageRoot } from "../../src/common/package-root.ts";

export const ROOT: string = packageRoot();

/** A row of a CSV file, without its blank cells. */
export type Cells = Readonly<Record<string, number | string | boolean>>;

export function readCsv(path: string): Cells[] {
  const text = readFileSync(path, "utf8");
  const { data, errors } = Papa.parse<Cells>(text, { header: true, dynamicTyping: true, skipEmptyLines: true });
  if (errors.length > 0) throw new Error(`${path}: ${errors[0].message}`);
  return data.map((row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)));
}

export const dataPath = (name: string): string => join(ROOT, "verification/data", name);
export const readData = (name: string): Cells[] => readCsv(dataPath(name));

/** Names a row of a data file, by its line. */
export const lineLabel = (row: Cells, index: number): string =>
  `line ${index + 2}: ${row.model ?? row.structure}, ${row.record}`;
