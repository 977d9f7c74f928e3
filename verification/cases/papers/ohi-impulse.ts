import { type Case, percent } from "../../support/case.ts";
import { solve } from "../../support/study.ts";

const STOREY = { mass: 5e4, stiffness: 2e7, yieldForce: 3e5 };
const VELOCITIES = [0.5, 1];

export const ohiImpulse: Case = {
  name: "ohi-impulse",
  model: "One undamped, elastic-perfectly-plastic storey is given the paper's two velocities V0, 0.5 and 1 m/s.",
  source:
    "The impulse loading of Ohi and Lee (2000). For one storey it must give Newmark's equal-energy rule, μ = (R² + 1) / 2, with R = V0 / (ω δy).",
  async run() {
    const list = ["impulse", "first-mode"].flatMap((loading) =>
      VELOCITIES.map((initialVelocity) => ({ loading, initialVelocity })),
    );
    const solved = await solve("shear-building", list, { structure: { storeys: [STOREY] } });
    const yieldVelocity = STOREY.yieldForce / Math.sqrt(STOREY.stiffness * STOREY.mass);
    const rows = list.map(({ loading, initialVelocity }, i) => ({
      label: `${loading}, ${initialVelocity} m/s`,
      expected: ((initialVelocity / yieldVelocity) ** 2 + 1) / 2,
      computed: solved[i].peakDuctility,
    }));
    return [{ quantity: "Ductility", tolerance: percent(0.1), rows }];
  },
};
