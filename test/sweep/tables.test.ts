import { expect, test } from "vitest";
import { Random } from "../../src/common/random.ts";
import { intervalFactor } from "../../src/stats/bootstrap.ts";
import { digestOf, mergeDigests, percentile } from "../../src/stats/quantiles.ts";
import { tablesOf } from "../support/made-up-tables.ts";

const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 9)]));

test("a summary counts jumps, excludes failures, and gives Excel's percentiles", async () => {
  const special = { 5: { status: "failed" }, 4: { status: "jump", values: { y: 10 } } };
  const { t } = await tablesOf({
    records: 6,
    axes: { x: [1] },
    tables: { t: { summarize: "y", percentiles: [50, 90] } },
    outcome: (_, record) => special[record] ?? record + 1,
  });
  expect(t).toMatchObject([
    near({ count: 5, excluded: 1, jumps: 1, mean: 4, sd: Math.sqrt(12.5), min: 1, max: 10, p50: 3, p90: 7.6 }),
  ]);
});

test("steps chain: a ratio to a baseline, bins of a record's property, and a look-up", async () => {
  const tables = {
    overall: { summarize: "y" },
    relative: { ratio: "y", baseline: { x: 2 } },
    t: {
      from: "relative",
      with: { span: "bin(duration, 5, 10)" },
      where: "x != 2",
      summarize: "ratio",
      by: ["span"],
      columns: { share: "mean / overall.max" },
    },
  };
  const { t } = await tablesOf({ records: 4, axes: { x: [2, 6] }, tables, outcome: ({ x }, record) => x + record });
  expect(t).toMatchObject([
    { span: "under 5", mean: 3, share: 1 / 3, sd: null, meanLow: null, note: "a group of one has no sd" },
    { span: "5 to 10", ...near({ mean: 7 / 3 }) },
    { span: "10 and over", ...near({ mean: 1.9 }) },
  ]);
});

test("a fit gives the textbook's standard errors, R² and residuals", async () => {
  const tables = {
    means: { summarize: "y", by: ["x"] },
    t: { from: "means", fit: "mean", terms: { slope: "x", intercept: 1 }, residuals: true },
  };
  const result = await tablesOf({
    records: 1,
    axes: { x: [1, 2, 3, 4, 5] },
    tables,
    outcome: ({ x }) => [2, 4, 5, 4, 5][x - 1],
  });
  expect(result.t).toMatchObject([
    near({ slope: 0.6, intercept: 2.2, slopeSe: Math.sqrt(0.08), interceptSe: Math.sqrt(0.88), r2: 0.6 }),
  ]);
  expect(result["t-residuals"]).toMatchObject([-0.8, 0.6, 1, -0.6, -0.2].map((residual) => near({ residual })));
});

test("a fit keeps its digits when its terms are nearly alike, and each record has only one value of them", async () => {
  const { curve } = await tablesOf({
    records: 9,
    axes: { copy: [1, 2, 3] },
    tables: { curve: { fit: "y", terms: { a: "(duration + 10000) ^ 2", b: "duration + 10000", c: 1 } } },
    outcome: (_, record) => 3 * (5 * record + 10_000) * (5 * record + 10_000) - 70_000 * (5 * record + 10_000) + 4e8,
  });
  expect([curve[0].a / 3, curve[0].b / -70_000, curve[0].c / 4e8]).toEqual(new Array(3).fill(expect.closeTo(1, 8)));
});

test.each([2, 6, 7, 40])("the bootstrap of %i records gives the standard error of their mean", async (records) => {
  const { all } = await tablesOf({
    records,
    axes: { copy: [1, 2] },
    tables: { all: { summarize: "y" } },
    outcome: (_, record) => record,
    replicates: 20_001,
  });
  const exact = Math.sqrt((records * records - 1) / 12 / records);
  expect((all[0].meanHigh - all[0].mean) / intervalFactor(records) / exact).toBeCloseTo(1, 1.5);
});

