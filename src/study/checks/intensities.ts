import { unitOfMeasure } from "../../analyses/intensity.ts";
import { limitIntensity } from "../../analyses/oscillator/limit-intensity.ts";
import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { GRAVITY } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { at, type Diagnostic, message, warning } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { type Grid, offsetsOver } from "../../sweep/job/grid.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import type { Step } from "../../tables/spec/steps.ts";
import { MOST_SCANNED } from "../axes/corner-cases.ts";
import type { VariantContext } from "../axes/variant-context.ts";

const SPECTRAL = { most: 15 * GRAVITY, example: { written: "1000 gal", value: 10 } };

/** No record has come near `most`, so a larger intensity is probably in the wrong unit. */
const PLAUSIBLE: Readonly<Record<string, { most: number; example?: { written: string; value: number } }>> = {
  scale: { most: 50 },
  pga: { most: 5 * GRAVITY, example: { written: "400 gal", value: 4 } },
  pgv: { most: 10, example: { written: "50 cm/s", value: 0.5 } },
  psa: SPECTRAL,
  averagePsa: SPECTRAL,
};

/** The measures of a variant's intensities, if it has any. */
export function checkedMeasures(
  grid: Grid,
  { locate, analysis, inventory, given, shadowed, warnings }: VariantContext,
): string[] {
  const path = given.get("intensity")?.path ?? ["parameters"];
  const [intensity, measure] = [grid.column("intensity"), grid.column("intensityMeasure")];
  const scales = analysis.scales ? intensity !== undefined : analysis.name === limitIntensity.name;
  const unusedRange = (measures: readonly string[]): Diagnostic[] =>
    ["averageFrom", "averageTo"]
      .filter((name) => given.has(name) && !shadowed.includes(name) && !measures.includes("averagePsa"))
      .map((name) => at(locate(given.get(name)?.path ?? path), noEffect(name, message("range-without-average"))));
  if (!scales) {
    if (analysis.scales) warnings.push(...unusedRange([]));
    return [];
  }
  const stated =
    intensity && "inventory" in intensity.axis
      ? inventory?.columns.find(({ name }) => name === "intensity")?.unit
      : undefined;
  const largest = new Map<string, number>();
  const dimensions = grid.dimensionsOf([intensity, measure].filter((each) => each !== undefined));
  for (const offset of offsetsOver(dimensions, MOST_SCANNED)) {
    const name = String(measure?.at(offset) ?? "scale");
    largest.set(name, Math.max(largest.get(name) ?? 0, Number(intensity?.at(offset) ?? 0)));
  }
  for (const [name, value] of largest) {
    const unit = unitOfMeasure(name);
    if (stated !== undefined && stated !== unit)
      throw new InputError(
        `${inventory?.place(0)}: the heading of intensity gives ${stated || "no unit"}, and its measure ${name} ${unit ? `is in ${unit}` : "has none"}; mend the heading, or intensityMeasure`,
      );
    const { most, example } = PLAUSIBLE[name];
    const hint = example ? message("unit-hint", { unit, ...example }) : message("scale-hint");
    if (value > most) warnings.push(at(locate(path), warning("implausible-intensity", { value, measure: name, hint })));
  }
  warnings.push(...unusedRange([...largest.keys()]));
  return [...largest.keys()];
}

function separates({ keys, where }: Step, plan: Plan, parameter: string): boolean {
  const named = [...keys, ...(where?.names ?? [])];
  if (named.includes(parameter)) return true;
  return plan.grids.every((grid) => {
    const measure = grid.column(parameter);
    const columns = named.flatMap((name) => grid.column(name) ?? []);
    return measure?.over.length
      ? measure.over.every((dimension) => columns.some(({ over }) => over.includes(dimension)))
      : named.includes("case");
  });
}

export function intensityWarnings(step: Step, plan: Plan): Diagnostic[] {
  if (!step.statistic || !plan.job.outputs.includes("scaleFactor") || step.source.pooled) return [];
  const read = (names: readonly string[]): string[] =>
    names.flatMap((name) => read(step.inputColumns.get(name)?.names ?? []).concat(name));
  const inputs = read(step.statistic.inputs.flatMap(({ names }) => names));
  const measures = unique(
    plan.grids.flatMap(
      (grid): Value[] => grid.column("intensityMeasure")?.listed?.map((each) => each ?? "scale") ?? ["scale"],
    ),
  );
  const warnings: Diagnostic[] = [];
  const readsIntensity = [...inputs, ...step.keys].includes("intensity");
  if (measures.length > 1 && readsIntensity && !separates(step, plan, "intensityMeasure"))
    warnings.push(warning("mixed-measures", { measures }));
  for (const name of ["averageFrom", "averageTo"])
    if (plan.valuesOf(name).length > 1 && readsIntensity && !separates(step, plan, name))
      warnings.push(warning("mixed-ranges", { name }));
  if (step.spec.fragility !== undefined && plan.job.analysis.name === limitIntensity.name)
    warnings.push(warning("fragility-at-limit"));
  return warnings;
}
