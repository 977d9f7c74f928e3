// Cloud analysis (Cornell, Jalayer, Hamburger and Foutch 2002): ln(response) = a + b ln(intensity), for each of several
// measures of intensity. Their dispersions, residualSd / b, say which measure predicts the response best.

import * as z from "zod";
import { unique } from "../../common/collections.ts";
import { exp, log } from "../../common/elementary.ts";
import { InputError } from "../../common/errors.ts";
import { isSameUnit, NO_UNIT } from "../../common/units.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { asName } from "../../files/headed-table/heading-names.ts";
import { type DataFrame, joinNotes, lazyFrame, matchRows, numbersOf, pickRows, rowsWhere } from "../data-frame.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import { sumOfTerms } from "../fits/equation.ts";
import { linearFit } from "../fits/linear-fit.ts";
import type { Regression } from "../fits/regression.ts";
import { NOT_NEGATIVE, UNBOUNDED } from "../formulas/bounds.ts";
import { type Expression, parseExpression } from "../formulas/expression.ts";
import { operationOf } from "../formulas/syntax.ts";
import { toNumber } from "../formulas/values.ts";
import { isEligible } from "../row-metadata.ts";
import { formula, type StepType, type Transform } from "./step-type.ts";

function cloudOf(
  response: Expression,
  measures: readonly Expression[],
  threshold: number | undefined,
): Statistic<Regression> {
  const terms = new Map([
    ["a", parseExpression(1)],
    ["b", parseExpression("ln(intensity)")],
  ]);
  const line = linearFit({
    equation: sumOfTerms(terms),
    response,
    hasAic: true,
    readsPooled: false,
    takesPasses: false,
  });
  const derived = threshold === undefined ? ["dispersion"] : ["dispersion", "median"];
  const derive = (a: number, b: number, residualSd: number): number[] =>
    b > 0 ? [residualSd / b, exp((log(threshold ?? 1) - a) / b)] : [Number.NaN, Number.NaN];
  return {
    inputs: [...measures, response],
    columns: ["a", "b", "residualSd", ...derived, "r2", "count", "excluded", "jumps"],
    estimates: ["a", "b", "residualSd", ...derived],
    coefficients: ["a", "b"],
    deviations: ["residualSd", "dispersion"],
    geometric: ["median"],
    boundsOf: (column) => (["a", "b", "r2"].includes(column) ? UNBOUNDED : NOT_NEGATIVE),
    unitOf(column, _, [first, ...others]) {
      if (column !== "median") return NO_UNIT;
      return others.slice(0, -1).every((unit) => unit && first && isSameUnit(unit, first)) ? first : undefined;
    },
    parts: {
      key: "measure",
      values: measures.map(({ text }) => text),
      of(frame, inputs) {
        const logs = inputs.map((column) => column.map((value) => log(value)));
        // So that the comparison is fair, a row that lacks one measure is used for none.
        const [ofMeasures, ofResponse] = [logs.slice(0, -1), logs[measures.length]];
        const ones = ofResponse.map((_, row) =>
          ofMeasures.every((each) => Number.isFinite(each[row])) ? 1 : Number.NaN,
        );
        return ofMeasures.map((each) => ({ frame, inputs: [ones, each, ofResponse] }));
      },
    },
    of: line.of,
    merge: line.merge,
    sums: line.sums,
    finish(state) {
      const values = line.finish(state);
      const [dispersion, median] = derive(
        ...(["a", "b", "residualSd"].map((name) => toNumber(values[name] ?? null)) as [number, number, number]),
      );
      const note = joinNotes(values.note, Number(values.b) <= 0 && noteText(message("cloud-not-rising")));
      return { ...values, dispersion, median, note };
    },
    estimate(sums, into, row) {
      line.estimate?.(sums, into, row);
      const values = derive(into[0][row], into[1][row], into[2][row]);
      for (const i of derived.keys()) into[3 + i][row] = values[i];
    },
  };
}

/** A column of residuals for each measure, so that a later table can test them against magnitude or distance. */
function residualsOf(response: Expression, measures: readonly Expression[], by: readonly string[]): Transform {
  const columns = measures.map(({ text }) => `residual_${asName(text)}`);
  if (unique(columns).length < columns.length) throw new InputError("against has a measure twice; remove one");
  const apply = (input: DataFrame, fit: DataFrame): DataFrame =>
    lazyFrame(input.meta, (name) => {
      const measure = measures[columns.indexOf(name)];
      if (!measure) return input.column(name);
      const own = pickRows(
        fit,
        rowsWhere(fit, (row) => fit.column("measure")[row] === measure.text),
      );
      const [a, b, intensities, matches] = [
        own.column("a"),
        own.column("b"),
        numbersOf(measure, input),
        matchRows(input, own, by),
      ];
      return numbersOf(response, input).map((value, row) => {
        const match = matches[row];
        if (match === undefined || !isEligible(input.meta, row)) return Number.NaN;
        return log(value) - toNumber(a[match]) - toNumber(b[match]) * log(intensities[row]);
      });
    });
  return { inputs: [...measures, response], columns, estimates: [], lastColumns: [], unitOf: () => NO_UNIT, apply };
}

const shape = {
  cloud: formula
    .optional()
    .describe("A response, such as peakDisplacement. Its logarithm is fitted to that of each measure under against"),
  against: z
    .preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(formula).min(1))
    .optional()
    .describe("The measures of intensity, each a column or a formula. The result has a row for each"),
  threshold: z
    .number()
    .positive()
    .optional()
    .describe("A limit of the response. It adds median, the intensity at which half the cases exceed it"),
};

export const cloud: StepType<typeof shape> = {
  shape,
  problem: ({ against }) => (against ? undefined : "needs against, the measures of intensity, such as [saT1, pga]"),
  describe: ({ cloud: response, threshold }) =>
    `a fit of ln(${response}) to a + b ln(measure)${threshold === undefined ? "" : `, with the median at ${threshold}`}`,
  compile({ cloud: response = "", against = [], threshold }, { parse, by }) {
    const measures = against.map((each) => parse(each));
    const logged = [parse(response), ...measures].find(({ term }) => ["ln", "log10"].includes(operationOf(term)));
    if (logged) throw new InputError(`a cloud takes the logarithms itself; in ${logged.text}, give the plain value`);
    return {
      statistic: cloudOf(parse(response), measures, threshold),
      residuals: residualsOf(parse(response), measures, by),
    };
  },
};
