// What all kinds of fit have in common: their inputs, their rows and their columns.

import { NO_UNIT } from "../../common/units.ts";
import type { Value } from "../../common/values.ts";
import type { Batch, Statistic } from "../evaluate/statistic.ts";
import { NOT_NEGATIVE, UNBOUNDED } from "../formulas/bounds.ts";
import type { Expression } from "../formulas/expression.ts";
import { quotientUnit } from "../formulas/units.ts";
import type { Equation } from "./equation.ts";

export interface FitSpec {
  readonly equation: Equation;
  readonly response: Expression;
  readonly weights?: Expression;
  readonly random?: Expression;
  readonly crossValidate?: Expression;
  /** False if the user has a column of that name. */
  readonly hasAic: boolean;
  /** Whether its rows are those of a pooled table, and whether each evaluation is a pass over the cases. */
  readonly readsPooled: boolean;
  readonly takesPasses: boolean;
}

/** Some rows of a fit. None has a weight of zero or less. */
export interface FitRows {
  readonly inputs: readonly number[][];
  readonly observed: number[];
  readonly weights?: readonly number[];
  readonly groups?: readonly Value[];
  readonly folds?: readonly Value[];
  readonly cluster?: number;
  /** The rows that were left out for a weight below zero. */
  readonly negative: number;
}

export function pickedRows(rows: FitRows, test: (row: number) => boolean): FitRows {
  const pick = <T>(values: readonly T[]): T[] => values.filter((_, row) => test(row));
  const { inputs, observed, weights, groups, folds } = rows;
  return {
    ...rows,
    inputs: inputs.map(pick),
    observed: pick(observed),
    weights: weights && pick(weights),
    groups: groups && pick(groups),
    folds: folds && pick(folds),
  };
}

export function fitRowsOf(spec: FitSpec, values: readonly number[][], { labels, cluster, isResample }: Batch): FitRows {
  const weights = spec.weights && values.at(-2);
  const rows = {
    inputs: values.slice(0, spec.equation.inputs.length),
    observed: values[values.length - 1],
    weights,
    groups: spec.random && labels[0],
    folds: isResample ? undefined : spec.crossValidate && labels.at(-1),
    cluster,
    negative: weights?.filter((weight) => weight < 0).length ?? 0,
  };
  return weights ? pickedRows(rows, (row) => weights[row] > 0) : rows;
}

/** The hidden column that holds each group's random intercept, as JSON. */
export const GROUP_TERMS = "group terms";

export const TAU_ENDS = ["tau low", "tau high"] as const;

const OF_RESPONSE = ["residualSd", "tau", "phi", "cvRmse", "meanExcess"];

/** The unit of a nonlinear model's coefficient is unknown. */
export function fitInputs({
  equation,
  response,
  weights,
  random,
  crossValidate,
}: FitSpec): Pick<Statistic, "inputs" | "labels" | "model" | "coefficients" | "unitOf"> {
  const { names, model } = equation;
  return {
    inputs: [...equation.inputs, ...(weights ? [weights] : []), response],
    labels: [random, crossValidate].filter((each) => each !== undefined),
    model,
    coefficients: names,
    unitOf(column, subject, inputs) {
      const term = names.findIndex((name) => column === name || column === `${name}Se`);
      if (term >= 0) return model ? undefined : quotientUnit(subject, inputs[term]);
      return OF_RESPONSE.includes(column) ? subject : NO_UNIT;
    },
  };
}

export function leastSquaresColumns(
  spec: FitSpec,
): Pick<
  Statistic,
  "columns" | "estimates" | "resampled" | "deviations" | "hidden" | "leastIntervals" | "replaceable" | "boundsOf"
> {
  const { names } = spec.equation;
  const scatter = spec.random ? ["tau", "phi", "residualSd"] : ["residualSd"];
  return {
    columns: [
      ...names,
      ...names.map((name) => `${name}Se`),
      ...["r2", ...scatter],
      ...(spec.hasAic ? ["aic"] : []),
      ...(spec.crossValidate ? ["cvRmse"] : []),
      ...(spec.random ? ["groups"] : []),
      ...["count", "excluded", "jumps"],
    ],
    // The misfit of an equation to a table of means is no scatter of records.
    estimates: spec.readsPooled && !spec.random ? names : [...names, ...scatter],
    resampled: [...names, ...scatter],
    deviations: ["phi", "residualSd"],
    leastIntervals: spec.random && { tau: TAU_ENDS },
    hidden: spec.random && [GROUP_TERMS, ...TAU_ENDS],
    replaceable: spec.hasAic ? ["aic"] : [],
    boundsOf: (column) => (scatter.includes(column) ? NOT_NEGATIVE : UNBOUNDED),
  };
}
