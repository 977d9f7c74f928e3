import { expect, test } from "vitest";
import { constantDuctility } from "../../src/analyses/oscillator/constant-ductility.ts";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { elasticSpectrum } from "../../src/analyses/oscillator/elastic-spectrum.ts";
import { GRAVITY } from "../../src/common/numbers.ts";
import { Random } from "../../src/common/random.ts";
import { solve } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";
import { error, worst } from "../support/shared.ts";

/** So short that it acts as an impulse of 1 m/s. */
const KICK = { dt: 0.005, acceleration: Float64Array.of(0, -200, 0) };

test("an elastic peak that comes after the record is found, and a length that misses it is flagged", () => {
  const [auto, none] = solve(
    elasticSpectrum,
    [{}, { freeVibration: 0 }].map((each) => ({ period: 2, damping: 0, ...each })),
    KICK,
  );
  expect([error(auto.values.sd, 1 / Math.PI) < 1e-4, auto.reason]).toEqual([true, undefined]);
  expect(none).toMatchObject({ status: "ok", reason: expect.stringMatching(/freeVibration may end before the peak/) });
});

test("a weak oscillator that slides for minutes has the peak and the strength of equal energy", () => {
  // It stops after V / fy = 102 s.
  const [given, stiffness, force] = [{ period: 5, damping: 0 }, (0.4 * Math.PI) ** 2, 0.001 * GRAVITY];
  const peak = 1 / (2 * force) + force / stiffness / 2;
  const [auto, stated] = solve(
    constantStrength,
    [given, { ...given, freeVibration: 20 }].map((each) => ({ ...each, yieldCoefficient: 0.001 })),
    KICK,
  );
  expect([
    error(auto.values.peakDisplacement, peak),
    error(auto.values.residualDisplacement, peak - force / stiffness),
  ]).toEqual(new Array(2).fill(expect.closeTo(0, 4)));
  expect([auto.values.equivalentDamping, auto.reason]).toEqual([
    undefined,
    expect.stringMatching(/never comes to rest/),
  ]);
  expect(stated.reason).toMatch(/before the peak/);
  const [{ values }] = solve(constantDuctility, [{ ...given, ductility: 900 }], KICK);
  expect(error(values.strengthRatio, Math.sqrt(2 * 900 - 1))).toBeLessThan(1e-3);
});

test("by default every answer is that of an hour's free vibration, and a stated length that is out is flagged", () => {
  const random = new Random(8);
  let flagged = 0;
  for (let i = 0; i < 120; i++) {
    const given = {
      model: ["bilinear", "clough", "takeda", "takeda-trilinear"][i % 4],
      period: [0.5, 2, 6, 15][random.index(4)],
      damping: [0.01, 0.02, 0.1][random.index(3)],
      postYieldRatio: [-0.02, 0, 0.1][random.index(3)],
    };
    const motion = noise(i, 300, 0.02);
    const elastic =
      solve(elasticSpectrum, [{ period: given.period, damping: given.damping }], motion)[0].values.psa / GRAVITY;
    const lengths = ["auto", 3600, 0, 20].map((freeVibration) => ({
      ...given,
      freeVibration,
      yieldCoefficient: elastic / (1.5 + (i % 5)),
    }));
    const [auto, long, ...stated] = solve(constantStrength, lengths, motion);
    expect(auto.status).toBe(long.status);
    if (long.status !== "ok") continue;
    const outBy = ({ values }) =>
      worst(
        ["peakDisplacement", "residualDisplacement"].map(
          (name) => Math.abs(values[name] - long.values[name]) / long.values.peakDisplacement,
        ),
      );
    expect([
      outBy(auto) < 1e-3,
      error(auto.values.equivalentDamping, long.values.equivalentDamping) < 1e-3,
      auto.reason,
      long.reason,
    ]).toEqual([true, true, undefined, undefined]);
    const out = stated.filter((each) => outBy(each) > 0.01);
    for (const { reason } of out) expect(reason).toMatch(/^freeVibration/);
    flagged += out.length;
  }
  expect(flagged).toBeGreaterThan(50);
});

test("with little or no damping the default step still gives the exact elastic strength to 1%", () => {
  const motion = noise(2, 6000);
  const given = [0, 0.002].flatMap((damping) =>
    Array.from({ length: 20 }, (_, i) => ({ damping, period: 0.1 + 0.013 * i })),
  );
  const exact = solve(elasticSpectrum, given, motion);
  const errorsAt = (more) =>
    solve(
      constantDuctility,
      given.map((each) => ({ ...each, ...more, ductility: 1 })),
      motion,
    ).map(({ values }, i) => error(values.yieldCoefficient * GRAVITY, exact[i].values.psa));
  expect(worst(errorsAt({}))).toBeLessThan(0.01);
  expect(worst(errorsAt({ stepsPerPeriod: 100 }))).toBeGreaterThan(0.02);
});
