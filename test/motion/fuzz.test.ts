// Every reader ends in a result or an InputError, however its file is cut, spliced or altered.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { InputError } from "../../src/common/errors.ts";
import { Random } from "../../src/common/random.ts";
import { readCurve } from "../../src/design/curve-file.ts";
import { readSpectrum } from "../../src/design/spectrum-file.ts";
import { readRecordFile } from "../../src/motion/reading/read-record.ts";
import { readSiteTable } from "../../src/motion/sites/read-site-table.ts";
import { readChannels } from "../../src/structures/identification/channel-file.ts";
import { GAL, MADE_UP, SAC_TEXT, sacFile, tableOf } from "../support/made-up-files.ts";
import { scratch } from "../support/scratch.ts";

const RUNS = Number(process.env.FUZZ_RUNS ?? 250);
const SHORT = [
  "",
  "\n",
  "-",
  "9",
  "0",
  "e999",
  ",",
  ";",
  "\t",
  ".",
  ":",
  " ",
  '"',
  "\0",
  "NaN",
  "あ",
  "(",
  "999999999",
  "\n/&\n",
];
const LONG = ["1", " ", "\n", ",", '"', "(", "1.", "a", "1 ", "1,2\n"].map((piece) => piece.repeat(3000));
const PIECES = [...SHORT, ...SHORT, ...LONG].map((piece) => Buffer.from(piece));
const OPTIONS = [
  {},
  {},
  { unit: "gal", dt: 0.01 },
  { unit: "g", dt: 0.01, layout: "wrapped" },
  { unit: "gal", skipLines: 3, fieldWidth: 7 },
];

const RECORDS = {
  ...MADE_UP,
  sac: sacFile(),
  sacText: SAC_TEXT,
  quoted: tableOf(
    '"A title"\n"date";"acc\n(gal)";note\n',
    (t, value) => `"06:07:0${t}";"${String(value).replace(".", ",")}";x`,
  ),
};
const OTHERS = Object.values(RECORDS).map((content) => Buffer.from(content));

function mangler(seed) {
  const random = new Random(seed);
  const below = (count) => random.index(count);
  const pick = (list) => list[below(list.length)];
  const edit = (bytes) => {
    const [at, other] = [below(bytes.length), pick(OTHERS)];
    const from = below(other.length);
    const piece = pick([pick(PIECES), pick(PIECES), other.subarray(from, from + below(600)), Buffer.of(below(256))]);
    return Buffer.concat([bytes.subarray(0, at), piece, bytes.subarray(at + pick([0, 1, piece.length, 3, 60, 5000]))]);
  };
  return { pick, mangle: (content) => Array.from({ length: 1 + below(3) }).reduce(edit, Buffer.from(content)) };
}

/** The result, if there is one. */
async function outcomeOf(reading) {
  const outcome = await reading.catch((error) => error);
  if (!(outcome instanceof Error)) return outcome;
  expect(outcome, outcome.stack).toBeInstanceOf(InputError);
  expect(outcome.message).not.toMatch(/(?:line|has|is) undefined/);
}

async function expectRecords(bytes, options) {
  const outcome = await outcomeOf(readRecordFile(bytes, { name: "f", origin: "f" }, options));
  for (const { dt, acceleration } of outcome?.records ?? [])
    expect(dt > 0 && acceleration.every(Number.isFinite) && acceleration.length <= bytes.length).toBe(true);
}

test.each(Object.keys(RECORDS).map((name, i) => [name, i]))("a mangled %s record", async (name, seed) => {
  const { pick, mangle } = mangler(seed);
  for (let run = 0; run < RUNS; run++) await expectRecords(mangle(RECORDS[name]), pick(OPTIONS));
});

test("a mangled workbook", async () => {
  const whole = await writeExcelFile([["t", "acc (gal)"], ...GAL.map((value, i) => [i / 100, value])]).toBuffer();
  const parts = unzipSync(whole);
  const { pick, mangle } = mangler(100);
  for (let run = 0; run < RUNS / 5; run++) {
    const part = pick(Object.keys(parts).filter((name) => /sheet|workbook|Strings/.test(name)));
    await expectRecords(run % 3 ? zipSync({ ...parts, [part]: mangle(parts[part]) }) : mangle(whole));
  }
});

test.each([
  ["site table", 'station,avs30,distance,event\nA,450,12.5,"x\ny"\nB,"1,300",3,z\n', readSiteTable],
  ["curve", "displacement (mm),force (kN)\n0,0\n10,400\n20,800\n60,1100\n", (path) => readCurve(path, { mass: 1000 })],
  ["spectrum", "period,mu=2,mu=4\n0.1,0.85,0.6\n0.5,0.8,0.5\n1,0.5,0.3\n", readSpectrum],
  [
    "measurement",
    tableOf("time,top (gal),base (g)\n", (t, value) => `${t},${value},1`),
    (path) => readChannels(path, {}),
  ],
])("a mangled %s", async (_, text, reader) => {
  const [path, { mangle }] = [join(scratch(), "f"), mangler(200)];
  for (let run = 0; run < RUNS; run++) {
    writeFileSync(path, mangle(text));
    await outcomeOf(reader(path));
  }
});
