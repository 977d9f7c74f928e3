// Lognormal summaries, and fits of a model.

import { join } from "node:path";
import { expect, test } from "vitest";
import { runStudy } from "../../src/api/runs.ts";
import { nonlinearFit } from "../../src/stats/levenberg-marquardt.ts";
import { recordFolder, scratch } from "../support/scratch.ts";
import { describeShared, error, readCsv, reference, shared, worst } from "../support/shared.ts";

const records = [recordFolder(8)];
const parameters = { period: [0.2, 0.3, 0.5, 1], strengthRatio: [1, 2, 4] };
const run = (tables, more = {}) =>
  runStudy(
    { records, analysis: "constant-strength-ratio", parameters, tables, ...more },
    { out: scratch(), report: false },
  );
const means = { summarize: "displacementRatio", by: ["period", "strengthRatio"], distribution: "lognormal" };
const C1 = { from: "means", fit: "mean", model: "1 + (strengthRatio - 1) / (a * period ^ b)", start: { a: 60, b: 2 } };

test("the median and dispersion are those of the cases' logarithms, and a value of zero leaves them blank", async () => {
  const { tables, folder } = await run({ means, zero: { summarize: "hystereticEnergy", distribution: "lognormal" } });
  const cases = readCsv(join(folder, "cases.csv"));
  for (const row of tables.means.rows.filter(({ strengthRatio }) => strengthRatio > 1)) {
    const own = cases.filter((each) => each.period === row.period && each.strengthRatio === row.strengthRatio);
    const logs = own.map(({ displacementRatio }) => Math.log(displacementRatio));
    const mean = logs.reduce((a, b) => a + b) / 8;
    const sd = Math.sqrt(logs.reduce((total, each) => total + (each - mean) ** 2, 0) / 7);
    expect(worst([error(row.median, Math.exp(mean)), error(row.dispersion, sd)])).toBeLessThan(1e-10);
    // Student's t for seven degrees of freedom.
    expect(error(Math.log(row.medianHigh / row.median), (2.365 * sd) / Math.sqrt(8))).toBeLessThan(0.15);
    expect([row.dispersionLow < row.dispersion, row.dispersion < row.dispersionHigh]).toEqual([true, true]);
  }
  expect(tables.zero.rows).toMatchObject([
    { median: null, medianLow: null, note: expect.stringMatching(/32 values of zero or less/) },
  ]);
});

test("a strength ratio is that of constant-ductility, and a study's own displacementRatio is still its own", async () => {
  const own = { with: { displacementRatio: "2 * ductility" }, summarize: "displacementRatio" };
  const { folder, tables } = await run(
    { own },
    { analysis: "constant-ductility", parameters: { period: 0.5, ductility: 3 } },
  );
  const [wanted] = readCsv(join(folder, "cases.csv"));
  const again = await run({}, { parameters: { period: 0.5, strengthRatio: wanted.strengthRatio } });
  const [given] = readCsv(join(again.folder, "cases.csv"));
  expect(
    worst(
      ["yieldCoefficient", "achievedDuctility", "displacementRatio"].map((name) => error(given[name], wanted[name])),
    ),
  ).toBeLessThan(1e-9);
  expect([given.displacementRatio, tables.own.rows[0].mean]).toEqual([
    expect.closeTo(given.achievedDuctility / given.strengthRatio, 9),
    6,
  ]);
});

test("a collapse has an infinite displacement ratio", async () => {
  const { counts, tables } = await run(
    { t: { summarize: "displacementRatio > 1e6" } },
    { parameters: { period: 0.3, strengthRatio: [1, 20], postYieldRatio: -0.3 } },
  );
  expect([counts.collapsed, tables.t.rows[0].mean]).toEqual([8, 0.5]);
});

test("a model that is linear gives the linear fit's coefficients, errors, intervals and residuals", async () => {
  const common = { from: "means", fit: "mean", residuals: true };
  const { tables } = await run({
    means,
    line: { ...common, terms: { a: "strengthRatio", b: 1 } },
    curve: { ...common, model: "a * strengthRatio + b", start: { a: 5, b: 0 } },
  });
  const near = (row) =>
    Object.fromEntries(
      Object.entries(row).map(([key, value]) => [key, value === null ? null : expect.closeTo(value, 6)]),
    );
  expect([...tables.curve.rows, ...tables["curve-residuals"].rows]).toEqual(
    [...tables.line.rows, ...tables["line-residuals"].rows].map(near),
  );
});

