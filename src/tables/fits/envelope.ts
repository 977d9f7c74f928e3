// The equation that is below no row, and least above them on average. For a sum of terms this is a linear program, and
// for a model a sequence of them, each within a trust region (Nocedal and Wright 2006, chapter 18). A pass over the rows
// finds those that lie highest above its trial, and only those are kept as constraints: a cutting-plane method.

import { square } from "../../common/numbers.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { type CoMoments, coMomentsOf, mergedCoMoments, rawProducts } from "../../stats/co-moments.ts";
import { choleskyFactor, dot, SingularFit, solvedOrSingular, transposed } from "../../stats/least-squares.ts";
import { nextInSearch, type Search, searchFrom } from "../../stats/levenberg-marquardt.ts";
import { minimize } from "../../stats/linear-program.ts";
import { totalSquaresIn } from "../../stats/random-intercept.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import { linearised } from "./equation.ts";
import { type FitSpec, fitInputs, fitRowsOf } from "./fit-spec.ts";
import { failureNote, mostEvaluations } from "./model-fit.ts";

/** A row's inputs and observed value, and how far it lies beyond a trial. */
interface Row {
  readonly values: readonly number[];
  readonly height: number;
}

/** The rows at some coefficients. */
interface Evaluation {
  readonly at: readonly number[];
  /** Of [J r y], where r is the height of a row. */
  readonly moments: CoMoments;
  readonly highest: readonly Row[];
}

interface Guess {
  readonly trial: readonly number[];
  /** Set while it takes the steps of least squares. */
  readonly approach?: Search;
  readonly best?: Evaluation;
  readonly kept: readonly Row["values"][];
  /** The trust region, as a change in the fitted values. */
  readonly radius: number;
  /** The price of the greatest height, against the mean excess. It rises until no row is left beyond the equation. */
  readonly penalty: number;
  /** The gain that the linear program expects at `trial`. */
  readonly expected: number;
  readonly evaluations: number;
}

interface State {
  readonly guess: Guess;
  readonly negative: number;
  /** Null if the model has no value for some row. */
  readonly evaluation: Evaluation | null;
}

const ROWS_KEPT_IN_A_PASS = 100;
const PENALTY = { first: 10, factor: 10, most: 1e7 };
/** As fractions of the size of the observed values. */
const TOLERANCE = { gain: 1e-9, height: 1e-9, constraint: 1e-13 };
const RADIUS_FACTOR = 4;
const CORRECTIONS = 6;
/** A model starts from this many steps of least squares, which find their way from a poor `start` more surely. */
const APPROACH = 20;

const nameOf = (values: readonly number[]): string => values.slice(0, -1).join();

/** Of the rows that have the same inputs, only the highest matters. */
function highestOf(rows: Row[]): Row[] {
  const found = new Map<string, Row>();
  for (const row of rows.sort((a, b) => b.height - a.height)) {
    if (found.size === ROWS_KEPT_IN_A_PASS) break;
    if (!found.has(nameOf(row.values))) found.set(nameOf(row.values), row);
  }
  return [...found.values()];
}

const greatestHeight = ({ highest }: Evaluation): number => Math.max(0, highest[0].height);
const meanExcess = ({ moments }: Evaluation): number => -(moments.means.at(-2) as number);
const meritOf = (each: Evaluation, penalty: number): number => meanExcess(each) + penalty * greatestHeight(each);

/** The R factor of [J r]. */
const triangleOf = ({ moments }: Evaluation): number[][] =>
  choleskyFactor(rawProducts(moments), moments.means.length)
    .slice(0, -1)
    .map((row) => row.slice(0, -1));

/** The root mean square of each column. */
function sizesOf({ moments: { weight, means, products } }: Evaluation): number[] {
  return means.map((mean, i) => Math.sqrt(square(mean) + products[i * means.length + i] / weight));
}

class Envelope {
  readonly #spec: FitSpec;
  readonly #sign: number;

