// The 95% intervals of a pooled table, from its bootstrap standard errors. stats/intervals.ts has the formulas.

import { clamp } from "../../common/numbers.ts";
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
import type { Statistic } from "../evaluate/aggregate.ts";
import type { Bounds } from "../formulas/bounds.ts";
import { areSame, toNumber } from "../formulas/values.ts";
import type { GroupingStep } from "../spec/steps.ts";
import type { ClusterSet } from "./cluster-sets.ts";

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

function methodOf({ deviations, geometric }: Statistic, estimate: string): Method {
  if (deviations?.includes(estimate)) return sdInterval;
  return geometric?.includes(estimate) ? geometricInterval : symmetricInterval;
}

type Cause = Extract<Code, `interval-${string}`>;

/** A standard error below this fraction of the sd is rounding error. So is an sd below this fraction of the mean. */
const NEGLIGIBLE = 1e-7;

/** Why none of a row's estimates can have an interval, if that is so. */
function causeOf(
  { estimates, deviations = [] }: Statistic,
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

/** Adds NAMELow, NAMEHigh and `clusters`. `errors` is by estimate, and then by row. */
export function withIntervals(
  step: GroupingStep,
  frame: DataFrame,
  sets: readonly ClusterSet[],
  errors: readonly (readonly number[])[],
  explainBlanks: boolean,
): DataFrame {
  const { statistic } = step;
  const pointOf = (estimate: string, row: number): number => toNumber(frame.column(estimate)[row]);
  const rowCauses = sets.map((set, row) => causeOf(statistic, set, (name) => pointOf(name, row), errors[0][row]));
  const causes = [...rowCauses];
  const ends = new Map<string, Float64Array>();
  for (const [i, estimate] of statistic.estimates.entries()) {
    const [bounds, method] = [step.boundsOf(estimate), methodOf(statistic, estimate)];
    const [lows, highs] = [0, 1].map(() => new Float64Array(frame.length).fill(Number.NaN));
    for (const [row, set] of sets.entries()) {
      const point = pointOf(estimate, row);
      if (!Number.isFinite(point) || rowCauses[row]) continue;
      const interval = intervalOf(point, errors[i][row], set, bounds, method);
      if (interval.every(Number.isFinite)) [lows[row], highs[row]] = interval;
      else causes[row] ??= Number.isNaN(errors[i][row]) ? "interval-not-resampled" : "interval-too-wide";
    }
    ends.set(`${estimate}Low`, lows).set(`${estimate}High`, highs);
  }

  const shown = lazyFrame(frame.meta, (name) => {
    if (name === "clusters") return sets.map((set) => set.clusters);
    if (name !== "note" || !explainBlanks) return ends.get(name) ?? frame.column(name);
    return causes.map((cause, row) => joinNotes(frame.column(name)[row], noteText(cause && message(cause))));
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
