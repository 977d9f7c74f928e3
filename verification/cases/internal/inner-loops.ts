import { absolute, type Case } from "../../support/case.ts";
import { springOf } from "../../support/springs.ts";

/** A displacement, the force there, and the line that gives it. Unloading has a slope of 1. */
const PATH: readonly (readonly [number, number, string])[] = [
  [4, 1, "backbone"],
  [-3, -1, "backbone"],
  [1, 1 / 2, "from (−2, 0) towards the peak (4, 1)"],
  [-1.25, -1 / 2, "from (0.5, 0) towards the peak (−3, −1)"],
  [0.125, 1 / 4, "from (−0.75, 0) towards the inner point (1, 0.5)"],
  [-0.6875, -1 / 4, "from (−0.125, 0) towards the inner point (−1.25, −0.5)"],
  [-0.15625, 1 / 8, "from (−0.4375, 0) towards the newer inner point (0.125, 0.25)"],
  [0.5625, 3 / 8, "from there towards the older one"],
  [2.5, 3 / 4, "from there towards the peak"],
];

export const innerLoops: Case = {
  name: "inner-loops",
  model: "A clough spring with innerLoops, fy = uy = 1 and r = 0 follows two loops, one inside the other.",
  source:
    "No outside value exists for this option. The forces are worked out from the rule in docs/methods/hysteresis.md.",
  run() {
    const spring = springOf({ model: "clough", innerLoops: true });
    const rows = PATH.map(([displacement, expected, label]) => ({
      label,
      expected,
      computed: spring.move(displacement),
    }));
    return [{ quantity: "Force", tolerance: absolute(1e-6), rows }];
  },
};