  constructor(spec: FitSpec, sign: number) {
    this.#spec = spec;
    this.#sign = sign;
  }

  /** The columns of [J r], with signs such that the envelope is an upper one. */
  columnsAt(at: readonly number[], inputs: readonly number[][], observed: readonly number[]): number[][] | undefined {
    return linearised(this.#spec.equation, at, inputs, observed)?.map((column) =>
      column.map((value) => this.#sign * value),
    );
  }

  /** The variables are each coefficient's effect on the fitted values, and then the greatest height. */
  #stepFrom(best: Evaluation, { kept, radius, penalty }: Pick<Guess, "kept" | "radius" | "penalty">) {
    const [values, sizes] = [transposed(kept), sizesOf(best)];
    const scales = best.at.map((_, term) => sizes[term] || 1);
    const cost = [...scales.map((scale, term) => best.moments.means[term] / scale), penalty];
    const solveAt = (at: readonly number[], reach: number) => {
      const columns = this.columnsAt(at, values, values[values.length - 1]);
      const constraints = transposed(columns ?? [[]]).map((row) => ({
        row: [...scales.map((scale, term) => row[term] / scale), 1],
        least: row[scales.length],
      }));
      const bounds = [...scales.map(() => [-reach, reach] as const), [0, Infinity] as const];
      const optimum = columns && minimize(cost, bounds, constraints, TOLERANCE.constraint * (sizes.at(-1) as number));
      return optimum && { ...optimum, trial: at.map((value, term) => value + optimum.x[term] / scales[term]) };
    };
    const step = solveAt(best.at, radius);
    if (!step) return undefined;
    // A model's curvature leaves the kept rows a little beyond the trial. Short steps correct that, and take no pass.
    let { trial } = step;
    for (let i = 0; i < CORRECTIONS && this.#spec.equation.model; i++) {
      const height =
        this.columnsAt(trial, values, values[values.length - 1])
          ?.at(-1)
          ?.reduce((a, b) => Math.max(a, b)) ?? 0;
      trial = solveAt(trial, Math.min(radius, Math.abs(height)))?.trial ?? trial;
    }
    return { trial, expected: penalty * greatestHeight(best) - dot(cost, step.x), isUnique: step.isUnique };
  }

