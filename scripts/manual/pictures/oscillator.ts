// Pictures of one oscillator under one synthetic record.

import { constantDuctility } from "../../../src/analyses/oscillator/constant-ductility.ts";
import { constantStrength } from "../../../src/analyses/oscillator/constant-strength.ts";
import type { AnyBuiltIn } from "../../../src/analyses/types.ts";
import { type Annotation, type Chart, vertices } from "../../../src/charts/chart.ts";
import { GRAVITY } from "../../../src/common/numbers.ts";
import { largestResidual } from "../../../src/design/residual-formula.ts";
import { stiffnessOf } from "../../../src/dynamics/sdof/oscillator.ts";
import { casesOf } from "../../../src/one-shot/cases.ts";
import { history } from "../../../src/one-shot/history.ts";
import { readRecords } from "../../../src/one-shot/records.ts";
import { AXES, settingsOf } from "./springs.ts";

export async function ductilityAgainstStrength(file: string): Promise<Chart> {
  const oscillator = { model: "bilinear", period: 1, damping: 0.05 };
  const [target, from, to] = [3, 0.08, 0.26];
  const [record] = await readRecords(file);
  const solve = async (analysis: AnyBuiltIn, given: object, output: string): Promise<number[]> => {
    const { cases } = await casesOf(analysis, { ...oscillator, ...given });
    return analysis.solve(cases, record).map(({ values }) => Number(values?.[output]));
  };
  const strengths = Array.from({ length: 361 }, (_, i) => from + ((to - from) * i) / 360);
  const ductilities = await solve(constantStrength, { yieldCoefficient: strengths }, "achievedDuctility");
  const [reported] = await solve(constantDuctility, { ductility: target }, "yieldCoefficient");
  const roots = strengths.filter((_, i) => i > 0 && ductilities[i] > target !== ductilities[i - 1] > target);
  if (roots.length !== 3) throw new Error("this oscillator no longer has three roots; choose another");
  return {
    ...AXES,
    title: "Several strengths can give the same ductility",
    subtitle: settingsOf(oscillator),
    xTitle: "Yield coefficient",
    yTitle: "Ductility",
    xLimits: { min: from, max: to },
    series: [
      { name: "Ductility reached", points: strengths.map((x, i) => ({ x, y: ductilities[i] })) },
      { name: `Target, ${target}`, reference: true, points: [from, to].map((x) => ({ x, y: target })) },
      { name: "Root", mark: "point", points: roots.map((x) => ({ x, y: target })) },
    ],
    annotations: [
      { at: [roots[0], target], text: "a smaller root", offset: [0, 45] },
      { at: [roots[1], target], text: "a smaller root", offset: [0, -45] },
      { at: [reported, target], to: [reported, 0], line: "arrow" },
      {
        at: [reported, target],
        text: `the search reports the\nlargest root, ${reported.toFixed(3)}`,
        offset: [25, -45],
      },
    ],
  };
}

export async function residualDefinition(file: string): Promise<Chart> {
  const rule = { model: "takeda", unloadingExponent: 0.5, postYieldRatio: 0 } as const;
  const oscillator = { ...rule, period: 1, damping: 0.02, ductility: 4 };
  const { table, outputs } = await history(file, oscillator);
  const strength = Number(outputs.yieldCoefficient);
  const yieldDisplacement = (strength * GRAVITY) / stiffnessOf(oscillator.period);
  const [across, up] = ["displacement (m)", "forceOverWeight"].map((name) => table.columns.indexOf(name));
  const path = table.rows.map((row) => ({ x: Number(row[across]) / yieldDisplacement, y: Number(row[up]) / strength }));
  const peak = path.reduce((most, each) => (Math.abs(each.x) > Math.abs(most.x) ? each : most));
  const largest = largestResidual({ ...rule, innerLoops: false }, peak.x);
  const residual = Number(outputs.residualDisplacement) / yieldDisplacement;
  if (peak.x < 0 || residual < 0)
    throw new Error("the labels need a peak and a residual to the right; choose another record");
  const dimension = (x: number, y: number, text: string): Annotation[] => [
    { at: [x, 0] },
    { at: [x, 0], to: [x, y - 0.06] },
    { at: [0, y], to: [x, y], line: "dimension" },
    { at: [0, y], text, offset: [-8, 0] },
  ];
  return {
    ...AXES,
    height: 360,
    title: `The residual ratio is A / B, here ${Number(outputs.residualRatio).toFixed(2)}`,
    subtitle: settingsOf(oscillator),
    xLimits: { min: -3, max: 5 },
    yLimits: { min: -1.7, max: 1.4 },
    series: [{ name: "Force", points: vertices(path) }],
    annotations: [
      { at: [peak.x, peak.y], text: "peak displacement", offset: [0, -15] },
      { at: [peak.x, peak.y], to: [largest, 0], line: "arrow", text: "unloading\nfrom the peak", offset: [25, 20] },
      { at: [residual, 0], text: "it comes to rest here", offset: [130, 60] },
      { at: [0, 0], to: [0, -1.56] },
      ...dimension(residual, -1.2, "A: residual displacement"),
      ...dimension(largest, -1.5, "B: largest possible residual"),
    ],
  };
}
