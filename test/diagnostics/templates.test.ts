import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { hasCode, message, textOf } from "../../src/diagnostics/diagnostic.ts";
import { reasonsIn, reasonText } from "../../src/diagnostics/stored.ts";
import { fill, patternOf } from "../../src/diagnostics/template.ts";

const FILLED = [
  ["{a} and {b}", { a: 1, b: ["x", "y"] }, "1 and x, y"],
  ["{n?# row is|# rows are} hidden", { n: 1 }, "1 row is hidden"],
  ["{n?# row is|# rows are} hidden", { n: 1200 }, "1,200 rows are hidden"],
  ["{names?it|they}: {names:quoted:or}", { names: ["a", "b"] }, 'they: "a" or "b"'],
  ["{up?rises|falls}", { up: false }, "falls"],
  ["see[ row {row}][ of {file}].", { row: 0 }, "see row 0."],
  ["in [0, 1], write { file: x } for {a}", { a: "{a} [{b}] $& #" }, "in [0, 1], write { file: x } for {a} [{b}] $& #"],
  ["{share:percent} of {name:flag} (a-b)", { share: 0.256, name: "maxCost" }, "26% of --max-cost (a-b)"],
];

test.each(FILLED)("%s is filled, and its text is recognised", (template, values, text) => {
  expect(fill(template, (name) => values[name])).toBe(text);
  expect(text).toMatch(patternOf(template));
});

test("a case's reasons come back from their stored text, and a plugin's own stay as they are", () => {
  const stopped = message("stopped", { cause: "it took over 60 s", timedOut: true });
  const found = reasonsIn(reasonText(message("peak-cut-short"), message("verbatim", { text: "my own" }), stopped));
  const codes = ["peak-cut-short", "verbatim", "stopped"];
  expect(found.map((each, i) => hasCode(each, codes[i]))).toEqual([true, true, true]);
  expect(found.slice(1).map(textOf)).toEqual(["my own", textOf(stopped)]);
});

test("no code stands in two lists", async () => {
  const files = readdirSync("src/diagnostics/english").filter((name) => name !== "index.ts");
  const modules = await Promise.all(
    files.map((name) => import(`../../src/diagnostics/english/${name.slice(0, -3)}.ts`)),
  );
  const codes = modules.flatMap(Object.values).flatMap(Object.keys);
  expect(codes.filter((code, i) => codes.indexOf(code) !== i)).toEqual([]);
});
