// The intervals of tables that are made from other tables: each is right, or blank with a note.

import { afterEach, expect, test, vi } from "vitest";
import { Random } from "../../src/common/random.ts";
import { studentT } from "../../src/stats/intervals.ts";
import * as nonlinear from "../../src/stats/levenberg-marquardt.ts";
import { reduceNotices } from "../../src/sweep/schedule/progress.ts";
import { tablesOf } from "../support/made-up-tables.ts";

afterEach(() => vi.restoreAllMocks());

/** One record to an earthquake, and the given number of earthquakes of each magnitude. */
const suiteOf = (sizes) =>
  sizes
    .flatMap((size, magnitude) => new Array(size).fill(magnitude))
    .map((magnitude, i) => ({ id: `r${i}`, hash: "", cluster: `${i}`, properties: { magnitude } }));

const CHAIN = { each: { summarize: "y", by: ["magnitude"] }, chained: { from: "each", summarize: "mean" } };

function chainOf(sizes, seed, tables = CHAIN, replicates = 100) {
  const [random, records] = [new Random(seed), suiteOf(sizes)];
  const values = records.map(() => random.normal());
  return tablesOf({ records, axes: { x: [1] }, tables, outcome: (_, record) => values[record], replicates });
}

test("the mean of earthquakes' means has Student's interval, and their slope too", async () => {
  const tables = { ...CHAIN, line: { from: "each", fit: "mean", terms: { a: 1, b: "magnitude" } } };
  const { chained, line } = await chainOf(new Array(16).fill(1), 1, tables, 2000);
  expect(chained[0].clusters).toBe(16);
  expect((chained[0].meanHigh - chained[0].mean) / ((studentT(15) * chained[0].sd) / 4)).toBeCloseTo(1, 1);
  expect((line[0].bHigh - line[0].b) / (studentT(14) * line[0].bSe)).toBeCloseTo(1, 0);
});

test.each([[[8, 8, 8]], [[5, 30]]])(
  "with %j earthquakes to a row, the interval covers about 95 in a hundred",
  async (sizes) => {
    let covered = 0;
    for (let seed = 0; seed < 200; seed++) {
      const [row] = (await chainOf(sizes, seed)).chained;
      covered += Number(row.meanLow < 0 && row.meanHigh > 0);
    }
    expect(covered).toBeGreaterThan(183);
    expect(covered).toBeLessThan(199);
  },
);

test.each([[[2, 1, 1, 1, 1, 1, 1]], [[12, ...new Array(24).fill(1)]], [[3, 3, 3, 3]]])(
  "with %j earthquakes to a row there is none, here or in a later table, and a note says why",
  async (sizes) => {
    const { chained, later } = await chainOf(sizes, 1, { ...CHAIN, later: { from: "chained", summarize: "mean" } });
    for (const [row] of [chained, later])
      expect(row).toMatchObject({ meanLow: null, meanHigh: null, note: expect.stringMatching(/too few earthquakes/) });
  },
);

test("an interval stays with its own row, where a resample's where drops another", async () => {
  const { kept, each } = await tablesOf({
    records: 20,
    axes: { x: [1, 2, 3] },
    outcome: ({ x }, record) => [record / 19, 10 + record / 100, 100 + record][x - 1],
    tables: {
      each: { summarize: "y", by: ["x"] },
      kept: {
        from: "each",
        where: "x == 2 || (x == 1) == (mean > 0.49) || mean > 109.6",
        summarize: "mean",
        by: ["x"],
      },
    },
  });
  expect(kept.find(({ x }) => x === 2).meanHigh).toBeCloseTo(each[1].meanHigh, 12);
});

test("a share that every resample repeats has no interval, and not one of no width", async () => {
  const { t } = await tablesOf({
    records: 2,
    axes: { x: [1, 2] },
    outcome: ({ x }) => x,
    tables: { t: { summarize: "y > 1" } },
  });
  expect(t).toMatchObject([{ mean: 0.5, meanLow: null, sdLow: null, note: expect.stringMatching(/same value/) }]);
});

test("a fit that has failed is not resampled, and its neighbour keeps its interval", async () => {
  const fits = vi.spyOn(nonlinear, "nextInSearch");
  const { t } = await tablesOf({
    records: 8,
    axes: { sign: [-1, 1], x: [1, 2, 3] },
    outcome: ({ sign, x }, record) => sign * x * (1 + record / 10),
    replicates: 100,
    tables: {
      each: { summarize: "y", by: ["sign", "x"] },
      t: { from: "each", fit: "mean", model: "x / sqrt(c)", start: { c: 1 }, by: ["sign"] },
    },
  });
  expect(t).toMatchObject([
    { c: null, note: expect.stringMatching(/c grows without end/) },
    { cLow: expect.any(Number) },
  ]);
  expect(fits.mock.results.filter(({ value }) => value.failure).length).toBeLessThan(6);
  expect(fits.mock.results.filter(({ value }) => value === "converged").length).toBeGreaterThan(100);
});

test("long work reports its progress, and short work does not", () => {
  const [now, notices] = [vi.spyOn(performance, "now"), []];
  const tell = reduceNotices((text) => notices.push(text)).onResampling;
  for (let second = 0; second < 12; second++) {
    now.mockReturnValue(1000 * second);
    tell(second / 20);
  }
  expect(notices).toEqual(["Resampling for the intervals: 25% done.", "Resampling for the intervals: 50% done."]);
});
