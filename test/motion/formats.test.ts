import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { decodeText } from "../../src/files/text/encoding.ts";
import { parseNumber } from "../../src/files/text/number.ts";
import { numbersOn } from "../../src/motion/formats/format.ts";
import { readRecordFile } from "../../src/motion/reading/read-record.ts";
import { GAL, MADE_UP, SAC_TEXT, sacFile, tableOf } from "../support/made-up-files.ts";

async function read(content, options) {
  const { records, warnings } = await readRecordFile(Buffer.from(content), { name: "f", origin: "f" }, options);
  return { records, warnings: warnings.map(({ diagnostic }) => textOf(diagnostic)) };
}

const fullWidth = (text) =>
  text.replace(/[!-~]/g, (character) => String.fromCharCode(character.charCodeAt(0) + 0xfee0));
const comma = (value) => String(value).replace(".", ",");

const WRAPPED = { dt: 0.01, unit: "gal", layout: "wrapped" };
const packed = (format, perLine) =>
  GAL.map((value, i) => format(value) + (i % perLine === perLine - 1 ? "\n" : "")).join("");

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
  ["a column of notes", tableOf("t,acc (gal),note\n", (t, value, i) => `${t},${value},${i % 3 ? "" : "checked"}`)],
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
  ["quoted thousands", tableOf("t,acc (mm/s2)\n", (t, value) => `${t},"${(10 * value).toLocaleString("en")}"`)],
  [
    "points for thousands",
    tableOf("t;acc (mm/s2)\n", (t, value) => `${comma(t)};${(10 * value).toLocaleString("de")}`),
  ],
  ["a line break in a quoted heading", tableOf('"time\n(s)","acc\n(gal)"\n', (t, value) => `${t},${value}`)],
  ["a title that starts with a stray quote", tableOf('"Pier 7\nt,acc (gal)\n', (t, value) => `${t},"${value}"`)],
  ["notes beside it", tableOf("t,acc (gal),,peak\n", (t, value, i) => `${t},${value}${i < 2 ? ",,125" : ""}`)],
  ["the time of day", tableOf("date,acc (gal)\n", (t, value) => `2003/04/05 06:07:0${t},${value}`)],
  [
    "SeismoSignal's heading",
    tableOf("Frequency range: 0.2-25.0 Hz\nTime[s] Accel[gal]\n", (t, value) => `${t}\t${value}`),
  ],
  ["a count and a step on one line", tableOf("20 0.01\n", (_, value) => value), { unit: "gal" }],
  ["a count and a step on two", tableOf("0.01\n20\n", (_, value) => value), { unit: "gal" }],
  ["a count and a step over two columns", tableOf("20,0.01\n", (t, value) => `${t},${value}`), { unit: "gal" }],
  ["a step in a cell of its own", tableOf("unit,gal\ndt,0.01\n", (_, value) => `${value},`)],
  ["a rate", tableOf("100 samples/sec, cm/sec/sec\n", (_, value) => value)],
  [
    "pairs of time and acceleration",
    `in gal\n${GAL.map((value, i) => `${i / 100} ${value}${i % 4 === 3 ? "\n" : " "}`).join("")}`,
  ],
  [
    "points that stand under one another",
    packed((value) => (10 * value).toFixed(3).padStart(9), 10),
    { ...WRAPPED, unit: "mm/s2" },
  ],
  [
    "a field width",
    packed(
      (value) =>
        value
          .toFixed(2)
          .padStart(7, "0")
          .replace(/^(0*)-/, "-$1"),
      8,
    ),
    { ...WRAPPED, fieldWidth: 7 },
  ],
  ["a header of numbers", tableOf("7 8 9\n1 2\n3\n", (_, value) => value), { unit: "gal", dt: 0.01, skipLines: 3 }],
  ["a chosen column", tableOf("t,EW (gal),NS (gal)\n", (t, value) => `${t},1,${value}`), { column: "ns" }],
])("a table reads with %s", (_, text, options) => expectSamples(text, options));

