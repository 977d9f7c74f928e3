import fc from "fast-check";
import { expect, test } from "vitest";
import { largestResidual } from "../../src/design/residual-formula.ts";
import { isSmooth } from "../../src/dynamics/hysteresis/properties.ts";
import { createSpring, rules as known } from "../../src/dynamics/hysteresis/rules.ts";
import { TrialSpring } from "../../src/dynamics/hysteresis/spring.ts";
import { NEEDED, rule } from "../support/oscillators.ts";

const drive = (hysteresis, path) => {
  const spring = createSpring(hysteresis, 1, 1);
  return path.map((u) => spring.move(u));
};

const rules = fc
  .record({
    model: fc.constantFrom(...Object.keys(known)),
    postYieldRatio: fc.constantFrom(-0.02, 0, 0.05, 0.3),
    unloadingExponent: fc.constantFrom(0, 0.2, 0.5, 1),
    innerLoops: fc.boolean(),
  })
  .map(({ model, ...more }) => rule(model, { ...NEEDED[model], ...more }));
const paths = fc.array(
  fc.integer({ min: -12_000, max: 12_000 }).map((n) => n / 1009),
  { minLength: 1, maxLength: 30 },
);

test("the force does not depend on the increment, mirrors with the path, and stays within the largest backbone force", () => {
  const property = fc.property(rules, paths, (hysteresis, path) => {
    const coarse = drive(hysteresis, path);
    const fine = drive(
      hysteresis,
      path.flatMap((u, i) => [0.13, 0.5, 0.77, 1].map((share) => (path[i - 1] ?? 0) * (1 - share) + u * share)),
    );
    const mirrored = drive(
      hysteresis,
      path.map((u) => -u),
    );
    const bound = hysteresis.model === "elastic" ? 12 : 1 + 13 * Math.abs(hysteresis.postYieldRatio);
    // A smooth rule is integrated, and the others are exact.
    const tolerance = isSmooth(hysteresis.model) ? 1e-5 : 1e-9;
    return coarse.every(
      (force, i) =>
        Math.abs(force - fine[4 * i + 3]) < tolerance &&
        Math.abs(force + mirrored[i]) < 1e-9 &&
        Math.abs(force) <= bound + 1e-9,
    );
  });
  expect(fc.check(property, { seed: 1, numRuns: 3000 }).counterexample).toBeNull();
});

test("with inner loops, reloading aims at the latest inner point, then each older one, then the peak", () => {
  const path = [4, -4, 3, -3.5, 2, -3];
  const inner = rule("takeda", { innerLoops: true });
  const [, , older, , latest] = drive(inner, path);
  expect(drive(inner, [...path, 2, 2.5, 3, 4]).slice(-4)).toEqual(
    [latest, (latest + older) / 2, older, 1].map((force) => expect.closeTo(force, 12)),
  );
  expect(drive(rule("takeda"), [...path, 2]).at(-1)).toBeLessThan(latest - 0.01);
});

test("unloading is never flatter than the peak's secant", () => {
  expect(drive(rule("takeda", { postYieldRatio: 0.3, unloadingExponent: 1 }), [11, 5.5])).toEqual(
    [4, 2].map((force) => expect.closeTo(force, 12)),
  );
});

test("a trial leaves the committed state alone", () => {
  const spring = new TrialSpring(createSpring(rule("takeda", { innerLoops: true }), 1, 1));
  spring.try(5);
  expect(spring.try(0.5)).toBe(0.5);
  spring.try(3);
  spring.commit();
  spring.try(-3);
  expect(spring.try(2.5)).toBeCloseTo(0.5, 12);
});

test("the largest residual follows the paper's equation, and the bilinear rule's two ranges", () => {
  for (const [r, mu] of [
    [-0.05, 6],
    [0, 2],
    [0.1, 4],
  ]) {
    expect(largestResidual(rule("takeda", { postYieldRatio: r, unloadingExponent: 0.5 }), mu)).toBeCloseTo(
      mu + (r - 1) * mu ** 0.5 - r * mu ** 1.5,
      12,
    );
  }
  expect(largestResidual(rule("bilinear", { postYieldRatio: 0.1 }), 4)).toBeCloseTo(2.7, 12);
  expect(largestResidual(rule("bilinear", { postYieldRatio: 0.25 }), 8)).toBeCloseTo(3, 12);
});

test.each([
  // Between the lines 0.1 u + 0.9 and 0.1 u − 1.8.
  ["bilinear", [1.2, -1.5, -2.2, 0.8]],
  // From zero force at 1.8 it aims at the yield point (−2, −2), and from −1.8 at the peak (3, 1.2).
  ["clough", [1.2, -1.5 / 1.9, -2.2, 0.8 / 4]],
  // It unloads at 3^−0.4 from the ductility of 3, and at 2^−0.4 from that of 2 on the stronger side.
  [
    "takeda",
    [
      1.2,
      (-2 * (2.7 - 1.2 * 3 ** 0.4)) / (5 - 1.2 * 3 ** 0.4),
      -2.2,
      (1.2 * (3 - 2.2 * 2 ** 0.4)) / (7 - 2.2 * 2 ** 0.4),
    ],
  ],
])("a %s spring that is twice as strong on its negative side has each side's own backbone", (model, forces) => {
  const hysteresis = rule(model, { postYieldRatio: 0.1, unloadingExponent: model === "takeda" ? 0.4 : 0 });
  const spring = createSpring(hysteresis, 1, 1, { negativeYieldForce: 2 });
  expect([3, 0.3, -4, -1].map((u) => spring.move(u))).toEqual(forces.map((force) => expect.closeTo(force, 12)));
});
