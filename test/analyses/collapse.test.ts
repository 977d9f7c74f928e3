// Studies of intensity and collapse, as a user runs them.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { elasticSpectrum } from "../../src/analyses/oscillator/elastic-spectrum.ts";
import { limitIntensity } from "../../src/analyses/oscillator/limit-intensity.ts";
import { runStudy } from "../../src/api/runs.ts";
import { designResidual, readRun } from "../../src/index.ts";
import { inspectCase } from "../../src/results/inspect/inspect.ts";
import { cli } from "../support/cli.ts";
import { NEEDED, solve } from "../support/oscillators.ts";
import { fileOf, records, runOwn } from "../support/own-studies.ts";
import { noise, recordFolder, scratch } from "../support/scratch.ts";
import { error, readCsv } from "../support/shared.ts";

const PIER = { period: 0.5, yieldCoefficient: 0.2 };
const IMK = { ...PIER, model: "imk", ...NEEDED.imk };
const motion = noise(2);
const one = (analysis, parameters) => solve(analysis, [parameters], motion)[0];

test("each measure scales the record by its own value", () => {
  const psaAt = (period) => one(elasticSpectrum, { period }).values.psa;
  const logs = Array.from({ length: 10 }, (_, i) => Math.log(psaAt(0.5 * (0.2 + (1.3 * i) / 9))));
  let velocity = 0;
  const velocities = motion.acceleration.map(
    (value, i, all) => (velocity += i && ((value + all[i - 1]) * motion.dt) / 2),
  );
  const own = {
    scale: 1,
    pga: Math.max(...motion.acceleration.map(Math.abs)),
    pgv: Math.max(...velocities.map(Math.abs)),
    psa: psaAt(0.5),
    averagePsa: Math.exp(logs.reduce((a, b) => a + b) / 10),
  };
  for (const [intensityMeasure, value] of Object.entries(own)) {
    const { values } = one(constantStrength, { ...PIER, damping: 0.2, intensityMeasure, intensity: 3 });
    expect(error(values.scaleFactor, 3 / value), intensityMeasure).toBeLessThan(1e-9);
  }
});

test.each([
  IMK,
  { ...PIER, stabilityCoefficient: 0.1 },
  { ...PIER, model: "bouc-wen", sharpness: 2, stabilityCoefficient: 0.1, dampingModel: "tangent" },
])("a limit intensity brings the limit, and no lower one does: %#", (pier) => {
  const given = { ...pier, intensityMeasure: "pgv" };
  const ductilitiesAt = (intensities) =>
    solve(
      constantStrength,
      intensities.map((intensity) => ({ ...given, intensity })),
      motion,
    ).map(({ values }) => values.achievedDuctility ?? Infinity);
  for (const ductility of [3, undefined]) {
    const { status, values } = one(limitIntensity, { ...given, ductility });
    const [at, ...below] = ductilitiesAt(Array.from({ length: 60 }, (_, i) => values.intensity * 0.99 ** i));
    expect([status, at >= 0.999 * (ductility ?? Infinity), Math.max(...below) < (ductility ?? Infinity)]).toEqual([
      "ok",
      true,
      true,
    ]);
  }
});

test("a limit beyond collapse is that of collapse, and says so", () => {
  const [beyond, collapse] = [500, undefined].map((ductility) => one(limitIntensity, { ...IMK, ductility }));
  expect([beyond.values, beyond.reason]).toEqual([collapse.values, expect.stringMatching(/collapses before/)]);
});

test.each([
  [{}, []],
  [{ dampingModel: "tangent" }, []],
  [{ stabilityCoefficient: 0.02 }, ["residualRatio", "equivalentDamping"]],
  [IMK, ["residualRatio", "equivalentDamping"]],
  [{ ...IMK, energyCapacity: undefined }, ["equivalentDamping"]],
  [{ model: "flag", ...NEEDED.flag }, ["residualRatio"]],
  [{ model: "bouc-wen", ...NEEDED["bouc-wen"] }, ["residualRatio", "equivalentDamping"]],
])("outputs that a rule makes meaningless are blank: %#", (given, blank) => {
  const { values } = one(constantStrength, { ...PIER, postYieldRatio: 0.1, ...given });
  expect([values.achievedDuctility > 1.5, Object.keys(values).filter((name) => values[name] === undefined)]).toEqual([
    true,
    blank,
  ]);
  if (given.model === "flag") expect(values.residualDisplacement).toBe(0);
});