test.each([
  ["little-endian", sacFile()],
  ["big-endian", sacFile({ isLittle: false })],
  ["text", SAC_TEXT],
])("a %s SAC file reads", (_, content) => expectSamples(content, { unit: "gal" }));

test("numbers that touch with no sign between them are cut by their points, or by a field width", async () => {
  const valuesOf = async (text, more) => [
    ...(await read(text, { ...WRAPPED, unit: "m/s2", ...more })).records[0].acceleration,
  ];
  expect(await valuesOf("10.0020.00-3.50\n 1.0030.00-4.00\n")).toEqual([10, 20, -3.5, 1, 30, -4]);
  expect(await valuesOf("1020-3\n 130-4\n", { fieldWidth: 2 })).toEqual([10, 20, -3, 1, 30, -4]);
});

test("whole numbers under two headings are two columns, and a long line is a record", async () => {
  const two = await read(
    tableOf("NS (gal),EW (gal)\n", (_, value) => `${4 * value},${Math.abs(4 * value)}`),
    { dt: 0.01 },
  );
  expect(two.records.map(({ component, acceleration }) => [component, acceleration[2]])).toEqual([
    ["NS", 5],
    ["EW", 5],
  ]);
  expect((await read([GAL, GAL, GAL].join(), { unit: "gal", dt: 0.01 })).records[0].acceleration).toHaveLength(60);
});

test.each([
  [0.005, (time) => time.toFixed(2)],
  [1 / 64, (time) => time.toFixed(2)],
  [0.01003, (time) => (99 + time).toPrecision(6)],
  [0.0025, (time) => time.toExponential(3)],
])("a step of %f is found in times that are rounded", async (dt, print) => {
  const text = Array.from({ length: 5000 }, (_, i) => `${print(i * dt)},${Math.sin(i)}\n`).join("");
  expect((await read(text, { unit: "m/s2" })).records[0].dt).toBe(dt);
});

test.each(["wrapped", "columns"])("what a header states wins over the flags, with layout %s", async (layout) => {
  const text = `Made up UD, in gal\nSampling interval (s): 0.01\nNumber of points: 20\n${packed((value) => ` ${value}`, 5)}`;
  const options = { layout, dt: 0.02, unit: "g" };
  await expectSamples(text, options);
  expect(await read(text, options)).toMatchObject({
    records: [{ vertical: true }],
    warnings: [expect.stringMatching(/its own unit/), expect.stringMatching(/own step/)],
  });
});

test("a quoted line break is read on any line of a long file", async () => {
  const text = Array.from({ length: 700 }, (_, i) => `${i / 100},${Math.sin(i)},"a\nb\nc"\n`).join("");
  expect((await read(`time,acc (g),note\n${text}`)).records[0].acceleration).toHaveLength(700);
});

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
  [
    "units in its cells",
    tableOf("t,NS,EW\n", (t, value) => `${t},${value},${value} gal`),
    /cells carry units, as in "1.5 gal"/,
  ],
  [
    "two decimal marks",
    tableOf("t;NS\n", (t, value) => `${comma(t)};${value.toFixed(2)}`),
    /both decimal points and decimal commas/,
  ],
  ["an odd header", tableOf("7 8 9\n1 2\nSome more words\n", (_, value) => value), /--skip-lines 3$/],
  [
    "a count that is not met",
    tableOf("4096\n", (_, value) => `${value}\n${value}`),
    /4096 at its start looks like a sample count/,
  ],
  ["a comma that may mark thousands", "t;acc (gal)\n0;1,100\n1;-300\n2;5\n", /line 2: "1,100" may be 1100/],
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
  ).toEqual(["its peak of 125 g is implausible; check the unit"]);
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
  const property = fc.property(fc.array(fc.array(printed, { maxLength: 3 })), (rows) => {
    const lines = rows.map((cells) => cells.join("  ").replace("  -", "-"));
    expect([...numbersOn(lines, 0)]).toEqual(rows.flat().map(Number));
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
