// The plots of `design` and `identify`.

import type { WaveRow } from "../analyses/oscillator/design-waves.ts";
import { type Chart, pointsOf, type Series, thinned } from "../charts/chart.ts";
import { labelOf } from "../charts/labels.ts";
import { groupBy } from "../common/collections.ts";
import { display } from "../common/display.ts";
import type { CapacityDesign } from "../design/capacity.ts";
import type { compareDampingFormulas, Linearization } from "../design/checks.ts";
import type { Rows } from "../design/coefficients.ts";
import type { CorrectionDesign } from "../design/correction.ts";
import type { CurvePoint } from "../design/idealise.ts";
import type { ResponseDesign } from "../design/response.ts";
import type { Identified } from "../structures/identification/channels.ts";

const dot = (name: string, x: number, y: number): Series => ({ name, mark: "point", points: [{ x, y }] });
const curve = (points: readonly CurvePoint[]): Series["points"] => pointsOf(points, "displacement", "coefficient");
const columns = <T>(rows: readonly T[], x: keyof T, names: readonly (keyof T & string)[]): Series[] =>
  names.map((name) => ({ name: labelOf(name), points: pointsOf(rows, x, name) }));

export function residualChart(table: Rows, ductility: number, ratio: number): Chart {
  const groups = [...groupBy(table, (row) => row.postYieldRatio)].slice(0, 6);
  const lines = groups.map(([r, rows]) => ({ name: `r = ${r}`, points: pointsOf(rows, "ductility", "mean") }));
  return {
    title: "Mean residual ratio",
    xTitle: "Ductility",
    yTitle: "Residual ratio",
    series: [...lines, dot("This pier", ductility, ratio)],
  };
}

export function correctionChart({ ordinates }: CorrectionDesign): Chart {
  const series = [...groupBy(ordinates, (each) => each.ductility)].slice(0, 7).map(([ductility, members]) => ({
    name: String(ductility),
    points: members
      .toSorted((a, b) => a.period - b.period)
      .map(({ period, factor, sd }) => ({ x: period, y: factor, spread: sd })),
  }));
  return {
    title: "Correction factor, mean ± σ",
    xTitle: "Period (s)",
    yTitle: "Factor on the yield coefficient",
    legendTitle: "Ductility",
    series,
  };
}

export function capacityChart(design: CapacityDesign, envelope: readonly CurvePoint[] | undefined): Chart {
  const { yieldDisplacement, yieldCoefficient, ultimateDisplacement, crossing, direct } = design;
  const capacity = [
    [0, 0],
    [yieldDisplacement, yieldCoefficient],
    [ultimateDisplacement, yieldCoefficient],
  ].map(([x, y]) => ({ x, y }));
  const series: Series[] = [
    { name: `Demand at ductility ${display(design.ductility)}`, points: curve(design.demand) },
    ...(envelope ? [{ name: "Envelope", points: thinned(curve(envelope)) }] : []),
    { name: "Capacity", reference: true, points: capacity },
    ...(crossing ? [dot("Crossing", crossing.displacement, crossing.coefficient)] : []),
    dot("Direct response", direct.displacement, yieldCoefficient * Math.min(1, direct.ductility)),
  ];
  return { title: "Demand and capacity", xTitle: "Displacement (m)", yTitle: "Force over weight", series };
}

export function responseChart({ spectrum, yieldCoefficient, direct, period }: ResponseDesign): Chart {
  const ends = [spectrum[0], spectrum[spectrum.length - 1]].map(({ ductility: x }) => ({ x, y: yieldCoefficient }));
  const series = [
    ...columns(spectrum, "ductility", ["standard", "corrected"]),
    { name: "This structure", reference: true, points: ends },
    dot("Direct", direct.ductility, yieldCoefficient),
  ];
  return {
    title: `Required strength at a period of ${display(period)} s`,
    xTitle: "Ductility",
    yTitle: "Yield coefficient",
    series,
  };
}

export function formulasChart({ rows }: ReturnType<typeof compareDampingFormulas>): Chart {
  const first = rows.filter(({ period }) => period === rows[0].period);
  return {
    title: `Equivalent damping at a period of ${rows[0].period} s`,
    xTitle: "Ductility",
    yTitle: "Equivalent damping ratio",
    series: columns(first, "ductility", ["fitted", "resonant", "shibata", "hwang", "iwan"]),
  };
}

export function linearizationChart({ rows }: Linearization): Chart {
  const diagonal = [0, Math.max(...rows.map((row) => row.nonlinear))].map((x) => ({ x, y: x }));
  const found: Series = { ...columns(rows, "nonlinear", ["equivalentLinear"])[0], mark: "point" };
  return {
    title: "Equivalent linear against nonlinear",
    xTitle: "Nonlinear ductility",
    yTitle: "Equivalent linear ductility",
    series: [found, { name: "Equal", reference: true, points: diagonal }],
  };
}

export function wavesChart(rows: readonly WaveRow[]): Chart {
  const { ductility } = rows[Math.floor((new Set(rows.map((row) => row.ductility)).size - 1) / 2)];
  const shown = rows.filter((row) => row.ductility === ductility);
  const suite = shown.map((row) => ({ x: row.postYieldRatio, y: row.suiteMean, spread: row.suiteSd }));
  const each = shown.flatMap((row) => row.waves.map((y) => ({ x: row.postYieldRatio, y })));
  const series: Series[] = [
    { name: "Suite, mean ± σ", points: suite },
    { name: "Mean of the waves", points: pointsOf(shown, "postYieldRatio", "mean") },
    { name: "Each wave", mark: "point", points: each },
  ];
  return {
    title: `Design waves against the suite, at ductility ${ductility}`,
    xTitle: "Post-yield ratio",
    yTitle: "Residual ratio",
    series,
  };
}

export function identifiedChart({ method, frequency, damping, curve: fit }: Identified): Chart {
  const axes =
    method === "impact"
      ? { xTitle: "Time (s)", yTitle: "Top, in the file's unit" }
      : { xTitle: "Frequency (Hz)", yTitle: "Top over free field", log: "y" as const };
  const series = columns(fit, "x", ["measured", "fitted"]).map((each) => ({ ...each, points: thinned(each.points) }));
  return { title: `${display(frequency)} Hz, with damping ${display(damping)}`, ...axes, series };
}
