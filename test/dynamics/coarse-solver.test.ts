// The coarse solver's ductilities, compared with the plain solver's.

import { describe, expect, test } from "vitest";
import { CoarseSolver } from "../../src/dynamics/fast/coarse/coarse-solver.ts";
import { ductilityOf, stiffnessOf, substepsFor, timelineOf } from "../../src/dynamics/sdof/oscillator.ts";
import { peakDisplacement, plainSolver } from "../../src/dynamics/sdof/plain-solver.ts";
import { rule, VARIETIES } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";
import { error, shareWithin } from "../support/shared.ts";

function requestFor(timeline, oscillator) {
  const elasticForce = plainSolver(timeline).elasticPeaks([oscillator])[0] * stiffnessOf(oscillator.period);
  const strengths = Array.from({ length: 12 }, (_, i) => elasticForce * 0.88 ** i);
  return { oscillator, strengths, stopSteps: [Infinity, Infinity, Infinity], ductilities: [], activeUntil: [] };
}

function solveCoarsely(timeline, requests) {
  new CoarseSolver(timeline, { earlyStop: true }).solve(requests);
  return requests;
}

describe.each(VARIETIES)("%s", (_, { model, ...own }) => {
  const oscillators = [
    { period: 0.3, damping: 0.02, postYieldRatio: 0.1 },
    { period: 0.5, damping: 0.1, postYieldRatio: -0.02 },
    { period: 0.7, damping: 0.05, postYieldRatio: 0.05, stabilityCoefficient: 0.08 },
  ].map((given) => rule(model, { ...own, ...given, energyCapacity: undefined }));

  function errorsAt(stepsPerPeriod) {
    return oscillators.flatMap((oscillator, i) =>
      [1, 2, 3].flatMap((seed) => {
        const timeline = timelineOf(
          noise(10 * i + seed),
          substepsFor(oscillator, 0.01, stepsPerPeriod * (own.dampingModel ? 4 : 1)),
          2,
        );
        const [{ strengths, ductilities }] = solveCoarsely(timeline, [requestFor(timeline, oscillator)]);
        return strengths.flatMap((yieldForce, k) => {
          const wanted = ductilityOf(
            { oscillator, yieldForce },
            peakDisplacement({ oscillator, yieldForce }, timeline),
          );
          return wanted < 8 ? error(ductilities[k], wanted) : [];
        });
      }),
    );
  }

  test("is within the search's margin at the usual steps", () => {
    const errors = errorsAt(100);
    expect(errors.length).toBeGreaterThan(60);
    expect(shareWithin(errors, 0.01)).toBeGreaterThan(0.5);
    expect(shareWithin(errors, 0.04)).toBeGreaterThan(0.95);
  });

  test("is the same rule: at short steps it agrees closely", () => {
    expect(shareWithin(errorsAt(3000), 0.002)).toBeGreaterThan(0.9);
  });

  test("gives the same bits whatever its neighbours, and whatever the size of the record", () => {
    const at = (size) => timelineOf({ dt: 0.01, acceleration: noise(4).acceleration.map((each) => each * size) }, 4, 2);
    const alone = oscillators.map((each) => solveCoarsely(at(1), [requestFor(at(1), each)])[0].ductilities);
    for (const size of [1, 2 ** -200, 2 ** 200]) {
      const requests = Array.from({ length: 20 }, (_, i) => requestFor(at(size), oscillators[i % 3]));
      expect(solveCoarsely(at(size), requests).map(({ ductilities }) => ductilities)).toEqual(
        requests.map((_, i) => alone[i % 3]),
      );
    }
  });
});
