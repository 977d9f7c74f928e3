// Weights, random intercepts, envelopes and residuals. verification/ compares the numbers with R's.

import { describe, expect, test } from "vitest";
import { Random } from "../../src/common/random.ts";
import { tablesOf } from "../support/made-up-tables.ts";
import { ran } from "../support/studies.ts";

/** Twelve earthquakes of three records, each with cases at four values of x. */
function madeUp(seed = 1, { tau = 0.4, phi = 0.3, events = 12 } = {}) {
  const random = new Random(seed);
  const terms = Array.from({ length: events }, () => tau * random.normal());
  const records = Array.from({ length: 3 * events }, (_, i) => ({
    id: `r${i}`,
    hash: "",
    cluster: `e${Math.floor(i / 3)}`,
    properties: { event: `e${Math.floor(i / 3)}`, station: `s${i % 5}`, number: i },
  }));
  const noise = records.map(() => [1, 2, 3, 4].map(() => phi * random.normal()));
  const outcome = ({ x }, i) => 1 + 2 * x ** 0.7 + terms[Math.floor(i / 3)] + noise[i][x - 1];
  const rows = records.flatMap((_, i) =>
    [1, 2, 3, 4].map((x) => ({ x, y: outcome({ x }, i), event: Math.floor(i / 3) })),
  );
  return { study: { records, axes: { x: [1, 2, 3, 4] }, outcome }, rows };
}

const fitted = async (tables, more = {}) => tablesOf({ ...madeUp().study, tables, ...more });
const line = { fit: "y", terms: { a: 1, b: "x^0.7" } };
const curve = { fit: "y", model: "a + b * x^c", start: { a: 0, b: 1, c: 1 } };
const close = (row, names, digits = 6) =>
  Object.fromEntries(names.map((name) => [name, expect.closeTo(row[name], digits)]));

describe("a random intercept", () => {
  test("has the same values and intervals from the cases as from a table by earthquake", async () => {
    const each = { summarize: "y", by: ["event", "number", "x"] };
    const mixed = { ...line, random: "event" };
    const { direct, chained } = await fitted({ direct: mixed, each, chained: { ...mixed, from: "each", fit: "mean" } });
    const names = ["a", "b", "tau", "phi"].flatMap((name) => [name, `${name}Low`, `${name}High`]);
    expect(chained).toMatchObject([{ ...close(direct[0], names, 5), groups: 12, note: null }]);
  });

  test("gives a nonlinear model the intervals of the linear one that it equals", async () => {
    const model = { fit: "y", model: "a + b * x^0.7", start: { a: 0, b: 0 } };
    for (const more of [{}, { random: "event" }]) {
      const { one, other } = await fitted({ one: { ...line, ...more }, other: { ...model, ...more } });
      expect(other).toMatchObject([
        close(one[0], ["a", "aLow", "bHigh", "residualSd", "residualSdHigh", "aic", "r2"], 4),
      ]);
    }
  });

  test.each([
    [{ where: 'event == "e1"' }, { tau: null }, /needs several groups/],
    [{ where: "number < 9" }, { tau: expect.any(Number) }, /only 3 groups of event/],
    [{ where: "x == 1", random: "record", terms: { a: 1 } }, { tau: null }, /each value of record has one row/],
    [{ fit: "number + x", random: "record", terms: { a: 1, b: "x" } }, { phi: null }, /phi is zero/],
    [{ terms: { a: 1, b: "x", c: "2 * x" } }, { a: null }, /singular fit: the term c/],
    [{ random: "station" }, { groups: 5 }, /do not resample whole groups of station/],
    [{ weights: "x - 2" }, { a: null }, /weight is below zero in 36 rows/],
    [{ terms: { a: 1, b: 'event == "e3"' }, crossValidate: "event" }, { cvRmse: null }, /rows whose event is e3/],
    [{ random: "number < 3 ? null : event" }, { count: 132, excluded: 12, groups: 11 }, /^null$/],
  ])("with %j names the cause", async (changes, values, note) => {
    const [row] = (await fitted({ t: { ...line, random: "event", ...changes } })).t;
    expect(row).toMatchObject(values);
    expect(String(row.note)).toMatch(note);
  });

  test("of zero is a singular fit, whose interval still reaches above zero", async () => {
    const { t } = await tablesOf({ ...madeUp(2, { tau: 0 }).study, tables: { t: { ...line, random: "event" } } });
    expect(t).toMatchObject([{ tau: 0, tauLow: 0, note: expect.stringMatching(/singular fit: tau is zero/) }]);
    expect(t[0].tauHigh).toBeGreaterThan(0.01);
  });
});

