import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { scanLines } from "../../src/files/sheets/plain-lines.ts";
import { decodeText } from "../../src/files/text/encoding.ts";
import { decodeShiftJis } from "../../src/files/text/legacy-encodings.ts";
import { numbersIn, parseNumber } from "../../src/files/text/number.ts";

/** Each line's numbers, or undefined where it was handed back. */
function scanned(lines, layout = {}) {
  const seen = [];
  scanLines(lines, 0, lines.length, {
    ...layout,
    plain: (values, from, to) => seen.push({ from, to, values: [...values] }),
    other: (from) => seen.push({ from, to: from + 1 }),
  });
  expect(seen.map(({ from }) => from).concat(lines.length)).toEqual([0, ...seen.map(({ to }) => to)]);
  return seen;
}

const pieces = [
  "0",
  "12",
  "9999999",
  "-3.5",
  ".",
  "-",
  "+",
  "e",
  "D",
  "E-2",
  " ",
  " ",
  "\t",
  ",",
  ",",
  "x",
  "米",
  "\0",
];
const lines = fc.array(fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => parts.join("")));

test.each([
  [{}, numbersIn],
  ...[",", "\t"].map((delimiter) => [
    { delimiter, width: 2 },
    (line) =>
      line
        .replace(new RegExp(`${delimiter}\\s*$`), "")
        .split(delimiter)
        .map((cell) => parseNumber(cell.trim())),
  ]),
])("whatever is taken as plain with %j has the numbers that the slow way gives", (layout, slow) => {
  let taken = 0;
  const property = fc.property(lines, (all) => {
    for (const { from, to, values } of scanned(all, layout).filter(({ values }) => values)) {
      expect(values).toEqual(all.slice(from, to).flatMap(slow));
      taken += values.length;
    }
  });
  fc.assert(property, { seed: 3, numRuns: 4000 });
  expect(taken).toBeGreaterThan(20);
});

test("lines are shown once and in order, across batches and past one that is too long to hold", () => {
  const all = Array.from({ length: 7000 }, (_, i) =>
    i === 3000 ? "1 ".repeat(3e6) : i % 1024 === 1023 ? "x" : `${i}`,
  );
  const plain = scanned(all).filter(({ values }) => values);
  expect(plain.length).toBeGreaterThan(3);
  for (const { from, to, values } of plain) expect(values).toEqual(all.slice(from, to).map(Number));
});

test("every pair of bytes is read as Windows reads Shift_JIS", () => {
  const pairs = Array.from({ length: 1 << 16 }, (_, code) => Buffer.of(code >> 8, code & 255));
  expect(pairs.filter((pair) => decodeShiftJis(pair) !== iconv.decode(pair, "cp932"))).toEqual([]);
});

test("up to three returns before a feed are one line end", () => {
  expect(decodeText(Buffer.from("a\rb\r\nc\r\r\r\nd\r\r\r\r\ne\r\rf"))).toBe("a\nb\nc\nd\n\ne\n\nf");
});
