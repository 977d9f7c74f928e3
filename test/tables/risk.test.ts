import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { reduceRun } from "../../src/index.ts";
import { annualRate } from "../../src/stats/hazard-integral.ts";
import { leastSquares } from "../../src/stats/least-squares.ts";
import { normalCdf } from "../../src/stats/normal.ts";
import { scratch } from "../support/scratch.ts";
import { ran } from "../support/studies.ts";

const study = {
  records: [{ synthetic: "residual", count: 30 }],
  analysis: "constant-strength",
  parameters: { period: 1, yieldCoefficient: 0.1, intensity: [0.5, 1, 2, 4] },
  measures: { saT1: "psa(period)", peak: "pga" },
  bootstrap: { replicates: 200 },
};
const curve = { fragility: "achievedDuctility > 4", intensity: "saT1" };
const cloud = { cloud: "achievedDuctility", against: ["saT1", "peak"], threshold: 4 };
const INTENSITIES = [0.1, 0.3, 1, 3, 10, 30, 100];
const rateAt = (x) => 0.01 * x ** -2;
const hazardFile = (heading, rowOf, intensities = INTENSITIES) =>
  join(scratch({ "h.csv": [heading, ...intensities.map(rowOf)].join("\n") }), "h.csv");
const plain = (intensities) => hazardFile("intensity (m/s2),annual rate", (x) => [x, rateAt(x)], intensities);
const exact = ({ median, dispersion }) => rateAt(median) * Math.exp(2 * dispersion ** 2);
const risk = (file, more = {}) => ran({ ...study, tables: { curve, risk: { from: "curve", risk: file, ...more } } });

test.each([
  [0.05, 0.3],
  [2, 0.05],
  [2, 0.6],
  [9, 1.5],
  [500, 0.2],
])("a bent curve's rate is that of a fine sum: median %f, dispersion %f", (median, dispersion) => {
  const points = [
    [0.2, 0.5],
    [0.5, 0.5],
    [1, 0.05],
    [4, 1e-3],
    [5, 1e-9],
    [20, 1e-12],
  ];
  const chance = (x) => normalCdf(Math.log(x / median) / dispersion);
  let total = points[5][1] * chance(20);
  for (const [i, [from, rate]] of points.slice(0, -1).entries()) {
    const at = (share) => [from * (points[i + 1][0] / from) ** share, rate * (points[i + 1][1] / rate) ** share];
    for (let k = 0; k < 4000; k++) total += chance(at((k + 0.5) / 4000)[0]) * (at(k / 4000)[1] - at((k + 1) / 4000)[1]);
  }
  expect(annualRate(points, median, dispersion).rate / total).toBeCloseTo(1, 4);
});

test("a rate has an interval, its inverse has the same one, and the run needs the file no more", async () => {
  const file = plain();
  const { tables, folder, diagnostics } = await risk(file, { columns: { years: "1 / annualRate" } });
  const [row] = tables.risk.rows;
  expect(row.annualRate / exact(tables.curve.rows[0])).toBeCloseTo(1, 5);
  expect(row).toMatchObject({ yearsLow: expect.closeTo(1 / row.annualRateHigh, 4), note: null });
  expect(row.annualRateLow).toBeLessThan(0.9 * row.annualRate);
  expect([tables.risk.unit, diagnostics.filter(({ severity }) => severity === "warning")]).toEqual(["1/year", []]);
  rmSync(file);
  expect((await reduceRun(folder, { report: false })).tables.risk.rows).toEqual([row]);
});

test.each([
  ["Sa (g),Annual frequency of exceedance", (x) => [x / 9.80665, rateAt(x)]],
  ["return period (years),intensity (gal)", (x) => [1 / rateAt(x), 100 * x]],
  ["intensity (m/s2),probability in 2 years", (x) => [x, 1 - Math.exp(-2 * rateAt(x))]],
  ["intensity (m/s2),5年超過確率,return period", (x) => [x, 1 - Math.exp(-5 * rateAt(x)), 1 / rateAt(x)]],
  ["intensity (cm/s2),年超過確率 (%)", (x) => [100 * x, 100 * (1 - Math.exp(-rateAt(x)))]],
])("a file headed %s gives the same rate", async (heading, rowOf) => {
  const { tables } = await risk(hazardFile(heading, rowOf, INTENSITIES.toReversed()));
  expect(tables.risk.rows[0].annualRate / exact(tables.curve.rows[0])).toBeCloseTo(1, 5);
});

test.each([
  [[0.1, 1, 3], /ends where the fragility is still below 1/],
  [[3, 10, 100], /starts where the fragility still matters/],
])("a curve over %j draws a warning", async (intensities, note) => {
  const { tables, diagnostics } = await risk(plain(intensities));
  expect(tables.risk.rows[0].note).toMatch(note);
  expect(diagnostics).toContainEqual(expect.objectContaining({ code: "hazard-too-short", severity: "warning" }));
});

