// Collapses that come long after the peak, or in a narrow window. The strengths are those of dense scans
// of whole histories.

import { expect, test } from "vitest";
import { constantDuctility } from "../../src/analyses/oscillator/constant-ductility.ts";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { limitIntensity } from "../../src/analyses/oscillator/limit-intensity.ts";
import { readRecords } from "../../src/one-shot/records.ts";
import { solve } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";
import { describeShared, error, shared } from "../support/shared.ts";

const capacityOf = (pier, motion) =>
  0.3 / solve(limitIntensity, [{ ...pier, yieldCoefficient: 0.3 }], motion)[0].values.scaleFactor;

const imk = (cappingDuctility, postCappingRatio, residualStrengthRatio, ultimateDuctility, more) => ({
  model: "imk",
  ...{ cappingDuctility, postCappingRatio, residualStrengthRatio, ultimateDuctility, ...more },
});
const boucWen = (sharpness, period, damping, stabilityCoefficient) => ({
  model: "bouc-wen",
  sharpness,
  period,
  damping,
  stabilityCoefficient,
});

test.each([
  boucWen(1, 3, 0.02, 0.15),
  boucWen(2, 1, 0.005, 0.2),
  imk(4, -0.1, 0.2, 10, { period: 1.8, damping: 0.1, postYieldRatio: 0.1, energyCapacity: 15 }),
  { model: "takeda", period: 4, damping: 0.2, stabilityCoefficient: 0.1, innerLoops: true },
])("nothing stronger than a ductility's root collapses, however long it is followed: %j", (pier) => {
  for (const motion of [1, 2, 3].map((seed) => noise(seed, 600))) {
    const [{ values }] = solve(constantDuctility, [{ ...pier, ductility: 12 }], motion);
    const stronger = [1.01, 1.02, 1.04, 1.07, 1.1, 1.2].map((factor) => ({
      ...pier,
      freeVibration: 600,
      yieldCoefficient: factor * values.yieldCoefficient,
    }));
    expect(solve(constantStrength, stronger, motion).map(({ status }) => status)).not.toContain("collapsed");
  }
});

describeShared("on real records", () => {
  const motionOf = async (name) => (await readRecords(shared(`records/peer-63/${name}.AT2`)))[0];

  test.each([
    ["RSN725_SUPER.B_B-POE270", 8, 0.03313, boucWen(1, 3, 0.02, 0.15)],
    [
      "RSN721_SUPER.B_B-ICC000",
      6,
      0.3821,
      imk(6, -0.05, 0, 15, { period: 0.135, postYieldRatio: 0.1, energyCapacity: 15 }),
    ],
    ["RSN57_SFERN_ORR021", 6, 0.2634, { model: "bilinear", period: 0.179, damping: 0, stabilityCoefficient: 0.03 }],
  ])("%s needs, for ductility %d, the strength %d", async (name, ductility, wanted, pier) => {
    const [{ values }] = solve(constantDuctility, [{ ...pier, ductility }], await motionOf(name));
    expect(error(values.yieldCoefficient, wanted)).toBeLessThan(0.005);
  });

  const pinched = (pinchDisplacement) => ({ pinchForce: 0.25, pinchDisplacement });
  test.each([
    [
      "RSN1205_CHICHI_CHY041-N",
      0.4984,
      imk(3, -0.05, 0.2, 10, { period: 0.425, damping: 0.005, stabilityCoefficient: 0.1, ...pinched(0.25) }),
    ],
    [
      "RSN725_SUPER.B_B-POE270",
      0.1396,
      imk(6, -0.3, 0.4, 15, {
        period: 0.521,
        damping: 0.2,
        postYieldRatio: 0.1,
        stabilityCoefficient: 0.05,
        dampingModel: "tangent",
        energyCapacity: 30,
        ...pinched(0.5),
      }),
    ],
  ])("%s brings collapse at the strength %d", async (name, wanted, pier) => {
    expect(error(capacityOf(pier, await motionOf(name)), wanted)).toBeLessThan(0.005);
  });

  test.each([
    ["RSN725_SUPER.B_B-POE270", 0.6807, 0.45, 0.02],
    ["RSN721_SUPER.B_B-ICC000", 1.1413, 1.3, 0.005],
    ["RSN1187_CHICHI_CHY015-W", 1.3642, 1.3, 0.005],
  ])(
    "%s breaks a quickly deteriorating spring by the scale %d, far below its ultimate ductility",
    async (name, scale, period, damping) => {
      const pier = imk(4, -0.1, 0.2, 12, { period, damping, postYieldRatio: 0.03, energyCapacity: 3 });
      const motion = await motionOf(name);
      const yieldCoefficient = capacityOf(pier, motion);
      expect(0.3 / yieldCoefficient).toBeLessThan(1.005 * scale);
      expect(solve(constantStrength, [{ ...pier, yieldCoefficient }], motion)[0].status).toBe("collapsed");
    },
  );

  test("an undamped Bouc-Wen spring is followed for an hour, and is said not to have settled", async () => {
    const [pier, motion] = [boucWen(2, 2.66, 0, 0.12), await motionOf("RSN1602_DUZCE_BOL000")];
    const [limit] = solve(limitIntensity, [{ ...pier, yieldCoefficient: 0.3 }], motion);
    expect(error(limit.values.scaleFactor, 3.9)).toBeLessThan(0.01);
    expect(limit.reason).toMatch(/had not settled/);
    expect(solve(constantStrength, [{ ...pier, yieldCoefficient: 0.3 / 3.92 }], motion)[0].status).toBe("collapsed");
  });
});
