import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import type { Frame } from "../../../src/index.ts";
import { type Case, type Comparison, percent } from "../../support/case.ts";
import { type Cells, ROOT, readData } from "../../support/data.ts";
import { solveOnData, without } from "../../support/study.ts";

function tenStoreys(): Frame {
  const nodes: Frame["nodes"] = {};
  const members: Frame["members"] = [];
  const member = (A: number, I: number, length: number, yieldMoment: number) => ({
    E: 2.5e10,
    A,
    I,
    hinge: { stiffness: (60 * 2.5e10 * I) / length, yieldMoment, postYieldRatio: 0.002 },
  });
  for (let floor = 0; floor <= 10; floor++) {
    for (let line = 0; line <= 3; line++) {
      const to = `${floor}-${line}`;
      nodes[to] = { x: 6 * line, y: 3.5 * floor, ...(floor === 0 ? { fix: true } : { massX: 2e4 }) };
      if (floor === 0) continue;
      members.push({ from: `${floor - 1}-${line}`, to, ...member(0.49, 0.014, 3.5, 9e5 - 4e4 * (floor - 1)) });
      if (line > 0)
        members.push({ from: `${floor}-${line - 1}`, to, ...member(0.32, 0.009, 6, 5e5 - 3e4 * (floor - 1)) });
    }
  }
  return { nodes, members, top: "10-0", rayleigh: { mass: 0.3, stiffness: 0.005 } };
}

const viaduct = (): Frame => parse(readFileSync(join(ROOT, "examples/viaduct.yaml"), "utf8"), { merge: true });

const INPUTS = ["record", "freeVibration", "intensity"];
/** Each has its tolerance in percent. */
const SETTINGS: readonly (readonly [string, Cells, number])[] = [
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
    for (const [structure, model] of Object.entries({ frame: tenStoreys(), viaduct: viaduct() })) {
      for (const [name, setting, limit] of SETTINGS) {
        const isSlow = structure === "frame" && "step" in setting;
        const own = readData("frames.csv").filter((row) => row.structure === structure);
        const reference = isSlow ? own.filter((row) => row.record === "pulse.csv") : own;
        const outputs = Object.keys(without(reference[0], "structure", ...INPUTS));
        const inputs = reference.map((row) => ({ ...without(row, "structure", ...outputs), ...setting }));
        const solved = await solveOnData("frame-history", inputs, model);
        const rows = reference.flatMap((row, i) =>
          outputs.map((column) => ({
            label: `${column}, ${row.record}`,
            expected: row[column],
            computed: solved[i][column],
          })),
        );
        comparisons.push({ quantity: `The ${structure}, ${name}`, tolerance: percent(limit), rows });
      }
    }
    return comparisons;
  },
};
