// The strength search: on made-up curves, beside a plain fine scan, and with a coarse solver that misleads it.

import { describe, expect, test } from "vitest";
import { constantDuctility } from "../../src/analyses/oscillator/constant-ductility.ts";
import { limitIntensity } from "../../src/analyses/oscillator/limit-intensity.ts";
import { ductilityOf, stiffnessOf, substepsFor, timelineOf } from "../../src/dynamics/sdof/oscillator.ts";
import { peakDisplacement } from "../../src/dynamics/sdof/plain-solver.ts";
import { guidedRoots } from "../../src/dynamics/search/guided-search.ts";
import { strengthRoots } from "../../src/dynamics/search/roots.ts";
import { readRecords } from "../../src/one-shot/records.ts";
import { NEEDED, rule, scannedStrength, solve, VARIETIES } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";
import { describeShared, error, shared } from "../support/shared.ts";

/** Searches a made-up curve of ductility against strength, whose elastic strength is 1. The coarse solver gives `seen`. */
function searchOn(curve, ductility, seen = curve, more = {}) {
  const k = stiffnessOf(1);
  const solver = {
    elasticPeaks: () => [1 / k],
    peaks: (trials) => trials.map(({ yieldForce }) => (curve(yieldForce) * yieldForce) / k),
  };
  const coarse = {
    solve(requests) {
      for (const { strengths, ductilities, activeUntil } of requests) {
        ductilities.push(...strengths.map(seen));
        activeUntil.push(...strengths.map(() => Infinity));
      }
    },
  };
  const oscillator = rule("clough", { period: 1, postYieldRatio: 0, ...more });
  return guidedRoots(solver, coarse, [{ oscillator, ductility }])[0].found;
}

const tent = (at, halfWidth, height) => (fy) => 1 / fy + height * Math.max(0, 1 - Math.abs(fy - at) / halfWidth);

test("it takes the largest of several roots, stops at a jump, and says when there is none", () => {
  expect(searchOn(tent(0.7, 0.1, 2), 2.5).yieldForce).toBeGreaterThan(0.7);
  expect(searchOn((fy) => 1 / fy + (fy < 0.6 ? 2 : 0), 3)).toEqual({
    yieldForce: expect.closeTo(0.6, 5),
    ductility: expect.closeTo(3.667, 2),
  });
  expect(searchOn(() => 1, 2)).toBeUndefined();
  expect(
    searchOn(
      () => 1,
      2,
      (fy) => 1 / fy,
    ),
  ).toBeUndefined();
});

test("it finds a local maximum that only just reaches the target, wherever that lies between grid points", () => {
  for (let at = 0.56; at < 0.6; at += 0.0013) {
    const curve = tent(at, 0.02, 2.01 - 1 / at);
    expect(searchOn(curve, 2, (fy) => 0.99 * curve(fy * 1.004)).yieldForce).toBeGreaterThan(0.995 * at);
  }
});

test("on a flat curve it holds the strength, and not the ductility alone", () => {
  const flat = (fy) =>
    fy > 0.6 ? 1 + 2.5 * (1 - fy) * 0.9995 : 1.9995 + 0.005 * (0.6 - fy) + 10 * Math.max(0, 0.4 - fy);
  expect(searchOn(flat, 2, (fy) => 1.01 * flat(fy)).yieldForce).toBeCloseTo(0.5, 2);
});

test.each([
  ["far too low", (curve) => (fy) => 0.6 * curve(fy)],
  ["far too high", (curve) => (fy) => 1.7 * curve(fy)],
  ["shifted", (curve) => (fy) => curve(1.15 * fy)],
  ["blind to the maximum, and wrong at the root", () => (fy) => 1.15 / fy],
  ["collapsed where the exact history does not", (curve) => (fy) => (fy < 0.9 ? Infinity : curve(fy))],
])("a coarse curve that is %s costs histories, but changes no answer", (_, distort) => {
  const curve = tent(0.55, 0.1, 1);
  const wanted = searchOn(curve, 2.5).yieldForce;
  expect(wanted).toBeGreaterThan(0.55);
  expect(searchOn(curve, 2.5, distort(curve)).yieldForce).toBeCloseTo(wanted, 3);
});

const strengthsOf = (timeline, targets) => strengthRoots(timeline, targets).map(({ trial }) => trial.yieldForce);

describe.each(VARIETIES)("%s", (_, { model, ...own }) => {
  const ductilities = [1, 1.3, 2, 3.5, 6];
  const setUp = (seed) => {
    const given = {
      period: 0.4 + 0.2 * seed,
      damping: 0.03,
      postYieldRatio: 0.04,
      stabilityCoefficient: 0.05 * (seed % 2),
    };
    const oscillator = rule(model, { ...own, ...given });
    const timeline = timelineOf(noise(seed), substepsFor(oscillator, 0.01, own.dampingModel ? 400 : 100), 3);
    return { oscillator, timeline, targets: ductilities.map((ductility) => ({ oscillator, ductility })) };
  };

  test("has the strengths of a fine scan on the plain solver", () => {
    for (const seed of [0, 1, 2, 3]) {
      const { oscillator, timeline, targets } = setUp(seed);
      let from = Infinity;
      for (const [i, yieldForce] of strengthsOf(timeline, targets).entries()) {
        from = scannedStrength(timeline, oscillator, ductilities[i], Math.min(from, 1.5 * yieldForce));
        expect(error(yieldForce, from), `seed ${seed}, ductility ${ductilities[i]}`).toBeLessThan(0.01);
      }
    }
  });

  test("gives the same bits whichever other targets are asked for", () => {
    for (const seed of [4, 5]) {
      const { timeline, targets } = setUp(seed);
      expect(targets.flatMap((target) => strengthsOf(timeline, [target]))).toEqual(strengthsOf(timeline, targets));
    }
  });
});

