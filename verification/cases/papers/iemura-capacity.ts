import { designCapacity, readRecords } from "../../../src/index.ts";
import { absolute, type Case, single } from "../../support/case.ts";
import { dataPath } from "../../support/data.ts";
import { G } from "../../support/motions.ts";

export const iemuraCapacity: Case = {
  name: "iemura-capacity",
  model: "A pier that yields at 9.77 cm and 842.0 gal, and whose ultimate displacement is 33.90 cm.",
  source:
    "The example of Iemura, Yanagawa and Iwata. The ductility and the period follow from its figures, and do not depend on the record. The paper's verdict does, and is not checked here.",
  async run() {
    const [motion] = await readRecords(dataPath("pulse.csv"));
    const pier = { yieldDisplacement: 0.0977, yieldCoefficient: 8.42 / G, ultimateDisplacement: 0.339 };
    const { ductility, period } = designCapacity(motion, pier);
    return [
      single("Ductility capacity", 3.47, ductility, absolute(0.005)),
      single("Period (s)", 0.677, period, absolute(0.0005)),
    ];
  },
};
