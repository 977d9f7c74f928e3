import { expect, test } from "vitest";
import { sobolCoordinate } from "../../src/stats/sobol.ts";
import { fingerprint, recordFolder } from "../support/scratch.ts";
import { ran } from "../support/studies.ts";

const unit = { distribution: "uniform", min: 0, max: 1 };
const base = { analysis: "elastic-spectrum", parameters: { period: 1, u: unit, v: unit, w: unit } };
const [one, six] = [1, 6].map((count) => ({ path: recordFolder(count, 0, 50) }));
const sobol = { count: 256, method: "sobol" };
const study = (tables, more = {}) => ({
  ...base,
  records: one,
  samples: sobol,
  tables: { ...tables, all: { summarize: "u + v + w" } },
  ...more,
});
const about = (value) => expect.closeTo(value, 1.4);

test("the first 2ᵐ points fill every stratum of each coordinate, and the first two together", () => {
  for (const dimension of [0, 1, 7, 40, 79]) {
    const shareAt = sobolCoordinate(dimension, "a");
    expect(new Set(Array.from({ length: 512 }, (_, i) => Math.floor(512 * shareAt(i)))).size).toBe(512);
  }
  const [x, y] = [0, 1].map((dimension) => sobolCoordinate(dimension, `${dimension}`));
  expect(new Set(Array.from({ length: 256 }, (_, i) => `${Math.floor(16 * x(i))} ${Math.floor(16 * y(i))}`)).size).toBe(
    256,
  );
});

test("each drawn parameter has a row, with an interval, and the cases are count times (parameters + 2)", async () => {
  const { tables, cases } = await ran(
    study({ t: { sensitivity: "u + 2 * v", columns: { joint: "total - firstOrder" } } }),
  );
  expect(cases).toBe(256 * 5);
  expect(tables.t.rows).toMatchObject([
    {
      parameter: "u",
      firstOrder: about(0.2),
      total: about(0.2),
      count: 256,
      note: null,
      jointHigh: expect.any(Number),
    },
    { parameter: "v", firstOrder: about(0.8), total: about(0.8) },
    { parameter: "w", firstOrder: about(0), total: 0, totalHigh: 0 },
  ]);
  for (const row of tables.t.rows.slice(0, 2)) expect(row.totalHigh - row.totalLow).toBeGreaterThan(0.005);
});

test("the record and other axes are held, however the cases are cut, and a pooled table may be read", async () => {
  const value = "100 * pga + 50 * period + u + period * v";
  const tables = {
    pooled: { sensitivity: value },
    each: { sensitivity: value, by: ["period"] },
    means: { summarize: value, by: ["sample", "period"] },
    ofMeans: { from: "means", sensitivity: "mean", by: ["period"] },
  };
  const parameters = { ...base.parameters, period: [1, 2] };
  const whole = study(tables, {
    records: six,
    parameters,
    samples: { ...sobol, count: 128 },
    bootstrap: { replicates: 100 },
  });
  const [first, second] = [await ran(whole), await ran(whole, { shardSize: 777 })];
  const firsts = (name) => first.tables[name].rows.filter((row) => row.parameter === "u");
  expect(firsts("pooled")).toMatchObject([{ firstOrder: about(2 / 7), clusters: 6 }]);
  for (const name of ["each", "ofMeans"])
    expect(firsts(name)).toMatchObject(
      [0.5, 0.2].map((share) => ({ total: about(share), totalLow: expect.any(Number) })),
    );
  expect(fingerprint(second.folder)).toEqual(fingerprint(first.folder));
});

test("a sample's cases stay together where a record has many leaves", async () => {
  const parameters = { ...base.parameters, period: { from: 1, to: 2, count: 67 } };
  const { tables } = await ran(
    study({ t: { sensitivity: "u + 2 * v + period" } }, { parameters, samples: { ...sobol, count: 128 } }),
    { tablesOnly: true },
  );
  expect(tables.t.rows[1]).toMatchObject({ total: about(0.8), count: 128 * 67, excluded: 0 });
});

test.each([
  [{ sensitivity: "u > 0.9 ? null : v" }, /samples are left out if a case of theirs has no value/],
  [{ sensitivity: "v", where: "u < 0.9" }, /samples are left out if a case of theirs has no value/],
  [{ sensitivity: "pga / 3" }, /do not change the value/],
])("%j has a note", async (t, note) => {
  expect((await ran(study({ t }))).tables.t.rows[0].note).toMatch(note);
});

const ranks = (values) => {
  const sorted = new Map(
    values.toSorted((a, b) => a - b).map((value, rank) => [value, rank / (values.length - 1) - 0.5]),
  );
  return values.map((value) => sorted.get(value));
};

test("correlated samples have their rank correlations, and keep their distributions", async () => {
  const parameters = {
    ...base.parameters,
    v: { distribution: "lognormal", median: 2, dispersion: 0.5 },
    x: unit,
    y: unit,
  };
  const correlation = [
    ["u", "v", 0.7],
    ["w", "v", -0.4],
    ["x", "y", -1],
  ];
  const tables = { v: { summarize: "v + 0 * (x + y)", distribution: "lognormal" } };
  const { csv, tables: made } = await ran(study(tables, { parameters, samples: { count: 4000, correlation } }));
  const rows = csv();
  const spearman = (a, b) => {
    const [first, second] = [a, b].map((name) => ranks(rows.map((row) => row[name])));
    return (12 * first.reduce((total, each, i) => total + each * second[i], 0)) / rows.length;
  };
  for (const [a, b, rank] of [...correlation, ["u", "w", 0]])
    expect(Math.abs(spearman(a, b) - rank)).toBeLessThan(0.035);
  expect(made.v.rows).toMatchObject([{ median: about(2), dispersion: about(0.5) }]);
});

const t = { sensitivity: "u" };
const correlated = (...correlation) => ({ count: 64, correlation });

test.each([
  [{ t }, { count: 64 }, /sensitivity needs .* method: sobol/],
  [{ t }, correlated(["u", "v", 0.5]), /the samples are correlated/],
  [{ t }, { ...correlated(["u", "v", 0.5]), method: "sobol" }, /these are correlated/],
  [{ t }, { ...sobol, count: 10 }, /a count of 64 samples or more/],
  [{ t: { ...t, by: ["v"] } }, sobol, /v changes from sample to sample/],
  [{}, correlated(["u", "v", 0.9], ["v", "w", 0.9]), /no samples can have these correlations among u, v, w/],
  [{}, correlated(["u", "v", 1], ["v", "w", 0.5]), /no samples can have/],
  [{}, correlated(["u", "period", 0.9]), /period, which is not a distribution/],
  [{}, correlated(["u", "v", 0.1], ["v", "u", 0.2]), /v and u twice/],
  [{}, correlated(["u", "v", 70]), /correlation/],
])("%j with %j is refused", (tables, samples, error) => expect(ran(study(tables, { samples }))).rejects.toThrow(error));
