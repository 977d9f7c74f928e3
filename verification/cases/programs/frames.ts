import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import type { Frame } from "../../../src/index.ts";
import type { Case, Comparison } from "../../support/case.ts";
import { ROOT, readData } from "../../support/data.ts";
import { compareRows, type Setting } from "../../support/reference-rows.ts";
import { without } from "../../support/study.ts";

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
    for (const [name, structure] of Object.entries({ frame: tenStoreys(), viaduct: viaduct() })) {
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