test.each([
  ["intensity,annual rate", (x) => [x, rateAt(x)], /gives no unit, and the median is in m\/s²/],
  ["intensity (cm/s),annual rate", (x) => [x, rateAt(x)], /converted to m\/s, and the median is in m\/s²/],
  ["intensity (g),annual rate", (x) => [x, 1 / rateAt(x)], /h.csv:3: the rate of exceedance rises/],
  ["intensity (g),annual probability (50 years)", (x) => [x, rateAt(x)], /must be for one year/],
  ["intensity (g),annual rate,period (s)", (x) => [x, rateAt(x), x < 2 ? 1 : 2], /tell several curves apart/],
  ["intensity (g),annual rate,return period", (x) => [x, rateAt(x), 2 / rateAt(x)], /give different rates/],
  ["intensity (g),rate", (x) => [x, rateAt(x)], /one of annual rate, annual probability and return period/],
  ["intensity (g),annual rate", (x) => [x - 0.1, rateAt(x)], /h.csv:2: .* above zero/],
])("a file headed %s is refused: %#", (heading, rowOf, error) =>
  expect(risk(hazardFile(heading, rowOf))).rejects.toThrow(error),
);

test("a cloud has a row for each measure, and gives a risk for one of them", async () => {
  const own = { from: "cloud", risk: plain() };
  await expect(ran({ ...study, tables: { cloud, own } })).rejects.toThrow("choose its measure with where");
  const fit = { fit: "ln(achievedDuctility)", terms: { a: 1, b: "ln(peak)" }, columns: { beta: "residualSd / b" } };
  const { tables, csv } = await ran({ ...study, tables: { cloud, fit, own: { ...own, where: 'measure == "saT1"' } } });
  const cases = csv();
  for (const [i, measure] of cloud.against.entries()) {
    const {
      coefficients: [a, b],
      residualSquares,
    } = leastSquares(
      cases.map((row) => [1, Math.log(row[measure])]),
      cases.map((row) => Math.log(row.achievedDuctility)),
    );
    const [dispersion, median] = [Math.sqrt(residualSquares / 118) / b, Math.exp((Math.log(4) - a) / b)].map((each) =>
      expect.closeTo(each, 9),
    );
    expect(tables.cloud.rows[i]).toMatchObject({ measure, dispersion, median, medianLow: expect.any(Number) });
  }
  expect(tables.fit.rows[0].betaHigh).toBeCloseTo(tables.cloud.rows[1].dispersionHigh, 7);
  expect(tables.own.rows).toMatchObject([{ annualRate: expect.closeTo(exact(tables.cloud.rows[0]), 8) }]);
});

test("the risk from a cloud that left out collapses says so", async () => {
  const parameters = { ...study.parameters, postYieldRatio: -0.1 };
  const tables = {
    cloud: { ...cloud, against: "saT1" },
    own: { from: "cloud", risk: plain(), columns: { isSafe: "annualRate < 1" } },
  };
  expect((await ran({ ...study, parameters, tables })).tables.own.rows).toMatchObject([
    { isSafe: null, note: expect.stringMatching(/survivors alone/) },
  ]);
});

test("a file's warnings come once with each study that reads it, and doubling intensities draw none", async () => {
  const doubling = [0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2, 6.4, 12.8, 25.6];
  const { folder, diagnostics } = await risk(plain(doubling));
  const codesIn = (all) => all.filter(({ severity }) => severity === "warning").map(({ code }) => code);
  expect(codesIn(diagnostics)).toEqual([]);
  const reduced = async (file) => {
    const tables = { curve, a: { from: "curve", risk: file }, b: { from: "curve", risk: file } };
    return codesIn((await reduceRun(folder, { study: { tables }, report: false })).diagnostics);
  };
  expect(await reduced(hazardFile("PGA (m/s2),annual rate", (x) => [x, rateAt(x)]))).toEqual([
    "hazard-measure-unchecked",
  ]);
  expect(await reduced(plain())).toEqual([]);
});

test("an added dispersion raises the rate, and the counts stay beside it", async () => {
  const { tables } = await risk(plain(), { addedDispersion: 0.3 });
  const [{ median, dispersion }] = tables.curve.rows;
  const [{ annualRate: rate, ...rest }] = tables.risk.rows;
  expect(rate / exact({ median, dispersion: Math.hypot(dispersion, 0.3) })).toBeCloseTo(1, 5);
  expect(rest).toMatchObject({ count: 120, excluded: 0 });
});

test("a median of unknown unit is never taken to be in the curve's", () =>
  expect(
    ran({
      ...study,
      tables: { curve: { ...curve, intensity: "saT1 / 9.80665" }, risk: { from: "curve", risk: plain() } },
    }),
  ).rejects.toThrow("the unit of the median cannot be worked out"));
