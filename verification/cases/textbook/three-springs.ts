import { type Case, percent } from "../../support/case.ts";
import { solve } from "../../support/study.ts";

const PUBLISHED = [0.139300647653736, 1.05865310768512, 4.9582024008173];

export const threeSprings: Case = {
  name: "three-springs",
  model: "A chain from the ground, with stiffnesses of 30, 20 and 10, and masses of 11.1, 22.2 and 33.3.",
  source: "As quoted in OpenSees's verification script SmallEigen.tcl.",
  async run() {
    const storeys = [1, 2, 3].map((i) => ({ mass: 11.1 * i, stiffness: 40 - 10 * i, yieldForce: 1000 }));
    const [row] = await solve("shear-building", [{ initialVelocity: 0.1 }], { structure: { storeys } });
    const rows = PUBLISHED.map((expected, i) => ({
      label: `mode ${i + 1}`,
      expected,
      computed: ((2 * Math.PI) / Number(row[`period${i + 1}`])) ** 2,
    }));
    return [{ quantity: "Eigenvalue (1/s²)", tolerance: percent(0.0001), rows }];
  },
};