test.each(
  [
    [{ ...IMK, cappingDuctility: 0.8 }, /cappingDuctility.*cap below yield.*1 or more/],
    [{ ...IMK, ultimateDuctility: [3, 9] }, /ultimateDuctility 3 is below cappingDuctility 4; raise/],
    [
      { ...IMK, cappingDuctility: [2, 16, 3], period: { from: 0.1, to: 2, count: 300 } },
      /is below cappingDuctility 16/,
    ],
    [{ ...IMK, postCappingRatio: 0.1 }, /minus sign/],
    [{ ...IMK, pinchForce: undefined }, /give both/],
    [{ ...PIER, model: "imk" }, /needs cappingDuctility .* ultimateDuctility/],
    [{ ...PIER, stabilityCoefficient: 1 }, /cannot even stand; give a value below 1/],
    [{ ...PIER, intensityMeasure: "pga" }, /needs an intensity/],
    [PIER, /never collapses; give a ductility/, "limit-intensity"],
  ].map(([parameters, message, analysis = "constant-strength"]) => ({ parameters, message, analysis })),
)("a study that makes no sense exits 2: $message", async ({ parameters, message, analysis }) => {
  const cwd = scratch({ "s.json": JSON.stringify({ records, analysis, parameters }) });
  const { code, stderr } = await cli(["run", "s.json"], { cwd });
  expect([code, stderr, readdirSync(cwd)]).toEqual([2, expect.stringMatching(message), ["s.json"]]);
});

test("only a study with an intensity has scaleFactor, and the intensity has its measure's unit", async () => {
  const [plain, scaled] = [
    await runOwn({ parameters: PIER }),
    await runOwn({ parameters: { ...PIER, intensity: [1, 2], intensityMeasure: "pgv" } }),
  ];
  const unitsOf = ({ folder }) => JSON.parse(readFileSync(join(folder, "job.json"), "utf8")).units;
  expect(["scaleFactor" in plain.rows[0], "intensity" in unitsOf(plain)]).toEqual([false, false]);
  expect([scaled.rows[0].scaleFactor > 0, unitsOf(scaled).intensity]).toEqual([true, "m/s"]);
  expect(readdirSync(join(scaled.folder, "store/records"))).toEqual(readdirSync(join(plain.folder, "store/records")));
});

