// The two frames that OpenSees has solved and timed.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import type { Frame } from "../../src/index.ts";
import { ROOT } from "./data.ts";

/** Three bays of 6 m, and storeys of 3.5 m. The strengths fall evenly with height, as those of the ten-storey frame do. */
export function storeyFrame(storeys: number, model: "bilinear" | "clough" = "bilinear"): Frame {
  const nodes: Frame["nodes"] = {};
  const members: Frame["members"] = [];
  const member = (A: number, I: number, length: number, yieldMoment: number) => ({
    E: 2.5e10,
    A,
    I,
    hinge: { model, stiffness: (60 * 2.5e10 * I) / length, yieldMoment, postYieldRatio: 0.002 },
  });
  for (let floor = 0; floor <= storeys; floor++) {
    const height = (10 * (floor - 1)) / storeys;
    for (let line = 0; line <= 3; line++) {
      const to = `${floor}-${line}`;
      nodes[to] = { x: 6 * line, y: 3.5 * floor, ...(floor === 0 ? { fix: true } : { massX: 2e4 }) };
      if (floor === 0) continue;
      members.push({ from: `${floor - 1}-${line}`, to, ...member(0.49, 0.014, 3.5, 9e5 - 4e4 * height) });
      if (line > 0) members.push({ from: `${floor}-${line - 1}`, to, ...member(0.32, 0.009, 6, 5e5 - 3e4 * height) });
    }
  }
  return { nodes, members, top: `${storeys}-0`, rayleigh: { mass: 0.3, stiffness: 0.005 } };
}

export const viaduct = (): Frame => parse(readFileSync(join(ROOT, "examples/viaduct.yaml"), "utf8"), { merge: true });
