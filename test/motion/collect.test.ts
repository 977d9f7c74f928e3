import { readdirSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import tar from "tar-stream";
import { expect, test } from "vitest";
import { elasticResponse } from "../../src/dynamics/sdof/elastic-response.ts";
import { unpack } from "../../src/files/io/archives.ts";
import { collectRecords } from "../../src/motion/collection/collect.ts";
import { sourceSchema } from "../../src/motion/collection/source.ts";
import { measure } from "../../src/motion/measures/measures.ts";
import { processMotion } from "../../src/motion/processing/processing.ts";
import { readSiteTable } from "../../src/motion/sites/read-site-table.ts";
import { listRecords } from "../../src/one-shot/records.ts";
import { MADE_UP } from "../support/made-up-files.ts";
import { asCsv, noise, scratch } from "../support/scratch.ts";
import { error } from "../support/shared.ts";

const record = (seed) => Buffer.from(asCsv(noise(seed)));
const idsAt = async (...paths) => (await listRecords(paths)).records.map((each) => each.id);

function tarOf(files) {
  const pack = tar.pack();
  for (const [name, content] of Object.entries(files)) pack.entry({ name }, content);
  pack.finalize();
  return buffer(pack);
}

test("folders, globs and nested archives are read, and no entry is written anywhere", async () => {
  const inner = gzipSync(await tarOf({ "../../escape.csv": record(1), "plot.ps.gz": gzipSync("%!PS") }));
  const folder = scratch({
    "in/a.tar": await tarOf({ "x.tar.gz": inner }),
    "in/b (1).zip": zipSync({ "/abs/波.csv": record(2) }),
    "in/deep/c.csv.gz": gzipSync(record(3)),
  });
  symlinkSync(folder, join(folder, "in/loop"));
  expect(await idsAt(folder)).toEqual(["c.csv", "escape.csv", "波.csv"]);
  expect(await idsAt(join(folder, "in/* (1).zip"))).toEqual(["波.csv"]);
  expect([readdirSync(folder), readdirSync(join(folder, "in")).length]).toEqual([["in"], 4]);
});

test("a damaged archive, a bomb and an oversized file are refused with their reason", async () => {
  const stored = Buffer.from(zipSync({ "a.csv": record(1) }, { level: 0 }));
  stored[stored.indexOf("0.100,") + 9] ^= 1;
  const megabyte = gzipSync(Buffer.alloc(1 << 20));
  const folder = scratch({
    "1.zip": stored,
    "2.tar.gz": gzipSync(await tarOf({ "a.csv": record(1) })).subarray(0, 900),
    "3.gz": Buffer.concat(new Array(5000).fill(megabyte)),
    "4.gz": new Array(8).fill(0).reduce((bytes) => gzipSync(bytes), record(1)),
    "5.csv": "",
  });
  truncateSync(join(folder, "5.csv"), 200 << 20);
  const { records, skipped } = await listRecords([folder]);
  expect(records).toEqual([]);
  const reasonOf = (name) =>
    skipped.findLast(({ origin, kind }) => kind === "bad" && origin.includes(`/${name}`)).reason;
  expect(["1.zip", "2.tar.gz", "3.gz", "4.gz", "5.csv"].map(reasonOf)).toEqual(
    [
      /checksum is wrong/,
      /cannot be read/,
      /larger than the limit of 128 MB/,
      /more than 6 layers/,
      /larger than the limit of 128 MB/,
    ].map((reason) => expect.stringMatching(reason)),
  );
});

test("a mangled archive gives entries or problems, and never throws or hangs", async () => {
  const archives = [
    await tarOf({ "a.gz": gzipSync(MADE_UP.peer), b: MADE_UP.knet }),
    zipSync({ a: Buffer.from(MADE_UP.peer) }),
    gzipSync(await tarOf({ a: MADE_UP.esm })),
  ];
  const property = fc.asyncProperty(
    fc.constantFrom(...archives),
    fc.nat(),
    fc.nat(255),
    fc.boolean(),
    async (archive, place, byte, cut) => {
      const bytes = Buffer.from(archive).subarray(0, cut ? place % archive.length : undefined);
      bytes[place % archive.length] = byte;
      async function* chunks() {
        yield bytes;
      }
      for await (const entry of unpack({ name: "f", origin: "f" }, chunks()))
        expect(entry.problem ?? entry.bytes).toBeDefined();
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 600 });
});

test("duplicates count once, and different records with one name stay distinct", async () => {
  const folder = scratch({ "x/a.csv": record(1), "y/a.csv": record(2), "y/copy.csv": record(1), "z/b.csv": record(3) });
  const { records, skipped } = await listRecords([folder]);
  expect(records.map((each) => each.id)).toEqual([
    expect.stringMatching(/^a\.csv~\w{8}$/),
    expect.stringMatching(/^a\.csv~\w{8}$/),
    "b.csv",
  ]);
  expect(skipped).toMatchObject([{ kind: "duplicate", origin: join(folder, "y/copy.csv") }]);
  expect(await idsAt(...["z", "y", "x"].map((name) => join(folder, name)))).toEqual(records.map((each) => each.id));
});

test.each([
  [{}, ["k", "plain"], "it is vertical"],
  [{ component: "vertical" }, ["up"], "its component is NS"],
  [{ component: "N-S" }, ["k"], "it has no component to select by"],
  [{ sensor: "borehole" }, ["deep"], "it is a surface record"],
  [{ pga: { min: 1.3 } }, ["plain"], "its pga 1.25 is below 1.3"],
  [{ magnitude: { min: 6 } }, ["k"], "it has no magnitude to select by"],
  [{ distance: { max: 11 } }, [], "its distance 11.1 is above 11"],
  [{ duration: { min: 1 } }, ["plain"], "is below 1"],
  [{ date: { min: "2003-04-05", max: "2003-12-31" }, event: "2003/04" }, ["k"], "it has no date to select by"],
  [{ avs30: { min: 400 }, groundType: ["Ⅰ", "II"] }, ["k"], "its avs30 180.5 is below 400"],
])("select %j", async (select, ids, reason) => {
  const other = (direction, count) => MADE_UP.knet.replace("N-S", direction).replace("906", count);
  const folder = scratch({
    "m/k": MADE_UP.knet,
    "m/up": other("U-D", "907"),
    "m/deep": other("1", "908"),
    "m/plain": record(1),
    "sites.csv": iconv.encode(
      "地盤の一覧\r\n\r\n観測点コード;AVS30 (m/s);地盤種別\r\nＸＹＺ００１;450,5;Ⅰ\r\nplain;180,5;\r\n",
      "cp932",
    ),
  });
  const { records, skipped } = await collectRecords([{ path: join(folder, "m") }], {
    select,
    sites: await readSiteTable(join(folder, "sites.csv")),
  });
  expect(records.map((each) => each.id)).toEqual(ids);
  expect(skipped.map((each) => each.reason).join()).toContain(reason);
});

test.each([
  ["station,avs30\nA,fast\n", /sites.csv:2: avs30 "fast" is not a number/],
  ["station,avs30\nA,300\na,400\n", /sites.csv:3: "a" is listed twice/],
  ["name,speed\nA,300\n", /no heading row/],
])("a bad site table is refused", (text, message) =>
  expect(readSiteTable(join(scratch({ "sites.csv": text }), "sites.csv"))).rejects.toThrow(message),
);

const process = (motion, steps) => processMotion(motion, sourceSchema.parse({ path: ".", ...steps })).acceleration;
const sine = (frequency) => ({
  dt: 0.01,
  acceleration: Float64Array.from({ length: 8000 }, (_, i) => Math.sin(2 * Math.PI * frequency * i * 0.01)),
});

test("scaling, trimming and baseline correction do as they say", () => {
  const ramp = { dt: 0.5, acceleration: Float64Array.of(1, 2, 5, 10, 17, 26) };
  expect(process(ramp, {})).toBe(ramp.acceleration);
  expect([...process(ramp, { trim: { from: 0.5, to: 2 }, scale: -2 })]).toEqual([-4, -10, -20, -34]);
  expect(process(ramp, { scaleToPga: 13 })[5]).toBe(13);
  expect([...process(ramp, { baseline: "linear" })]).toEqual(
    [10, -2, -8, -8, -2, 10].map((value) => expect.closeTo(value / 3, 9)),
  );
  expect(() => process(ramp, { filter: { lowPass: 5 } })).toThrow(/Nyquist/);
});

test.each([1, 2, 3, 4])(
  "a Butterworth filter of order %i has its textbook gain, and zero phase shifts nothing",
  (order) => {
    const gain = (values) =>
      Math.sqrt(values.subarray(3000, 5000).reduce((total, value) => total + value * value, 0) / 1000);
    for (const [corner, ratio] of [
      [{ highPass: 1 }, 1],
      [{ highPass: 2 }, 2],
      [{ lowPass: 0.5 }, 2],
    ]) {
      const wanted = 1 / Math.sqrt(1 + ratio ** (2 * order));
      expect(gain(process(sine(1), { filter: { ...corner, order, phase: "causal" } }))).toBeCloseTo(wanted, 2);
      const filtered = process(sine(1), { filter: { ...corner, order } });
      const before = (filtered.length - sine(1).acceleration.length) / 2;
      expect(filtered[before + 4010]).toBeCloseTo(wanted ** 2 * sine(1).acceleration[4010], 2);
    }
  },
);

test("a zero-phase filter gives what it would on a record with long silences around it, and ends at rest", () => {
  const { dt, acceleration } = noise(3);
  const silent = new Float64Array(acceleration.length + 60_000);
  silent.set(acceleration, 30_000);
  const [short, long] = [acceleration, silent].map((values) => ({
    dt,
    acceleration: process({ dt, acceleration: values }, { filter: { highPass: 0.1 } }),
  }));
  const { pgv } = measure(long);
  expect(error(measure(short).pgv, pgv)).toBeLessThan(1e-3);
  expect(error(elasticResponse(short, 10, 0.05).sd, elasticResponse(long, 10, 0.05).sd)).toBeLessThan(2e-3);
  expect(Math.abs(short.acceleration.reduce((total, value) => total + value * dt, 0))).toBeLessThan(1e-3 * pgv);
});

test("a steady motion has 90% of its length as duration, and 0.01 s of it as peak power", () => {
  for (const dt of [0.004, 0.02]) {
    expect(measure({ dt, acceleration: new Float64Array(10 / dt + 1).fill(2) })).toMatchObject({
      pgv: expect.closeTo(20),
      duration: expect.closeTo(9),
      peakPower: expect.closeTo(0.001, 8),
    });
  }
});

test.each([
  ["residual", 63, 24.4],
  ["crustal", 243, 16.5],
  ["long", 86, 68],
])("the synthetic suite %s has %i records, with a mean duration near %f s", async (suite, count, mean) => {
  const { records } = await listRecords([`synthetic:${suite}`]);
  expect(
    records.filter(
      (each) =>
        each.synthetic && each.pga >= 1 && each.pga < 15 && each.pgv / each.pga > 0.03 && each.pgv / each.pga < 0.8,
    ),
  ).toHaveLength(count);
  expect(Math.abs(records.reduce((total, each) => total + each.duration / count, 0) - mean)).toBeLessThan(0.5);
});
