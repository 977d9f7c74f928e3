// The interval columns of a pooled table.

import { clamp } from "../../common/numbers.ts";
import { type Code, message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import {
  geometricInterval,
  type Interval,
  type Support,
  shareInterval,
  spreadInterval,
  symmetricInterval,
} from "../../stats/intervals.ts";
import { type Frame, joinNotes, lazyFrame, tabulate } from "../data-frame.ts";
import type { Statistic } from "../evaluate/aggregate.ts";
import type { Bounds } from "../formulas/bounds.ts";
import { areSame, toNumber } from "../formulas/values.ts";
import type { GroupingStep } from "../spec/steps.ts";
import type { Basis } from "./support.ts";

type Method = typeof symmetricInterval;

function intervalOf(estimate: number, error: number, support: Support, bounds: Bounds, around: Method): Interval {
  const { low, high, share } = bounds;
  const span = high - low;
  const scaled = (ends: Interval): Interval => [low + span * ends[0], low + span * ends[1]];
  const ends =
    share && span > 0 && span < Infinity
      ? scaled(shareInterval((estimate - low) / span, error / span, support))
      : around(estimate, error, support);
  // An end never passes the estimate, which rounding may have put just outside its range.
  return [clamp(ends[0], Math.min(low, estimate), estimate), clamp(ends[1], estimate, Math.max(high, estimate))];
}

function shapeOf({ spreads, geometric }: Statistic, estimate: string): Method {
  if (spreads?.includes(estimate)) return spreadInterval;
  return geometric?.includes(estimate) ? geometricInterval : symmetricInterval;
}

type Cause = Extract<Code, `interval-${string}`>;

/** A standard error under this share of the cases' own spread is rounding, and so is a spread under this share of a mean. */
const NEGLIGIBLE = 1e-7;

/** Why a row can have no interval on any estimate, if so. */
function causeOf(
  { estimates, spreads = [] }: Statistic,
  basis: Basis,
  pointOf: (estimate: string) => number,
  firstError: number,
): Cause | undefined {
  if (!estimates.some((estimate) => Number.isFinite(pointOf(estimate)))) return undefined;
  if (basis.obstacle) return basis.obstacle;
  if (basis.degrees < 1) return "interval-one-cluster";
  const sd = spreads.length > 0 ? pointOf(spreads[0]) : 0;
  const casesDiffer = sd > NEGLIGIBLE * Math.abs(pointOf(estimates[0]));
  return casesDiffer && firstError <= NEGLIGIBLE * sd ? "interval-no-scatter" : undefined;
}

/** With `areWanted`, an interval that is blank has a note that says why. */
export function withIntervals(
  step: GroupingStep,
  frame: Frame,
  bases: readonly Basis[],
  errors: readonly (readonly number[])[],
  areWanted: boolean,
): Frame {
  const { statistic } = step;
  const pointOf = (estimate: string, row: number): number => toNumber(frame.column(estimate)[row]);
  const rowCauses = bases.map((basis, row) => causeOf(statistic, basis, (name) => pointOf(name, row), errors[0][row]));
  const causes = [...rowCauses];
  const ends = new Map<string, Float64Array>();
  for (const [i, estimate] of statistic.estimates.entries()) {
    const [bounds, around] = [step.boundsOf(estimate), shapeOf(statistic, estimate)];
    const [lows, highs] = [0, 1].map(() => new Float64Array(frame.length).fill(Number.NaN));
    for (const [row, basis] of bases.entries()) {
      const point = pointOf(estimate, row);
      if (!Number.isFinite(point) || rowCauses[row]) continue;
      const interval = intervalOf(point, errors[i][row], basis, bounds, around);
      if (interval.every(Number.isFinite)) [lows[row], highs[row]] = interval;
      else causes[row] ??= Number.isNaN(errors[i][row]) ? "interval-not-resampled" : "interval-too-wide";
    }
    ends.set(`${estimate}Low`, lows).set(`${estimate}High`, highs);
  }

  const shown = lazyFrame(frame.lineage, (name) => {
    if (name === "clusters") return bases.map((basis) => basis.clusters);
    if (name !== "note" || !areWanted) return ends.get(name) ?? frame.column(name);
    return causes.map((cause, row) => joinNotes(frame.column(name)[row], noteText(cause && message(cause))));
  });
  const { ofAllCases } = frame;
  if (!ofAllCases) return shown;
  // An interval's end is as unknown, or as infinite, as its estimate.
  const whole = lazyFrame(frame.lineage, (name) => {
    if (!ends.has(name)) return (name === "clusters" || name === "note" ? shown : ofAllCases).column(name);
    const estimate = name.replace(/(?:Low|High)$/, "");
    const [points, values] = [frame.column(estimate), ofAllCases.column(estimate)];
    return tabulate(frame.length, (row) => (areSame(points[row], values[row]) ? shown.column(name)[row] : values[row]));
  });
  return { ...shown, ofAllCases: whole };
}
