// Seeded properties of every rule, with and without P–Δ and tangent damping.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { ExactSolver } from "../../src/dynamics/fast/exact-solver.ts";
import { rules } from "../../src/dynamics/hysteresis/rules.ts";
import { stiffnessOf, timelineOf } from "../../src/dynamics/sdof/oscillator.ts";
import { respond } from "../../src/dynamics/sdof/plain-solver.ts";
import { NEEDED, rule, solve } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";

const of = fc.constantFrom;
const seeds = fc.integer({ min: 0, max: 1e6 });
const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 3, numRuns, endOnFailure: true });
const scaled = (motion, factor) => ({ ...motion, acceleration: motion.acceleration.map((value) => value * factor) });

const OWN = {
  imk: fc
    .record({
      energyCapacity: of(undefined, 40, 300),
      residualStrengthRatio: of(0, 0.3),
      pinch: of(undefined, 0.25, 0.7),
    })
    .map(({ pinch, ...rest }) => ({ ...rest, pinchForce: pinch, pinchDisplacement: pinch })),
  flag: fc.record({ flagHeight: of(0, 0.4, 1) }),
  "bouc-wen": fc.record({ sharpness: of(1, 2, 3.5, 20) }),
  takeda: fc.record({ innerLoops: fc.boolean(), unloadingExponent: of(0.2, 0.5) }),
};

describe.each(Object.keys(rules))("%s", (model) => {
  const parameters = fc
    .record({
      period: of(0.2, 0.33, 0.7, 2),
      damping: of(0, 0.02, 0.05, 0.2),
      postYieldRatio: of(-0.05, 0, 0.1, 0.4),
      stabilityCoefficient: of(0, 0, 0.04, 0.15),
      dampingModel: of("initial", "initial", "tangent"),
      own: OWN[model] ?? fc.constant({}),
    })
    .map(({ own, ...rest }) => ({ ...NEEDED[model], ...rest, ...own }));
  const trials = fc.record({
    oscillator: parameters.map((given) => rule(model, given)),
    yieldForce: fc.integer({ min: 40, max: 600 }).map((n) => n / 100),
  });

  test("energy balances", () => {
    let yielded = 0;
    check(60, seeds, trials, (seed, trial) => {
      const { period, damping, stabilityCoefficient, dampingModel } = trial.oscillator;
      const stiffness = stiffnessOf(period);
      const timeline = timelineOf(noise(seed), 20, 0);
      let [damped, last] = [0, undefined];
      const response = respond(trial, timeline, (now) => {
        const moved = last ? now.displacement - last.displacement : 0;
        const slope = dampingModel === "tangent" && moved ? Math.max(0, (now.force - last.force) / moved) : stiffness;
        damped += (((2 * damping * slope) / Math.sqrt(stiffness)) * moved ** 2) / timeline.step;
        last = now;
      });
      if (response.peakDisplacement === Infinity) return;
      yielded += Number(response.peakDisplacement * stiffness > 1.5 * trial.yieldForce);
      const supplied = response.inputEnergy + (stabilityCoefficient * stiffness * response.endDisplacement ** 2) / 2;
      expect(Math.abs((response.springWork + damped + response.endVelocity ** 2 / 2) / supplied - 1)).toBeLessThan(
        2e-3,
      );
    });
    expect(yielded).toBeGreaterThan(10);
  });

  test("the response mirrors and scales with the motion, and the fast solvers give the plain one's", () => {
    check(60, seeds, trials, of(-1, 3, -0.37), (seed, trial, factor) => {
      const wanted = respond(trial, timelineOf(noise(seed), 10, 1));
      const solver = new ExactSolver(timelineOf(scaled(noise(seed), factor), 10, 1));
      const others = [{ ...trial, yieldForce: trial.yieldForce * Math.abs(factor) }];
      const [[other], [peak]] = [solver.responses(others), solver.peaks(others)];
      const both = [other.peakDisplacement, peak].map((each) => each / Math.abs(factor));
      if (wanted.peakDisplacement === Infinity) return void expect(both).toEqual([Infinity, Infinity]);
      for (const each of both) expect(each / wanted.peakDisplacement).toBeCloseTo(1, 7);
      for (const name of ["inputEnergy", "springWork", "velocitySquared"])
        expect((other[name] / factor ** 2 - wanted[name]) / wanted.inputEnergy, name).toBeCloseTo(0, 6);
      for (const name of ["meanDisplacement", "endVelocity"])
        expect(other[name] / factor, name).toBeCloseTo(wanted[name], 7);
      expect((other.endDisplacement / factor - wanted.endDisplacement) / wanted.peakDisplacement).toBeCloseTo(0, 7);
    });
  });

  test("an intensity gives every output of a record that is itself scaled", () => {
    check(25, seeds, parameters, of(0.3, 1.7, 5), (seed, given, intensity) => {
      const each = { ...given, model, yieldCoefficient: 0.3, freeVibration: 5 };
      const [wanted] = solve(constantStrength, [each], scaled(noise(seed), intensity));
      const [{ status, values }] = solve(constantStrength, [{ ...each, intensity }], noise(seed));
      expect([status, values.scaleFactor]).toEqual([wanted.status, intensity]);
      for (const name of Object.keys(constantStrength.outputs))
        expect(values[name], name).toEqual(wanted.values[name] && expect.closeTo(wanted.values[name], 6));
    });
  });
});
