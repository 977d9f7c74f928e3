import { expect, test } from "vitest";
import { planStudy } from "../../src/api/plan-study.ts";
import { inspectCase } from "../../src/results/inspect/inspect.ts";
import { cli } from "../support/cli.ts";
import { fileOf, records, runOwn } from "../support/own-studies.ts";
import { fingerprint, scratch } from "../support/scratch.ts";

const period = { distribution: "lognormal", median: 0.8, dispersion: 0.2 };
const yieldCoefficient = { distribution: "uniform", min: 0.05, max: 0.25 };
const drawn = (more = {}, samples = {}) => ({
  samples: { count: 20, seed: 3, ...samples },
  parameters: { period, yieldCoefficient, ...more },
});
const column = ({ rows }, name, count = 20) => rows.slice(0, count).map((row) => row[name]);

test("rows, samples, axes and records multiply, and each case is solved with the values that its row shows", async () => {
  const { samples, parameters } = drawn({ damping: "= min(0.2, base / period)", postYieldRatio: [0, 0.1] });
  const run = await runOwn({ inventory: fileOf("id,base\na,0.02\nb,0.1"), samples, parameters });
  expect(run.cases).toBe(2 * 20 * 2 * 3);
  const strata = run.rows
    .slice(0, 40)
    .filter((row) => row.postYieldRatio === 0)
    .map((row) => Math.floor((row.yieldCoefficient - 0.05) / 0.01));
  expect(strata.sort((a, b) => a - b)).toEqual([...Array(20).keys()]);
  for (const row of run.rows) expect(row.damping).toBe(Math.min(0.2, row.base / row.period));
  for (const row of [run.rows[7], run.rows[62]]) {
    const { period, damping, postYieldRatio, yieldCoefficient } = row;
    const alone = await runOwn({ parameters: { period, damping, postYieldRatio, yieldCoefficient } });
    expect(alone.rows[0].peakDisplacement).toBe(row.peakDisplacement);
  }
  const { row } = await inspectCase(run.folder, { record: "r0.csv", set: ["id=b", "sample=12", "postYieldRatio=0"] });
  expect(row).toBe(63);
});

test("draws depend on the seed, and not on what else is drawn, nor on the shards", async () => {
  const first = await runOwn(drawn());
  const more = await runOwn(drawn({ damping: { distribution: "normal", mean: 0.05, sd: 0.02, min: 0 } }));
  expect(column(more, "period")).toEqual(column(first, "period"));
  expect(column(await runOwn(drawn({}, { seed: 4 })), "period")).not.toContain(first.rows[0].period);
  expect(fingerprint((await runOwn(drawn(), { shardSize: 7, jobs: 2 })).folder)).toEqual(fingerprint(first.folder));
  const reused = async (study) => (await runOwn(study, { reuse: first.folder })).work.reused;
  expect([await reused(drawn({ damping: [0.02, 0.05] })), await reused(drawn({}, { count: 21 }))]).toEqual([60, 0]);
});

test("a hundred million samples are planned without being listed", async () => {
  const { cases, axes } = await planStudy({ records, analysis: "constant-strength", ...drawn({}, { count: 1e8 }) });
  expect([cases, axes]).toEqual([3e8, [{ sample: 1e8 }]]);
});

test("a formula adds no cases, may choose the model, and goes with its axis in a ratio", async () => {
  const parameters = {
    mass: [1, 4],
    period: "= 0.1 * 3 * sqrt(mass)",
    model: '= mass > 2 ? "takeda" : "bilinear"',
    yieldCoefficient: 0.1,
  };
  const tables = {
    r: { ratio: "period", baseline: { mass: 1 } },
    m: { from: "r", summarize: "ratio", by: ["period"] },
  };
  const run = await runOwn({ parameters, tables });
  expect([run.cases, column(run, "period", 2), column(run, "unloadingExponent", 2)]).toEqual([
    6,
    [0.3, 0.6],
    [null, 0.4],
  ]);
  expect(run.tables.m.rows.map(({ mean }) => mean)).toEqual([1, 2]);
});

const normal = (mean, sd, more = "") => `{ distribution: normal, mean: ${mean}, sd: ${sd}${more} }`;

test.each([
  [
    'damping: "= postYieldRatio"\n  postYieldRatio: "= damping / 2"',
    /s.yaml:6: the formula of damping is circular \(damping reads postYieldRatio reads damping\); give/,
  ],
  ['damping: "= 0.04 / perod"', /s.yaml:6: .*reads perod.*did you mean period/],
  ['damping: "= 0.4 / period"', /s.yaml:6: damping 2 is a ratio.*period is 0.2/],
  ['damping: "= sqrt(period - 0.5)"', /s.yaml:6: damping has no value.*period is 0.2/],
  ["damping: 0.04/period", /s.yaml:6: .*a formula starts with =/],
  ['damping: "= 0.04 /"', /s.yaml:6: the formula .* cannot be read/],
  ['damping: [0.05, "= 0.04 / period"]', /s.yaml:6: .*cannot stand in a list/],
  [
    `damping: ${normal(0.05, 0.01)}`,
    /s.yaml:6: damping can be drawn as low as -0.00612, and its range starts at 0; truncate it with min/,
  ],
  [`damping: ${normal(0.05, 0.02, ", min: -1")}`, /move its min/],
  [
    "damping: { distribution: uniform, min: 2, max: 5 }",
    /s.yaml:6: damping can be drawn as high as 2, and its range ends at 1/,
  ],
  [
    `h: ${normal(5, 1.5)}\n  damping: "= h / 100"`,
    /s.yaml:7: damping -.*h can be drawn that far out: truncate it .*s.yaml:6/,
  ],
  [`stepsPerPeriod: ${normal(200, 1)}`, /does not take every number/],
  [
    "damping: { distribution: lognormal, mean: 0.05, sd: 0.01 }",
    /s.yaml:6: damping is lognormal, which needs median and dispersion/,
  ],
  ["damping: { distribution: weibull, min: 0 }", /s.yaml:6: distribution "weibull" is not known/],
  ["damping: { distribution: uniform, min: 0.1, max: 0.1 }", /min below its max/],
  [`dampng: ${normal(0.05, 0.001)}`, /did you mean damping/],
])("%s exits 2 before any work", async (line, message) => {
  const text = `analysis: constant-strength\nsamples: { count: 5 }\nparameters:\n  period: [0.2, 1]\n  yieldCoefficient: 0.2\n  ${line}\n`;
  const cwd = scratch({ "s.yaml": text });
  const { code, stderr } = await cli(["run", "s.yaml", "--records", records[0]], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("a distribution needs samples, and samples without one draw a warning", async () => {
  await expect(runOwn({ parameters: { period, yieldCoefficient } })).rejects.toThrow(/add samples/);
  const run = await runOwn({ samples: { count: 9 }, parameters: { period: 1, yieldCoefficient: 0.1 } });
  expect([run.cases, run.said]).toEqual([3, expect.stringMatching(/samples has no effect/)]);
});
