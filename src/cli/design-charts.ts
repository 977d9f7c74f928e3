// The plots of `design` and `identify`.

import type { WaveRow } from "../analyses/oscillator/design-waves.ts";
import { type Chart, onSharedAxes, pointsOf, type Series, WIDE } from "../charts/chart.ts";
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

const marker = (name: string, x: number, y: number): Series => ({ name, mark: "point", points: [{ x, y }] });
const curve = (points: readonly CurvePoint[]): Series["points"] => pointsOf(points, "displacement", "coefficient");
const columns = <T>(rows: readonly T[], x: keyof T, names: readonly (keyof T & string)[]): Series[] =>
  names.map((name) => ({ name: labelOf(name), points: pointsOf(rows, x, name) }));

export function residualChart(table: Rows, ductility: number, ratio: number): Chart {
  const groups = [...groupBy(table, (row) => row.postYieldRatio)];
  const lines = groups.map(([r, rows]) => ({ name: `r = ${r}`, points: pointsOf(rows, "ductility", "mean") }));
  return {
    title: "Mean residual ratio",
    xTitle: "Ductility",
    yTitle: "Residual ratio",
    series: [...lines, { ...marker("This pier", ductility, ratio), reference: true }],
  };
}

export function correctionChart({ ordinates }: CorrectionDesign): Chart {
  const series = [...groupBy(ordinates, (each) => each.ductility)].map(([ductility, members]) => ({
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

/** For one ordinate: its factor at each damping, with the one that was asked for. */
export function factorChart(dampings: readonly number[], designs: readonly CorrectionDesign[], asked: number): Chart {
  const points = designs.map(({ ordinates: [{ factor, sd }] }, i) => ({ x: dampings[i], y: factor, spread: sd }));
  const [{ period, ductility }] = designs[0].ordinates;
  return {
    title: `Correction factor at a period of ${display(period)} s and ductility ${display(ductility)}`,
    xTitle: "Damping ratio",
    yTitle: "Factor on the yield coefficient",
    series: [
      { name: "Mean ± σ", points },
      { ...marker("This damping", asked, points[dampings.indexOf(asked)].y), reference: true },
    ],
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
    ...(envelope ? [{ name: "Envelope", points: curve(envelope) }] : []),
    { name: "Capacity", reference: true, points: capacity },
    ...(crossing ? [marker("Crossing", crossing.displacement, crossing.coefficient)] : []),
    marker("Direct response", direct.displacement, yieldCoefficient * Math.min(1, direct.ductility)),
  ];
  return { title: "Demand and capacity", xTitle: "Displacement (m)", yTitle: "Force over weight", series };
}

export function responseChart({ spectrum, yieldCoefficient, direct, period }: ResponseDesign): Chart {
  const ends = [spectrum[0], spectrum[spectrum.length - 1]].map(({ ductility: x }) => ({ x, y: yieldCoefficient }));
  const series = [
    ...columns(spectrum, "ductility", ["standard", "corrected"]),
    { name: "This structure", reference: true, points: ends },
    marker("Direct", direct.ductility, yieldCoefficient),
  ];
  return {
    title: `Required strength at a period of ${display(period)} s`,
    xTitle: "Ductility",
    yTitle: "Yield coefficient",
    series,
  };
}

export function formulasCharts({ rows }: ReturnType<typeof compareDampingFormulas>): Chart[] {
  return onSharedAxes(
    [...groupBy(rows, ({ period }) => period)].map(([period, group]) => ({
      title: `Equivalent damping at a period of ${period} s`,
      xTitle: "Ductility",
      yTitle: "Equivalent damping ratio",
      series: columns(group, "ductility", ["fitted", "resonant", "shibata", "hwang", "iwan"]),
    })),
  );
}

export function linearizationChart({ rows }: Linearization): Chart {
  const diagonal = [0, Math.max(...rows.map((row) => row.nonlinear))].map((x) => ({ x, y: x }));
  const found = [...groupBy(rows, ({ period }) => period)].map(
    ([period, group]): Series => ({
      name: `T = ${period} s`,
      mark: "point",
      points: pointsOf(group, "nonlinear", "equivalentLinear"),
    }),
  );
  return {
    title: "Equivalent linear against nonlinear",
    xTitle: "Nonlinear ductility",
    yTitle: "Equivalent linear ductility",
    series: [...found, { name: "Equal", reference: true, points: diagonal }],
  };
}

export function wavesCharts(rows: readonly WaveRow[], names: readonly string[]): Chart[] {
  const charts = [...groupBy(rows, ({ ductility }) => ductility)].map(([ductility, group]): Chart => {
    const suite = group.map((row) => ({ x: row.postYieldRatio, y: row.suiteMean, spread: row.suiteSd }));
    const wave = (i: number): Series["points"] => group.map((row) => ({ x: row.postYieldRatio, y: row.waves[i] }));
    return {
      title: `Design waves against the suite, at ductility ${ductility}`,
      xTitle: "Post-yield ratio",
      yTitle: "Residual ratio",
      series: [
        { name: "Suite, mean ± σ", points: suite },
        ...names.map((name, i): Series => ({ name, mark: "point", points: wave(i) })),
        { name: "Mean of the waves", reference: true, points: pointsOf(group, "postYieldRatio", "mean") },
      ],
    };
  });
  return onSharedAxes(charts);
}

export function identifiedChart({ method, frequency, damping, curve: fit }: Identified): Chart {
  const axes =
    method === "impact"
      ? { ...WIDE, xTitle: "Time (s)", yTitle: "Top, in the file's unit" }
      : { xTitle: "Frequency (Hz)", yTitle: "Top over free field", log: "y" as const };
  const series = columns(fit, "x", ["measured", "fitted"]);
  return { title: `${display(frequency)} Hz, with damping ${display(damping)}`, ...axes, series };
}