test("a parameter named intensity that a structure reads is still the study's own", async () => {
  const runWith = (name) =>
    runOwn({
      analysis: "shear-building",
      parameters: { loading: "earthquake", [name]: [2e4, 1e5] },
      structure: { storeys: [{ mass: 1e5, stiffness: 2e7, yieldForce: `= ${name}` }] },
    });
  const [own, other] = [await runWith("intensity"), await runWith("strength")];
  expect(own.rows.map(Object.values)).toEqual(other.rows.map(Object.values));
  expect(own.said).toMatch(/the study's own parameter, and scales no record/);
});

test("inspect replays a collapse, and a scaled survivor", async () => {
  const given = { ...IMK, stabilityCoefficient: 0.05, intensityMeasure: "pga" };
  const { folder, rows } = await runOwn({ analysis: "limit-intensity", parameters: given });
  const { files } = await inspectCase(folder, { row: 1 });
  const fileOf = (name) => files.find((file) => file.endsWith(name));
  expect(readFileSync(fileOf("history.svg"), "utf8")).toMatch(/It collapses at/);
  const curve = readCsv(fileOf("intensity.csv"));
  expect(error(curve.find(({ status }) => status === "collapsed").intensity, rows[0].intensity)).toBeLessThan(0.005);

  const aboveJump = await runOwn({ parameters: { ...given, intensity: 0.6 * rows[0].intensity } });
  const shown = await inspectCase(aboveJump.folder, { row: 1 });
  const history = readCsv(shown.files.find((file) => file.endsWith("history.csv")));
  expect(error(shown.replayed.peakDisplacement, aboveJump.rows[0].peakDisplacement)).toBeLessThan(1e-9);
  expect(error(Math.max(...history.map(({ ground }) => Math.abs(ground))), 0.6 * rows[0].intensity)).toBeLessThan(1e-9);
});

test("the preset's report has a curve for every record, the percentiles, and the fit over the observed shares", async () => {
  const set = { period: 0.5, intensity: { from: 1, to: 40, step: 1 } };
  const { folder, tables } = await runStudy("collapse-fragility", { records: [recordFolder(9)], set, out: scratch() });
  const [ida, fragility] = readdirSync(join(folder, "figures")).map((name) =>
    readFileSync(join(folder, "figures", name), "utf8"),
  );
  expect(/<g class="behind".*?<\/g>/s.exec(ida)[0].match(/<path/g)).toHaveLength(9);
  for (const label of ["16%", "50%", "84%", "Each record", "Intensity (m/s²)"]) expect(ida).toContain(`>${label}<`);
  expect(ida).not.toMatch(/Survivors/);
  for (const label of ["Observed", "Fitted"]) expect(fragility).toContain(`>${label}<`);
  expect(Math.max(...tables.observed.rows.map(({ mean, fitted }) => Math.abs(mean - fitted)))).toBeLessThan(0.2);
});

test.each([
  ["g", 0.4, "pga", 3.92266],
  ["gal", 400, "psa", 4],
  ["cm/s", 50, "pgv", 0.5],
])(
  "an inventory's intensity in %s is converted, and refused under another measure",
  async (unit, value, intensityMeasure, wanted) => {
    const inventory = fileOf(`id,intensity (${unit})\nA,${value}\n`);
    const { rows } = await runOwn({ inventory, parameters: { ...PIER, intensityMeasure } });
    expect(rows[0].intensity).toBeCloseTo(wanted, 9);
    await expect(runOwn({ inventory, parameters: PIER })).rejects.toThrow(
      /heading of intensity gives m\/s.*scale has none/,
    );
  },
);

test("measures that are pooled, a property that is not scaled, and a wrong unit draw warnings", async () => {
  const fragility = "achievedDuctility > 2";
  const { said, tables } = await runOwn({
    parameters: { ...PIER, intensity: [0.3, 50], intensityMeasure: ["psa", "pgv"] },
    tables: {
      pooled: { fragility },
      apart: { fragility, by: ["intensityMeasure"] },
      unscaled: { fragility, intensity: "pga" },
      scaled: { fragility, intensity: "pga * scaleFactor" },
    },
  });
  expect([...said.matchAll(/table (\w+): (it pools|its pga)/g)].map(([, table]) => table)).toEqual([
    "pooled",
    "unscaled",
  ]);
  expect(said).toMatch(/50 as pgv is beyond any earthquake/);
  expect([tables.apart.unit, tables.scaled.unit]).toEqual([null, "m/s²"]);
});

test("a collapse names its cause", () => {
  const reasonOf = (more) => one(constantStrength, { ...IMK, intensity: 3, ...more }).reason;
  expect(reasonOf({ cappingDuctility: 2, ultimateDuctility: 2 })).toMatch(/ultimateDuctility/);
  expect(reasonOf({ energyCapacity: 1, ultimateDuctility: 900, postCappingRatio: 0 })).toMatch(/energyCapacity/);
  expect(reasonOf({ stabilityCoefficient: 0.3 })).toMatch(/the weight/);
});

test("a design says that a run's coefficients are of another oscillator", async () => {
  const run = async (set) =>
    readRun(
      (await runStudy("residual-displacement", { records, set: { period: 1, ...set }, out: scratch(), report: false }))
        .folder,
    );
  const input = { ductility: 4, yieldDisplacement: 0.05 };
  expect(designResidual(input, await run({ dampingModel: "tangent" })).warnings.join()).toMatch(/have tangent damping/);
  const withPDelta = await run({ stabilityCoefficient: 0.01 });
  expect(() => designResidual(input, withPDelta)).toThrow(/no residual ratio under P–Δ/);
});