test.each([
  [[1, 1, 1], true],
  [[9000, 5, -20], true],
  [[500, -3, 0], false],
  [[0.01, 0.1, 10], false],
])("from %j, planted coefficients of very different sizes are found, or none is given", (start, isNear) => {
  const times = Array.from({ length: 30 }, (_, i) => i / 10);
  const model = ([a, b, c]) => times.map((time) => a * Math.exp(-b * time) + c);
  const { coefficients = [], failure } = nonlinearFit(model, model([2500, 1.3, 0.04]), start);
  const isRight = worst([2500, 1.3, 0.04].map((wanted, i) => error(coefficients[i], wanted))) < 1e-6;
  expect(isRight || (!isNear && failure !== undefined)).toBe(true);
});

test.each([
  ["a * b * strengthRatio", /did not converge: the rows cannot tell b/],
  ["ln(a - 100) + b", /could not start/],
  ["100 + exp(a) + exp(b * period)", /did not converge/],
])("the model %s gives no coefficient, and says why", async (model, note) => {
  const { tables } = await run({ means, fitted: { ...C1, model } }, { bootstrap: { replicates: 0 } });
  expect(tables.fitted.rows).toMatchObject([{ a: null, b: null, note: expect.stringMatching(note) }]);
});

test.each([
  [{ start: { a: 1 } }, /there is no column b/],
  [{ start: { a: 1, b: 1, c: 1 } }, /start has c, which the model does not use/],
  [{ start: { a: 1, b: 1, period: 1 } }, /there is a column period already/],
  [{ start: undefined }, /needs start/],
  [{ terms: { a: 1 } }, /not both/],
])("a model with %j is refused", (changes, message) =>
  expect(run({ means, fitted: { ...C1, ...changes } })).rejects.toThrow(message),
);

test("fits that fail are counted in what is made of them, and a lost interval is explained", async () => {
  const { folder } = await run({ means });
  const {
    tables: { pga },
  } = await run({ pga: { summarize: "pga", percentiles: [50] } });
  const [{ mean }] = readCsv(join(folder, "tables/means.csv")).slice(-1);
  const { tables } = await run({
    each: { fit: "displacementRatio", model: `a * sqrt(pga - ${pga.rows[0].p50})`, start: { a: 1 }, by: ["record"] },
    all: { from: "each", summarize: "a" },
    means,
    edge: {
      from: "means",
      where: "period == 1 && strengthRatio == 4",
      fit: `mean - ${mean} + 0.001`,
      model: "exp(a)",
      start: { a: 0 },
    },
  });
  expect(tables.all.rows).toMatchObject([{ count: 4, note: expect.stringContaining("leaves out 4 fits of each") }]);
  expect(tables.edge.rows).toMatchObject([
    { a: expect.closeTo(Math.log(0.001), 4), aLow: null, note: expect.stringContaining("too many resamples") },
  ]);
});

describeShared("displacement ratios on 63 real records", () => {
  test("agree with the independent solver, and so do the fits of ASCE 41's C1", async () => {
    const wanted = reference("displacement_ratio_peer63.csv");
    const axis = (name) => [...new Set(wanted.map((row) => row[name]))];
    const fixed = { ...C1, model: "1 + (strengthRatio - 1) / (a * period ^ 2)", start: { a: 60 } };
    const { tables } = await run(
      { means, fixed, free: C1 },
      { records: [shared("records/peer-63")], parameters: { period: axis("T_s"), strengthRatio: axis("R") } },
    );
    const errors = wanted.map((each) => {
      const row = tables.means.rows.find(
        ({ period, strengthRatio }) => period === each.T_s && strengthRatio === each.R,
      );
      return [error(row.mean, each.mean), error(row.median, each.geometric_mean), error(row.dispersion, each.sd_of_ln)];
    });
    const [[{ a, aLow, aHigh }], [free]] = [tables.fixed.rows, tables.free.rows];
    expect(worst([...errors.flat(), error(a, 22.395), error(free.a, 18.647), error(free.b, 1.8751)])).toBeLessThan(
      0.01,
    );
    expect([aLow < a, a < aHigh]).toEqual([true, true]);
  });
});
