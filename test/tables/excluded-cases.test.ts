// Everything that is computed from a statistic accounts for the cases that it excluded.

import { expect, test } from "vitest";
import { tablesOf } from "../support/made-up-tables.ts";

/** Pier 1 stands, pier 2 collapses once, and pier 3 fails once. */
const outcome = ({ pier }, record) => {
  if (record === 0 && pier > 1) return { status: pier === 2 ? "collapsed" : "failed" };
  return { status: "ok", values: { achievedDuctility: 1 + record / 10, residualRatio: 0.1 + record / 100 } };
};
const reduce = (tables, more) =>
  tablesOf({
    records: 6,
    axes: { pier: [1, 2, 3] },
    outputs: ["achievedDuctility", "residualRatio"],
    outcome,
    tables,
    ...more,
  });
const each = { summarize: "achievedDuctility", by: ["pier"], percentiles: [50], distribution: "lognormal" };
const verdictsOf = (rows) => rows.map(({ verdict }) => verdict);

test.each([
  ["mean", ["OK", "NG", null]],
  ["median", ["OK", "NG", null]],
  ["mean + sd", ["OK", "NG", null]],
  ["meanHigh", ["OK", "NG", null]],
  ["max", ["OK", "NG", null]],
  ["twice", ["OK", "NG", null]],
  ["mean - sd", ["OK", null, null]],
  ["p50", ["OK", "OK", null]],
  ["count - 1", ["OK", "OK", "OK"]],
])("a verdict on %s is %j", async (value, wanted) => {
  const { t } = await reduce({ t: { ...each, columns: { twice: "2 * mean", verdict: `${value} > 6 ? "NG" : "OK"` } } });
  expect(verdictsOf(t)).toEqual(wanted);
  expect(t[1].twice).toBeCloseTo(2.6, 12);
});

test("a comparison is blank where a collapse leaves no value, in a summary and in a fit, and says so", async () => {
  const { residual, fit } = await reduce({
    residual: { summarize: "residualRatio", by: ["pier"], columns: { verdict: "mean < 1" } },
    fit: { fit: "achievedDuctility", terms: { a: 1 }, by: ["pier"], columns: { verdict: "a < 6" } },
  });
  for (const rows of [residual, fit]) {
    expect(verdictsOf(rows)).toEqual([true, null, null]);
    expect(rows.map(({ note }) => /a comparison counts the cases/.test(note))).toEqual([false, true, true]);
  }
});

test("later tables, look-ups, ratios, bins and each record's own table compare in the same way", async () => {
  const tables = await reduce({
    each,
    passing: { from: "each", summarize: "mean < 6" },
    failing: { from: "each", where: "mean > 6", summarize: "pier" },
    overall: { from: "each", summarize: "mean", columns: { verdict: "max < 6" } },
    open: { from: "each", where: "pier != 2", summarize: "mean", columns: { verdict: "max < 6" } },
    over: {
      where: "achievedDuctility > 6 && pier < 3",
      summarize: "achievedDuctility",
      columns: { verdict: "count == 0" },
    },
    bare: { ...each, columns: { verdict: "!max(0, mean - 6)" } },
    looked: { summarize: "pier", by: ["pier"], columns: { verdict: "each.mean < 6" } },
    ratios: { from: "each", ratio: "mean", baseline: { pier: 1 }, columns: { verdict: "bin(ratio, 2)" } },
    own: { summarize: "achievedDuctility", by: ["record"], where: "pier < 3", columns: { verdict: "mean < 6" } },
    records: { from: "own", summarize: "verdict" },
  });
  expect(tables.passing).toMatchObject([{ mean: 0.5, count: 2 }]);
  expect(tables.failing).toMatchObject([{ mean: 2, count: 1 }]);
  expect([tables.overall, tables.open, tables.over].flatMap(verdictsOf)).toEqual([false, null, false]);
  expect(verdictsOf(tables.bare)).toEqual([true, false, null]);
  expect(verdictsOf(tables.looked)).toEqual([true, false, null]);
  expect(verdictsOf(tables.ratios)).toEqual(["under 2", "2 and over", null]);
  expect(tables.records[0].mean).toBeCloseTo(5 / 6, 12);
});

test("a table that selects the survivors compares them alone", async () => {
  const { t } = await reduce({ t: { ...each, where: 'status == "ok"', columns: { verdict: "mean < 6" } } });
  expect(verdictsOf(t)).toEqual([true, true, true]);
});

test.each([
  ["achievedDuctility > limit", 6],
  ['status == "collapsed" || achievedDuctility > limit', 6],
  ["achievedDuctility > 1.25 || residualRatio > limit", 6],
  ['status == "collapsed" ? 1 : achievedDuctility > limit', 6],
  ["achievedDuctility < 1.25 && passes", 6],
  ["isBlank(limit) || achievedDuctility > limit", 12],
  ["achievedDuctility > (limit ? limit : 3)", 12],
  ["isBlank(limit) ? achievedDuctility > 2 : achievedDuctility > limit", 12],
])("with a blank limit, %s takes %d cases: whole rows, or none of them", async (formula, count) => {
  const step = { with: { limit: "pier == 1 ? 1.25 : null", passes: "achievedDuctility < limit" }, where: "pier < 3" };
  const { share, curve, chosen } = await reduce({
    share: { ...step, summarize: formula },
    curve: { ...step, fragility: formula, intensity: "1 + duration" },
    chosen: { ...step, where: `pier == 2 && (${formula})`, summarize: "pier" },
  });
  for (const [row] of [share, curve]) expect(row).toMatchObject({ count, excluded: 12 - count });
  expect(share[0].note ?? "").not.toMatch(/survivors|collapsed cases enter/);
  if (count === 6) expect(chosen[0].count).toBe(0);
});
