import { expect, test } from "vitest";
import { constantDuctility } from "../../src/analyses/oscillator/constant-ductility.ts";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { GRAVITY } from "../../src/common/numbers.ts";
import { elasticResponse } from "../../src/dynamics/sdof/elastic-response.ts";
import { solve } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";
import { error } from "../support/shared.ts";

const step = { dt: 0.02, acceleration: new Float64Array(200).fill(1) };

test.each([0, 0.05, 0.6])("a step overshoots by exp(−πh/√(1−h²)) at h = %f, between samples too", (h) => {
  for (const period of [0.03, 0.37]) {
    expect(
      error(elasticResponse(step, period, h).psa, 1 + Math.exp((-Math.PI * h) / Math.sqrt(1 - h * h))),
    ).toBeLessThan(1e-4);
  }
});

test("resonance settles at 1/2h, and all the input energy is damped", () => {
  const sine = {
    dt: 0.002,
    acceleration: Float64Array.from({ length: 50_001 }, (_, i) => Math.sin(2 * Math.PI * i * 0.002)),
  };
  expect(error(elasticResponse(sine, 1, 0.05).psa, 10)).toBeLessThan(1e-3);
  const [{ values }] = solve(constantStrength, [{ period: 1, yieldCoefficient: 5, freeVibration: 60 }], sine);
  expect(values).toMatchObject({
    equivalentDamping: expect.closeTo(0.05, 6),
    hystereticEnergy: 0,
    residualDisplacement: 0,
    residualRatio: undefined,
  });
  expect(error(values.inputEnergy, elasticResponse(sine, 1, 0.05, { freeVibration: 60 }).inputEnergy)).toBeLessThan(
    1e-3,
  );
});

test.each(["bilinear", "clough", "takeda"])("a step on an undamped %s spring gives μ = fy / 2(fy − p)", (model) => {
  const common = { model, period: 0.5, damping: 0, freeVibration: 0 };
  const [{ values }] = solve(constantStrength, [{ ...common, yieldCoefficient: 1.2 / GRAVITY }], step);
  expect(error(values.achievedDuctility, 3)).toBeLessThan(2e-3);
  const strengths = solve(
    constantDuctility,
    [1, 3].map((ductility) => ({ ...common, ductility })),
    step,
  );
  expect(strengths.map((each) => each.values.yieldCoefficient * GRAVITY)).toEqual([
    expect.closeTo(2, 2),
    expect.closeTo(1.2, 2),
  ]);
});

test("a falling backbone collapses, and a target beyond its end is reported as collapsed", () => {
  const common = { model: "takeda", period: 0.5, postYieldRatio: -0.2 };
  expect(solve(constantStrength, [{ ...common, yieldCoefficient: 0.1 }], step)).toEqual([
    { status: "collapsed", values: { scaleFactor: 1 }, reason: expect.any(String) },
  ]);
  expect(
    solve(
      constantDuctility,
      [1.5, 7].map((ductility) => ({ ...common, ductility })),
      noise(1),
    ).map((each) => each.status),
  ).toEqual(["ok", "collapsed"]);
});

test.each(["elastic", "takeda-trilinear"])("the search also serves %s, on the plain solver", (model) => {
  const outcomes = solve(
    constantDuctility,
    [1, 4].map((ductility) => ({ model, period: 0.5, ductility })),
    noise(2),
  );
  expect(outcomes.map(({ values }) => values.achievedDuctility)).toEqual([expect.closeTo(1, 2), expect.closeTo(4, 2)]);
});
