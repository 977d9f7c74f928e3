// The scan of exact histories, and the energy bound that ends them.

import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { constantDuctility } from "../../src/analyses/oscillator/constant-ductility.ts";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { limitIntensity } from "../../src/analyses/oscillator/limit-intensity.ts";
import { Random } from "../../src/common/random.ts";
import { ExactSolver } from "../../src/dynamics/fast/exact-solver.ts";
import { PiecewiseHistory } from "../../src/dynamics/fast/piecewise-linear/piecewise-history.ts";
import { createSpring } from "../../src/dynamics/hysteresis/rules.ts";
import { collapseDuctilityOf, ductilityOf, substepsFor, timelineOf } from "../../src/dynamics/sdof/oscillator.ts";
import { peakDisplacement } from "../../src/dynamics/sdof/plain-solver.ts";
import { hasEnergyBound, storedEnergyOf, workToReach } from "../../src/dynamics/search/energy-bound.ts";
import { PeakCheck } from "../../src/dynamics/search/peak-check.ts";
import { needsExactScan } from "../../src/dynamics/search/roots.ts";
import { readRecords } from "../../src/one-shot/records.ts";
import { NEEDED, rule, solve, VARIETIES } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";
import { describeShared, error, ROOT, shared } from "../support/shared.ts";

afterEach(() => vi.restoreAllMocks());

const limitOf = (pier, motion) =>
  solve(limitIntensity, [{ yieldCoefficient: 0.3, ...pier }], motion)[0].values.intensity;
const bilinear = (period, damping, stabilityCoefficient) => ({
  period,
  damping,
  stabilityCoefficient,
  postYieldRatio: 0.02,
});

describe.each([undefined, "exhaustive"])("with search: %s", (search) => {
  test.each([
    [0.256, 1.651],
    [0.3317, 1.53],
  ])("a bilinear pier of %d s first collapses at the scale %d, in a window", async (period, wanted) => {
    const [motion] = await readRecords(join(ROOT, "test/fixtures/results/search-misses-a-wide-window/wave.csv"));
    const pier = { ...bilinear(period, 0.01, 0.05), search };
    expect(error(limitOf(pier, motion), wanted)).toBeLessThan(0.001);
    // Collapse is at a ductility of 32.7, so this search meets the same window.
    const [{ values }] = solve(constantDuctility, [{ ...pier, ductility: 32 }], motion);
    expect(error(0.3 / values.yieldCoefficient, wanted)).toBeLessThan(0.003);
  });

  describeShared("on real records", () => {
    test.each([
      ["RSN1007_NORTHR_UNI005", 1.9, bilinear(0.2841, 0.01, 0.0481)],
      ["RSN1186_CHICHI_CHY014-N", 4.82, bilinear(0.622, 0.05, 0.035)],
    ])("%s first brings collapse at the scale %d", async (name, wanted, pier) => {
      const [motion] = await readRecords(shared(`records/peer-63/${name}.AT2`));
      expect(error(limitOf({ ...pier, search }, motion), wanted)).toBeLessThan(0.005);
    });
  });
});

describe.each(VARIETIES)("%s", (_, { model, ...own }) => {
  const pierOf = (seed) => ({ model, ...own, ...bilinear(0.3 + 0.25 * seed, 0.01 + 0.015 * seed, 0.1) });

  test("collapses at its limit, and in no window over 1% wide below it", () => {
    for (const seed of [0, 1, 2]) {
      const [pier, motion] = [{ ...pierOf(seed), yieldCoefficient: 0.3 }, noise(seed)];
      const limit = limitOf(pier, motion);
      const stripes = Array.from({ length: 250 }, (_, i) => ({ ...pier, intensity: limit * 0.996 ** i }));
      const [own, ...below] = solve(constantStrength, stripes, motion).map(({ status }) => status[0]);
      expect(own).toBe("c");
      expect(below.join("")).not.toContain("cccc");
    }
  });

  test("gives the same bits whichever other targets are asked for, and meets each", () => {
    const cases = [6, 1, 2.5, 6].map((ductility) => ({
      ...pierOf(1),
      ductility,
      search: "exhaustive",
      searchStep: 0.02,
    }));
    const together = solve(constantDuctility, cases, noise(3));
    expect(cases.flatMap((each) => solve(constantDuctility, [each], noise(3)))).toEqual(together);
    for (const [i, { status, values }] of together.entries())
      if (status === "ok") expect(error(values.achievedDuctility, cases[i].ductility)).toBeLessThan(0.001);
    expect(together.filter(({ status }) => status === "ok").length).toBeGreaterThan(1);
  });

  test("stays below a ductility just where its plain history does, under an aftershock too", () => {
    const acceleration = new Float64Array(3000);
    acceleration.set(noise(5).acceleration);
    acceleration.set(noise(6).acceleration, 2000);
    const oscillator = rule(model, pierOf(1));
    const timeline = timelineOf({ dt: 0.01, acceleration }, substepsFor(oscillator, 0.01), 5);
    const check = new PeakCheck(oscillator, timeline, false);
    for (let yieldForce = 8; yieldForce > 0.2; yieldForce *= 0.93) {
      const reached = ductilityOf({ oscillator, yieldForce }, peakDisplacement({ oscillator, yieldForce }, timeline));
      for (const ductility of [2, 6, Infinity])
        expect(check.staysBelow(yieldForce, ductility)).toBe(reached < ductility);
    }
  });
});

