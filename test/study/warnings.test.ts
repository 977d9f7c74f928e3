// Every key of a study and every flag takes effect, or draws a warning that names it.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { elasticResponse } from "../../src/dynamics/sdof/elastic-response.ts";
import { substepsFor, timelineOf } from "../../src/dynamics/sdof/oscillator.ts";
import { plainSolver } from "../../src/dynamics/sdof/plain-solver.ts";
import { designResidual, idealise, planStudy, runStudy } from "../../src/index.ts";
import { presetNames } from "../../src/study/load/presets.ts";
import { cli } from "../support/cli.ts";
import { asCsv, scratch } from "../support/scratch.ts";

/** A made-up tone under a bell, with neither offset nor drift. */
const tone = (dt, offset = 0, frequency = 1.5) => ({
  dt,
  acceleration: Array.from({ length: Math.round(12 / dt) + 1 }, (_, i) => {
    const t = i * dt - 6;
    return Number((offset + 3 * Math.cos(2 * Math.PI * frequency * t) * Math.exp((-t * t) / 3)).toFixed(6));
  }),
});
/** Its title gives its direction and place, so that nothing is assumed. */
const known = (motion) => `Free field, NS\n${asCsv(motion)}`;
const folder = scratch({
  "a.csv": known(tone(0.01)),
  "b.csv": known(tone(0.01, 0, 2)),
  "offset.csv": known(tone(0.01, 0.1)),
  "coarse.csv": known(tone(0.05)),
  "quick.csv": known(tone(0.01, 0, 24)),
  "sites.csv": "record,magnitude\nnone.csv,7\n",
});
const [a, b, offset, coarse, quick, sites] = ["a", "b", "offset", "coarse", "quick", "sites"].map((name) =>
  join(folder, `${name}.csv`),
);
const records = [{ path: a }];

const oscillator = (parameters = {}, rest = {}) => ({
  analysis: "constant-strength",
  records,
  parameters: { period: 1, yieldCoefficient: 0.1, ...parameters },
  ...rest,
});
const table = (step) => oscillator({ period: [0.5, 1] }, { tables: { t: { summarize: "period", ...step } } });
const STOREY = { mass: 1e5, stiffness: 4e6, yieldForce: 1e5 };
const building = (parameters, structure = {}, rest = {}) => ({
  analysis: "shear-building",
  parameters,
  structure: { storeys: [STOREY], ...structure },
  ...rest,
});
const pier = (analysis, parameters = {}, hinge = {}, more = {}) => ({
  analysis,
  parameters,
  ...(analysis === "frame-history" ? { records } : {}),
  structure: {
    top: "t",
    nodes: { b: { x: 0, y: 0, fix: true }, t: { x: 0, y: 8, mass: 4e5 } },
    members: [{ from: "b", to: "t", E: 2.5e10, A: 4, I: 0.4, hinge: { at: "from", yieldMoment: 3e6, ...hinge } }],
    ...more,
  },
});
const SECTION = { E: 2.5e10, A: 1, I: 0.05 };
const PILE = { head: "b", length: 20, ...SECTION, lateralStiffness: 3e7, tipStiffness: 2e8 };
const STRUCK = { loading: "impulse", initialVelocity: 1 };
const noticesOf = async (study, options) => (await planStudy(study, options)).notices;

