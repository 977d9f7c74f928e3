// Small studies that between them reach every analysis, rule and table step. A probe that is in versions.json must
// not be edited: add another.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { shellWord } from "../../src/common/display.ts";
import { rules } from "../../src/dynamics/hysteresis/rules.ts";
import { BRIDGES } from "../../verification/support/bridges.ts";
import { launch } from "./cli.ts";
import { NEEDED } from "./oscillators.ts";
import { recordFolder, scratch } from "./scratch.ts";
import { ROOT } from "./shared.ts";

const [one, eight] = [recordFolder(1, 0, 500), recordFolder(8, 0, 300)];
const records = [{ path: one, scale: 2 }];

const column = { from: "foot", to: "deck", E: 2.5e10, A: 0.64, I: 0.0341, massPerLength: 1600 };
const pile = { head: "foot", length: 8, E: 2.2e10, A: 0.785, I: 0.0491, massPerLength: 1960, tipStiffness: 5e8 };
const pier = (model) => ({
  top: "deck",
  footing: "foot",
  nodes: { foot: { x: 0, y: 0, mass: 2e4 }, deck: { x: 0, y: 5, mass: 9e4 } },
  members: [{ ...column, hinge: { at: "from", model, ...NEEDED[model], yieldMoment: 2e5, postYieldRatio: 0.05 } }],
  piles: [{ ...pile, lateralStiffness: 3e7, lateralStrength: 2e5 }],
});
const storeys = (model) => [
  {
    mass: 5e4,
    stiffness: 2e7,
    yieldForce: 1e5,
    model,
    ...NEEDED[model],
    brace: { stiffness: 2e7, yieldForce: 5e4, breakDrift: 0.02 },
  },
  { mass: 2e4, stiffness: 1e7, yieldForce: 6e4, model, ...NEEDED[model], postYieldRatio: 0.05 },
];

function probesOf(model) {
  const oscillator = {
    model,
    ...NEEDED[model],
    period: [0.13, 0.5, 1.7],
    damping: [0.02, 0.11],
    postYieldRatio: [-0.1, 0, 0.07],
  };
  const loading = ["impulse", "srss", "first-mode", "earthquake"];
  return [
    { analysis: "constant-strength", records, parameters: { ...oscillator, yieldCoefficient: [0.03, 0.2] } },
    { analysis: "constant-strength-ratio", records, parameters: { ...oscillator, strengthRatio: [0.8, 4] } },
    { analysis: "constant-ductility", records, parameters: { ...oscillator, ductility: [1.5, 6] } },
    {
      analysis: "shear-building",
      records,
      parameters: { initialVelocity: 0.4, loading },
      structure: { storeys: storeys(model) },
    },
    { analysis: "frame-modes", parameters: { soilFactor: [0.3, 7] }, structure: pier(model) },
    { analysis: "frame-pushover", parameters: { soilFactor: [0.3, 7] }, structure: pier(model) },
    { analysis: "frame-history", records, structure: pier(model) },
  ].map((study) => ({ name: `${study.analysis} ${model}`, ...study }));
}

const withPDelta = (model) => ({
  model,
  ...NEEDED[model],
  period: [0.3, 1.1],
  postYieldRatio: 0.02,
  stabilityCoefficient: 0.08,
  dampingModel: ["initial", "tangent"],
  yieldCoefficient: 0.1,
});
const MEASURES = ["scale", "pga", "pgv", "psa", "averagePsa"];

const COLLAPSE_PROBES = [
  ...["bilinear", "takeda", "imk", "flag", "bouc-wen"].flatMap((model) => [
    {
      analysis: "limit-intensity",
      name: `to collapse ${model}`,
      parameters: { ...withPDelta(model), intensityMeasure: "psa" },
    },
    {
      analysis: "constant-strength",
      name: `leaning ${model}`,
      parameters: { ...withPDelta(model), intensity: [0.5, 1, 4] },
    },
  ]),
  {
    analysis: "limit-intensity",
    name: "to a ductility",
    parameters: { period: 0.4, yieldCoefficient: 0.2, ductility: [2, 5], intensityMeasure: MEASURES },
  },
  {
    analysis: "limit-intensity",
    name: "exhaustive",
    parameters: { ...withPDelta("takeda"), search: "exhaustive", searchStep: 0.02, ductility: [3, 40] },
  },
  {
    analysis: "shear-building",
    name: "scaled building",
    parameters: { loading: ["earthquake", "srss"], intensity: 0.6, intensityMeasure: MEASURES },
    structure: { storeys: storeys("imk") },
  },
  ...["bilinear", "takeda-trilinear", "imk"].map((model) => ({
    analysis: "shear-building",
    name: `building with gravity ${model}`,
    parameters: { loading: ["impulse", "srss", "first-mode", "earthquake"], intensity: [1, 8] },
    structure: { gravity: true, storeys: storeys(model).map((storey) => ({ ...storey, height: 3 })) },
  })),
  {
    analysis: "frame-history",
    name: "scaled frame",
    parameters: { intensity: 1.2, intensityMeasure: "psa" },
    structure: pier("bilinear"),
  },
].map((study) => ({ records, ...study }));

