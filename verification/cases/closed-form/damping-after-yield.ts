import { type Case, type Comparison, percent } from "../../support/case.ts";
import type { Cells } from "../../support/data.ts";
import { freeVibration, G, impulseRecord, rootOf } from "../../support/motions.ts";
import { IMK } from "../../support/springs.ts";
import { solve } from "../../support/study.ts";

const [OMEGA, DAMPING, R, YIELD_FORCE] = [2 * Math.PI, 0.1, 0.2, 1.5];

/** The peak after a velocity of 1 m/s, if yielding multiplies the dashpot's coefficient by `dashpotRatio`. */
function peakOf(dashpotRatio: number): number {
  const yieldDisplacement = YIELD_FORCE / OMEGA ** 2;
  const elastic = freeVibration(OMEGA, DAMPING, 0, 1);
  const [, velocity] = elastic(rootOf((time) => elastic(time)[0] - yieldDisplacement, 0, 0.2));
  // After yield it vibrates about the point where the post-yield line has no force.
  const offset = yieldDisplacement / R;
  const yielded = freeVibration(OMEGA * Math.sqrt(R), (DAMPING * dashpotRatio) / Math.sqrt(R), offset, velocity);
  const [displacement] = yielded(rootOf((time) => -yielded(time)[1], 0, 1));
  return yieldDisplacement + displacement - offset;
}

export const dampingAfterYield: Case = {
  name: "damping-after-yield",
  model: "Oscillators with T = 1 s, h = 0.1, r = 0.2 and fy = 1.5 m/s² are given a velocity of 1 m/s.",
  source:
    "Closed form: two damped linear vibrations, joined at yield. Initial damping keeps its dashpot after yield. Tangent damping multiplies it by r.",
  async run() {
    const record = impulseRecord();
    const rules: Cells[] = [{ model: "bilinear" }, { model: "takeda" }, IMK, { model: "flag", flagHeight: 0.6 }];
    const common = { period: 1, damping: DAMPING, postYieldRatio: R, yieldCoefficient: YIELD_FORCE / G };
    const comparisons: Comparison[] = [];
    for (const [dampingModel, dashpotRatio] of Object.entries({ initial: 1, tangent: R })) {
      const list = rules.map((rule) => ({ ...rule, ...common, dampingModel }));
      const solved = await solve("constant-strength", list, { record });
      const expected = peakOf(dashpotRatio);
      const rows = rules.map(({ model }, i) => ({
        label: String(model),
        expected,
        computed: solved[i].peakDisplacement,
      }));
      comparisons.push({ quantity: `Peak, ${dampingModel} damping (m)`, tolerance: percent(0.1), rows });
    }
    return comparisons;
  },
};