test.each([
  [/unloadingExponent has no effect on the model bilinear/, oscillator({ unloadingExponent: 0.5 })],
  [/crackingForceRatio has no effect on the model takeda/, oscillator({ model: "takeda", crackingForceRatio: 0.4 })],
  [/innerLoops has no effect.*always/, oscillator({ model: "takeda-trilinear", innerLoops: false })],
  [/stepsPerPeriod 20 .* is coarse/, oscillator({ stepsPerPeriod: 20 })],
  [/stepsPerPeriod 100 at damping 0 is coarse/, oscillator({ stepsPerPeriod: 100, damping: 0, period: 0.1 })],
  [/freeVibration has no effect/, building({ ...STRUCK, freeVibration: 5 })],
  [/damping has no effect/, building({ ...STRUCK, damping: 0.05 })],
  [/records has no effect/, building(STRUCK, {}, { records })],
  [/cycles has no effect/, building({ loading: "earthquake", cycles: 5 }, {}, { records })],
  [/reduction has no effect/, building({ loading: "earthquake", reduction: 0.5 }, {}, { records })],
  [/step 0.2 is coarse/, building({ ...STRUCK, step: 0.2 })],
  [
    /unloadingExponent of storey 1 has no effect/,
    building(STRUCK, { storeys: [{ ...STOREY, unloadingExponent: 0.3 }] }),
  ],
  [/before cracking/, building(STRUCK, { storeys: [{ ...STOREY, model: "takeda-trilinear" }] })],
  [/soilFactor has no effect/, pier("frame-modes", { soilFactor: [1, 2] })],
  [/soilDamping has no effect/, pier("frame-history", { soilDamping: 0.2 })],
  [/memberDamping has no effect: a pushover is static/, pier("frame-pushover", { memberDamping: 0.02 })],
  [/hardly yields/, pier("frame-history", {}, { stiffness: 1e13, postYieldRatio: 0.05 })],
  [
    /spring at b has no effect/,
    pier("frame-modes", {}, {}, { springs: [{ node: "b", direction: "x", stiffness: 1e9 }] }),
  ],
  [/is elastic, so it never yields/, pier("frame-pushover", {}, { model: "elastic" })],
  [/segments 2 is too few/, pier("frame-modes", {}, {}, { piles: [{ ...PILE, segments: 2 }] })],
  [
    /divide the member/,
    pier("frame-modes", {}, {}, { members: [{ from: "b", to: "t", ...SECTION, massPerLength: 2e4 }] }),
  ],
  [/trim.to 50 has no effect/, oscillator({}, { records: [{ path: a, trim: { to: 50 } }] })],
  [/offset.csv has an offset or a drift/, oscillator({ period: 5 }, { records: [{ path: offset }] })],
  [/coarse.csv has a time step of 0.05 s, too coarse/, oscillator({ period: 0.2 }, { records: [{ path: coarse }] })],
  [/quick.csv shakes too quickly.* at 2 s/, oscillator({ period: [0.1, 2] }, { records: [{ path: quick }] })],
  [/quick.csv shakes too quickly/, building({ loading: "earthquake" }, {}, { records: [{ path: quick }] })],
  [/layout.* has no effect/, oscillator({}, { records: [{ path: a, layout: "wrapped" }] })],
  [/unit has no effect/, oscillator({}, { records: [{ synthetic: "residual", count: 1, unit: "gal" }] })],
  [/sites has no effect/, oscillator({}, { sites })],
  [/study's period has no effect/, oscillator({}, { variants: [{ case: "x", parameters: { period: 2 } }] })],
  [/published has no effect/, oscillator({}, { published: true })],
  [/bootstrap.seed has no effect/, oscillator({}, { bootstrap: { seed: 4 } })],
  [/too few/, { ...table(), records: [{ path: a }, { path: b }], bootstrap: { replicates: 10 } }],
  [/with.twice has no effect/, table({ with: { twice: "2 * period" } })],
  [/not saved, and nothing reads it/, table({ save: false })],
  [/period is never 0.75/, table({ where: "period == 0.75" })],
  [/status is never "colapsed".*collapsed/, table({ where: 'status != "colapsed"' })],
  [/magnitude is blank throughout/, table({ where: "magnitude > 6" })],
  [/have no order/, table({ where: "model > 3" })],
  [/! applies before >/, table({ where: "!period > 1" })],
  [/last value of shibataDamping has no effect/, table({ summarize: "shibataDamping(damping, 2, 0.1)" })],
  [/--set period is given twice/, oscillator(), { set: ["period=1", "period=2"] }],
  [/--unit has no effect on .*a.csv/, oscillator({}, { records: [{ path: a, unit: "m/s2" }] }), { unit: "gal" }],
  [/--out has no effect/, oscillator(), { out: "x" }],
  [/sets has no effect/, oscillator(), { sets: ["period=2"] }],
  [
    /5 sources, so these do not apply: scaleToPga: 2; scaleToPga: 3; scaleToPga: 4; scaleToPga: 5/,
    oscillator({}, { records: [1, 2, 3, 4, 5].map((scaleToPga) => ({ path: a, scaleToPga })) }),
    { records: [b] },
  ],
])("%s", async (warning, study, options) => {
  expect(await noticesOf(study, options)).toContainEqual(expect.stringMatching(warning));
});

test.each([
  oscillator(),
  oscillator({ model: ["bilinear", "takeda"] }),
  oscillator({ model: "takeda", unloadingExponent: 0.5, innerLoops: true, stepsPerPeriod: 100 }),
  oscillator({ period: 5 }, { records: [{ path: offset, baseline: "linear" }] }),
  table({ where: "0.5 <= period < 1", by: ["span"], with: { span: "bin(period, 0.7)" } }),
  building({ loading: ["impulse", "earthquake"], cycles: 5, freeVibration: 5, damping: 0.05 }, {}, { records }),
  pier("frame-history", { memberDamping: 0.02 }, { postYieldRatio: 0.05 }),
])("a study in which all takes effect draws no warning: %#", async (study) => {
  expect(await noticesOf(study)).toEqual([]);
});

test("the step that is advised for quick shaking ends the warning, and brings the peak within 1% of the exact one", async () => {
  const motion = tone(0.01, 0, 24);
  const noticesAt = (stepsPerPeriod) =>
    noticesOf(oscillator({ period: 2, stepsPerPeriod }, { records: [{ path: quick }] }));
  const errorAt = (stepsPerPeriod) => {
    const elastic = { model: "elastic", period: 2, damping: 0.05 };
    const timeline = timelineOf(motion, substepsFor(elastic, motion.dt, stepsPerPeriod), 5);
    return Math.abs(plainSolver(timeline).elasticPeaks([elastic])[0] / elasticResponse(motion, 2, 0.05).sd - 1);
  };
  const advised = Number(/stepsPerPeriod to (\d+)/.exec(await noticesAt(100))[1]);
  expect(errorAt(100)).toBeGreaterThan(0.1);
  expect(errorAt(advised)).toBeLessThan(0.01);
  expect((await noticesAt(advised)).join()).not.toContain("too quickly");
});

test.each(presetNames())("the preset %s draws no warning", async (name) => {
  expect((await noticesOf(name)).filter((notice) => notice.startsWith("Warning"))).toEqual([]);
});

test.each([
  ["design residual --ductility 3 --ductility 4 --yield-displacement 0.05", /--ductility is given again, so 3 has no/],
  ["design response --record offset.csv --period 4 --yield-coefficient 0.02 --amplitude-ratio 0.2", /an offset/],
  [
    "design capacity --record a.csv --yield-displacement 0.05 --yield-coefficient 0.2 --ultimate-displacement 0.4 --mass 3",
    /--mass has no effect/,
  ],
  ["runs --region us-east-1", /--region has no effect/],
])("%s", async (line, warning) => {
  expect(await cli(line.split(" "), { cwd: folder })).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(warning),
  });
});

test("a design outside its run's periods, or on a curve that starts off zero, draws a warning", async () => {
  const run = await runStudy("residual-displacement", {
    records: [a, b],
    set: ["period=0.5,1"],
    out: scratch(),
    report: false,
  });
  const warningsAt = (period) => designResidual({ ductility: 4, period, yieldCoefficient: 0.1 }, run).warnings;
  expect([warningsAt(0.7), warningsAt(8)]).toEqual([[], [expect.stringMatching(/period 8 is outside.*0.5 to 1/)]]);
  const curve = [0, 0.3, 0.3].map((coefficient, i) => ({ displacement: 0.025 + 0.03 * i * i, coefficient }));
  expect(idealise(curve).warnings).toEqual([expect.stringMatching(/starts at 0.025 m with no force/)]);
});

test("a run's warnings stand in its report", async () => {
  const cwd = scratch({ "s.json": JSON.stringify(oscillator({ unloadingExponent: 0.5 })) });
  await cli(["run", "s.json", "--out", "out"], { cwd });
  expect(readFileSync(join(cwd, "out/report.html"), "utf8")).toContain("unloadingExponent has no effect");
});
