import { expect, test } from "vitest";
import { tablesOf } from "../support/made-up-tables.ts";

const outputs = ["achievedDuctility", "residualRatio"];
const outcomeOf = (value) =>
  typeof value === "string"
    ? { status: value }
    : { status: "ok", values: { achievedDuctility: value, residualRatio: value / 10 } };

/** A row of `grid` for each record, and a column for each x from 1. */
const reduce = (grid, tables) =>
  tablesOf({
    records: grid.length,
    axes: { x: grid[0].map((_, i) => i + 1) },
    outputs,
    tables,
    outcome: ({ x }, record) => outcomeOf(grid[record][x - 1]),
  });

const ofSurvivors = expect.stringMatching(/survivors/);

test("a collapse exceeds any ductility and ranks last, and a failure enters nothing", async () => {
  const result = await reduce([[1, 2, 3, 5, "collapsed", "failed"]], {
    exceeds: { summarize: "achievedDuctility > 4" },
    rate: { summarize: 'status == "collapsed"' },
    spread: { summarize: "achievedDuctility", percentiles: [50, 75, 84] },
    negated: { summarize: "-achievedDuctility", percentiles: [10, 25] },
    residual: { summarize: "residualRatio > 0.25" },
  });
  expect(result).toMatchObject({
    exceeds: [{ mean: expect.closeTo(0.4, 12), count: 5, excluded: 1, note: expect.not.stringMatching(/collapse/) }],
    rate: [{ mean: expect.closeTo(0.2, 12), count: 5, excluded: 1 }],
    spread: [{ mean: 2.75, count: 4, excluded: 2, min: 1, max: null, p50: 3, p75: 5, p84: null, note: ofSurvivors }],
    negated: [{ min: null, max: -1, p10: null, p25: -5 }],
    residual: [{ mean: 0.5, excluded: 2, note: ofSurvivors }],
  });
});

test("a record that collapsed as a whole is a collapse in the next table", async () => {
  const result = await reduce([[1], [2], [3], ["collapsed"]], {
    each: { summarize: "achievedDuctility", by: ["record"] },
    median: { from: "each", summarize: "mean", percentiles: [50] },
    share: { from: "each", summarize: "mean > 2.5" },
  });
  expect(result).toMatchObject({ median: [{ mean: 2, p50: 2.5, count: 3, excluded: 1 }], share: [{ mean: 0.5 }] });
});

test("a ratio to a collapse is blank, and a ratio or a look-up of survivors' means says so", async () => {
  const result = await reduce(
    [
      [2, 4, 6],
      ["collapsed", 8, 2],
    ],
    {
      ratios: { ratio: "achievedDuctility", baseline: { x: 1 } },
      direct: { from: "ratios", summarize: "ratio", where: "x > 1" },
      means: { summarize: "achievedDuctility", by: ["x"] },
      ofMeans: { from: "means", ratio: "mean", baseline: { x: 1 } },
      pooled: { from: "ofMeans", summarize: "ratio", where: "x > 1" },
      beside: { summarize: "x", by: ["x"], columns: { ductility: "means.mean" } },
    },
  );
  expect(result).toMatchObject({
    direct: [{ mean: 2.5, count: 2, excluded: 2, note: ofSurvivors }],
    ofMeans: [1, 3, 2].map((ratio) => ({ ratio, excluded: 1, note: ofSurvivors })),
    pooled: [{ mean: 2.5, excluded: 1, note: ofSurvivors }],
    beside: [{ excluded: 0, note: ofSurvivors }, { note: null }, { note: null }],
  });
});
