import { describe, expect, test } from "vitest";
import { Random } from "../../src/common/random.ts";
import { normalCdf, normalHazards } from "../../src/stats/normal.ts";
import { countOutcomes, mergeOutcomes } from "../../src/stats/outcome-counts.ts";
import { fitProbit } from "../../src/stats/probit.ts";
import { tablesOf } from "../support/made-up-tables.ts";
import { error, worst } from "../support/shared.ts";

const STEP = { fragility: "y > 0", intensity: "x" };
const fitOf = async (x, outcome, records = 8, step = {}, more = {}) =>
  (await tablesOf({ records, axes: { x }, tables: { t: { ...STEP, ...step } }, outcome, ...more })).t[0];
const normals = (seed, count) => {
  const random = new Random(seed);
  return Array.from({ length: count }, () => random.normal());
};

describe("published stripes", () => {
  // The intensity, the analyses and the exceedances. The first set is that of Baker's (2015) example spreadsheet.
  // The second is from another user's copy of that spreadsheet, which also stores the fit.
  const STRIPES = {
    baker: [0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 1].map((im, i) => [im, 40, [0, 0, 0, 4, 6, 13, 12, 16][i]]),
    second: [1, 49, 69, 87, 169].map((im, i) => [im, [5056, 17, 7, 2, 1][i], [0, 1, 6, 2, 1][i]]),
  };

  test.each([
    ["baker", 1.07612, 0.42924],
    ["second", 60.0279, 0.129553],
  ])("the set %s is fitted to 1e-4", async (set, median, dispersion) => {
    const trials = STRIPES[set].flatMap(([im, analyses, exceedances]) =>
      Array.from({ length: analyses }, (_, i) => ({ im, y: Number(i < exceedances) })),
    );
    const outcome = ({ x }) => ({ status: "ok", values: trials[x] });
    const row = await fitOf([...trials.keys()], outcome, 1, { intensity: "im" }, { outputs: ["y", "im"] });
    expect([row.count, worst([error(row.median, median), error(row.dispersion, dispersion)]) < 1e-4]).toEqual([
      trials.length,
      true,
    ]);
    expect(row.note ?? "").toMatch(set === "baker" ? /above every intensity/ : /^there is no interval/);
  });
});

test("two stripes are met exactly", async () => {
  // A quarter of the records at 1, and three quarters at 4.
  const row = await fitOf([1, 4], ({ x }, record) => Number(record < 2 + (x === 4 ? 4 : 0)));
  expect(row).toMatchObject({
    exceedances: 8,
    median: expect.closeTo(2, 10),
    dispersion: expect.closeTo(Math.LN2 / 0.6744897501960817, 10),
  });
});

test.each([
  ["no exceedance", () => 0, /no case exceeds the limit/],
  ["no survivor", () => 1, /every case exceeds/],
  ["a clean split", ({ x }) => Number(x > 2), /split cleanly at an intensity of 2 to 3,/],
  [
    "a split with one mixed stripe",
    ({ x }, record) => Number(x > 2 || (x === 2 && record < 3)),
    /split cleanly at an intensity of 2,/,
  ],
  ["a falling share", ({ x }, record) => Number(record > 2 * x), /does not rise/],
  ["a flat share", (_, record) => record % 2, /does not rise/],
])("%s leaves the row blank, with its reason", async (_, outcome, reason) => {
  expect(await fitOf([1, 2, 3], outcome)).toMatchObject({
    count: 24,
    median: null,
    medianLow: null,
    dispersion: null,
    note: expect.stringMatching(reason),
  });
});

test("a single intensity, an intensity of zero, and a numeric outcome each give a note and no fit", async () => {
  const mixed = (_, record) => record % 3;
  expect((await fitOf([2], mixed)).note).toMatch(/one intensity/);
  expect((await fitOf([0, 1, 2], mixed)).note).toMatch(/zero or less in 8 rows/);
  expect((await fitOf([1, 2], mixed, 8, { fragility: "y" })).note).toMatch(/true or false.* 4 rows/);
  await expect(fitOf([1, 2], mixed, 8, { by: ["x"] })).rejects.toThrow(/take it out of by/);
});

