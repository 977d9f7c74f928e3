// The runner of npm run verify. The cases themselves are run by that command.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { absolute, EXACT, percent, single } from "../verification/support/case.ts";
import { verify } from "../verification/support/command.ts";
import { scratch } from "./support/scratch.ts";

const EMPTY_PAGE = ["Start", "End"]
  .map((word) => `<!-- ${word} of the tables that npm run verify -- --write makes. -->\n`)
  .join("");
const newPage = () => join(scratch({ "page.md": EMPTY_PAGE }), "page.md");

/** Runs the command on two cases: "beam", which is given, and "sound", which passes. */
async function runWith(run, args, page = newPage()) {
  const about = { model: "A beam.", source: "A book." };
  const cases = [
    { name: "beam", ...about, run },
    { name: "sound", ...about, run: () => [single("Span", 1, 1, EXACT)] },
  ];
  const lines = [];
  const code = await verify(args, [{ title: "Books", folder: "books", cases }], page, (text) => lines.push(text));
  return { code, text: lines.join("\n") };
}

const deflection = (computed) => () => [single("Deflection", 2, computed, percent(1))];
const family = (values) => () => [
  {
    quantity: "Force",
    tolerance: absolute(0.1),
    rows: values.map((computed, i) => ({ label: `point ${i}`, expected: 1, computed })),
  },
];

test("a case that passes prints its model, its source, both values and the tolerance", async () => {
  const { code, text } = await runWith(deflection(2.01), ["beam"]);
  expect(code).toBe(0);
  expect(text).toMatch(/A beam.*A book.*Tolerance: 1%.*expected 2 +computed 2.01 +difference 0.5%.*passed: 1 of 1/s);
});

test.each([
  ["a wrong value", deflection(2.03)],
  ["NaN", deflection(Number.NaN)],
  ["infinity", deflection(Infinity)],
  ["a missing value", deflection(undefined)],
  ["null for zero", () => [single("Gap", 0, null, absolute(1))]],
  ["a value that both sides lack", () => [single("Gap", undefined, undefined, EXACT)]],
  ["another status", () => [single("Status", "ok", "failed", EXACT)]],
  ["one NaN in a long family", family([1, 1, 1, Number.NaN, 1, 1, 1, 1])],
  ["a family with no rows", family([])],
  ["a case with no comparison", () => []],
  ["an error", () => Promise.reject(new Error("no convergence"))],
])("%s fails, and is not written to the page", async (_, run) => {
  const page = newPage();
  const { code, text } = await runWith(run, ["--write"], page);
  expect([code, readFileSync(page, "utf8")]).toEqual([1, EMPTY_PAGE]);
  expect(text).toMatch(/passed: 1 of 2.*\nFAILED: beam$/);
});

test("a long family prints its count and its worst row, or with a flag every row", async () => {
  const run = family([1, 1.01, 1.05, 1, 1, 1, 1]);
  const [short, long] = [await runWith(run, ["beam"]), await runWith(run, ["beam", "--all-rows"])];
  expect([short.text.match(/\d rows|point \d/g), long.text.match(/point \d/g).length]).toEqual([
    ["7 rows", "point 2"],
    7,
  ]);
});

test.each([[["bean"]], [["--wirte"]], [["beam", "--write"]]])("the arguments %j are refused", async (args) => {
  expect(await runWith(deflection(2), args)).toEqual({ code: 2, text: expect.stringMatching(/^error: /) });
});

test("a page that is out of date fails until it is written", async () => {
  const page = newPage();
  const codeOf = async (computed, ...args) => (await runWith(deflection(computed), args, page)).code;
  expect([await codeOf(2), await codeOf(2, "--write"), await codeOf(2), await codeOf(2.01)]).toEqual([1, 0, 0, 1]);
});
