import { expect, test } from "vitest";
import { Random } from "../../src/common/random.ts";
import { planStudy } from "../../src/index.ts";
import { digestOf, mergeDigests, percentile } from "../../src/stats/quantiles.ts";
import { near, tablesOf } from "../support/made-up-tables.ts";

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
    {
      span: "under 5",
      mean: 3,
      share: 1 / 3,
      sd: null,
      meanLow: null,
      note: expect.stringMatching(/^a group of one has no sd; there is no interval/),
    },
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

test("a look-up in a table that is grouped by record is refused, with the reason", async () => {
  const tables = {
    all: { summarize: "sd" },
    t: { summarize: "sd", by: ["record"], columns: { share: "mean / all.mean" } },
  };
  const study = {
    records: { synthetic: "crustal", count: 2 },
    analysis: "elastic-spectrum",
    parameters: { period: 1 },
  };
  await expect(planStudy({ ...study, tables })).rejects.toThrow(
    /only the columns of a table that pools records can look up/,
  );
});
