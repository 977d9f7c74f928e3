import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ExactSolver } from "../../src/dynamics/fast/exact-solver.ts";
import { ductilityOf, stiffnessOf, timelineOf } from "../../src/dynamics/sdof/oscillator.ts";
import { plainSolver, respond } from "../../src/dynamics/sdof/plain-solver.ts";
import { verifiedRoots } from "../../src/dynamics/search/verified-roots.ts";
import { rule } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

const trials = fc.record({
  oscillator: fc.record({
    model: fc.constantFrom("bilinear", "takeda", "takeda", "takeda"),
    period: fc.constantFrom(0.2, 0.33, 0.7, 2),
    damping: fc.constantFrom(0, 0.02, 0.05, 0.2, 0.7),
    postYieldRatio: fc.constantFrom(-0.05, 0, 0.1, 0.4),
    unloadingExponent: fc.constantFrom(0, 0.2, 0.5),
    innerLoops: fc.boolean(),
  }),
  yieldForce: fc.integer({ min: 40, max: 600 }).map((n) => n / 100),
});
const batches = fc.array(trials, { minLength: 1, maxLength: 20, size: "max" });
const seeds = fc.integer({ min: 0, max: 1e6 });
const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 2, numRuns, endOnFailure: true });
const scaled = (motion, factor) => ({ ...motion, acceleration: motion.acceleration.map((value) => value * factor) });

test("the kernel equals the plain solver", () => {
  check(150, seeds, batches, fc.constantFrom(0, 2, 7), (seed, batch, freeVibration) => {
    const motion = noise(seed);
    motion.acceleration[0] = 0.3;
    const timeline = timelineOf(motion, 5, freeVibration);
    const [kernel, plain] = [new ExactSolver(timeline).responses(batch), plainSolver(timeline).responses(batch)];
    plain.forEach((wanted, i) => {
      if (wanted.peakDisplacement === Infinity) {
        expect(kernel[i].peakDisplacement).toBe(Infinity);
        return;
      }
      // At rest the force has no side, and so no one unloading slope.
      const keys = Object.keys(wanted).filter(
        (key) => key !== "spring" && (key !== "unloadingStiffness" || Math.abs(wanted.endForce) > 1e-6),
      );
      for (const key of keys)
        expect(Math.abs(kernel[i][key] - wanted[key]) / (1e-3 + Math.abs(wanted[key])), key).toBeLessThan(1e-6);
    });
  });
});

test("a history for the peak alone has that of the whole one, even before a late second shock", () => {
  check(150, seeds, batches, fc.constantFrom(0, 0.02, 0.1, 0.5, 1.2), (seed, batch, echo) => {
    const acceleration = Float64Array.of(
      ...noise(seed).acceleration,
      ...new Array(1500).fill(0),
      ...scaled(noise(seed + 1), echo).acceleration,
    );
    const solver = new ExactSolver(timelineOf({ dt: 0.01, acceleration }, 5, 5));
    expect(solver.peaks(batch)).toEqual(solver.responses(batch).map((response) => response.peakDisplacement));
  });
});