test("a row of weight zero is no part of a fit", async () => {
  const { weighted, chosen } = await fitted({
    weighted: { ...line, weights: "x > 1" },
    chosen: { ...line, where: "x > 1" },
  });
  expect(weighted).toMatchObject([close(chosen[0], ["a", "bSe", "bLow", "aic", "residualSd", "r2"])]);
});

test("a model fitted to the cases in passes equals one fitted in memory, in each group", async () => {
  const more = { by: ["isEarly"], with: { isEarly: "number < 12" }, crossValidate: "event" };
  const each = { summarize: "y", by: ["event", "number", "x"] };
  const tables = await fitted(
    { direct: { ...curve, ...more }, each, chained: { ...curve, ...more, from: "each", fit: "mean" } },
    { replicates: 0 },
  );
  expect(tables.direct).toMatchObject(tables.chained.map((row) => close(row, ["a", "b", "c", "aic", "cvRmse"], 5)));
  expect(tables.direct.map(({ count }) => count)).toEqual([96, 48]);
});

test("a coefficient whose best value has no slope is named", async () => {
  const { t } = await fitted({
    t: { fit: "y - 2 * x^0.7 - 3 / x", model: "a + b * ln(sqrt(x^2 + h^2))", start: { a: 0, b: 1, h: 2 } },
  });
  expect(t[0].note).toMatch(/as h loses its effect/);
});

test("later steps read a fit's residuals, and a fit of those residuals' too", async () => {
  const { rows } = madeUp();
  const tables = await fitted({
    first: { ...curve, random: "event" },
    events: { from: "first-residuals", summarize: "residual", by: ["event"], where: "x > 0" },
    terms: { from: "first-residuals", summarize: "residual - withinResidual", by: ["event"] },
    second: { from: "first-residuals", fit: "withinResidual^2", terms: { variance: 1 } },
    last: { from: "second-residuals", summarize: "residual" },
    means: { summarize: "y", by: ["x"] },
    ofMeans: { from: "means", fit: "mean", terms: { a: 1, b: "x" } },
    misfit: { from: "ofMeans-residuals", summarize: "abs(residual)" },
  });
  const [{ a, b, c, tau, phi }] = tables.first;
  const mean = rows.slice(0, 12).reduce((total, { x, y }) => total + y - a - b * x ** c, 0) / 12;
  expect(tables.events[0]).toMatchObject({ event: "e0", mean: expect.closeTo(mean, 9) });
  expect(tables.terms[0].mean).toBeCloseTo((mean * tau ** 2) / (tau ** 2 + phi ** 2 / 12), 9);
  expect(tables.last).toMatchObject([{ mean: expect.closeTo(0, 12), count: 144 }]);
  expect(tables.misfit[0].meanHigh).toBeGreaterThan(tables.misfit[0].mean);
});

