import { join } from "node:path";
import { expect, test } from "vitest";
import { elasticResponse } from "../../src/dynamics/sdof/elastic-response.ts";
import { reduceRun } from "../../src/index.ts";
import { measure } from "../../src/motion/measures/measures.ts";
import { fingerprint, noise, recordFolder, scratch } from "../support/scratch.ts";
import { ran } from "../support/studies.ts";

const records = { path: recordFolder(2), direction: "horizontal", sensorPlace: "surface" };
const parameters = { period: [0.4, 1], yieldCoefficient: 0.1, postYieldRatio: -0.2 };
const base = { records, analysis: "constant-strength", parameters };
const scaled = { ...base, parameters: { ...parameters, intensityMeasure: "pga", intensity: [0.5, 9] } };
const measures = { saT1: "psa(period)", saAvg: "averagePsa(0.2 * period, 3 * period)" };
const close = (value) => expect.closeTo(value, 9);

test("a measure is of the scaled record, also in a case that collapsed", async () => {
  const more = { sd2: "sd(2, 0.1)", peak: "pga", energy: "arias", shape: "saAvg / saT1" };
  const { csv, counts, tables, said } = await ran({
    ...scaled,
    measures: { ...measures, ...more },
    tables: { t: { summarize: "saT1", with: { x: "shape" }, where: "x > 0" } },
  });
  expect(counts.collapsed).toBeGreaterThan(0);
  for (const row of csv()) {
    const motion = noise(Number(row.record[1]));
    const factor = row.intensity / measure(motion).pga;
    const psa = (period) => factor * elasticResponse(motion, period, 0.05).psa;
    const logs = Array.from({ length: 10 }, (_, i) => Math.log(psa(row.period * (0.2 + (2.8 * i) / 9))));
    const saAvg = Math.exp(logs.reduce((a, b) => a + b) / 10);
    expect(row).toMatchObject({
      saT1: close(psa(row.period)),
      saAvg: close(saAvg),
      sd2: close(factor * elasticResponse(motion, 2, 0.1).sd),
      peak: close(row.intensity),
      energy: close(factor ** 2 * measure(motion).arias),
      shape: close(saAvg / psa(row.period)),
    });
  }
  expect(tables.t).toMatchObject({ unit: "m/s²", rows: [{ count: 8, excluded: 0 }] });
  expect(said).not.toMatch(/table t|measure/);
});

test.each([
  ["constant-strength", { intensity: 2 }],
  ["limit-intensity", { ductility: 3 }],
])("averageFrom and averageTo set the range of the intensity in %s", async (analysis, own) => {
  const range = { intensityMeasure: "averagePsa", averageFrom: 0.2, averageTo: 3 };
  const { csv } = await ran({ records, analysis, parameters: { ...parameters, ...own, ...range }, measures });
  for (const { saAvg, intensity } of csv()) expect(saAvg).toEqual(close(intensity));
});

test("a range that is not used, or is reversed, or is pooled with another, is reported", async () => {
  const withRange = (more, tables) => ran({ ...scaled, parameters: { ...scaled.parameters, ...more }, tables });
  expect((await withRange({ averageTo: 3 })).said).toMatch(/Warning.*averageTo has no effect.*not averagePsa/);
  await expect(withRange({ averageFrom: 2 })).rejects.toThrow("averageFrom 2 is above averageTo 1.5");
  const curve = { fragility: "achievedDuctility > 2" };
  const { said } = await withRange({ intensityMeasure: "averagePsa", averageTo: [2, 3] }, { curve });
  expect(said).toContain("add averageTo to by");
});

test("measures are added to stored cases without solving them again", async () => {
  const study = { ...scaled, measures, tables: { t: { summarize: "saAvg" } } };
  const [fresh, plain] = [await ran(study, { shardSize: 3 }), await ran({ ...scaled, measures: { old: "sv(1)" } })];
  const reused = await ran(study, { reuse: plain.folder });
  expect(reused.work).toMatchObject({ solved: 0, reused: 8 });
  expect((await reduceRun(plain.folder, { study, report: false })).id).toBe(fresh.id);
  for (const { folder } of [reused, plain]) expect(fingerprint(folder)).toEqual(fingerprint(fresh.folder));
});

test("a measure may read a site table's column, which gives way to a measure's name", async () => {
  const sites = join(scratch({ "s.csv": "record,Tp (s),saT1\nr0,0.7,1\nr1,,2" }), "s.csv");
  const [first, , third] = (await ran({ ...base, sites, measures: { saT1: "psa(Tp)" } })).csv();
  expect(first).toMatchObject({ saT1: close(elasticResponse(noise(0), 0.7, 0.05).psa), site_saT1: 1 });
  expect(third.saT1).toBeUndefined();
});

test.each([
  [{ a: "psa(0)" }, /measure a: in psa, the period 0 must be at least/],
  [{ a: "psa(period, 5)" }, /the damping 5 is a ratio/],
  [{ a: "averagePsa(3 * period, period)" }, /first period, 1.2\d*, is longer/],
  [{ a: "psa(perod)" }, /no column perod; did you mean period/],
  [{ a: "psa(1) / peakDisplacement" }, /peakDisplacement is a response/],
  [{ a: "model" }, /gives text/],
  [{ pga: "pga" }, /list pga under recordColumns/],
  [{ period: "psa(1)" }, /a column period already/],
])("%j is refused", async (given, error) => {
  await expect(ran({ ...base, measures: given })).rejects.toThrow(error);
});
