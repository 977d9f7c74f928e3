import type { Case, Comparison } from "../../support/case.ts";
import { readData } from "../../support/data.ts";
import { storeyFrame, viaduct } from "../../support/frames.ts";
import { compareRows, type Setting } from "../../support/reference-rows.ts";
import { without } from "../../support/study.ts";

const INPUTS = ["record", "freeVibration", "intensity"];
const SETTINGS: readonly Setting[] = [
  ["default step", {}, 1],
  ["fine step", { step: 0.001 }, 0.05],
];

export const frames: Case = {
  name: "frames",
  model:
    "A ten-storey frame with 140 bilinear hinges, and examples/viaduct.yaml with Clough hinges and yielding soil, on two made-up motions. The values are the top's peak and end displacements, the peak hinge rotation, and the viaduct's footing displacement and soil ductility. The fine step is 0.001 s. At that step the ten-storey frame meets only the pulse, to save time.",
  source:
    "OpenSees, in data/frames.csv. It was given quakesweep's own pile segments and Rayleigh coefficients for the viaduct, so those two choices are not checked.",
  async run() {
    const comparisons: Comparison[] = [];
    const data = readData("frames.csv");
    for (const [name, structure] of Object.entries({ frame: storeyFrame(10), viaduct: viaduct() })) {
      const own = data.filter((row) => row.structure === name).map((row) => without(row, "structure"));
      const outputs = Object.keys(without(own[0], ...INPUTS));
      for (const setting of SETTINGS) {
        const isSlow = name === "frame" && "step" in setting[1];
        const rows = isSlow ? own.filter((row) => row.record === "pulse.csv") : own;
        const reference = { quantity: `The ${name}`, analysis: "frame-history", structure, rows, outputs };
        comparisons.push(await compareRows({ ...reference, labelOf: ({ record }) => String(record) }, setting));
      }
    }
    return comparisons;
  },
};
