// What a study's intensities are of, and the mistakes that are made with them.

import { unitOfMeasure } from "../../analyses/intensity.ts";
import { limitIntensity } from "../../analyses/oscillator/limit-intensity.ts";
import type { AnyAnalysis } from "../../analyses/types.ts";
import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { GRAVITY } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { type Grid, offsetsOver } from "../../sweep/job/grid.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import type { Step } from "../../tables/spec/steps.ts";
import type { Inventory } from "../inventory/inventory.ts";

const MOST_LOOKED_AT = 200_000;

/** No record has come near these, so a study that passes one may have taken another unit. */
const PLAUSIBLE: Readonly<Record<string, readonly [most: number, mend: string]>> = {
  scale: [50, "it is a plain factor, unless intensityMeasure names a measure"],
  pga: [5 * GRAVITY, "it is in m/s², so for 400 gal write 4"],
  pgv: [10, "it is in m/s, so for 50 cm/s write 0.5"],
  psa: [15 * GRAVITY, "it is in m/s², so for 1000 gal write 10"],
  averagePsa: [15 * GRAVITY, "it is in m/s², so for 1000 gal write 10"],
};

/** The measures of a variant's intensities, if it has any. */
export function measuresOf(
  grid: Grid,
  analysis: AnyAnalysis,
  inventory: Inventory | undefined,
  warn: (text: string) => void,
): string[] {
  const [intensity, measure] = [grid.column("intensity"), grid.column("intensityMeasure")];
  if (analysis.scales ? !intensity : analysis.name !== limitIntensity.name) return [];
  const stated =
    intensity && "inventory" in intensity.axis
      ? inventory?.columns.find(({ name }) => name === "intensity")?.unit
      : undefined;
  const largest = new Map<string, number>();
  for (const offset of offsetsOver(
    grid.dimensionsOf([intensity, measure].filter((each) => each !== undefined)),
    MOST_LOOKED_AT,
  )) {
    const name = String(measure?.at(offset) ?? "scale");
    largest.set(name, Math.max(largest.get(name) ?? 0, Number(intensity?.at(offset) ?? 0)));
  }
  for (const [name, value] of largest) {
    if (stated !== undefined && stated !== unitOfMeasure(name))
      throw new InputError(
        `${inventory?.place(0)}: the heading of intensity gives ${stated || "no unit"}, and its measure ${name} ${unitOfMeasure(name) ? `is in ${unitOfMeasure(name)}` : "has none"}; mend the heading, or intensityMeasure`,
      );
    if (value > PLAUSIBLE[name][0])
      warn(`an intensity of ${value} as ${name} is beyond any earthquake; ${PLAUSIBLE[name][1]}.`);
  }
  return [...largest.keys()];
}

/** Whether each group of a table has one measure. */
function partsMeasures({ keys, where }: Step, plan: Plan): boolean {
  const named = [...keys, ...(where?.names ?? [])];
  return plan.grids.every((grid) => {
    const measure = grid.column("intensityMeasure");
    if (named.includes("intensityMeasure")) return true;
    const columns = named.flatMap((name) => grid.column(name) ?? []);
    return measure?.over.length
      ? measure.over.every((dimension) => columns.some(({ over }) => over.includes(dimension)))
      : named.includes("case");
  });
}

export function intensityWarnings(step: Step, plan: Plan): string[] {
  if (!step.statistic || !plan.job.outputs.includes("scaleFactor") || step.source.pooled) return [];
  const read = (names: readonly string[]): string[] =>
    names.flatMap((name) => read(step.inputColumns.get(name)?.names ?? []).concat(name));
  const inputs = read(step.statistic.inputs.flatMap(({ names }) => names));
  const measures = unique(
    plan.grids.flatMap(
      (grid): Value[] => grid.column("intensityMeasure")?.listed?.map((each) => each ?? "scale") ?? ["scale"],
    ),
  );
  const warnings = [
    measures.length > 1 &&
      [...inputs, ...step.keys].includes("intensity") &&
      !partsMeasures(step, plan) &&
      `it pools intensities of ${measures.join(" and ")} as if they were one measure; add intensityMeasure to by`,
    step.spec.fragility !== undefined &&
      plan.job.analysis.name === limitIntensity.name &&
      "every case here is at its limit, so there is no outcome to fit; summarize intensity, with distribution: lognormal",
  ];
  return warnings.filter((each) => each !== false);
}
