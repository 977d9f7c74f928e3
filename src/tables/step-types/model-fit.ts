// Nonlinear least squares of any formula. Its state is the rows themselves, and each resample fits them again.

import { InputError } from "../../common/errors.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { type FitFailure, nonlinearFit } from "../../stats/levenberg-marquardt.ts";
import { momentsOf } from "../../stats/moments.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import type { Expression } from "../formulas/expression.ts";
import { toNumber } from "../formulas/values.ts";
import { type Fit, fitColumns, fitUnit, fitValues, type Predict, tooFewRows } from "./fit-columns.ts";
import type { Context } from "./step-type.ts";

function noteOn(failure: FitFailure, names: readonly string[]): Message {
  if (failure.failure === "diverged") return message("fit-diverges", { name: names[failure.term] });
  if (failure.failure === "singular") return message("fit-unidentifiable", { name: names[failure.term] });
  return message(failure.failure === "undefined" ? "fit-bad-start" : "fit-not-converged");
}

function predictorOf(model: Expression, names: readonly string[], read: readonly string[]): Predict {
  let [coefficients, inputs]: [readonly number[], readonly ArrayLike<number>[]] = [[], []];
  const valueAt = model.bind((name) => {
    const [term, column] = [names.indexOf(name), read.indexOf(name)];
    return term >= 0 ? () => coefficients[term] : (row) => inputs[column][row];
  });
  return (given, columns, row) => {
    [coefficients, inputs] = [given, columns];
    return toNumber(valueAt(row));
  };
}

export function modelFit(
  response: Expression,
  text: string | number,
  start: Readonly<Record<string, number>>,
  { parse, pooled, source }: Context,
): Fit {
  const names = Object.keys(start);
  const model = parse(text, names);
  const unused = names.find((name) => !model.names.includes(name));
  if (unused)
    throw new InputError(`start has ${unused}, which the model does not use; remove it, or put it in the model`);
  const read = model.names.filter((name) => !names.includes(name));
  if (pooled && !source.pooled)
    throw new InputError(
      `a model is fitted to a table that pools records, or to each record; first summarize ${response.text} by ${read.join(" and ") || "its axes"}, and then fit mean from that table`,
    );
  const predict = predictorOf(model, names, read);
  const statistic: Statistic<readonly number[][]> = {
    inputs: [...read.map((name) => parse(name)), response],
    model,
    columns: fitColumns(names),
    estimates: names,
    unitOf: fitUnit,
    mayNotConverge: true,
    of: (values) => values,
    merge: (a, b) => a.map((column, i) => column.concat(b[i])),
    finish(columns) {
      const observed = columns[read.length];
      const note = tooFewRows(observed.length, names);
      if (note) return { note };
      const fitted = (coefficients: readonly number[]): number[] =>
        observed.map((_, row) => predict(coefficients, columns, row));
      const found = nonlinearFit(fitted, observed, Object.values(start));
      if ("failure" in found) return { note: noteText(noteOn(found, names)) };
      return fitValues(found, names, observed.length, momentsOf(observed).squares);
    },
  };
  return { statistic, predict };
}
