// Searches with early termination, compared with searches without it.

import { afterEach, describe, expect, test, vi } from "vitest";
import { CoarseSolver } from "../../src/dynamics/fast/coarse/coarse-solver.ts";
import { ExactSolver } from "../../src/dynamics/fast/exact-solver.ts";
import { PiecewiseHistory } from "../../src/dynamics/fast/piecewise-linear/piecewise-history.ts";
import { LoadingCurve } from "../../src/dynamics/hysteresis/loading-curve.ts";
import { rules } from "../../src/dynamics/hysteresis/rules.ts";
import { timelineOf } from "../../src/dynamics/sdof/oscillator.ts";
import { CoarseCurve } from "../../src/dynamics/search/coarse-curve.ts";
import { verifiedRoots } from "../../src/dynamics/search/verified-roots.ts";
import { NEEDED, rule } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";

afterEach(() => vi.restoreAllMocks());

/** A shock, twenty quiet seconds, and then `late`. */
function twoShocks(seed, late) {
  const acceleration = new Float64Array(4200);
  acceleration.set(noise(seed).acceleration);
  acceleration.set(late, 2600);
  return { dt: 0.01, acceleration };
}

const oscillatorOf = (model, more) =>
  rule(model, {
    period: 0.4,
    damping: 0.03,
    postYieldRatio: 0.05,
    stabilityCoefficient: 0.03,
    ...NEEDED[model],
    energyCapacity: undefined,
    ...more,
  });
const strengthsOf = (histories) => histories.map(({ trial }) => trial.yieldForce);

describe.each(Object.keys(rules).filter((model) => model !== "elastic"))("%s", (model) => {
  test("ends a history in the quiet after its shock, at the same peak", () => {
    const timeline = timelineOf(twoShocks(1, []), 3, 20);
    const oscillator = oscillatorOf(model);
    const request = { oscillator, strengths: [1, 2, 3, 4], stopSteps: [Infinity], ductilities: [], activeUntil: [] };
    new CoarseSolver(timeline, { earlyStop: true }).solve([request]);
    const advance = vi.spyOn(PiecewiseHistory.prototype, "advance");
    const [[stopped, few], [whole, many]] = [request.activeUntil, []].map((stopSteps) => {
      advance.mockClear();
      const trials = request.strengths.map((yieldForce, i) => ({ oscillator, yieldForce, stopStep: stopSteps[i] }));
      return [new ExactSolver(timeline).peaks(trials), advance.mock.calls.length];
    });
    expect(stopped).toEqual(whole);
    expect(few).toBeLessThan(many / 3);
  });

  test.each([0, 0.03])(
    "finds the same strengths under an aftershock or a late tone of any size, with P–Δ of %d",
    (stabilityCoefficient) => {
      const targets = [1.5, 4].map((ductility) => ({
        oscillator: oscillatorOf(model, { stabilityCoefficient }),
        ductility,
      }));
      const tone = (period) =>
        Float64Array.from({ length: 1500 }, (_, i) => 0.6 * Math.sin((2 * Math.PI * i) / (100 * period)));
      for (const [seed, late] of [noise(9).acceleration, tone(0.4), tone(0.55), tone(0.8)].entries())
        for (const size of [0.1, 0.3, 0.7, 1, 1.4]) {
          const timeline = timelineOf(
            twoShocks(
              seed,
              late.map((value) => size * value),
            ),
            3,
            5,
          );
          expect(strengthsOf(verifiedRoots(timeline, targets))).toEqual(
            strengthsOf(verifiedRoots(timeline, targets, false)),
          );
        }
    },
  );
});

describe("where the estimate is wrong", () => {
  const motion = twoShocks(
    1,
    noise(9).acceleration.map((value) => 2 * value),
  );
  const misjudge = () => {
    const { trialAt } = CoarseCurve.prototype;
    const { solve } = CoarseSolver.prototype;
    let stopsEarly = true;
    vi.spyOn(CoarseSolver.prototype, "solve").mockImplementation(function (requests) {
      solve.call(this, requests);
      stopsEarly = requests.every(({ activeUntil }) => activeUntil[0] !== Infinity);
    });
    return vi.spyOn(CoarseCurve.prototype, "trialAt").mockImplementation(function (position) {
      return { ...trialAt.call(this, position), stopStep: stopsEarly ? 4500 : Infinity };
    });
  };

  test("the whole history at a root shows it, and the strength is sought again", () => {
    const [timeline, targets] = [timelineOf(motion, 3, 5), [{ oscillator: oscillatorOf("takeda"), ductility: 4 }]];
    const wanted = strengthsOf(verifiedRoots(timeline, targets, false));
    const trialAt = misjudge();
    expect(strengthsOf(verifiedRoots(timeline, targets))).toEqual(wanted);
    expect(trialAt).toHaveReturnedWith(expect.objectContaining({ stopStep: 4500 }));
  });
});

test.each([
  [1, (s) => 1 - Math.exp(-s)],
  [2, Math.tanh],
])("Bouc-Wen's curve of sharpness %d is its closed form, and is read both ways", (sharpness, exact) => {
  const curve = new LoadingCurve(sharpness);
  for (let s = 0; s < 8; s += 0.0137) {
    const z = curve.at(s * curve.density);
    expect(z).toBeCloseTo(exact(s), 6);
    expect(curve.at(curve.positionOf(z))).toBeCloseTo(z, 14);
  }
  expect(curve.at(1e12)).toBeCloseTo(1, 11);
});
