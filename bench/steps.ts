// The cost of one step, in this process.

import { readFileSync } from "node:fs";
import { constantDuctility } from "../src/analyses/oscillator/constant-ductility.ts";
import { logSpaced } from "../src/common/numbers.ts";
import { Random } from "../src/common/random.ts";
import { ExactSolver } from "../src/dynamics/fast/exact-solver.ts";
import {
  centralDifference,
  type Motion,
  type Oscillator,
  stiffnessOf,
  type Timeline,
  type Trial,
  timelineOf,
} from "../src/dynamics/sdof/oscillator.ts";
import { peakDisplacement } from "../src/dynamics/sdof/plain-solver.ts";
import { buildingSchema } from "../src/structures/building/building.ts";
import { earthquakeResponse } from "../src/structures/building/history.ts";
import { figure, report, shared, timed } from "./harness.ts";

// Peers' figures, measured elsewhere on a core of the same kind.
const GMSPY = { seconds: 1.8, plainStep: 7.8e-9 };
const OPENSEES_BUILDING_STEP = 5.2e-6;
const OPENSEES_IMK_STEP = 85e-9;

/** Synthetic shaking that never lets up, so that the kernel can skip no step. */
function steady(samples: number): Motion {
  const random = new Random(1);
  let smooth = 0;
  return {
    dt: 0.01,
    acceleration: Float64Array.from({ length: samples }, () => (smooth = 0.9 * smooth + random.normal())),
  };
}

/** The bilinear history as one tight loop, with no call and no class. */
function plainBilinear(
  { oscillator, yieldForce }: Trial,
  { motion: { acceleration }, substeps, step }: Timeline,
): number {
  const { retention, gain } = centralDifference(oscillator, step);
  const stiffness = stiffnessOf(oscillator.period);
  const hardening = oscillator.postYieldRatio * stiffness;
  const reach = (1 - oscillator.postYieldRatio) * yieldForce;
  let change = 0;
  let displacement = 0;
  let force = 0;
  let peak = 0;
  for (let sample = 0; sample + 1 < acceleration.length; sample++) {
    const rise = (acceleration[sample + 1] - acceleration[sample]) / substeps;
    for (let substep = 0; substep < substeps; substep++) {
      change = retention * change - gain * (force + (acceleration[sample] + rise * substep));
      displacement += change;
      force += stiffness * change;
      if (force > hardening * displacement + reach) force = hardening * displacement + reach;
      else if (force < hardening * displacement - reach) force = hardening * displacement - reach;
      if (Math.abs(displacement) > peak) peak = Math.abs(displacement);
    }
  }
  return peak;
}

function stepTimes(model: "bilinear" | "takeda"): { plain: number; kernel: number } {
  const timeline = timelineOf(steady(20_000), 5, 0);
  const oscillator: Oscillator = {
    model,
    period: 0.2,
    damping: 0.05,
    postYieldRatio: 0.05,
    unloadingExponent: 0.4,
    innerLoops: false,
  };
  // A multiple of six fills every lane.
  const trials = logSpaced(3, 6, 36).map((yieldForce) => ({ oscillator, yieldForce }));
  const solver = new ExactSolver(timeline);
  const steps = trials.length * timeline.steps;
  const plainPeak = model === "bilinear" ? plainBilinear : peakDisplacement;
  let [plain, kernel] = [Infinity, Infinity];
  // In turn, so that a slow spell of the machine meets both alike.
  for (let round = 0; round < 15; round++) {
    plain = Math.min(
      plain,
      timed(1, () => trials.map((trial) => plainPeak(trial, timeline))),
    );
    kernel = Math.min(
      kernel,
      timed(3, () => solver.peaks(trials)),
    );
  }
  return { plain: plain / steps, kernel: kernel / steps };
}

export function steps(): void {
  for (const [model, name, target] of [
    ["bilinear", "Bilinear", 5],
    ["takeda", "Peak-oriented", 3],
  ] as const) {
    const { plain, kernel } = stepTimes(model);
    report(
      `${name} step`,
      `${figure(kernel * 1e9)} ns against plain JavaScript's ${figure(plain * 1e9)} ns, ${figure(plain / kernel)} times`,
      `${target} times`,
      plain / kernel >= target,
    );
  }
}

export function imk(): void {
  const timeline = timelineOf(steady(20_000), 5, 0);
  const oscillator: Oscillator = {
    model: "imk",
    period: 0.2,
    damping: 0.05,
    postYieldRatio: 0.05,
    cappingDuctility: 6,
    postCappingRatio: -0.05,
    residualStrengthRatio: 0.8,
    ultimateDuctility: 1000,
    energyCapacity: 1e6,
  };
  const trials = logSpaced(4, 8, 36).map((yieldForce) => ({ oscillator, yieldForce }));
  const solver = new ExactSolver(timeline);
  if (solver.peaks(trials).includes(Infinity))
    throw new Error("a history that collapses has fewer steps than are counted");
  const [search, whole] = [() => solver.peaks(trials), () => solver.responses(trials)].map(
    (solve) => timed(15, solve) / (trials.length * timeline.steps),
  );
  const peer = (OPENSEES_IMK_STEP * stepTimes("bilinear").plain) / GMSPY.plainStep;
  report(
    "IMK step",
    `${figure(search * 1e9)} ns in a search and ${figure(whole * 1e9)} ns with energies, against OpenSees's ${figure(peer * 1e9)} ns (85 ns scaled by the plain step, not run here)`,
    "under a fifth",
    Math.max(search, whole) < peer / 5,
  );
}

export function kobe(): void {
  const path = shared("reference/records/kobe.csv");
  if (!path) return void report("Kobe spectrum", "skipped, since it needs ../shared");
  const motion = {
    dt: 0.01,
    acceleration: Float64Array.from(readFileSync(path, "utf8").trim().split("\n").slice(1), (line) =>
      Number(line.split(",")[1]),
    ),
  };
  const common = {
    model: "bilinear",
    innerLoops: false,
    freeVibration: 0,
    damping: 0.05,
    postYieldRatio: 0.02,
  } as const;
  const cases = logSpaced(0.05, 5, 100).flatMap((period) =>
    [2, 4, 6].map((ductility) => ({ parameters: { ...common, period, ductility }, structure: undefined })),
  );
  const seconds = timed(15, () => constantDuctility.solve(cases, motion));
  const peer = (GMSPY.seconds * stepTimes("bilinear").plain) / GMSPY.plainStep;
  report(
    "Kobe spectrum, warm",
    `${figure(seconds * 1000)} ms against gmspy's ${figure(peer)} s (scaled by the plain step, not run here), ${figure(peer / seconds)} times`,
    "10 times",
    peer / seconds >= 10,
  );
}

export function structures(): void {
  const building = buildingSchema.parse({
    storeys: new Array(5).fill({ mass: 1e5, stiffness: 1e8, yieldForce: 1e6, model: "takeda", postYieldRatio: 0.05 }),
  });
  const motion = steady(10_000);
  const step =
    timed(5, () => earthquakeResponse(building, motion, { damping: 0.02, freeVibration: 0, step: 0.0005 })) / 200_000;
  const peer = (OPENSEES_BUILDING_STEP * stepTimes("bilinear").plain) / GMSPY.plainStep;
  report(
    "Five-storey step",
    `${figure(step * 1e6)} µs against OpenSees's ${figure(peer * 1e6)} µs (5.2 µs scaled by the plain step, not run here)`,
    "under a fifth",
    step < peer / 5,
  );
}
