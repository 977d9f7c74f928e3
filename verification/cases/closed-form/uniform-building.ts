import type { Building } from "../../../src/index.ts";
import { type Case, percent, single } from "../../support/case.ts";
import { freeVibration, stepRecord } from "../../support/motions.ts";
import { solve } from "../../support/study.ts";

const [MASS, STIFFNESS, DAMPING] = [1e5, 1e8, 0.05];

const buildingOf = (storeys: number): Building => ({
  storeys: Array.from({ length: storeys }, () => ({ mass: MASS, stiffness: STIFFNESS, yieldForce: 1e8 })),
});

const angleOf = (mode: number, storeys: number): number => ((2 * mode - 1) * Math.PI) / (2 * storeys + 1);
const omegaOf = (mode: number, storeys: number): number =>
  2 * Math.sqrt(STIFFNESS / MASS) * Math.sin(angleOf(mode, storeys) / 2);

/** The roof of two storeys under a step of 1 m/s², as the sum of the two modes. */
function roofAt(time: number): number {
  const terms = [1, 2].map((mode) => {
    const [omega, lower, roof] = [omegaOf(mode, 2), Math.sin(angleOf(mode, 2)), Math.sin(2 * angleOf(mode, 2))];
    const participation = (lower + roof) / (lower ** 2 + roof ** 2);
    return (participation * roof * (1 - freeVibration(omega, DAMPING, 1, 0)(time)[0])) / omega ** 2;
  });
  return terms[0] + terms[1];
}

export const uniformBuilding: Case = {
  name: "uniform-building",
  model:
    "Elastic shear buildings with equal storeys of 100 t and 100 MN/m. One has ten storeys. The other has two, with 5% damping in each mode, under a ground acceleration that is suddenly 1 m/s².",
  source:
    "Closed form: of n storeys, mode j has ω = 2 √(k / m) sin((2j − 1) π / (4n + 2)). The response is the sum of the modes' responses.",
  async run() {
    const [tall] = await solve("shear-building", [{ initialVelocity: 0.1 }], { structure: buildingOf(10) });
    const periods = [1, 2, 3].map((mode) => ({
      label: `mode ${mode}`,
      expected: (2 * Math.PI) / omegaOf(mode, 10),
      computed: tall[`period${mode}`],
    }));
    const shaking = { loading: "earthquake", damping: DAMPING, freeVibration: 0 };
    const [low] = await solve("shear-building", [shaking], { record: stepRecord(), structure: buildingOf(2) });
    const peak = Math.max(...Array.from({ length: 5000 }, (_, i) => roofAt(i * 1e-4)));
    return [
      { quantity: "Period (s)", tolerance: percent(0.0001), rows: periods },
      single("Peak of the roof (m)", peak, low.roofDisplacement, percent(0.05)),
    ];
  },
};
