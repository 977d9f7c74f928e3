import type { Frame } from "../../../src/index.ts";
import { type Case, percent, single } from "../../support/case.ts";
import { G, stepOvershoot, stepRecord } from "../../support/motions.ts";
import { solve } from "../../support/study.ts";

const [MASS, HEIGHT, E, I, YIELD_MOMENT, DAMPING] = [1e5, 5, 1e10, 0.1, 2e6, 0.1];
const STIFFNESS = (3 * E * I) / HEIGHT ** 3;

const structure: Frame = {
  nodes: { base: { x: 0, y: 0, fix: true }, top: { x: 0, y: HEIGHT, massX: MASS } },
  members: [{ from: "base", to: "top", E, A: 1, I, hinge: { at: "from", yieldMoment: YIELD_MOMENT, stiffness: 1e14 } }],
  top: "top",
};

export const cantilever: Case = {
  name: "cantilever",
  model:
    "100 t on a 5 m column with EI = 1 GN m², a very stiff hinge with My = 2 MN m at its base, and 10% damping. It is pushed over, and it meets a ground acceleration that is suddenly 1 m/s².",
  source: "Closed form: k = 3EI / L³, the yield force is My / L, and the peak is that of a linear oscillator.",
  async run() {
    const parameters = { memberDamping: DAMPING, freeVibration: 0 };
    const [row] = await solve("frame-history", [parameters], { record: stepRecord(), structure });
    return [
      single("Period (s)", 2 * Math.PI * Math.sqrt(MASS / STIFFNESS), row.period, percent(0.01)),
      single("Yield coefficient", YIELD_MOMENT / HEIGHT / (MASS * G), row.yieldCoefficient, percent(0.01)),
      single("Peak (m)", (stepOvershoot(DAMPING) * MASS) / STIFFNESS, row.peakDisplacement, percent(0.1)),
    ];
  },
};
