import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listRecords, reduceRun, runStudy } from "../../src/index.ts";
import { jmaIntensityOf } from "../../src/motion/measures/jma-intensity.ts";
import { measureOptional } from "../../src/motion/measures/optional-measures.ts";
import { asCsv, noise, scratch } from "../support/scratch.ts";
import { describeShared, error, readCsv, shared } from "../support/shared.ts";

const sampled = (seconds, at, dt = 0.005) => ({
  dt,
  acceleration: Float64Array.from({ length: Math.round(seconds / dt) + 1 }, (_, i) => at(i * dt)),
});

test("the CAV of a sine is 2/π of its amplitude times its length", () => {
  const { cav } = measureOptional(
    sampled(10, (t) => 3 * Math.sin(2 * Math.PI * t)),
    ["cav"],
  );
  expect(error(cav, (2 / Math.PI) * 3 * 10)).toBeLessThan(1e-4);
});

test("the SI value of an impulse is the velocity that it gives", () => {
  expect(
    error(
      measureOptional(
        sampled(0.001, (t) => (t === 1e-4 ? 3000 : 0), 1e-4),
        ["si"],
      ).si,
      0.3,
    ),
  ).toBeLessThan(1e-3);
});

test("a steady circular motion of 100 gal at 1 Hz has the intensity that the filter's gain gives", () => {
  const taper = (t) => Math.min(1, t / 20, (80 - t) / 20);
  const [ns, ew, ud] = [Math.sin, Math.cos, () => 0].map((wave) =>
    sampled(80, (t) => taper(t) * wave(2 * Math.PI * t), 0.01),
  );
  const gain = Math.sqrt((1 - Math.exp(-8)) / (1 + 0.00694 + 0.0000241));
  expect(jmaIntensityOf([ns, ew, ud])).toBeCloseTo(2 * Math.log10(100 * gain) + 0.94, 2);
});

describeShared("JMA's own records", () => {
  test.each([
    ["AA06EA01.csv", 5.154],
    ["acc20240101000147274.csv", 6.148],
  ])("%s has the intensity %d", async (name, intensity) => {
    const { records } = await listRecords([shared("records/formats/jma", name)]);
    expect(records.map(({ jmaIntensity }) => Math.abs(jmaIntensity - intensity) < 0.001)).toEqual([true, true, true]);
  });
});

const scaled = (seed, factor) =>
  asCsv({ dt: 0.01, acceleration: noise(seed).acceleration.map((value) => factor * value) });
const trio = (name, seed, factor) =>
  ["NS", "EW", "UD"].map((axis, i) => [`in/${name}_${axis}.csv`, scaled(seed + i, factor)]);
const files = Object.fromEntries([...trio("weak", 1, 0.1), ...trio("strong", 4, 1), ["in/lone_NS.csv", scaled(9, 1)]]);
const studyIn = (cwd, more) => ({
  records: join(cwd, "in"),
  analysis: "elastic-spectrum",
  parameters: { period: 1 },
  ...more,
});

test("components in three files share an intensity, by which they are selected", async () => {
  const cwd = scratch(files);
  const byId = Object.fromEntries((await listRecords([join(cwd, "in")])).records.map((record) => [record.id, record]));
  const { jmaIntensity } = byId["strong_NS.csv"];
  expect([byId["strong_UD.csv"].jmaIntensity, byId["lone_NS.csv"].jmaIntensity]).toEqual([jmaIntensity, undefined]);
  for (const select of [{ jmaIntensity: { min: jmaIntensity - 0.5 } }, { si: { max: byId["strong_NS.csv"].si / 3 } }]) {
    const out = join(cwd, Object.keys(select)[0]);
    await runStudy(studyIn(cwd, { select }), { out, report: false });
    const name = select.si ? "weak" : "strong";
    expect(readCsv(join(out, "cases.csv")).map(({ record }) => record)).toEqual([`${name}_EW.csv`, `${name}_NS.csv`]);
  }
});

test("components that lie far apart get the same intensity as neighbours", async () => {
  const others = [10, 11, 12, 13, 14, 15].map((seed) => [`in/strong_F${seed}.csv`, scaled(seed, 1)]);
  const intensityIn = async (cwd) =>
    (await listRecords([join(cwd, "in")])).records.find(({ id }) => id === "strong_UD.csv").jmaIntensity;
  const apart = await intensityIn(scratch({ ...files, ...Object.fromEntries(others) }));
  expect(apart).toBeGreaterThan(0);
  expect(apart).toBe(await intensityIn(scratch(files)));
});

test("a table reads them, and a run that does not measures none", async () => {
  const cwd = scratch(files);
  const tables = { t: { summarize: "cav", by: ["jmaIntensity"] } };
  const { records } = await listRecords([join(cwd, "in")]);
  const lone = records.find(({ id }) => id === "lone_NS.csv");
  const read = await runStudy(studyIn(cwd, { tables }), { out: join(cwd, "a"), report: false });
  expect(read.tables.t).toMatchObject({
    unit: "m/s",
    rows: expect.arrayContaining([expect.objectContaining({ jmaIntensity: null, mean: lone.cav })]),
  });
  expect(read.notices.join()).toMatch(/jmaIntensity is blank for 1 record, such as lone_NS/);

  const own = { t: { summarize: "si", with: { si: "2 * sd" } } };
  await runStudy(studyIn(cwd, { tables: own }), { out: join(cwd, "b"), report: false });
  expect(JSON.stringify(JSON.parse(readFileSync(join(cwd, "b/run.json"), "utf8")).records)).not.toMatch(
    /"(?:cav|si|jmaIntensity)"/,
  );
  await expect(reduceRun(join(cwd, "b"), { study: { tables } })).rejects.toThrow(
    /cav is measured only for a study that reads it.*--reuse/,
  );
});
