import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { grouped } from "../../common/words.ts";
import { envelopeFit } from "../fits/envelope.ts";
import { modelOf, sumOfTerms } from "../fits/equation.ts";
import { linearFit } from "../fits/linear-fit.ts";
import { modelFit } from "../fits/model-fit.ts";
import { residualsOf } from "../fits/residuals.ts";
import { columnName, formula, listed, type StepType } from "./step-type.ts";

const shape = {
  fit: formula.optional().describe("The column or formula to fit by least squares. Give terms, or model and start"),
  terms: z
    .record(columnName, formula)
    .optional()
    .describe("For a linear fit: each coefficient's name, and the formula that it multiplies"),
  model: formula.optional().describe("For a nonlinear fit: a formula of columns and coefficients"),
  start: z
    .record(columnName, z.number())
    .optional()
    .describe("Each coefficient of the model, with a first guess of its value"),
  weights: formula.optional().describe("Each row's weight, in proportion to the inverse of its variance"),
  random: formula
    .optional()
    .describe("A column, such as event, whose groups each get a random intercept. It adds tau and phi"),
  crossValidate: formula
    .optional()
    .describe("A column, such as event. Its groups are left out one at a time, which adds cvRmse"),
  envelope: z
    .enum(["upper", "lower"])
    .optional()
    .describe("In place of least squares: the equation that is nearest to the rows, with all of them on one side"),
  residuals: z.boolean().optional().describe("With true, also writes the table NAME-residuals"),
};

export const fit: StepType<typeof shape> = {
  shape,
  problem({ terms, model, start, envelope, random, crossValidate }) {
    if (envelope && (random ?? crossValidate) !== undefined)
      return "is an envelope, which has no scatter about it, and so takes no random or crossValidate";
    if (terms && (model !== undefined || start)) return "takes terms, or model and start, but not both";
    if (Object.keys((model === undefined ? terms : start) ?? {}).length > 0) return undefined;
    return model === undefined
      ? "needs terms, such as { slope: period, intercept: 1 }, or a model"
      : "needs start, a first guess of each coefficient, such as { a: 1 }";
  },
  describe: ({ fit: text, model, terms, envelope, weights, random }) =>
    [
      `${envelope ? `the ${envelope} envelope` : "a fit"} of ${text} ${envelope ? "by" : "to"} ${model ?? listed(terms)}`,
      ...(weights === undefined ? [] : [`weighted by ${weights}`]),
      ...(random === undefined ? [] : [`with a random intercept for each ${random}`]),
    ].join(", "),
  compile({ fit: text = "", terms = {}, model, start = {}, envelope, ...given }, context) {
    const { parse, by, added, source, pooled, cases } = context;
    const [weights, random, crossValidate] = [given.weights, given.random, given.crossValidate].map((each) =>
      each === undefined ? undefined : parse(each),
    );
    for (const [key, label] of Object.entries({ random, crossValidate })) {
      if (!label) continue;
      if (by.includes(label.text))
        throw new InputError(`${key} needs several values of ${label.text}; take it out of by`);
      if (!source.pooled && cases.groupsBy([...by, ...label.names]) > LIMITS.tableRows)
        throw new InputError(
          `${key} would have over ${grouped(LIMITS.tableRows)} groups, the limit; choose a column that has fewer values`,
        );
    }
    const equation =
      model === undefined
        ? sumOfTerms(new Map(Object.entries(terms).map(([term, each]) => [term, parse(each)])))
        : modelOf(model, start, parse);
    const spec = {
      ...{ equation, response: parse(text), weights, random, crossValidate },
      hasAic: ![...equation.names, ...by, ...added].includes("aic"),
      readsPooled: source.pooled,
      takesPasses: pooled && !source.pooled,
    };
    const statistic = envelope ? envelopeFit(spec, envelope) : model === undefined ? linearFit(spec) : modelFit(spec);
    return { statistic, residuals: residualsOf(spec, by) };
  },
};
