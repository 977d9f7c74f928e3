import type { Frame } from "../../../src/index.ts";
import { assemble } from "../../../src/structures/frame/assemble.ts";
import { valueAt } from "../../../src/structures/frame/linear-form.ts";
import { subspaceIteration } from "../../../src/structures/frame/modes.ts";
import { lateralLoad } from "../../../src/structures/frame/pusher.ts";
import { frameSchema } from "../../../src/structures/frame/schema.ts";
import { absolute, type Case, single } from "../../support/case.ts";
import { G } from "../../support/motions.ts";

const PERIODS = [1.2732, 0.4313, 0.242, 0.1602, 0.119, 0.0951, 0.0795];
const LEVELS = [0, 162, 324, 480, 636, 792, 948, 1104];
const LOADS = [0, 2.5, 5, 7.5, 10, 12.5, 15, 20];
/** For storeys 1 to 3, 4 and 5, and 6 and 7. */
const OUTER = [
  { A: 72.3, I: 3230 },
  { A: 62.1, I: 2670 },
  { A: 51.7, I: 2150 },
];
const INNER = [{ A: 84.4, I: 3910 }, OUTER[0], OUTER[1]];
/** For floors 1 and 2, 3 and 4, and 5 to 7. */
const BEAMS = [
  { A: 47.1, I: 5120 },
  { A: 38.3, I: 4020 },
  { A: 32.5, I: 3330 },
];

function model(): Frame {
  const nodes: Frame["nodes"] = {};
  const members: Frame["members"] = [];
  for (const [floor, y] of LEVELS.entries()) {
    for (const line of [0, 1, 2]) {
      const to = `${floor}-${line}`;
      nodes[to] = { x: 360 * line, y, fix: floor === 0 };
      if (floor === 0) continue;
      Object.assign(nodes[to], line === 1 ? { massX: 0.49 } : { sameX: `${floor}-1` });
      if (line === 0) nodes[to].load = LOADS[floor];
      const column = (line === 1 ? INNER : OUTER)[[0, 0, 0, 1, 1, 2, 2][floor - 1]];
      const beam = BEAMS[[0, 0, 1, 1, 2, 2, 2][floor - 1]];
      members.push({ from: `${floor - 1}-${line}`, to, E: 29_500, ...column });
      if (line > 0) members.push({ from: `${floor}-${line - 1}`, to, E: 29_500, ...beam });
    }
  }
  return { nodes, members, top: "7-0" };
}

export const sevenStorey: Case = {
  name: "seven-storey",
  model: "A steel frame of seven storeys and two bays with rigid floors, under static lateral loads. In kip, in and s.",
  source:
    "SAP2000's example 1, as quoted in OpenSees's verification script PortalFrame2d.tcl. Each tolerance is one unit of the last printed digit.",
  // A study gives neither member forces nor modes that move little mass, so this case calls the frame's own modules.
  run() {
    const frame = assemble(frameSchema.parse(model()));
    const modes = subspaceIteration(frame, PERIODS.length);
    const periods = PERIODS.map((expected, i) => ({ label: `mode ${i + 1}`, expected, computed: modes[i].period }));
    const coefficient = LOADS.reduce((sum, load) => sum + load) / (frame.mass * G);
    const state = frame.stiffness.solve(lateralLoad(frame).map((load) => load * coefficient));
    // The first three parts are the lowest left column's stretching, and its bending in single and double curvature.
    const [axial, uniform, double] = frame.parts.map((part) => part.stiffness * valueAt(part.deformation, state));
    return [
      { quantity: "Period (s)", tolerance: absolute(1e-4), rows: periods },
      single("Sway of the roof (in)", 1.45076, valueAt(frame.top, state), absolute(1e-5)),
      single("Axial force of a column (kip)", 69.99, axial, absolute(0.01)),
      single("Its base moment (kip in)", 2324.68, uniform + double / 2, absolute(0.01)),
    ];
  },
};
