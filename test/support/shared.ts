import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import Papa from "papaparse";
import { describe } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");
const SHARED = resolve(ROOT, "../shared");

/** A made-up input, in test/fixtures. */
export const fixture = (...parts) => join(ROOT, "test/fixtures", ...parts);

export const shared = (...parts) => join(SHARED, ...parts);

/** A suite that needs real records, which may not be published. It is skipped unless they lie beside the checkout. */
export const describeShared = (name, body) =>
  describe.skipIf(!existsSync(shared("records")))(`${name} (needs real records)`, body);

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
