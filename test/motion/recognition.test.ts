// A file in a folder is a record only on positive evidence. Any other is skipped, and a damaged record is not.

import { expect, test } from "vitest";
import { Random } from "../../src/common/random.ts";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { collectRecords } from "../../src/motion/collection/collect.ts";
import { asCsv, noise, scratch } from "../support/scratch.ts";

const random = new Random(4);
const FLAGS = { unit: "m/s2", dt: 0.01 };
const samples = Array.from(noise(1, 640).acceleration);
const lines = (count, line) => `${Array.from({ length: count }, (_, i) => line(i)).join("\n")}\n`;
const column = (print = (value) => value.toFixed(4)) => lines(640, (i) => print(samples[i], i));
const timed = (heading) => `${heading}\n${column((value, i) => `${i / 100},${value}`)}`;
const cards = lines(
  80,
  (i) =>
    samples
      .slice(8 * i, 8 * i + 8)
      .map((value) => value.toFixed(5).padStart(9))
      .join("") + String(i + 1).padStart(7),
);
const scatter = (count, about = 0) => Array.from({ length: count }, () => (about + random.normal()).toFixed(3));
const PERIODS = [0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 7, 10];

const collect = (content, options) => collectRecords([{ path: scratch({ f: content }), ...options }]);

test.each([
  [
    "a flatfile",
    /list/,
    `RSN,Event,Station,T0.1S,T0.2S,T0.3S,T0.4S,T0.5S\n${lines(40, (i) => [i + 1, "Made", i < 3 ? `Place ${i}` : 100 + i, ...scatter(5)])}`,
  ],
  [
    "a flatfile of numbers",
    /list/,
    `RSN,Mw,Lon,PGA (g),T0.1 (g),T0.2 (g)\n${lines(300, (i) => [i + 1, 5 + (i >> 6) / 4, ...scatter(1, -118), ...scatter(3, 5)])}`,
  ],
  ["stations", /list/, lines(300, () => [...scatter(1, 34), ...scatter(1, -118), ...scatter(1, 400)].join(" "))],
  [
    "a catalogue",
    /list/,
    `time,lat,lon\n${lines(20, (i) => [`2020-01-02 ${i}:11:00`, ...scatter(1, 34), ...scatter(1, -118)])}`,
  ],
  [
    "ITACA's spectrum",
    /curve/,
    `Per(s)PSA @ damp 02% (m/s/s)\n${lines(19, (i) => `${PERIODS[i]} ${3 + i * (12 - i) * Math.exp(-i / 3) ** 2}`)}-1 0.3\n`,
  ],
  ["a strain history", /holds strain/, timed("# Made up -- Shear Strain Time Series\n# Time (s),S-1")],
  [
    "SHAKE's stress histories",
    /holds stress/,
    `Layer 3 SHEAR STRESS HISTORY\n${cards}Layer 4 SHEAR STRESS HISTORY\n${cards}`,
  ],
  ["a column in kPa", /another quantity/, timed("time,tau (kPa)")],
  ["notes with stray quotes", /no known format/, lines(300, (i) => `"note ${i}, and more`)],
])("%s is skipped, with flags or without", async (_, reason, content) => {
  for (const options of [{}, FLAGS])
    expect(await collect(content, options)).toMatchObject({
      records: [],
      skipped: [{ kind: "other", reason: expect.stringMatching(reason) }],
    });
});

test.each([
  [/--unit .* and --dt/, column()],
  [/--unit/, timed("")],
  [/--layout/, cards.replace(/.{7}$/gm, "")],
  [/line 301: "#N\/A"/, column((value, i) => (i === 300 ? "#N/A" : value))],
  [/uneven/, asCsv(noise(1)).split("\n").toSpliced(100, 40).join("\n")],
  [
    /both decimal points and decimal commas/,
    `time (s);acc (m/s2)\n${column((value, i) => `${(i / 100).toFixed(2).replace(".", ",")};${value}`)}`,
  ],
  [/another table/, `Layer 3 ACCELERATION\n${cards}Layer 4 ACCELERATION\n${cards}`],
  [/value 100, "x"/, samples.with(99, "x").join()],
  [/--skip-lines 1 for the last line/, `${[...samples.keys()]}\n${samples}\n`],
])("a record that is damaged or lacks a flag stops a run: %s", async (reason, content) => {
  expect((await collect(content)).skipped).toMatchObject([{ kind: "bad", reason: expect.stringMatching(reason) }]);
});

test.each([
  ["an offset", column((value) => (value + 9.8).toFixed(4))],
  ["a pulse", lines(640, (i) => (i < 50 ? Math.sin((i * Math.PI) / 50) : 0).toFixed(3))],
  ["a title on its analysis", timed("Effective stress analysis, strain-compatible soil\ntime,NS")],
  ["one long line under titles", `Kobe 1995\nn 640\n${samples}\n`],
  ["one long line under its count and step", `640\n0.01\n${samples.join(", ")}\nEnd 1\n`],
  ["one long line after its name", `acc,${samples},\n`],
  ["one long line under its numbering", `${[...samples.keys()]}\n${samples}\n`, { skipLines: 1 }],
  ["the heading 0 of pandas", `0\n${column((value) => (Number.isInteger(value) ? value.toFixed(1) : value))}`],
  ["a first sample of 0", column(String)],
])("a record with %s is read whole", async (_, content, options) => {
  expect((await collect(content, { ...FLAGS, ...options })).records).toMatchObject([{ samples: 640 }]);
});

test("a first line of 0 that may be a heading draws a warning, which either answer settles", async () => {
  const content = `0\n${column((value) => `${value.toFixed(4)}1`)}`;
  expect((await collect(content, FLAGS)).warnings.map(textOf)).toEqual([
    expect.stringMatching(/pandas.*--skip-lines 1/),
  ]);
  for (const skipLines of [0, 1])
    expect(await collect(content, { ...FLAGS, skipLines })).toMatchObject({
      records: [{ samples: 641 - skipLines }],
      warnings: [],
    });
});