test("no path to a ductility takes less work than the energy bound says", () => {
  const random = new Random(1);
  let checked = 0;
  for (let i = 0; i < 3000; i++) {
    const oscillator = rule(["bilinear", "takeda", "flag"][i % 3], {
      period: 2 * Math.PI,
      postYieldRatio: random.between(-0.1, 0.4),
      unloadingExponent: random.uniform(),
      innerLoops: random.uniform() < 0.5,
      flagHeight: random.uniform(),
    });
    if (!hasEnergyBound(oscillator)) continue;
    const limit = Math.min(random.between(2, 20), collapseDuctilityOf(oscillator));
    const spring = createSpring(oscillator, 1, 1);
    let [at, force, peak, work] = [0, 0, 0, 0];
    const moveTo = (end) => {
      for (let left = 200; left > 0; left--) {
        const [move, before] = [(end - at) / left, force];
        at += move;
        force = spring.move(at);
        work += (move * (before + force)) / 2;
      }
      peak = Math.max(peak, Math.abs(at));
    };
    const wander = (reach) => {
      for (let turns = random.index(12); turns > 0; turns--)
        moveTo(at + random.uniform() * (random.between(-reach, reach) - at));
    };
    wander(limit * random.uniform());
    const needed = workToReach({ oscillator, yieldForce: 1 }, at, peak, limit);
    if (needed <= 0) continue;
    work = storedEnergyOf(spring, force);
    const end = Math.min(limit, (1 - oscillator.postYieldRatio) / Math.abs(oscillator.postYieldRatio));
    wander(end * random.uniform());
    moveTo(random.uniform() < 0.5 ? end : -end);
    expect(work, JSON.stringify(oscillator)).toBeGreaterThan(0.999 * needed);
    checked++;
  }
  expect(checked).toBeGreaterThan(1500);
});

test("the energy bound ends a history in the quiet after its shock", () => {
  const advance = vi.spyOn(PiecewiseHistory.prototype, "advance");
  const oscillator = rule("takeda", bilinear(0.4, 0.02, 0.06));
  const timeline = timelineOf(noise(1), 3, 60);
  expect(new PeakCheck(oscillator, timeline, true).staysBelow(2, Infinity)).toBe(true);
  expect(advance.mock.calls.length).toBeLessThan(8);
});

test("an exhaustive search runs a whole history at every step, from the elastic strength down", () => {
  const responses = vi.spyOn(ExactSolver.prototype, "responses");
  const pier = { period: 0.5, ductility: 4, freeVibration: 5, search: "exhaustive", searchStep: 0.02 };
  const [{ values }] = solve(constantDuctility, [pier], noise(2));
  const elastic = values.strengthRatio * values.yieldCoefficient * 9.80665;
  const tried = responses.mock.calls.flatMap(([trials]) => trials.map(({ yieldForce }) => yieldForce / elastic));
  for (let share = 0.98; share > 1 / values.strengthRatio; share *= 0.98)
    expect(tried).toContainEqual(expect.closeTo(share, 9));
});

test("a limit near collapse, and any of a spring that deteriorates, is scanned", () => {
  const falling = rule("takeda", { period: 1, postYieldRatio: -0.05 });
  expect([6, 8, Infinity].map((ductility) => needsExactScan({ oscillator: falling, ductility }))).toEqual([
    false,
    true,
    true,
  ]);
  expect(needsExactScan({ oscillator: rule("imk", { period: 1, ...NEEDED.imk }), ductility: 1.5 })).toBe(true);
});