test("a search sees a late tone that only just raises the peak, at resonance or far from it", () => {
  const tones = fc.record({
    damping: fc.constantFrom(0, 0.01, 0.05, 0.2, 0.5),
    stepsPerPeriod: fc.constantFrom(20, 100, 400),
    substeps: fc.constantFrom(1, 2, 10),
    pitch: fc.constantFrom(1, 1, 1, 1, 0, 0.3, 0.8, 0.95, 1.05, 3, 9),
    cycles: fc.constantFrom(0.5, 3, 60),
    kick: fc.constantFrom(1.001, 1.02, 1.3, 3),
    unloadingExponent: fc.constantFrom(0, 0.5),
    innerLoops: fc.boolean(),
  });
  check(100, tones, ({ stepsPerPeriod, substeps, pitch, cycles, kick, ...given }) => {
    const dt = substeps / stepsPerPeriod;
    const oscillator = rule("takeda", { period: 1, postYieldRatio: 0.05, ...given });
    const timelineFor = (loudness) => {
      const acceleration = Float64Array.from({ length: Math.ceil((83 + cycles) / dt) }, (_, i) => {
        const late = i * dt - 80;
        return i === 1 ? 1 : late > 0 && late < cycles ? loudness * Math.cos(2 * Math.PI * pitch * late) : 0;
      });
      return timelineOf({ dt, acceleration }, substeps, 0);
    };
    const solverFor = (loudness) => new ExactSolver(timelineFor(loudness));
    const trials = [{ oscillator, yieldForce: (solverFor(0).elasticPeaks([oscillator])[0] * stiffnessOf(1)) / kick }];
    const peakAt = (loudness) => solverFor(loudness).responses(trials)[0].peakDisplacement;
    const first = peakAt(0);
    let [quiet, loud] = [1e-9, 1e3];
    while (loud > 1.002 * quiet) {
      const middle = Math.sqrt(quiet * loud);
      if (peakAt(middle) > first * (1 + 1e-9)) loud = middle;
      else quiet = middle;
    }
    expect(solverFor(loud).peaks(trials)).toEqual([peakAt(loud)]);
    const targets = [{ oscillator, ductility: Math.max(1, ductilityOf(trials[0], peakAt(1.01 * loud))) }];
    const [earlyStop, whole] = [true, false].map(
      (each) => verifiedRoots(timelineFor(1.01 * loud), targets, each)[0].found,
    );
    expect(earlyStop.yieldForce / whole.yieldForce).toBeCloseTo(1, 2);
  });
});

test("a lane's result is the same bits whatever its neighbours", () => {
  check(60, seeds, batches, (seed, batch) => {
    const timeline = timelineOf(noise(seed), 5, 6);
    const finite = (response) => (response.peakDisplacement === Infinity ? "collapsed" : response);
    expect(new ExactSolver(timeline).responses(batch).map(finite)).toEqual(
      batch.map((trial) => finite(new ExactSolver(timeline).responses([trial])[0])),
    );
  });
});

test("more inner points than a lane can hold go to the piecewise-linear solver", () => {
  const timeline = timelineOf(noise(3), 10, 400);
  const trial = { oscillator: rule("takeda", { period: 0.1, damping: 0.0005, innerLoops: true }), yieldForce: 3 };
  const [[whole], plain] = [new ExactSolver(timeline).responses([trial]), respond(trial, timeline)];
  expect(whole.spring).toBeDefined();
  for (const key of ["peakDisplacement", "endDisplacement", "meanDisplacement", "inputEnergy", "velocitySquared"])
    expect(whole[key] / plain[key], key).toBeCloseTo(1, 9);
});

test.each(["bilinear", "takeda"])("a %s history of more steps than the kernel keeps equals the plain one", (model) => {
  const timeline = timelineOf(noise(4, 3000), 200, 4);
  const trials = [{ oscillator: rule(model, { period: 0.3, damping: 0.02, postYieldRatio: 0.1 }), yieldForce: 2 }];
  const solver = new ExactSolver(timeline);
  const [[peak], [whole], plain] = [solver.peaks(trials), solver.responses(trials), respond(trials[0], timeline)];
  expect(peak).toBe(whole.peakDisplacement);
  for (const key of ["peakDisplacement", "inputEnergy", "meanDisplacement"])
    expect(whole[key] / plain[key], key).toBeCloseTo(1, 6);
});

test("no source uses the built-in power, whose last bit differs between Node versions", () => {
  const sources = readdirSync(join(ROOT, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  expect(
    sources.filter((name) => /Math\.(?:pow|hypot|cbrt)| \*\* /.test(readFileSync(join(ROOT, "src", name), "utf8"))),
  ).toEqual([]);
});
