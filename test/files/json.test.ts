import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonParts } from "../../src/files/text/json.ts";

test("JSON in parts is the JSON of the whole", () => {
  const long = (item) => ({ a: { rows: new Array(2001).fill(item), none: undefined, empty: {} }, item });
  const same = (value) => [...jsonParts(value)].join("") === JSON.stringify(value, null, 2);
  const result = fc.check(fc.property(fc.jsonValue({ maxDepth: 2 }).map(long), same), { seed: 1, numRuns: 30 });
  expect(result.counterexample).toBeNull();
});
