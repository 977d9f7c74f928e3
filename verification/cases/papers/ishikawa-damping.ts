import { designResponse, type Frame, readRecords } from "../../../src/index.ts";
import { absolute, type Case, percent, single } from "../../support/case.ts";
import { dataPath } from "../../support/data.ts";
import { solve } from "../../support/study.ts";

/** The column's 3EI / L³ is 24 MN/m, so a quarter of the top's displacement is the soil's. */
const structure: Frame = {
  nodes: { base: { x: 0, y: 0, fix: ["y", "rotation"] }, top: { x: 0, y: 5, massX: 1e5 } },
  members: [{ from: "base", to: "top", E: 1e10, A: 1, I: 0.1 }],
  springs: [{ node: "base", direction: "x", stiffness: 7.2e7 }],
  top: "top",
  footing: "base",
};

export const ishikawaDamping: Case = {
  name: "ishikawa-damping",
  model:
    "The paper's viaduct, with an amplitude ratio α of 0.553. Also a column on a sway spring three times as stiff.",
  source:
    "Ishikawa and others: their example, and their equation 1, h = 0.30 α + 0.05 (1 − α). The equation is exact for a column and a spring in series.",
  async run() {
    const [motion] = await readRecords(dataPath("pulse.csv"));
    const { damping } = designResponse(motion, { period: 0.85, yieldCoefficient: 0.45, amplitudeRatio: 0.553 });
    const [row] = await solve("frame-modes", [{}], { structure });
    return [
      single("Damping of the viaduct", 0.188, damping, absolute(0.0005)),
      single("Amplitude ratio of the column", 0.25, row.amplitudeRatio, percent(0.0001)),
      single("Modal damping of the column", 0.3 * 0.25 + 0.05 * 0.75, row.modalDamping, percent(0.0001)),
    ];
  },
};
