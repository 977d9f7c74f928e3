import { BRIDGES } from "../../support/bridges.ts";
import { type Case, percent, type Row } from "../../support/case.ts";
import { G } from "../../support/motions.ts";
import { solve } from "../../support/study.ts";

/** In seconds, from the longest. */
const PERIODS = {
  a1: [1.00685],
  a3: [0.9944],
  b1: [0.668],
  b3: [0.66058],
  c1: [1.03734, 0.1933, 0.08751],
  c2: [1.03969, 0.19386, 0.08755],
};

/** The horizontal mass in kg, the top's path in m, and each model's load at each point of it, in kN. */
const PUSHOVERS = [
  {
    mass: 6e5,
    pushoverPath: [0.025, 0.05, 0.1, 0.25, 0.5, 1],
    loads: {
      a1: [584.15, 1168.3, 1160.87, 1131.86, 1083.51, 986.8],
      a3: [598.86, 1197.72, 1219.71, 1278.96, 1377.71, 1575.2],
    },
  },
  {
    mass: 1.6e5,
    pushoverPath: [0.02, 0.1, -0.1, 0.2, -0.2, 0],
    loads: {
      b1: [282.12, 386.82, -386.81, 393.89, -393.88, 379.74],
      b2: [282.12, 386.82, -386.81, 393.89, -393.88, 323.53],
      b3: [288.47, 418.78, -418.77, 457.85, -457.84, 379.71],
      b4: [267.76, 418.77, -418.78, 457.84, -457.85, 379.7],
    },
  },
  {
    mass: 1.17e6,
    pushoverPath: [0.01, 0.05, 0.1, 0.25, 0.5],
    loads: { c1: [300.84, 805.05, 1117.18, 1497.81, 2132.21], c2: [299.57, 804.28, 1105.46, 1422.13, 1949.9] },
  },
];

export const bridgePushovers: Case = {
  name: "bridge-pushovers",
  model:
    "The pier, the portal and the isolated deck of the case bridges, with and without gravity. The values are their periods, and their loads along a pushoverPath. The portal's path is cyclic.",
  source: "OpenSees.",
  async run() {
    const [periods, loads]: Row[][] = [[], []];
    for (const [name, values] of Object.entries(PERIODS)) {
      const solved = await solve(
        "frame-modes",
        values.map((_, i) => ({ mode: i + 1 })),
        { structure: BRIDGES[name] },
      );
      periods.push(
        ...values.map((expected, i) => ({ label: `${name}, mode ${i + 1}`, expected, computed: solved[i].period })),
      );
    }
    for (const { mass, pushoverPath, ...pushed } of PUSHOVERS)
      for (const [name, values] of Object.entries<number[] | undefined>(pushed.loads)) {
        const [solved] = await solve("frame-pushover", [{}], { structure: { ...BRIDGES[name], pushoverPath } });
        for (const [i, expected] of (values ?? []).entries()) {
          const computed = (Number(solved[`coefficient${i + 1}`]) * mass * G) / 1000;
          loads.push({ label: `${name}, point ${i + 1}`, expected, computed });
        }
      }
    return [
      { quantity: "Period", tolerance: percent(0.01), rows: periods },
      { quantity: "Load", tolerance: percent(0.01), rows: loads },
    ];
  },
};
