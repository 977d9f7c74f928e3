import { groupBy } from "../../../src/common/collections.ts";
import { absolute, type Case, type Row } from "../../support/case.ts";
import { type Cells, readData } from "../../support/data.ts";
import { springOf } from "../../support/springs.ts";

interface Point {
  readonly i: number;
  readonly u: number;
  readonly f: number;
}

/** Puts back the rows that the file leaves out, which lie on straight lines between its rows. */
function wholePath(kept: readonly Cells[]): Point[] {
  const points = kept.map(({ i, u, f }) => ({ i: Number(i), u: Number(u), f: Number(f) }));
  return points.flatMap((to, k) => {
    const from = points[k - 1];
    if (!from) return to;
    const count = to.i - from.i;
    const along = (key: "u" | "f", n: number): number => to[key] - ((to[key] - from[key]) * (count - n)) / count;
    return Array.from({ length: count }, (_, n) => ({ i: from.i + n + 1, u: along("u", n + 1), f: along("f", n + 1) }));
  });
}

const turningPoints = (path: readonly Point[]): Point[] =>
  path.filter(({ u }, i) => !((u - path[i - 1]?.u) * (path[i + 1]?.u - u) > 0));

/** The force at each point, when the spring moves from one to the next in equal steps. */
function drive(parameters: Cells, path: readonly Point[], steps: number, name: string): Row[] {
  const spring = springOf(parameters);
  return path.map(({ i, u, f }, k) => {
    const before = path[k - 1]?.u ?? 0;
    for (let step = 1; step < steps; step++) spring.move(before + ((u - before) * step) / steps);
    const computed = spring.move(u) - Number(parameters.stabilityCoefficient ?? 0) * u;
    return { label: `${name}, point ${i}`, expected: f, computed };
  });
}

export const forcePaths: Case = {
  name: "force-paths",
  model:
    "Springs with fy = uy = 1 follow cyclic displacements: in one step to each point, in 37 steps to each point, and in one step to each turning point. They include pinching, deterioration and P–Δ.",
  source: "OpenSees's materials, and asva for Takeda, in data/path-springs.csv and data/path-forces.csv.",
  run() {
    const forces = groupBy(readData("path-forces.csv"), (row) => row.spring);
    const rowsOf = (spring: Cells): Row[] => {
      const protocols = [...groupBy(forces.get(spring.spring) ?? [], (row) => row.protocol)];
      if (protocols.length === 0) throw new Error(`spring ${spring.spring} has no path`);
      return protocols.flatMap(([protocol, kept]) => {
        const [path, name] = [wholePath(kept), `spring ${spring.spring}, ${protocol}`];
        return [
          ...drive(spring, path, 1, name),
          ...drive(spring, path, 37, `${name} (37 steps)`),
          ...drive(spring, turningPoints(path), 1, `${name} (turns)`),
        ];
      });
    };
    return [...groupBy(readData("path-springs.csv"), (row) => row.material)].map(([material, springs]) => ({
      quantity: `Force of ${springs[0].model} (${material})`,
      tolerance: absolute(1e-4),
      rows: springs.flatMap(rowsOf),
    }));
  },
};