describe("an envelope", () => {
  /** The best of the lines through two rows. */
  function bestLine(points) {
    const lines = points.flatMap((p) =>
      points
        .filter((q) => q.x > p.x)
        .map((q) => ({ b: (q.y - p.y) / (q.x - p.x), p }))
        .map(({ b, p }) => ({ b, a: p.y - b * p.x })),
    );
    const excess = ({ a, b }) => points.reduce((total, { x, y }) => total + a + b * x - y, 0) / points.length;
    const above = lines.filter(({ a, b }) => points.every(({ x, y }) => a + b * x >= y - 1e-12));
    return above.map((each) => ({ ...each, meanExcess: excess(each) })).sort((p, q) => p.meanExcess - q.meanExcess)[0];
  }

  test.each([1, 2, 3])("is the best line through two rows, from either side: seed %i", async (seed) => {
    const { study, rows } = madeUp(seed);
    const straight = { fit: "y", terms: { a: 1, b: "x + number / 40" } };
    const { upper, lower } = await tablesOf({
      ...study,
      tables: { upper: { ...straight, envelope: "upper" }, lower: { ...straight, envelope: "lower" } },
    });
    const pointsOf = (sign) => rows.map(({ x, y }, i) => ({ x: x + Math.floor(i / 4) / 40, y: sign * y }));
    expect(upper).toMatchObject([{ ...close(bestLine(pointsOf(1)), ["a", "b", "meanExcess"], 9), aLow: null }]);
    expect(-lower[0].b).toBeCloseTo(bestLine(pointsOf(-1)).b, 9);
    expect(upper[0].note).toMatch(/^there is no interval, since a few extreme/);
  });

  test("by a model is below no row, and as near as a scan of its exponent finds", async () => {
    const { rows } = madeUp();
    const { t, excess } = await fitted({
      t: { ...curve, envelope: "upper" },
      excess: { from: "t-residuals", summarize: "residual" },
    });
    const tops = [1, 2, 3, 4].map((x) => ({ x, y: Math.max(...rows.filter((row) => row.x === x).map(({ y }) => y)) }));
    const gap = (tops.reduce((total, { y }) => total + 36 * y, 0) - rows.reduce((total, { y }) => total + y, 0)) / 144;
    const scan = Array.from(
      { length: 3000 },
      (_, i) => bestLine(tops.map(({ x, y }) => ({ x: x ** (0.001 * i + 0.001), y }))).meanExcess,
    );
    expect(t[0].meanExcess).toBeLessThanOrEqual(gap + Math.min(...scan) + 1e-9);
    expect(excess).toMatchObject([{ max: expect.closeTo(0, 7), mean: expect.closeTo(-t[0].meanExcess, 9) }]);
  });

  test("of means has intervals", async () => {
    const { t } = await fitted({
      means: { summarize: "y", by: ["x"] },
      t: { from: "means", fit: "mean + sd", terms: { a: 1, b: "x" }, envelope: "upper" },
    });
    expect(t[0].aHigh).toBeGreaterThan(t[0].a);
  });

  test.each([
    [{ terms: { b: "x - 1" } }, /no coefficients put every row on one side/],
    [{ terms: { a: 1, b: "x", c: "2 * x" } }, /singular fit: the term c/],
    [{ fit: "sqrt(x)", where: "x < 4", terms: { a: 1, b: "x" } }, /other coefficients may give/],
  ])("with %j has a note", async (changes, note) => {
    expect((await fitted({ t: { fit: "y", envelope: "upper", ...changes } })).t[0].note).toMatch(note);
  });
});

test("a study's own aic, and its own ends of an interval, keep their names", async () => {
  const { t, u } = await fitted({
    t: { ...line, columns: { aic: "2 * a", residualSdLow: 7, twice: "2 * b", twiceHigh: 9 } },
    u: { from: "t", with: { aicLow: 3 }, summarize: "aicLow" },
  });
  expect(t).toMatchObject([{ aic: 2 * t[0].a, aicLow: 2 * t[0].aLow, residualSdLow: 7, twiceHigh: 9 }]);
  expect(u[0].mean).toBe(3);
});

test("a trend in the groups' shrunk terms draws a warning, and a list of them does not", async () => {
  const [from, terms] = ["line-residuals", { a: 1, b: "magnitude" }];
  const { diagnostics } = await ran({
    records: [{ synthetic: "residual", count: 12 }],
    analysis: "elastic-spectrum",
    parameters: { period: [0.5, 1, 2] },
    tables: {
      line: { fit: "ln(psa)", terms: { a: 1, b: "period" }, random: "record" },
      list: { from, summarize: "betweenResidual", by: ["record"] },
      trend: { from, with: { term: "betweenResidual" }, fit: "term", terms },
      ofList: { from: "list", fit: "mean", terms: { a: 1 } },
      difference: { from, fit: "residual - withinResidual", terms },
      within: { from, fit: "withinResidual", terms },
      means: { from, with: { size: "bin(magnitude, 7)" }, summarize: "withinResidual", by: ["size"] },
      weighted: { from, fit: "withinResidual", terms, weights: "period" },
      scatter: { from, fit: "abs(withinResidual)", terms },
      ofPeriod: { from, fit: "withinResidual", terms: { a: 1, b: "period^2" } },
      whole: { from, fit: "residual", terms },
    },
  });
  expect(diagnostics.flatMap(({ text }) => /table (\w+): .*too small/.exec(text)?.[1] ?? [])).toEqual([
    "trend",
    "ofList",
    "difference",
    "within",
    "means",
    "weighted",
  ]);
});
