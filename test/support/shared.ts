import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import Papa from "papaparse";
import { describe } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");
const SHARED = resolve(ROOT, "../shared");

export const shared = (...parts) => join(SHARED, ...parts);

/** A suite that needs the reference data beside the checkout, and is listed as skipped without it. */
export const describeShared = (name, body) =>
  describe.skipIf(!existsSync(shared("reference")))(`${name} (needs ../shared)`, body);

export const readCsv = (path) =>
  Papa.parse(readFileSync(path, "utf8"), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
export const reference = (name) => readCsv(shared("reference", name));

export function referenceMotion(name) {
  const rows = reference(`records/${name}.csv`);
  return { dt: rows[1].t_s, acceleration: Float64Array.from(rows, (row) => row.ag_m_s2) };
}

export const error = (value, wanted) => Math.abs(value / wanted - 1);
export const worst = (values) =>
  values.reduce((a, b) => (Number.isNaN(b) ? Infinity : Math.max(a, b)), values.length > 0 ? 0 : Infinity);
export const shareWithin = (errors, tolerance) => errors.filter((each) => each <= tolerance).length / errors.length;
