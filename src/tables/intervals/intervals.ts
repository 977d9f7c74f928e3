// The 95% intervals of a pooled table, from its bootstrap standard errors. stats/intervals.ts has the formulas.

import { clamp } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { type Code, message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import {
  geometricInterval,
  type Interval,
  proportionInterval,
  type SampleSize,
  sdInterval,
  symmetricInterval,
} from "../../stats/intervals.ts";
import { type DataFrame, joinNotes, lazyFrame, tabulate } from "../data-frame.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import type { Bounds } from "../formulas/bounds.ts";
import { operationOf, type Term } from "../formulas/syntax.ts";
import { areSame, toNumber } from "../formulas/values.ts";
import type { Step } from "../spec/steps.ts";
import type { ClusterSet } from "./cluster-sets.ts";
import { imageOfInterval } from "./image.ts";
import type { StandardErrors } from "./standard-errors.ts";

type Method = typeof symmetricInterval;

function intervalOf(estimate: number, error: number, support: SampleSize, bounds: Bounds, method: Method): Interval {
  const { low, high, isProportion } = bounds;
  const span = high - low;
  const scaled = (ends: Interval): Interval => [low + span * ends[0], low + span * ends[1]];
  const ends =
    isProportion && span > 0 && span < Infinity
      ? scaled(proportionInterval((estimate - low) / span, error / span, support))
      : method(estimate, error, support);
  // An end is kept within the range, but never passes the estimate, which rounding may put just outside.
  return [clamp(ends[0], Math.min(low, estimate), estimate), clamp(ends[1], estimate, Math.max(high, estimate))];
}

/** A formula takes the kind of interval that its outermost operation suggests. */
function methodOf(step: Step, term: Term, steps: readonly Step[]): Method {
  if ("name" in term) {
    const [table, column] = term.name.split(".");
    if (column !== undefined)
      return methodOf(steps.find(({ name }) => name === table) as Step, { name: column }, steps);
    const formula = step.outputColumns.get(term.name);
    if (formula) return methodOf(step, formula.term, steps);
    const { deviations, geometric, columns } = step.statistic ?? step.transform;
    if (!columns.includes(term.name) && step.transform && step.source.columns.includes(term.name))
      return methodOf(step.source as Step, term, steps);
    return deviations?.includes(term.name)
      ? sdInterval
      : geometric?.includes(term.name)
        ? geometricInterval
        : symmetricInterval;
  }
  if (operationOf(term) === "exp") return geometricInterval;
  if (!("operands" in term) || !["*", "/"].includes(operationOf(term))) return symmetricInterval;
  // A product or a quotient of skewed values is skewed too.
  const methods = term.operands.map((operand) => methodOf(step, operand, steps));
  return [sdInterval, geometricInterval].find((method) => methods.includes(method)) ?? symmetricInterval;
}

export const isLikeSd = (step: Step, estimate: string, steps: readonly Step[]): boolean =>
  methodOf(step, { name: estimate }, steps) === sdInterval;

type Cause = Extract<Code, `interval-${string}`>;

/** A standard error below this fraction of the sd is rounding error. So is an sd below this fraction of the mean. */
const NEGLIGIBLE = 1e-7;

/** Why none of a row's estimates can have an interval, if that is so. */
function causeOf(
  { estimates, deviations = [] }: Pick<Statistic, "estimates" | "deviations">,
  set: ClusterSet,
  pointOf: (estimate: string) => number,
  firstError: number,
): Cause | undefined {
  if (!estimates.some((estimate) => Number.isFinite(pointOf(estimate)))) return undefined;
  if (set.obstacle) return set.obstacle;
  if (set.degrees < 1) return "interval-one-cluster";
  const sd = deviations.length > 0 ? pointOf(deviations[0]) : 0;
  const casesDiffer = sd > NEGLIGIBLE * Math.abs(pointOf(estimates[0]));
  return casesDiffer && firstError <= NEGLIGIBLE * sd ? "interval-no-scatter" : undefined;
}

const withNote = (notes: Value, note: string | null): Value =>
  note && String(notes).includes(note) ? notes : joinNotes(notes, note);

/** What the intervals of one table are made from. */
export interface IntervalInputs {
  readonly steps: readonly Step[];
  readonly errors: StandardErrors;
  readonly sets: readonly ClusterSet[];
  /** False if the study asks for no interval, or has nothing to resample. */
  readonly explainBlanks: boolean;
}

/** Adds NAMELow and NAMEHigh for some of a step's estimates, and `clusters` with those of a statistic. */
export function withIntervals(
  step: Step,
  frame: DataFrame,
  estimates: readonly string[],
  { steps, errors: errorsOf, sets, explainBlanks }: IntervalInputs,
): DataFrame {
  const pointOf = (estimate: string, row: number): number => toNumber(frame.column(estimate)[row]);
  const errors = estimates.map((name) => errorsOf(step, name));
  const isOfStatistic = estimates.some((name) => step.statistic?.estimates.includes(name));
  const own = {
    estimates,
    deviations: isOfStatistic && !step.statistic?.coefficients ? step.statistic?.deviations : undefined,
  };
  const rowCauses = sets.map((set, row) => causeOf(own, set, (name) => pointOf(name, row), errors[0]?.[row]));
  const causes = [...rowCauses];
  const ends = new Map<string, Float64Array>();
  for (const [i, estimate] of estimates.entries()) {
    const [bounds, method] = [step.boundsOf(estimate), methodOf(step, { name: estimate }, steps)];
    const image = imageOfInterval(step, estimate, frame, steps);
    const { leastIntervals = {} } = step.statistic ?? {};
    const least = Object.hasOwn(leastIntervals, estimate) ? leastIntervals[estimate].map(frame.column) : [];
    const [lows, highs] = [0, 1].map(() => new Float64Array(frame.length).fill(Number.NaN));
    for (const [row, set] of sets.entries()) {
      const point = pointOf(estimate, row);
      if (!Number.isFinite(point) || rowCauses[row]) continue;
      const interval = image?.(row) ?? intervalOf(point, errors[i][row], set, bounds, method);
      const all = [...interval, ...least.map((column) => toNumber(column[row]))];
      if (all.every(Number.isFinite)) [lows[row], highs[row]] = [Math.min(...all), Math.max(...all)];
      else causes[row] ??= Number.isNaN(errors[i][row]) ? "interval-not-resampled" : "interval-too-wide";
    }
    ends.set(`${estimate}Low`, lows).set(`${estimate}High`, highs);
  }

  const shown = lazyFrame(frame.meta, (name) => {
    if (name === "clusters" && isOfStatistic) return sets.map((set) => set.clusters);
    if (name !== "note" || !explainBlanks || step.outputColumns.has(name)) return ends.get(name) ?? frame.column(name);
    return causes.map((cause, row) => withNote(frame.column(name)[row], noteText(cause && message(cause))));
  });
  const { ofAllCases } = frame;
  if (!ofAllCases) return shown;
  // An interval's end is as unknown, or as infinite, as its estimate.
  const whole = lazyFrame(frame.meta, (name) => {
    if (!ends.has(name)) return (name === "clusters" || name === "note" ? shown : ofAllCases).column(name);
    const estimate = name.replace(/(?:Low|High)$/, "");
    const [points, values] = [frame.column(estimate), ofAllCases.column(estimate)];
    return tabulate(frame.length, (row) => (areSame(points[row], values[row]) ? shown.column(name)[row] : values[row]));
  });
  return { ...shown, ofAllCases: whole };
}
