import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { InputError } from "../../src/common/errors.ts";
import { parseNumber, scanNumbers } from "../../src/files/number.ts";
import { decodeText } from "../../src/files/text.ts";
import { readRecordFile } from "../../src/motion/read-record.ts";
import { GAL, MADE_UP, tableOf } from "../support/made-up-files.ts";

const read = (content, options) => readRecordFile(Buffer.from(content), { name: "f", origin: "f" }, options);
const fullWidth = (text) =>
  text.replace(/[!-~]/g, (character) => String.fromCharCode(character.charCodeAt(0) + 0xfee0));
const comma = (value) => String(value).replace(".", ",");

async function expectSamples(content, options) {
  const [{ dt, acceleration }] = (await read(content, options)).records;
  expect({ dt, gal: [...acceleration].map((value) => value * 100) }).toEqual({
    dt: 0.01,
    gal: GAL.map((value) => expect.closeTo(value, 6)),
  });
}

const SAVED_AS = {
  "as it is": (text) => text,
  "with a BOM and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with CR CR LF and DOS's end mark": (text) => `${text.replaceAll("\n", "\r\r\n")}\x1a`,
  "in UTF-16": (text) => iconv.encode(text, "utf16le", { addBOM: true }),
  "in UTF-16BE with no BOM": (text) => iconv.encode(text, "utf16be"),
  "in Shift_JIS": (text) => iconv.encode(text, "cp932"),
  "in full-width characters": fullWidth,
  "between blank lines": (text) => `\n${text}\n\n`,
};

