import { type Chart, linesOf, type Point, type Series, vertices, WIDE } from "../../charts/chart.ts";
import { display } from "../../common/display.ts";
import { cos, sin } from "../../common/elementary.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { type Building, buildingModes, type StoreyPeaks, storeyCapacity } from "../../structures/building/building.ts";
import { firstModePushover } from "../../structures/building/first-mode.ts";
import { earthquakeResponse, type Instant, impulseResponse } from "../../structures/building/history.ts";
import { srssEstimate } from "../../structures/building/srss.ts";
import type { Case } from "../../sweep/job/analysis.ts";
import { scalerOf } from "../intensity.ts";
import type { Replay } from "../types.ts";
import { type BuildingParameters, impulseVelocity, recordScale } from "./parameters.ts";

const PLANES_SHOWN = 3;
const KILO = 1000;

/** The impulse in the plane of the first two modal loads, with the SRSS ellipse and the nearest collapse planes. */
function orbitChart(building: Building, velocity: number, instants: readonly Instant[]): Chart {
  const { modalPeaks, planes, margins } = srssEstimate(building, velocity);
  const inKilo = (x: number, y: number): Point => ({ x: x / KILO, y: y / KILO });
  const orbit = instants.map(({ modalLoads }) => inKilo(modalLoads[0], modalLoads[1]));
  const angles = Array.from({ length: 121 }, (_, i) => (i * Math.PI) / 60);
  const ellipse = angles.map((angle) => inKilo(modalPeaks[0] * cos(angle), modalPeaks[1] * sin(angle)));
  const [halfWidth, halfHeight] = [1.6 * modalPeaks[0], 1.6 * modalPeaks[1]];
  const nearest = [...margins.keys()].sort((a, b) => margins[a] - margins[b]).slice(0, PLANES_SHOWN);
  const lines = nearest
    .sort((a, b) => a - b)
    .flatMap((storey): Series[] => {
      const [[a, b], strength] = [planes[storey], storeyCapacity(building.storeys[storey]).strength];
      // Where the plane's trace, a x + b y = strength, leaves the box around the ellipse.
      const ends = [-1, 1].flatMap((sign) => [
        { x: sign * halfWidth, y: (strength - a * sign * halfWidth) / b },
        { x: (strength - b * sign * halfHeight) / a, y: sign * halfHeight },
      ]);
      const inside = ends.filter(({ x, y }) => Math.abs(x) <= halfWidth && Math.abs(y) <= halfHeight);
      const points = inside.map(({ x, y }) => inKilo(x, y));
      return points.length < 2 ? [] : [{ name: `Storey ${storey + 1} yields`, points }];
    });
  return {
    title: `Impulse orbit at ${display(velocity)} m/s, with the SRSS ellipse and collapse planes`,
    subtitle: modalPeaks.length > 2 ? "Planes are cut where the higher modes are zero" : undefined,
    xTitle: "First modal load (kN)",
    yTitle: "Second modal load (kN)",
    series: [
      { name: "Impulse", points: vertices(orbit) },
      { name: "SRSS", reference: true, points: ellipse },
      ...lines,
    ],
  };
}

const hasOrbit = ({ parameters: { loading }, structure }: Case<BuildingParameters, Building>): boolean =>
  (loading === "impulse" || loading === "srss") && structure.storeys.length > 1;

export function replayBuilding(each: Case<BuildingParameters, Building>, motion: Motion): Replay {
  const { parameters, structure: building } = each;
  const { loading, cycles, step } = parameters;
  const scale = recordScale(parameters, building, scalerOf(motion));
  const velocity = impulseVelocity(parameters, building, motion, scale);
  const instants: Instant[] = [];
  const record = (instant: Instant): number => instants.push(instant);
  const recordLoadStep = (
    drifts: readonly number[],
    shears: readonly number[],
    accelerations: readonly number[],
  ): number => record({ time: instants.length + 1, drifts, shears, accelerations, modalLoads: [], kineticEnergy: 0 });
  const impulse = (): StoreyPeaks => impulseResponse(building, { velocity, cycles, step }, record);
  const peaks = {
    earthquake: () => earthquakeResponse(building, motion, { ...parameters, scale }, record),
    "first-mode": () => firstModePushover(building, velocity, recordLoadStep),
    impulse,
    // SRSS has no history of its own, so it is shown beside the impulse that it estimates.
    srss: impulse,
  }[loading]();

  const along = loading === "first-mode" ? "step" : "time";
  const numbered = (name: string, values: readonly number[]): [string, number][] =>
    values.map((value, i) => [`${name}${i + 1}`, value]);
  const history = instants.map(({ time, drifts, shears, accelerations, modalLoads }) =>
    Object.fromEntries([
      [along, time],
      ...numbered("drift", drifts),
      ...numbered("shear", shears),
      ...numbered("modalLoad", modalLoads),
      ...numbered("acceleration", accelerations),
    ]),
  );
  const modes = buildingModes(building).map(({ period, effectiveMassRatio, participationVector }, i) => ({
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
      ...(along === "time" && WIDE),
      title: "The largest storey drifts",
      xTitle: along === "step" ? "Load step" : "Time (s)",
      yTitle: "Drift (m)",
      series: shown.flatMap((n) => linesOf(history, along, { [`Storey ${n}`]: `drift${n}` })),
    },
    loop: {
      title: "Hysteresis loops",
      xTitle: "Drift (m)",
      yTitle: "Storey shear (N)",
      series: shown.flatMap((n) => linesOf(history, `drift${n}`, { [`Storey ${n}`]: `shear${n}` }, vertices)),
    },
  };
  if (hasOrbit(each)) charts.orbit = orbitChart(building, velocity, instants);
  return {
    tables: { history, modes },
    charts,
    replayed: { roofDisplacement: (loading === "srss" ? srssEstimate(building, velocity) : peaks).roofDisplacement },
  };
}

export const orbitOf = (each: Case<BuildingParameters, Building>, motion: Motion): Chart | undefined =>
  hasOrbit(each) ? replayBuilding(each, motion).charts?.orbit : undefined;
