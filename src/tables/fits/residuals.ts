// A fit's residuals: each of its rows, with the observed value, the fitted value, and their difference.

import type { Value } from "../../common/values.ts";
import { type DataFrame, evaluate, groupRows, lazyFrame, matchRows, numbersOf, pickRows } from "../data-frame.ts";
import { toNumber } from "../formulas/values.ts";
import { isEligible } from "../row-metadata.ts";
import type { Transform } from "../step-types/step-type.ts";
import { type FitSpec, fitInputs, GROUP_TERMS } from "./fit-spec.ts";

/** A fit's table is read once for each batch of cases, and its groups may be many. */
const parsed = new WeakMap<DataFrame, Map<Value, number>[]>();

function groupTermsIn(fit: DataFrame): Map<Value, number>[] {
  if (!parsed.has(fit))
    parsed.set(
      fit,
      Array.from(fit.column(GROUP_TERMS), (text) => new Map(JSON.parse(String(text)))),
    );
  return parsed.get(fit) as Map<Value, number>[];
}

function residualFrame(
  { equation, response, random }: FitSpec,
  by: readonly string[],
  input: DataFrame,
  fit: DataFrame,
): DataFrame {
  const groups = groupRows(input, by);
  const matches = matchRows(
    pickRows(
      input,
      groups.map(([first]) => first),
    ),
    fit,
    by,
  );
  /** `valuesOf` is given the rows of one group, and that group's row of the fit. */
  const byGroup = (valuesOf: (rows: number[], match: number) => readonly number[]): Float64Array => {
    const values = new Float64Array(input.length).fill(Number.NaN);
    for (const [i, rows] of groups.entries())
      if (matches[i] !== undefined)
        for (const [k, value] of valuesOf(rows, matches[i]).entries()) values[rows[k]] = value;
    return values;
  };
  const difference = (a: ArrayLike<Value>, b: ArrayLike<Value>): Float64Array =>
    (a as Float64Array).map((value, row) => value - (b[row] as number));
  return lazyFrame(input.meta, (name, own) => {
    if (name === "observed")
      return numbersOf(response, input).map((value, row) => (isEligible(input.meta, row) ? value : Number.NaN));
    if (name === "fitted") {
      const columns = equation.inputs.map((each) => numbersOf(each, input));
      return byGroup((rows, match) => {
        const coefficients = equation.names.map((each) => toNumber(fit.column(each)[match]));
        return equation.valuesAt(
          coefficients,
          columns.map((column) => rows.map((row) => column[row])),
          rows.length,
        );
      });
    }
    if (name === "residual") return difference(own.column("observed"), own.column("fitted"));
    if (random && name === "withinResidual") return difference(own.column("residual"), own.column("betweenResidual"));
    if (!random || name !== "betweenResidual") return input.column(name);
    const labels = evaluate(random, input);
    const residuals = own.column("residual");
    return byGroup((rows, match) =>
      rows.map((row) =>
        Number.isFinite(residuals[row]) ? (groupTermsIn(fit)[match].get(labels[row]) ?? Number.NaN) : Number.NaN,
      ),
    );
  });
}

export const residualsOf = (spec: FitSpec, by: readonly string[]): Transform => ({
  inputs: fitInputs(spec).inputs,
  columns: ["observed", "fitted", "residual", ...(spec.random ? ["betweenResidual", "withinResidual"] : [])],
  estimates: [],
  lastColumns: [],
  unitOf: (_, subject) => subject,
  apply: (input, fit) => residualFrame(spec, by, input, fit as DataFrame),
});
