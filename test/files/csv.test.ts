import fc from "fast-check";
import { expect, test } from "vitest";
import { csvLine, csvRows } from "../../src/files/text/csv.ts";

test("rows that are written together are those written one by one", () => {
  const length = { minLength: 9, maxLength: 9 };
  const results = fc
    .array(fc.oneof(fc.double(), fc.constant(Number.NaN)), length)
    .map((each) => Float64Array.from(each));
  const others = fc.array(fc.constantFrom(1, 1, 1, 1, 2, Number.NaN, null, true, "null", "],[", "=a"), length);
  const property = fc.property(fc.array(fc.oneof(results, others), { minLength: 1 }), fc.nat(8), (columns, from) => {
    const lines = Array.from({ length: 9 - from }, (_, i) => csvLine(columns.map((column) => column[from + i])));
    expect(csvRows(columns, from, 9)).toBe(lines.join(""));
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});