const BRIDGE_PROBES = [
  ...["b2", "c2", "d2", "e1", "e2"].map((name) => ({
    analysis: "frame-history",
    name: `bridge ${name}`,
    records,
    parameters: { intensity: [1, 2, 3] },
    structure: BRIDGES[name],
  })),
  { analysis: "frame-modes", name: "bridge modes", parameters: { mode: [1, 2] }, structure: BRIDGES.c2 },
  { analysis: "frame-pushover", name: "bridge path", structure: { ...BRIDGES.b2, pushoverPath: [0.1, -0.1, 0] } },
];

export const ANALYSIS_PROBES = [
  {
    name: "elastic-spectrum",
    analysis: "elastic-spectrum",
    records,
    parameters: { period: { from: 0.05, to: 5, count: 40, spacing: "log" }, damping: [0, 0.05, 0.3] },
  },
  {
    name: "constant-strength inner loops",
    analysis: "constant-strength",
    records,
    parameters: { model: "takeda", innerLoops: true, period: [0.3, 1], yieldCoefficient: 0.05, freeVibration: [0, 3] },
  },
  ...Object.keys(rules).flatMap(probesOf),
  ...COLLAPSE_PROBES,
  ...BRIDGE_PROBES,
];

const FORMULAS = [
  "exp(x) + ln(y) + log10(y) + x ^ 0.37 + pow(y, x) + sqrt(y)",
  "resonantDamping(0.05, 1 + y) + hwangDamping(0.05, 1 + y, 0.1) + shibataDamping(0.05, 1 + y) + iwanDamping(0.05, 1 + y)",
  "codeCorrection(y / 50) + equivalentPeriod(x, 1 + y, 0.1)",
];

const TABLES_PROBE = {
  name: "tables",
  analysis: "probe",
  records: [eight],
  parameters: { x: { from: 0.1, to: 3, count: 25, spacing: "log" }, kind: [1, 2, 3] },
  bootstrap: { replicates: 200 },
  tables: {
    ...Object.fromEntries(
      FORMULAS.map((summarize, i) => [`formula${i}`, { summarize, by: ["x"], percentiles: [16, 50] }]),
    ),
    share: { summarize: "y > 1", by: ["kind"] },
    ratios: { ratio: "y", baseline: { kind: 1 } },
    pooled: { from: "ratios", summarize: "ratio", by: ["x", "kind"] },
    fitted: { fit: "ln(y)", terms: { a: "ln(x)", b: "kind", c: 1 }, residuals: true },
    chained: { from: "pooled", fit: "mean", terms: { a: "x", b: "kind" } },
  },
};

const CURVES_PROBE = {
  ...TABLES_PROBE,
  name: "curves",
  tables: {
    spread: { summarize: "y", by: ["x", "kind"], distribution: "lognormal" },
    curve: {
      from: "spread",
      fit: "median",
      model: "c + a * kind * x ^ b",
      start: { a: 1, b: 2, c: 0 },
      residuals: true,
    },
  },
};

const FRAGILITY_PROBE = {
  ...TABLES_PROBE,
  name: "fragility",
  tables: {
    stripes: {
      fragility: "x * y > 1",
      intensity: "x",
      by: ["kind"],
      columns: { chance: "normalCdf(ln(1 / median) / dispersion)" },
    },
    cloud: { fragility: "x * y > 1", intensity: "x * pga" },
  },
};

const flatfile = Array.from({ length: 8 }, (_, i) => [`r${i}`, `quake ${i % 6}`, `s${i % 3}`, 5 + 7 * i]);
const mixed = { fit: "ln(peakDisplacement)", random: "event", crossValidate: "station", weights: "1 + Rjb / 50" };

/** Every step that iterates, reads residuals or gives several rows for a group. */
export const STATISTICS_PROBE = {
  name: "statistics",
  analysis: "constant-strength",
  records: [{ path: eight }],
  sites: join(scratch({ "f.csv": ["record,event,station,Rjb (km)", ...flatfile].join("\n") }), "f.csv"),
  parameters: {
    period: [0.3, 0.8],
    intensity: { distribution: "lognormal", median: 2, dispersion: 0.4 },
    yieldCoefficient: { distribution: "uniform", min: 0.05, max: 0.2 },
  },
  samples: { count: 64, method: "sobol" },
  measures: { saT1: "psa(period)", saAvg: "averagePsa(0.2 * period, 3 * period)" },
  bootstrap: { replicates: 100 },
  tables: {
    line: { ...mixed, terms: { a: 1, b: "ln(saT1)" }, by: ["period"], columns: { beta: "residualSd / b" } },
    model: { ...mixed, model: "ln(a * saAvg^b * period^c)", start: { a: 0.02, b: 1, c: 1 }, residuals: true },
    within: { from: "model-residuals", summarize: "withinResidual", by: ["period"] },
    above: { from: "model-residuals", fit: "residual", terms: { a: 1, b: "saT1" }, envelope: "upper" },
    cloud: { cloud: "achievedDuctility", against: ["saT1", "saAvg"], threshold: 4 },
    risk: {
      from: "cloud",
      where: 'measure == "saT1"',
      risk: {
        points: [
          [0.1, 1],
          [100, 1e-7],
        ],
        unit: "m/s2",
      },
    },
    drivers: { sensitivity: "ln(peakDisplacement)", by: ["period"] },
  },
};