test("a singular fit and a group that is too small name their cause, and leave blanks", async () => {
  const tables = {
    twice: { fit: "y", terms: { a: "x", b: "2 * x" } },
    few: { fit: "y", terms: { a: "x", b: 1 }, by: ["x"] },
  };
  const { twice, few } = await tablesOf({ records: 1, axes: { x: [1, 2, 3] }, tables, outcome: ({ x }) => x });
  expect(twice).toMatchObject([
    { a: null, b: null, note: expect.stringMatching(/singular fit: the term b \(2 \* x\)/) },
  ]);
  expect(few[0]).toMatchObject({ a: null, note: "1 usable row cannot give 2 coefficients" });
});

test("fits recover planted coefficients, and their intervals cover them about 95% of the time", async () => {
  const terms = { c1: "h", c2: "ln(T)", c3: 1 };
  const planted = { c1: 1.5, c2: -0.03, c3: 0.18 };
  const tables = {
    alpha: { summarize: "y", by: ["h", "T"] },
    chained: { from: "alpha", fit: "mean", terms },
    direct: { fit: "y", terms },
  };
  const axes = { h: [0.01, 0.1, 0.2], T: [0.2, 1, 2] };
  const value = ({ h, T }, [a, b, c] = [0, 0, 0]) =>
    (planted.c1 + a) * h + (planted.c2 + b) * Math.log(T) + planted.c3 + c;
  const exact = await tablesOf({ records: 3, axes, tables, outcome: (parameters) => value(parameters) });
  expect([exact.chained, exact.direct]).toMatchObject([[near(planted)], [near(planted)]]);

  // Twelve earthquakes, whose three records each share most of their scatter.
  const covered = { chained: 0, direct: 0 };
  const rounds = 300;
  for (let seed = 0; seed < rounds; seed++) {
    const random = new Random(seed);
    const events = Array.from({ length: 12 }, () => [0.2, 0.02, 0.05].map((sd) => sd * random.normal()));
    const outcome = (parameters, record) => value(parameters, events[Math.floor(record / 3)]) + 0.01 * random.normal();
    const result = await tablesOf({ records: 36, perCluster: 3, axes, tables, outcome, seed, replicates: 100 });
    for (const name of Object.keys(covered)) {
      const [row] = result[name];
      covered[name] +=
        Object.entries(planted).filter(([key, truth]) => row[`${key}Low`] <= truth && truth <= row[`${key}High`])
          .length /
        3 /
        rounds;
    }
  }
  for (const share of Object.values(covered)) expect(Math.abs(share - 0.95)).toBeLessThan(0.02);
});

test("no interval is built on a statistic that is not resampled", async () => {
  const tables = { first: { summarize: "y", by: ["x"] }, t: { from: "first", summarize: "max" } };
  const { t } = await tablesOf({ records: 9, axes: { x: [1, 2] }, tables, outcome: ({ x }, record) => x * record });
  expect(t).toMatchObject([{ mean: 12, meanLow: null, meanHigh: null }]);
});

test("the interval's factor holds Student's t", () => {
  for (const [degrees, t] of [
    [1, 12.706],
    [2, 4.303],
    [11, 2.201],
    [120, 1.98],
  ]) {
    expect(intervalFactor(degrees + 1) / Math.sqrt((degrees + 1) / degrees)).toBeCloseTo(t, 3);
  }
});

test("percentiles of more values than are kept stay within half a percent in rank", () => {
  const random = new Random(4);
  let level = Array.from({ length: 256 }, () =>
    digestOf(
      Array.from({ length: 1000 }, () => random.uniform()),
      500,
    ),
  );
  while (level.length > 1) level = level.flatMap((digest, i) => (i % 2 ? mergeDigests(level[i - 1], digest, 500) : []));
  expect(level[0].values.length).toBeLessThanOrEqual(500);
  for (const percent of [5, 50, 84])
    expect(Math.abs(percentile(level[0], percent) - percent / 100)).toBeLessThan(0.005);
});