test("a collapse exceeds any ductility, and a failed case is counted as excluded", async () => {
  const outcome = ({ x }, record) =>
    record === 8
      ? { status: "failed" }
      : record < 2 + (x === 4 ? 4 : 0)
        ? { status: "collapsed" }
        : { status: "ok", values: { achievedDuctility: 1 } };
  const outputs = ["achievedDuctility"];
  const row = await fitOf([1, 4], outcome, 9, { fragility: "achievedDuctility > 4" }, { outputs });
  expect([row.count, row.excluded, row.median, /survivors/.test(row.note)]).toEqual([
    16,
    2,
    expect.closeTo(2, 10),
    false,
  ]);
  const blank = await fitOf([1, 4], ({ x }, record) => (record < (x === 4 ? 6 : 2) ? { status: "collapsed" } : 0));
  expect(blank).toMatchObject({
    count: 16,
    median: expect.closeTo(2, 10),
    note: expect.stringMatching(/^a collapse that leaves/),
  });
  await expect(fitOf([1, 4], outcome, 9, { fragility: "achievedDuctility" }, { outputs })).rejects.toThrow(
    /give a limit/,
  );
});

test("intervals resample whole earthquakes, and cover planted values", async () => {
  const x = Array.from({ length: 16 }, (_, i) => 0.5 * 1.2 ** i);
  const rows = [];
  for (let seed = 0; seed < 120; seed++) {
    const [shared, own] = [normals(seed, 15), normals(1000 + seed, 45)];
    const capacity = (record) => 2 * Math.exp(0.4 * Math.SQRT1_2 * (shared[Math.floor(record / 3)] + own[record]));
    rows.push(
      await fitOf(x, ({ x }, record) => Number(x > capacity(record)), 45, {}, { perCluster: 3, replicates: 100 }),
    );
  }
  const covered = (name, truth) =>
    rows.filter((row) => row[`${name}Low`] < truth && truth < row[`${name}High`]).length / rows.length;
  for (const share of [covered("median", 2), covered("dispersion", 0.4)])
    expect([share > 0.89, share < 1]).toEqual([true, true]);
  expect(rows[0].clusters).toBe(15);
});

test("very many intensities are rounded, in a way that no order of merging changes, and the row says so", async () => {
  const [levels, scatter] = [normals(1, 6000), normals(2, 6000)];
  const outcomes = levels.map((level, i) => Number(level > 0.3 * scatter[i]));
  const parts = [0, 1, 2].map((part) =>
    countOutcomes(
      ...[levels, outcomes].map((all) => all.slice(2000 * part, 2000 * part + [2000, 700, 900][part])),
      part,
    ),
  );
  expect(mergeOutcomes(mergeOutcomes(parts[0], parts[1]), parts[2])).toEqual(
    mergeOutcomes(parts[0], mergeOutcomes(parts[2], parts[1])),
  );

  const order = [...levels.keys()].sort((a, b) => levels[a] - levels[b]);
  const exact = fitProbit({
    x: order.map((i) => levels[i]),
    trials: order.map(() => 1),
    hits: order.map((i) => outcomes[i]),
  });
  const outcome = ({ x }) => ({ status: "ok", values: { y: outcomes[x], im: Math.exp(levels[x]) } });
  const row = await fitOf([...levels.keys()], outcome, 1, { intensity: "im" }, { outputs: ["y", "im"] });
  expect(worst([error(row.median, Math.exp(exact.centre)), error(row.dispersion, exact.spread)])).toBeLessThan(1e-3);
  expect(row.note).toMatch(/each is rounded, by up to 0.39%/);
});

test("the normal's hazards hold far into the tails", () => {
  const density = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  const errors = Array.from({ length: 601 }, (_, i) => (i - 300) / 10).map((z) =>
    error(normalHazards(z)[0], density(z) / normalCdf(z)),
  );
  expect(worst(errors)).toBeLessThan(1e-11);
  expect(normalHazards(1000)).toEqual([0, expect.closeTo(1000.001, 6)]);
});