const CORRELATED_PROBE = {
  ...STATISTICS_PROBE,
  name: "correlated",
  samples: { count: 20, correlation: [["intensity", "yieldCoefficient", 0.6]] },
  tables: { mean: { summarize: "intensity * yieldCoefficient" } },
};

export const TABLE_PROBES = [TABLES_PROBE, CURVES_PROBE, FRAGILITY_PROBE, STATISTICS_PROBE, CORRELATED_PROBE];

const piers = Array.from({ length: 23 }, (_, i) => [
  `橋-${i}`,
  i % 3,
  200 + 77 * i,
  ["takeda", "bilinear"][i % 2],
  30 + i,
]);
const files = scratch({
  "piers.csv": ["id,route,period (ms),model,capacity (mm)", ...piers].join("\n"),
  "ours.csv": "route,mean\n0,0.5\n1,0.7",
});
const DRAWN = {
  period: { distribution: "lognormal", median: 0.8, dispersion: 0.4, max: 2 },
  yieldCoefficient: { distribution: "uniform", min: 0.03, max: 0.3 },
  postYieldRatio: { distribution: "normal", mean: 0.05, sd: 0.03, min: 0 },
};

/** Cases beyond a grid. */
export const OWN_PROBES = [
  {
    name: "inventory",
    analysis: "constant-ductility",
    inventory: join(files, "piers.csv"),
    parameters: { ductility: [2, 5], damping: "= 0.03 / period ^ 0.7" },
    tables: {
      each: { summarize: "peakDisplacement / capacity", by: ["record", "id", "route"] },
      routes: { from: "each", summarize: "max", by: ["route"], percentiles: [50], published: join(files, "ours.csv") },
      piers: {
        summarize: "yieldCoefficient",
        by: ["id", "ductility"],
        pivot: { rows: ["id"], columns: ["ductility"] },
      },
    },
  },
  {
    name: "samples",
    analysis: "constant-strength",
    samples: { count: 70, seed: 9 },
    parameters: { ...DRAWN, damping: "= min(0.2, 0.04 * exp(-period))" },
    tables: { spread: { summarize: "achievedDuctility", distribution: "lognormal", percentiles: [16, 84] } },
  },
].map((study) => ({ records: [eight], ...study }));

/** Synthetic suites, filters and the records' measures, whose samples are hashed into the run's id. */
export const RECORD_PROBES = [
  ...["crustal", "long", "residual"].map((synthetic) => ({ synthetic, count: 2 })),
  ...["zero", "causal"].map((phase) => ({
    path: one,
    baseline: "quadratic",
    filter: { highPass: 0.37, lowPass: 11, phase },
  })),
].map((source, i) => ({
  name: `records ${i}`,
  analysis: "elastic-spectrum",
  records: [source],
  parameters: { period: 1 },
}));

/** Each frame of foundation-damping is run at 3 × 3 stiffnesses, which include the extremes. */
export const PRESET_PROBES = ["impulse-pushover", "foundation-damping"].map((name) =>
  parse(readFileSync(join(ROOT, `studies/${name}.yaml`), "utf8").replaceAll("count: 9,", "count: 3,"), { merge: true }),
);

const SCRIPT = `
  import { readFileSync } from "node:fs";
  import { runStudy } from ${JSON.stringify(join(ROOT, "dist/bundle/index.js"))};
  process.execPath = process.cwd() + "/node";
  for (const study of JSON.parse(readFileSync("studies.json"))) {
    const plugins = study.analysis === "probe" ? [${JSON.stringify(join(ROOT, "test/support/probe-plugin.mjs"))}] : [];
    await runStudy(study, { out: study.name, report: false, jobs: 1, plugins });
  }`;

/** Runs studies in one process of this Node, each into the folder of its name. Returns their parent. */
export async function runProbes(studies, [program, ...args] = [process.execPath]) {
  const cwd = scratch({ "run.mjs": SCRIPT });
  // A plugin's workers are processes, which must run under the same emulator.
  writeFileSync(join(cwd, "node"), `#!/bin/sh\nexec ${[program, ...args].map(shellWord).join(" ")} "$@"\n`, {
    mode: 0o755,
  });
  writeFileSync(join(cwd, "studies.json"), JSON.stringify(studies));
  const { code, stderr } = await launch(program, [...args, "run.mjs"], { cwd }).done;
  if (code !== 0) throw new Error(stderr);
  return cwd;
}
