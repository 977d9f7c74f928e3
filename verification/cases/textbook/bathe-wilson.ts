import type { Frame } from "../../../src/index.ts";
import { type Case, percent } from "../../support/case.ts";
import { solve } from "../../support/study.ts";

const [BAYS, STOREYS] = [10, 9];
const PUBLISHED = [0.589541, 5.52695, 16.5878];

function frame(): Frame {
  const nodes: Frame["nodes"] = {};
  const members: Frame["members"] = [];
  const section = { E: 432_000, A: 3, I: 1, massPerLength: 3 };
  for (let floor = 0; floor <= STOREYS; floor++) {
    for (let line = 0; line <= BAYS; line++) {
      const to = `${floor}-${line}`;
      nodes[to] = { x: 20 * line, y: 10 * floor, fix: floor === 0 };
      if (floor > 0) members.push({ from: `${floor - 1}-${line}`, to, ...section });
      if (floor > 0 && line > 0) members.push({ from: `${floor}-${line - 1}`, to, ...section });
    }
  }
  return { nodes, members, top: `${STOREYS}-0` };
}

export const batheWilson: Case = {
  name: "bathe-wilson",
  model: "Bathe and Wilson's frame: ten bays of 20 ft and nine storeys of 10 ft, with lumped masses. In kip, ft and s.",
  source:
    "As quoted in OpenSees's verification script EigenFrame.tcl. The tolerance is one unit of the last printed digit of 16.5878.",
  async run() {
    const solved = await solve("frame-modes", [{ mode: 1 }, { mode: 2 }, { mode: 3 }], { structure: frame() });
    const rows = PUBLISHED.map((expected, i) => ({
      label: `mode ${i + 1}`,
      expected,
      computed: (2 * Math.PI * Number(solved[i].frequency)) ** 2,
    }));
    return [{ quantity: "Eigenvalue (1/s²)", tolerance: percent(0.0006), rows }];
  },
};
