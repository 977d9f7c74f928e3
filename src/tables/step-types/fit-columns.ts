// What linear and nonlinear fits have in common.

import { NO_UNIT } from "../../common/units.ts";
import type { Value } from "../../common/values.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import type { Solution } from "../../stats/least-squares.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import type { MaybeUnit } from "../formulas/units.ts";

/** The fitted value at one row. */
export type Predict = (coefficients: readonly number[], inputs: readonly ArrayLike<number>[], row: number) => number;

export interface Fit {
  readonly statistic: Statistic;
  readonly predict: Predict;
}

export const fitColumns = (names: readonly string[]): string[] => [
  ...names,
  ...names.map((name) => `${name}Se`),
  ...["r2", "residualSd", "count", "excluded", "jumps"],
];

/** The unit of a nonlinear model's coefficient is unknown. */
export const fitUnit = (column: string, subject: MaybeUnit): MaybeUnit =>
  column === "r2" ? NO_UNIT : column === "residualSd" ? subject : undefined;

export const tooFewRows = (count: number, names: readonly string[]): string | null =>
  count < names.length ? noteText(message("fit-few-rows", { rows: count, terms: names.length })) : null;

/** `total` is the total sum of squares, in R² = 1 − residual / total. */
export function fitValues(
  solution: Solution,
  names: readonly string[],
  count: number,
  total: number,
): Record<string, Value> {
  const variance = count > names.length ? solution.residualSquares / (count - names.length) : Number.NaN;
  const values: Record<string, Value> = {
    r2: 1 - solution.residualSquares / total,
    residualSd: Math.sqrt(variance),
    note: count > names.length ? null : noteText(message("fit-exact")),
  };
  names.forEach((name, i) => {
    values[name] = solution.coefficients[i];
    values[`${name}Se`] = Math.sqrt(variance * solution.variances[i]);
  });
  return values;
}