describeShared("a narrow window of strength, which steps of 5% pass over", () => {
  test.each([
    ["clough", "RSN1187_CHICHI_CHY015-N", 2, { period: 0.2, postYieldRatio: -0.05 }],
    ["clough", "RSN721_SUPER.B_B-ICC000", 4, { period: 1, stabilityCoefficient: 0.05 }],
    [
      "takeda",
      "RSN1605_DUZCE_DZC180",
      2,
      { period: 0.5, postYieldRatio: -0.05, stabilityCoefficient: 0.05, unloadingExponent: 0.5 },
    ],
    ["takeda-trilinear", "RSN767_LOMAP_G03090", 2, { period: 0.2, postYieldRatio: 0.1, unloadingExponent: 0.4 }],
    ["flag", "RSN1148_KOCAELI_ARE000", 4, { period: 0.2, flagHeight: 0.5 }],
  ])("is found for %s on %s", async (model, name, ductility, given) => {
    const [motion] = await readRecords(shared(`records/peer-63/${name}.AT2`));
    const oscillator = rule(model, { damping: 0.02, ...given });
    const timeline = timelineOf(motion, substepsFor(oscillator, motion.dt), 20);
    const [yieldForce] = strengthsOf(timeline, [{ oscillator, ductility }]);
    const reachedAt = (trial) => ductilityOf(trial, peakDisplacement(trial, timeline));
    expect(reachedAt({ oscillator, yieldForce })).toBeGreaterThan(0.999 * ductility);
    expect(reachedAt({ oscillator, yieldForce: 0.94 * yieldForce })).toBeLessThan(ductility);
    expect(scannedStrength(timeline, oscillator, ductility, 1.4 * yieldForce)).toBeLessThan(1.01 * yieldForce);
  });
});

describe("a window that the coarse solver may not see", () => {
  /** A shock, with a burst at 24 Hz that long steps average away. */
  const buzzing = {
    dt: 0.01,
    acceleration: noise(2, 1500).acceleration.map(
      (value, i) => 0.2 * value + 5 * Math.sin(1.54 * i) * Math.sin((Math.PI * i) / 1500) ** 2,
    ),
  };

  test.each([
    ["takeda", { period: 4, postYieldRatio: 0.3, innerLoops: true, unloadingExponent: 0.4 }],
    ["imk", { ...NEEDED.imk, period: 0.7, damping: 0.6, postYieldRatio: 0.05, energyCapacity: 10 }],
  ])("is found for %s under high-frequency shaking, where every reversal matters", (model, given) => {
    const oscillator = rule(model, { damping: 0.05, ...given });
    const timeline = timelineOf(buzzing, substepsFor(oscillator, 0.01), 8);
    for (const ductility of [2, 3, 4.5, 6, 8]) {
      const [yieldForce] = strengthsOf(timeline, [{ oscillator, ductility }]);
      expect(scannedStrength(timeline, oscillator, ductility, 1.5 * yieldForce)).toBeLessThan(1.01 * yieldForce);
    }
  });

  test("is found by spot checks, where the coarse curve is right at the root and wrong elsewhere", () => {
    const curve = (fy) => 1 / fy + (fy > 0.44 && fy < 0.465 ? 0.5 : 0);
    expect(searchOn(curve, 2.5, (fy) => 1 / fy, { innerLoops: true }).yieldForce).toBeCloseTo(0.465, 4);
  });
});

describeShared("on real records", () => {
  const motionOf = async (name) => (await readRecords(shared(`records/peer-63/${name}.AT2`)))[0];

  test("a long-period IMK pier has the strengths of a dense sweep", async () => {
    const pier = {
      model: "imk",
      period: 6,
      damping: 0.02,
      postYieldRatio: 0.1,
      cappingDuctility: 1.5,
      postCappingRatio: -0.05,
      residualStrengthRatio: 0.3,
      ultimateDuctility: 8,
      energyCapacity: 10,
      pinchForce: 0.25,
      pinchDisplacement: 0.3,
    };
    const outcomes = solve(
      constantDuctility,
      [2, 4.5].map((ductility) => ({ ...pier, ductility })),
      await motionOf("RSN1633_MANJIL_ABBAR--T"),
    );
    expect(outcomes.map(({ values }) => values.yieldCoefficient)).toEqual([
      expect.closeTo(0.0369, 3),
      expect.closeTo(0.01147, 4),
    ]);
  });

  test("a Bouc-Wen spring that ratchets after the record is followed until it stops or falls", async () => {
    const motion = await motionOf("RSN57_SFERN_ORR021");
    const spring = { model: "bouc-wen", sharpness: 1 };
    const [{ status, values }] = solve(
      constantDuctility,
      [{ ...spring, period: 1, damping: 0, stabilityCoefficient: 0.1, ductility: 2 }],
      motion,
    );
    // With no damping it never stops, so the answer is that of an hour.
    const oscillator = rule("bouc-wen", { sharpness: 1, period: 1, damping: 0, stabilityCoefficient: 0.1 });
    const hour = timelineOf(motion, substepsFor(oscillator, motion.dt, 200), 3600);
    const scanned = scannedStrength(hour, oscillator, 2, 0.45 * 9.80665) / 9.80665;
    expect([status, error(values.yieldCoefficient, scanned) < 0.01]).toEqual(["ok", true]);
    const withPDelta = {
      ...spring,
      period: 2,
      damping: 0.02,
      postYieldRatio: 0.05,
      stabilityCoefficient: 0.2,
      yieldCoefficient: 0.3,
    };
    expect(solve(limitIntensity, [withPDelta], motion)[0].values.scaleFactor).toBeCloseTo(6.185, 1);
  });
});