describe.each(Object.keys(MADE_UP))("a made-up %s file", (format) => {
  test.each(Object.keys(SAVED_AS))("reads %s", (form) => expectSamples(SAVED_AS[form](MADE_UP[format])));

  test("gives a record or a clear error, however it is mangled", async () => {
    const text = MADE_UP[format];
    const pieces = fc.constantFrom(
      "",
      "\n",
      "-",
      "9",
      "0",
      "e999",
      ",",
      " ",
      '"',
      "\0",
      "NaN",
      "あ",
      "(",
      "1".repeat(400),
      " ".repeat(3000),
    );
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.constantFrom(0, 1, 3, 60, 5000), pieces), {
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.asyncProperty(edits, async (list) => {
      const mangled = list.reduce((each, [at, cut, piece]) => each.slice(0, at) + piece + each.slice(at + cut), text);
      const outcome = await read(mangled).catch((error) => error);
      if (outcome instanceof Error) expect(outcome, outcome.stack).toBeInstanceOf(InputError);
      else
        for (const { dt, acceleration } of outcome.records)
          expect(dt > 0 && acceleration.every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, { seed: 5, numRuns: 500 });
  });
});

test.each([
  ["tabs", tableOf("t\tacc (gal)\n", (t, value) => `${t}\t${value}`)],
  ["semicolons and decimal commas", tableOf("Zeit;acc [cm/s²]\n", (t, value) => `${comma(t)};${comma(value)}`)],
  ["quoted decimal commas", tableOf('"t","acc (gal)"\n', (t, value) => `"${comma(t)}","${comma(value)}"`)],
  ["blanks and decimal commas", tableOf("t acc (gal)\n", (t, value) => `${comma(t)} ${comma(value)}`)],
  ["one column with decimal commas", tableOf("acc (gal)\n", (_, value) => comma(value)), { dt: 0.01 }],
  [
    "titles, blank rows and a footer",
    `${tableOf('Pier 7 "east\n,\n時間(s),加速度(gal)\n\n', (t, value, i) => `${t},${value}${i === 4 ? "\n,\n" : ""}`)}End of data\n`,
  ],
  ["a row of units", tableOf("time,acc\ns,mm/s2\n", (t, value) => `${t},${10 * value}`)],
  ["D exponents", tableOf("# unit: m/s^2\n", (t, value) => `${t} ${(value / 100).toExponential(6).replace("e", "D")}`)],
  ["time in its last column", tableOf("acc (gal),time\n", (t, value) => `${value},${t}`)],
  ["a column of remarks", tableOf("t,acc (gal),note\n", (t, value, i) => `${t},${value},${i % 3 ? "" : "checked"}`)],
  ["milliseconds", tableOf("time (ms),acc (gal)\n", (_, value, i) => `${10 * i},${value}`)],
  ["a sample index", tableOf("", (_, value, i) => `${i + 1},${value}`), { dt: 0.01, unit: "gal" }],
  [
    "an index, time, velocity and an empty first column",
    tableOf(",No,t,vel (cm/s),acc (gal)\n", (t, value, i) => `,${i},${t},0.5,${value}`),
  ],
  ["the step in a title", tableOf("dt = 0.01\nacceleration in gal\n", (_, value) => value)],
  [
    "six samples to a line",
    GAL.map((value, i) => value + (i % 6 === 5 ? "\n" : " ")).join(""),
    { dt: 0.01, unit: "gal", layout: "wrapped" },
  ],
  ["a chosen column", tableOf("t,EW (gal),NS (gal)\n", (t, value) => `${t},1,${value}`), { column: "ns" }],
])("a table reads with %s", (_, text, options) => expectSamples(text, options));

test("a workbook reads", async () => {
  const rows = [["A title"], [], ["time (s)", "acc (gal)"], ...GAL.map((value, i) => [i / 100, value])];
  await expectSamples(await writeExcelFile(rows).toBuffer());
});

test.each([
  ["no unit", tableOf("", (t, value) => `${t},${value}`), /no unit.*--unit/],
  ["a scaled unit", tableOf("t,acc (0.1 gal)\n", (t, value) => `${t},${value}`), /no unit.*--unit/],
  ["no step", tableOf("t,acc (g)\n", (_, value, i) => `${i},${value}`), /no time step.*--dt/],
  ["five unnamed columns", tableOf("", (_, value) => `${value} 1 2 3 4`), /--layout columns or --layout wrapped/],
  [
    "a lost row",
    MADE_UP.table.replace("0.07,0.25\n", ""),
    /line 9: the time steps are uneven \(0.06 is followed by 0.08\)/,
  ],
  ["an empty cell", MADE_UP.table.replace("0.07,0.25", "0.07,"), /line 9 has 1 values/],
  ["a damaged first row", MADE_UP.table.replace("0.00,1.5", "0.00,#N/A"), /line 2: "#N\/A" is not a number/],
  ["a damaged first time", MADE_UP.table.replace("0.00,1.5", "about 0,1.5"), /line 2: "about 0" is not a number/],
  ["no first value", tableOf("acc (g)\nNaN\n", (_, value) => value), /line 2: "NaN" is not a number/],
  ["a damaged last row", MADE_UP.table.replace(/-1.5\n$/, "-1.5x\n"), /line 21/],
  ["velocity", tableOf("時間(s),速度(cm/s)\n", (t, value) => `${t},${value}`), /holds velocity/],
  ["a stray exponent among counts", MADE_UP.knet.replace("1400", "179e7730"), /line 14: "179e7730" is not a number/],
  ["too few samples", MADE_UP.peer.replace(/.*\n$/, ""), /15 samples, but its header says 20/],
  ["a lost line before velocity", MADE_UP.geonet.replace(/.*1250\.00.*\n/, ""), /10 samples, but its header says 20/],
  ["a wrong peak", MADE_UP.knet.replace("125.000", "250.000"), /peak is 125, but its header says 250.000/],
  ["a wrong step", MADE_UP.railway.replace("0.01000", "0.02000"), /0.01 s apart, but its header says 0.02/],
])("a file with %s is refused", (_, text, message) => expect(read(text)).rejects.toThrow(message));

test("an implausible peak, and a flag that the file overrules, are warned of", async () => {
  expect(
    (
      await read(
        tableOf("", (t, value) => `${t},${value}`),
        { unit: "g" },
      )
    ).warnings,
  ).toEqual(["f: its peak of 125 g is implausible; check the unit"]);
  expect((await read(MADE_UP.peer, { unit: "gal", dt: 0.02 })).warnings).toEqual([
    expect.stringMatching(/its own unit/),
    expect.stringMatching(/own step of 0.01 s/),
  ]);
});

test("times that are rounded in print give the true step", async () => {
  const text = Array.from({ length: 999 }, (_, i) => `${(i / 256).toFixed(3)},${Math.sin(i)}\n`).join("");
  expect((await read(text, { unit: "m/s2" })).records[0].dt).toBe(1 / 256);
});

test.each([0, 3000, 6000])("Shift_JIS text on line %i of a long file is decoded", (place) => {
  const lines = Array.from({ length: 6001 }, (_, i) => (i === place ? "米子市,加速度" : `${i},0.5`));
  expect(decodeText(iconv.encode(lines.join("\r\n"), "cp932"))).toBe(lines.join("\n"));
});

test("the fast scanner gives exactly what Number gives", () => {
  const printed = fc
    .tuple(fc.double({ min: -1e30, max: 1e30, noNaN: true }), fc.nat(17), fc.boolean())
    .map(([value, digits, plain]) => (plain ? value.toFixed(digits) : value.toExponential(digits)));
  const property = fc.property(fc.array(printed), (cells) => {
    const values = [];
    expect([scanNumbers(cells.join("  "), values), values]).toEqual([true, cells.map(Number)]);
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});

test("a cell is a number only if it is a whole decimal, and then it is exactly what Number gives", () => {
  const cells = fc.oneof(
    fc.stringMatching(/^-?\d{0,10}\.?\d{0,10}$/),
    fc.string({ unit: fc.constantFrom(..."019.-+ x/:"), maxLength: 5 }),
  );
  const property = fc.property(cells, (cell) => {
    expect(parseNumber(cell)).toBe(/^[-+]?(\d+\.?\d*|\.\d+)$/.test(cell) ? Number(cell) : Number.NaN);
  });
  fc.assert(property, {
    seed: 7,
    numRuns: 5000,
    examples: [[""], ["-"], ["."], ["-."], ["-0.0"], ["999999999999999"]],
  });
});
