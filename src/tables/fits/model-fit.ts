// A fit of any formula. Each step of the search is one pass over the rows, which linearises the model at its trial.
// With `crossValidate`, the fits without each fold then start from the solution, and share their passes.

import { unique } from "../../common/collections.ts";
import { exp } from "../../common/elementary.ts";
import { square, sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import {
  type FitFailure,
  MOST_EVALUATIONS,
  nextInSearch,
  roundoffOf,
  type Search,
  searchFrom,
} from "../../stats/levenberg-marquardt.ts";
import { totalSquaresIn } from "../../stats/random-intercept.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import { linearised } from "./equation.ts";
import { type FitRows, type FitSpec, fitInputs, fitRowsOf, leastSquaresColumns, pickedRows } from "./fit-spec.ts";
import { foldFailure } from "./linear-fit.ts";
import { mergeRegressions, type Regression, regressionOf } from "./regression.ts";
import { fitBootstrap, fitValues, unfitNote, whitenedFit } from "./solution.ts";

/** A fit to the cases pays for each evaluation with a pass. */
export const mostEvaluations = ({ takesPasses }: FitSpec): number => (takesPasses ? 100 : MOST_EVALUATIONS);
/** Each fold is a whole fit. */
const MOST_FOLDS = 500;

interface Fold {
  readonly label: Value;
  readonly search: Search;
}

interface Guess {
  readonly search: Search;
  /** Set once `search` has converged: the folds that have not, and the weighted squared errors of those that have. */
  readonly validation?: { readonly folds: readonly Fold[]; readonly squares: number };
}

/** A null is a trial at which the model has no value for some row. */
interface State {
  readonly guess: Guess;
  readonly regression: Regression | null;
  /** For each fold: the rows of the others, and the squared errors of its own. */
  readonly folds: readonly (readonly [Regression | null, number | null])[];
}

export function failureNote(failure: FitFailure, names: readonly string[]): Message {
  if (failure.failure === "diverged") return message("fit-diverges", { name: names[failure.term] });
  if (failure.failure === "faded") return message("fit-fades", { name: names[failure.term] });
  if (failure.failure === "singular") return message("fit-unidentifiable", { name: names[failure.term] });
  return message(failure.failure === "undefined" ? "fit-bad-start" : "fit-not-converged");
}

function regressionAt({ equation }: FitSpec, { trial }: Search, rows: FitRows): Regression | null {
  const columns = linearised(equation, trial, rows.inputs, rows.observed);
  return columns ? regressionOf(columns, rows) : null;
}

function foldAt(spec: FitSpec, { label, search }: Fold, rows: FitRows): State["folds"][number] {
  const [rest, held] = [false, true].map((isHeld) =>
    pickedRows(rows, (row) => (rows.folds?.[row] === label) === isHeld),
  );
  const errors = spec.equation
    .valuesAt(search.trial, held.inputs, held.observed.length)
    .map((value, row) => (held.weights?.[row] ?? 1) * square(held.observed[row] - value));
  const squares = sum(errors);
  return [
    regressionAt(spec, search, { ...rest, folds: undefined, cluster: undefined }),
    Number.isFinite(squares) ? squares : null,
  ];
}

function nextOf(spec: FitSpec, search: Search, regression: Regression | null, start: readonly number[]) {
  const settings = { start, mostEvaluations: mostEvaluations(spec) };
  if (!regression) return nextInSearch(search, undefined, settings);
  const { triangle, logDeterminant } = whitenedFit(spec, regression, totalSquaresIn);
  const { count, weight, means, products } = regression.observed;
  // With a random intercept, this falls as the likelihood rises.
  const misfit = totalSquaresIn(triangle) * exp(logDeterminant / count);
  const roundoff = roundoffOf(products[0] + weight * square(means[0]));
  return nextInSearch(search, { misfit, triangle, roundoff }, settings);
}

type Ending = { readonly failure: Message } | { readonly cvRmse?: number; readonly note?: Message };

function afterFolds(spec: FitSpec, { guess, regression, folds: evaluated }: State): Guess | Ending {
  let { folds, squares } = guess.validation as NonNullable<Guess["validation"]>;
  const open: Fold[] = [];
  for (const [i, { label, search }] of folds.entries()) {
    const [rest, errors] = evaluated[i];
    const isUnfit = rest !== null && rest.observed.count < search.trial.length;
    const next = isUnfit ? undefined : nextOf(spec, search, rest, guess.search.trial);
    if (next === "converged" && errors !== null) squares += errors;
    else if (typeof next === "object" && "trial" in next) open.push({ label, search: next });
    else return { note: foldFailure(spec.crossValidate?.text, label) };
  }
  if (open.length > 0) return { ...guess, validation: { folds: open, squares } };
  return { cvRmse: Math.sqrt(squares / (regression as Regression).observed.weight) };
}

/** The guess for another pass, or how the fit ended. */
function afterPass(spec: FitSpec, state: State): Guess | Ending {
  const { guess, regression } = state;
  if (guess.validation) return afterFolds(spec, state);
  const unfit = regression && unfitNote(spec, regression);
  if (unfit) return { failure: unfit };
  const next = nextOf(spec, guess.search, regression, spec.equation.start);
  if (next !== "converged")
    return "trial" in next ? { search: next } : { failure: failureNote(next, spec.equation.names) };
  const labels = unique(regression?.cells.map(({ fold }) => fold) ?? []).filter((label) => label !== null);
  if (labels.length === 0) return {};
  if (labels.length > MOST_FOLDS)
    return { note: message("folds-too-many", { count: labels.length, most: MOST_FOLDS }) };
  const folds = labels.map((label) => ({ label, search: searchFrom(guess.search.trial) }));
  return { search: { ...guess.search, best: undefined }, validation: { folds, squares: 0 } };
}

const merged = (a: Regression | null, b: Regression | null): Regression | null => a && b && mergeRegressions(a, b);

export function modelFit(spec: FitSpec): Statistic<State, Guess> {
  return {
    ...fitInputs(spec),
    ...leastSquaresColumns(spec),
    ...fitBootstrap(spec, ({ guess, regression }: State) => ({
      regression: regression ?? undefined,
      at: guess.search.trial,
    })),
    mayNotConverge: true,
    of(values, batch, guess = { search: searchFrom(spec.equation.start) }) {
      const rows = fitRowsOf(spec, values, batch);
      const folds = guess.validation?.folds.map((fold) => foldAt(spec, fold, rows)) ?? [];
      return { guess, regression: regressionAt(spec, guess.search, rows), folds };
    },
    merge: (a, b) => ({
      guess: a.guess,
      regression: merged(a.regression, b.regression),
      folds: a.folds.map(([rest, errors], i) => {
        const [others, more] = b.folds[i];
        return [merged(rest, others), errors === null || more === null ? null : errors + more];
      }),
    }),
    next(state) {
      const next = afterPass(spec, state);
      return "search" in next ? next : undefined;
    },
    finish(state): Record<string, Value> {
      const ending = afterPass(spec, state) as Ending;
      if ("failure" in ending) return { note: noteText(ending.failure) };
      const values = fitValues(spec, state.regression as Regression, state.guess.search.trial, ending.note);
      return { ...values, cvRmse: ending.cvRmse ?? null };
    },
  };
}