  #singularNote(evaluation: Evaluation): Message | undefined {
    const { names, inputs, model } = this.#spec.equation;
    const solution = solvedOrSingular(triangleOf(evaluation));
    if (!(solution instanceof SingularFit)) return undefined;
    const { term } = solution;
    return model
      ? failureNote({ failure: "singular", term }, names)
      : message("fit-singular", { name: names[term], formula: inputs[term].text });
  }

  /** Undefined once the last evaluation is the point to go on from. */
  #approached(search: Search, evaluation: Evaluation | null): Search | undefined {
    const triangle = evaluation && triangleOf(evaluation);
    const found = triangle
      ? { triangle, misfit: totalSquaresIn(triangle), roundoff: 1e-4 * totalSquaresIn(triangle) }
      : undefined;
    const next = nextInSearch(search, found, { start: this.#spec.equation.start, mostEvaluations: APPROACH });
    if (next === "converged") return undefined;
    if ("trial" in next && !next.firstFailure) return next;
    return search.best && { ...search, trial: search.best.at, isLast: true };
  }

  /** The guess for another pass, or how the search ended. */
  after({ guess, negative, evaluation }: State): Guess | { note?: Message; solution?: Evaluation } {
    const { names, model } = this.#spec.equation;
    if (negative > 0) return { note: message("fit-negative-weights", { count: negative }) };
    const rows = evaluation?.moments.count ?? names.length;
    if (rows < names.length) return { note: message("fit-few-rows", { rows, terms: names.length }) };
    const approach = guess.approach && this.#approached(guess.approach, evaluation);
    if (approach) return { ...guess, approach, trial: approach.trial };
    const gain = guess.best && evaluation ? meritOf(guess.best, guess.penalty) - meritOf(evaluation, guess.penalty) : 0;
    const best = gain > 0 || !guess.best ? evaluation : guess.best;
    if (!best) return { note: message("fit-bad-start") };

    const known = new Set(guess.kept.map(String));
    const found = evaluation?.highest.filter(({ values }) => !known.has(String(values))) ?? [];
    const kept = guess.kept.concat(found.map(({ values }) => values));
    // A step that failed on a row that it did not know says nothing of the trust region.
    const metNewRow = found.length > 0 && found[0] === evaluation?.highest[0];
    const change =
      gain > 0.75 * guess.expected ? RADIUS_FACTOR : gain > 0.1 * guess.expected || metNewRow ? 1 : 1 / RADIUS_FACTOR;
    const [residual, size] = sizesOf(best).slice(-2);
    let radius = guess.best ? Math.min(guess.radius * change, 1e6 * (size || 1)) : residual || 1;
    for (let { penalty } = guess; penalty <= PENALTY.most; penalty *= PENALTY.factor) {
      const step = this.#stepFrom(best, { kept, radius, penalty });
      if (!step || guess.evaluations >= mostEvaluations(this.#spec)) return { note: message("fit-not-converged") };
      const { trial, expected } = step;
      if (expected > TOLERANCE.gain * size)
        return { trial, best, kept, radius, penalty, expected, evaluations: guess.evaluations + 1 };
      if (greatestHeight(best) <= TOLERANCE.height * size) {
        const singular = this.#singularNote(best);
        return singular
          ? { note: singular }
          : { solution: best, note: model || step.isUnique ? undefined : message("envelope-not-unique") };
      }
      radius = Math.max(radius, greatestHeight(best));
    }
    return { note: message("envelope-impossible") };
  }
}

export function envelopeFit(spec: FitSpec, side: "upper" | "lower"): Statistic<State, Guess> {
  const { names, start } = spec.equation;
  const search = new Envelope(spec, side === "upper" ? 1 : -1);
  const approach = spec.equation.model && searchFrom(start);
  const first: Guess = {
    trial: start,
    approach,
    kept: [],
    radius: 0,
    penalty: PENALTY.first,
    expected: 0,
    evaluations: 0,
  };
  return {
    ...fitInputs(spec),
    columns: [...names, "meanExcess", "count", "excluded", "jumps"],
    estimates: names,
    mayNotConverge: true,
    restsOnExtremes: true,
    of(values, batch, guess = first) {
      const { inputs, observed, weights, negative } = fitRowsOf(spec, values, batch);
      const columns = search.columnsAt(guess.trial, inputs, observed);
      if (!columns) return { guess, negative, evaluation: null };
      const rows = columns[names.length].map((height, row) => ({
        height,
        values: [...inputs.map((each) => each[row]), observed[row]],
      }));
      const moments = coMomentsOf([...columns, observed], weights);
      return { guess, negative, evaluation: { at: guess.trial, moments, highest: highestOf(rows) } };
    },
    merge({ guess, negative, evaluation: a }, { negative: more, evaluation: b }) {
      const evaluation = a &&
        b && {
          ...a,
          moments: mergedCoMoments([a.moments, b.moments]),
          highest: highestOf([...a.highest, ...b.highest]),
        };
      return { guess, negative: negative + more, evaluation };
    },
    next(state) {
      const next = search.after(state);
      return "trial" in next ? next : undefined;
    },
    finish(state) {
      const ending = search.after(state);
      if ("trial" in ending || !ending.solution) return { note: noteText("note" in ending && ending.note) };
      const coefficients = names.map((name, term) => [name, ending.solution?.at[term]]);
      return {
        ...Object.fromEntries(coefficients),
        meanExcess: meanExcess(ending.solution),
        note: noteText(ending.note),
      };
    },
  };
}
