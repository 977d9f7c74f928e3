// The checks that the papers make of their own results.

import * as z from "zod";
import { sum } from "../common/numbers.ts";
import { parseWith } from "../common/parse.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import * as schemas from "../dynamics/schemas.ts";
import { elasticResponse } from "../dynamics/sdof/elastic-response.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { spanOf, steppedPeriods, suitabilityWarnings } from "../motion/processing/suitability.ts";
import { type Provenance, provenanceOf, type RunTables } from "./coefficients.ts";
import { caseSchema, type DampingCase, dampingCase } from "./damping-case.ts";
import { equivalentPeriod, modelDamping, OTHER_DAMPING_FORMULAS } from "./damping-formulas.ts";
import { peakAt, requiredCoefficients, yieldDisplacementOf } from "./oscillator-queries.ts";

const schema = z.strictObject({
  periods: z.array(schemas.period).min(1).default([0.5]),
  ductilities: z.array(schemas.ductility).min(1).default([1.5, 2, 3, 4, 6, 8, 10]),
  damping: schemas.dampingRatio.default(0.05),
  case: caseSchema,
});

export type CheckInput = z.input<typeof schema>;

export interface Check<Row> extends Provenance {
  readonly rows: readonly Row[];
}

type FormulaRow = Record<"period" | "ductility" | "fitted" | keyof typeof OTHER_DAMPING_FORMULAS, number>;

interface Grid {
  readonly damping: number;
  readonly model: DampingCase;
  readonly points: readonly { period: number; ductility: number }[];
  readonly warnings: Diagnostic[];
}

function gridOf(input: CheckInput, run: RunTables | undefined): Grid {
  const { periods, ductilities, damping, case: label } = parseWith(schema, input);
  const model = dampingCase(label, run);
  const points = periods.flatMap((period) => ductilities.map((ductility) => ({ period, ductility })));
  const warnings = points.flatMap((point) => model.warningsAt({ ...point, from: damping, to: damping }));
  return { damping, model, points, warnings };
}

/** The fitted heq beside that of the other formulas. */
export function compareDampingFormulas(input: CheckInput = {}, run?: RunTables): Check<FormulaRow> {
  const { damping, model, points, warnings } = gridOf(input, run);
  const rows = points.map(({ period, ductility }) => {
    const others = Object.entries(OTHER_DAMPING_FORMULAS).map(([name, formula]) => [
      name,
      formula(damping, ductility, model.postYieldRatio),
    ]);
    const fitted = modelDamping(model, damping, period, ductility);
    return { period, ductility, fitted, ...Object.fromEntries(others) };
  });
  return { rows, ...provenanceOf(run, warnings) };
}

/** The lowest fixed point, μ = response(μ), by bracketing and bisection. Plain iteration can oscillate for ever. */
function lowestFixedPoint(response: (ductility: number) => number): number {
  if (response(1) <= 1) return response(1);
  let [low, high] = [1, 1.05];
  while (response(high) > high && high < 1000) [low, high] = [high, 1.05 * high];
  for (let i = 0; i < 12; i++) {
    const middle = (low + high) / 2;
    if (response(middle) > middle) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

export interface Linearization
  extends Check<Record<"period" | "yieldCoefficient" | "nonlinear" | "equivalentLinear" | "ratio", number>> {
  readonly meanRatio: number;
}

/** The ductility of the paper's Clough oscillator, beside that of its equivalent linear one. */
export function checkLinearization(motion: Motion, input: CheckInput = {}, run?: RunTables): Linearization {
  const { damping, model, points, warnings } = gridOf(input, run);
  const { postYieldRatio } = model;
  const rule = { model: "clough", postYieldRatio, unloadingExponent: 0.2, innerLoops: false } as const;
  const targets = points.map(({ period, ductility }) => ({ ductility, oscillator: { ...rule, period, damping } }));
  const rows = requiredCoefficients(motion, targets).map((yieldCoefficient, i) => {
    const { period } = points[i];
    const nonlinear = peakAt(motion, targets[i].oscillator, yieldCoefficient).ductility;
    const linearPeak = (ductility: number): number =>
      elasticResponse(
        motion,
        equivalentPeriod(period, ductility, postYieldRatio),
        modelDamping(model, damping, period, ductility),
      ).sd;
    const equivalentLinear = lowestFixedPoint(
      (ductility) => linearPeak(ductility) / yieldDisplacementOf(period, yieldCoefficient),
    );
    return { period, yieldCoefficient, nonlinear, equivalentLinear, ratio: equivalentLinear / nonlinear };
  });
  warnings.push(...suitabilityWarnings([motion], spanOf(points.map(({ period }) => steppedPeriods(period)))));
  return { rows, meanRatio: sum(rows.map((row) => row.ratio)) / rows.length, ...provenanceOf(run, warnings) };
}
