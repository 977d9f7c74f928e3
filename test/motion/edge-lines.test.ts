// A line of samples is never taken for a title or a footer, nor a missing one passed over.

import { expect, test } from "vitest";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { readRecordFile } from "../../src/motion/reading/read-record.ts";

const read = (lines, layout = "wrapped") =>
  readRecordFile(Buffer.from(["acc (m/s2)", "dt = 0.01", ...lines].join("\n")), { name: "f", origin: "f" }, { layout });

const values = Array.from({ length: 160 }, (_, i) => Number((i < 4 || i > 155 ? 2.5 : Math.sin(i)).toFixed(3)));
const linesOf = (print, numbers = values) =>
  Array.from({ length: 40 }, (_, i) =>
    numbers
      .slice(4 * i, 4 * i + 4)
      .map(print)
      .join(""),
  );
const signed = (print) => (value) => `${value < 0 ? "" : "+"}${print(value)}`;
const PRINTS = {
  exponents: signed((value) => value.toExponential(4)),
  points: signed((value) => value.toFixed(3)),
  blanks: (value) => value.toFixed(3).padStart(9),
};

test.each(["exponents", "points"])("numbers with %s are cut at a plus sign as at a minus", async (kind) => {
  expect([...(await read(linesOf(PRINTS[kind]))).records[0].acceleration]).toEqual(values);
});

const DAMAGES = [
  (text) => "*".repeat(text.length),
  (text) => "NaN".padStart(text.length),
  (text) => text.replace(/\d$/, "x"),
];

test.each(Object.keys(PRINTS))("a damaged number on the first or the last line, with %s, is refused", async (kind) => {
  for (const place of [0, 1, 3, 156, 157, 159])
    for (const damage of DAMAGES) {
      const cells = values.map((value, i) => (i === place ? damage(PRINTS[kind](value)) : PRINTS[kind](value)));
      await expect(read(linesOf(String, cells)), cells[place]).rejects.toThrow(`line ${3 + (place >> 2)}`);
    }
});

test("a banner of stars is a title", async () => {
  for (const banner of ["*".repeat(36), "*** Kobe 1995 ***"])
    expect((await read([banner, ...linesOf(PRINTS.blanks)])).records[0].acceleration.length).toBe(160);
});

test("an exponent without its E is not read as a number of its own", async () => {
  const lines = values.map((value) => `${value.toFixed(3)}${value < 0 ? "-" : "+"}003`);
  await expect(read(lines)).rejects.toThrow(/exponents have no E/);
});

test.each(['""', ""])("a lone column warns of the empty cell %j, but not of even spacing", async (blank) => {
  const warningsOf = async (lines) =>
    (await read(lines, "columns")).warnings.map(({ diagnostic }) => textOf(diagnostic));
  expect(await warningsOf(values.with(70, blank))).toEqual([expect.stringContaining("line 73 is blank")]);
  expect(await warningsOf(values.flatMap((value) => [value, blank]))).toEqual([]);
});
