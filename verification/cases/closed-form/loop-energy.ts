import { type Case, percent } from "../../support/case.ts";
import type { Cells } from "../../support/data.ts";
import { IMK, springOf } from "../../support/springs.ts";

const [MU, R] = [4, 0.1];
const PEAK_FORCE = 1 + R * (MU - 1);
const STEPS = 4000;

/** The loop is a parallelogram through the two peaks and the two points of zero force. */
const peakOriented = (beta: number): number => 2 * PEAK_FORCE * (MU - PEAK_FORCE * MU ** beta);

const LOOPS: readonly (readonly [Cells, number])[] = [
  [{ model: "bilinear" }, 4 * (1 - R) * (MU - 1)],
  [{ model: "clough" }, peakOriented(0)],
  [{ model: "takeda" }, peakOriented(0.4)],
  [IMK, peakOriented(0)],
  [{ model: "flag", flagHeight: 0.6 }, 2 * 0.6 * (1 - R) * (MU - 1)],
];

/** The work of the second whole cycle, by the trapezoidal rule. */
function cycleWork(rule: Cells): number {
  const spring = springOf({ ...rule, postYieldRatio: R });
  for (const turn of [MU, -MU]) spring.move(turn);
  let [displacement, force, work] = [MU, spring.move(MU), 0];
  for (let i = 1; i <= STEPS; i++) {
    const next = MU * (Math.abs((4 * i) / STEPS - 2) - 1);
    const nextForce = spring.move(next);
    work += ((force + nextForce) / 2) * (next - displacement);
    [displacement, force] = [next, nextForce];
  }
  return work;
}

export const loopEnergy: Case = {
  name: "loop-energy",
  model:
    "Springs with r = 0.1 are cycled between ductilities of 4 and −4, with their default unloading exponents. The flag has a flagHeight of 0.6.",
  source: "Closed form: the area of each rule's loop, from its corners.",
  run() {
    const rows = LOOPS.map(([rule, expected]) => ({ label: String(rule.model), expected, computed: cycleWork(rule) }));
    return [{ quantity: "Energy of a cycle, over fy uy", tolerance: percent(0.01), rows }];
  },
};
