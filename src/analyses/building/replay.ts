import * as z from "zod";
import { type Chart, corners, pointsOf, type Series, thinned } from "../../charts/chart.ts";
import { display } from "../../common/display.ts";
import type { RunFolder } from "../../results/folder.ts";
import { linesOf, type Replay, type StoredCase, storedCase } from "../../results/stored-case.ts";
import { type Building, buildingSchema, modesOf, strengthOf } from "../../structures/building/building.ts";
import { firstModePushover } from "../../structures/building/first-mode.ts";
import { earthquakeResponse, type Instant, impulseResponse } from "../../structures/building/history.ts";
import { srssOf } from "../../structures/building/srss.ts";
import { type BuildingParameters, shearBuilding, velocityOf } from "./shear-building.ts";

const PLANES_SHOWN = 3;
const KILO = 1000;

/** The impulse in the plane of the first two modal loads, with the SRSS ellipse and the nearest collapse planes. */
function orbitChart(building: Building, velocity: number, instants: readonly Instant[]): Chart {
  const { modalPeaks, planes, margins } = srssOf(building, velocity);
  const orbit = pointsOf(
    instants,
    ({ modalLoads }) => modalLoads[0] / KILO,
    ({ modalLoads }) => modalLoads[1] / KILO,
  );
  const angles = Array.from({ length: 121 }, (_, i) => (i * Math.PI) / 60);
  const ellipse = pointsOf(
    angles,
    (angle) => (modalPeaks[0] * Math.cos(angle)) / KILO,
    (angle) => (modalPeaks[1] * Math.sin(angle)) / KILO,
  );
  const [wide, high] = [1.6 * modalPeaks[0], 1.6 * modalPeaks[1]];
  const nearest = [...margins.keys()].sort((a, b) => margins[a] - margins[b]).slice(0, PLANES_SHOWN);
  const lines = nearest
    .sort((a, b) => a - b)
    .flatMap((storey): Series[] => {
      const [[a, b], strength] = [planes[storey], strengthOf(building.storeys[storey])];
      // Where the plane's trace, a x + b y = strength, leaves the box around the ellipse.
      const ends = [-1, 1].flatMap((sign) => [
        { x: sign * wide, y: (strength - a * sign * wide) / b },
        { x: (strength - b * sign * high) / a, y: sign * high },
      ]);
      const inside = ends.filter(({ x, y }) => Math.abs(x) <= wide && Math.abs(y) <= high);
      return inside.length < 2
        ? []
        : [
            {
              name: `Storey ${storey + 1} yields`,
              points: pointsOf(
                inside,
                ({ x }) => x / KILO,
                ({ y }) => y / KILO,
              ),
            },
          ];
    });
  return {
    title: `Impulse orbit at ${display(velocity)} m/s, with the SRSS ellipse and collapse planes`,
    subtitle: modalPeaks.length > 2 ? "Planes are cut where the higher modes are zero" : undefined,
    xTitle: "First modal load (kN)",
    yTitle: "Second modal load (kN)",
    series: [
      { name: "Impulse", points: thinned(orbit, 1200) },
      { name: "SRSS", reference: true, points: ellipse },
      ...lines,
    ],
  };
}

export function replayBuilding({ parameters: given, structure, motion }: StoredCase): Replay {
  const building = buildingSchema.parse(structure);
  const parameters = z.object(shearBuilding.parameters).parse(given) as BuildingParameters;
  const { loading, cycles, step } = parameters;
  const velocity = loading === "earthquake" ? 0 : velocityOf(parameters, building, motion);
  const instants: Instant[] = [];
  const record = (instant: Instant): number => instants.push(instant);
  const pushed = (drifts: readonly number[], shears: readonly number[]): number =>
    record({ time: instants.length + 1, drifts, shears, modalLoads: [], kineticEnergy: 0 });
  // SRSS has no history of its own, so it is shown beside the impulse that it estimates.
  const peaks =
    loading === "earthquake"
      ? earthquakeResponse(building, motion, parameters, record)
      : loading === "first-mode"
        ? firstModePushover(building, velocity, pushed)
        : impulseResponse(building, { velocity, cycles, step }, record);

  const along = loading === "first-mode" ? "step" : "time";
  const numbered = (name: string, values: readonly number[]): [string, number][] =>
    values.map((value, i) => [`${name}${i + 1}`, value]);
  const history = instants.map(({ time, drifts, shears, modalLoads }) =>
    Object.fromEntries([
      [along, time],
      ...numbered("drift", drifts),
      ...numbered("shear", shears),
      ...numbered("modalLoad", modalLoads),
    ]),
  );
  const modes = modesOf(building).map(({ period, effectiveMassRatio, participationVector }, i) => ({
    mode: i + 1,
    period,
    effectiveMassRatio,
    ...Object.fromEntries(numbered("participation", participationVector)),
  }));
  const shown = [...peaks.drifts.keys()]
    .sort((a, b) => peaks.drifts[b] - peaks.drifts[a])
    .slice(0, 3)
    .map((i) => i + 1);
  const charts: Record<string, Chart> = {
    history: {
      title: "The largest storey drifts",
      xTitle: along === "step" ? "Load step" : "Time (s)",
      yTitle: "Drift (m)",
      series: shown.flatMap((n) => linesOf(history, along, { [`Storey ${n}`]: `drift${n}` })),
    },
    loop: {
      title: "Hysteresis loops",
      xTitle: "Drift (m)",
      yTitle: "Storey shear (N)",
      series: shown.flatMap((n) => linesOf(history, `drift${n}`, { [`Storey ${n}`]: `shear${n}` }, corners)),
    },
  };
  if ((loading === "impulse" || loading === "srss") && building.storeys.length > 1)
    charts.orbit = orbitChart(building, velocity, instants);
  return {
    tables: { history, modes },
    charts,
    replayed: { roofDisplacement: (loading === "srss" ? srssOf(building, velocity) : peaks).roofDisplacement },
  };
}

/** For a report: the orbit of a run's first impulse, if it has one. */
export async function orbitChartOf(run: RunFolder): Promise<Chart[]> {
  if (run.plan.job.analysis.name !== shearBuilding.name) return [];
  const [{ grid }] = run.plan.blocks;
  const index = Array.from({ length: Math.min(grid.size, 8) }, (_, i) => i).find((i) =>
    ["impulse", "srss"].includes(grid.at(i).loading as string),
  );
  if (index === undefined) return [];
  try {
    return [replayBuilding(await storedCase(run, index)).charts.orbit ?? []].flat();
  } catch {
    // That case is a failed row, and the report lists it with its reason.
    return [];
  }
}
