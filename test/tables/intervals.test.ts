import { expect, test } from "vitest";
import { Random } from "../../src/common/random.ts";
import { studentT } from "../../src/stats/intervals.ts";
import { inputsOf } from "../../src/study/inputs.ts";
import { near, tablesOf } from "../support/made-up-tables.ts";

test.each([2, 6, 7, 40])("the bootstrap of %i records gives the standard error of their mean", async (records) => {
  const { all } = await tablesOf({
    records,
    axes: { copy: [1, 2] },
    tables: { all: { summarize: "y" } },
    outcome: (_, record) => record,
    replicates: 20_001,
  });
  const exact = Math.sqrt((records * records - 1) / 12 / records);
  expect(
    (all[0].meanHigh - all[0].mean) / (studentT(records - 1) * Math.sqrt(records / (records - 1))) / exact,
  ).toBeCloseTo(1, 1.5);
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
    expect(studentT(degrees)).toBeCloseTo(t, 3);
  }
});

/** Records as a folder would give them. */
const recordsNamed = (names, facts = {}) =>
  names.map((id) => ({ id, origin: `waves/${id.replace(/[#~].*/, "")}`, hash: "", ...facts }));

test.each([
  [6, 0.9],
  [12, 0.5],
  [30, 0.9],
])(
  "on %i made-up stations whose components correlate by %f, intervals cover 93 to 97 in a hundred",
  async (stations, correlation) => {
    const names = Array.from({ length: 2 * stations }, (_, i) => `s${i >> 1}.csv#${i % 2 ? "EW" : "NS"}`);
    const { inputs } = inputsOf(recordsNamed(names), "earthquakes");
    const tables = { plain: { summarize: "y", by: ["x"] }, share: { summarize: "y > 0.5244", by: ["x"] } };
    // Each x is a suite of its own, drawn afresh.
    const x = Array.from({ length: 4000 }, (_, i) => i);
    const random = new Random(stations);
    const common = Array.from({ length: stations }, () => x.map(() => random.normal()));
    const outcome = ({ x }, record) =>
      Math.sqrt(correlation) * common[record >> 1][x] + Math.sqrt(1 - correlation) * random.normal();
    const { plain, share } = await tablesOf({ records: inputs, axes: { x }, tables, outcome, replicates: 1000 });
    const coverage = (rows, name, truth) =>
      rows.filter((row) => row[`${name}Low`] <= truth && truth <= row[`${name}High`]).length / rows.length;
    const shares = [coverage(plain, "mean", 0), coverage(plain, "sd", 1), coverage(share, "mean", 0.3)];
    for (const covered of shares) expect(covered).toBeGreaterThanOrEqual(0.93);
    // Six stations give a share so few values that its interval is wider than it need be.
    for (const covered of stations > 6 ? shares : shares.slice(0, 2)) expect(covered).toBeLessThanOrEqual(0.97);
  },
);

test.each([
  [["a.csv#NS", "a.csv#EW", "a.csv#UD", "b.csv#NS"], 2],
  [["a.csv#first", "a.csv#second"], 1],
  [["all.csv#w1", "all.csv#w2", "all.csv#w3"], 3],
  [["all.csv#a_X", "all.csv#a_Y", "all.csv#b_X", "all.csv#b_Y"], 2],
  [["kobe_NS.txt", "kobe_EW.txt", "kobe2_NS.txt"], 2],
  [["s1ns.dat", "s1ew.dat", "s2.NS", "s2.EW", "s3-H1.txt", "s3-H2.txt"], 3],
  [["ELC180.txt", "ELC270.txt", "TAF021.txt", "TAF111.txt"], 2],
  [["e.csv", "n.csv", "NS/a.csv", "EW/a.csv"], 3],
  [["wave000.txt", "wave090.txt", "wave091.txt"], 3],
  [["a.csv~0123abcd", "a.csv~4567abcd", "b.csv"], 2],
])("%j are %i recordings", (names, count) => {
  expect(new Set(inputsOf(recordsNamed(names), "records").inputs.map((input) => input.cluster)).size).toBe(count);
});

test("the note on what is resampled is true of few earthquakes", () => {
  const noteOf = (events) =>
    inputsOf(
      events.flatMap((event, i) => recordsNamed([`${i}a`, `${i}b`], { event, station: `S${i}` })),
      "earthquakes",
    ).resampling[0];
  expect(noteOf(["a", "b", "c"])).toBe("Intervals resample 3 earthquakes.");
  expect(noteOf(["a", "a", "b"])).toMatch(/3 recordings.*\(6 records\).* only 2 earthquakes/);
});

test("copies in several suites count once, and small suites do not narrow an interval", async () => {
  const widthOf = async (records, outcome) => {
    const inputs = records.map(([suite, cluster], i) => ({ id: `r${i}`, hash: "", suite, cluster, properties: {} }));
    const { t } = await tablesOf({
      records: inputs,
      axes: { x: [1] },
      tables: { t: { summarize: "y" } },
      outcome,
      replicates: 20_000,
    });
    return t[0].meanHigh - t[0].mean;
  };
  const twelve = Array.from({ length: 12 }, (_, i) => i);
  const copies = await widthOf(
    twelve.map((i) => [`s${i >> 2}`, `${i % 4}`]),
    (_, record) => record % 4,
  );
  expect(copies / (3.182 * Math.sqrt(5 / 3 / 4))).toBeCloseTo(1, 1.5);
  // Six suites of two, each with a variance of a half.
  const small = await widthOf(
    twelve.map((i) => [`s${i >> 1}`, `${i}`]),
    (_, record) => record % 2,
  );
  expect(small / (2.447 * Math.sqrt(0.5 / 12))).toBeCloseTo(1, 1.5);
});

test("an interval keeps to its quantity's range, and a share of none has one", async () => {
  const tables = {
    size: { summarize: "peakDisplacement" },
    signed: { summarize: "residualDisplacement" },
    each: { summarize: "abs(residualDisplacement) / 2", by: ["record"] },
    chained: { from: "each", summarize: "mean" },
    percent: { summarize: "100 * (peakDisplacement > 0.15)" },
    never: { summarize: "peakDisplacement > 9" },
  };
  const outcome = (_, i) => ({
    status: "ok",
    values: { peakDisplacement: [0.1, 0.2, 3][i], residualDisplacement: [0.1, 0.2, 3][i] },
  });
  const result = await tablesOf({
    records: 3,
    axes: { x: [1] },
    outputs: ["peakDisplacement", "residualDisplacement"],
    tables,
    outcome,
  });
  const [size, signed, chained, percent, never] = ["size", "signed", "chained", "percent", "never"].map(
    (name) => result[name][0],
  );
  expect([size.meanLow, chained.meanLow, size.sdLow > 0, signed.meanLow < -2]).toEqual([0, 0, true, true]);
  expect([percent.meanLow > 0, percent.meanHigh < 100]).toEqual([true, true]);
  expect(never).toMatchObject(near({ mean: 0, meanLow: 0, meanHigh: 3.841458820694 / 6.841458820694 }));
});
