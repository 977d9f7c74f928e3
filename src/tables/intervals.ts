// The interval columns of a pooled table.

import { clamp } from "../common/numbers.ts";
import {
  geometricInterval,
  type Interval,
  type Support,
  shareInterval,
  spreadInterval,
  symmetricInterval,
} from "../stats/intervals.ts";
import type { Cell, Statistic } from "./aggregate.ts";
import { inputOf } from "./apply.ts";
import type { Bounds } from "./formulas/bounds.ts";
import { toNumber } from "./formulas/values.ts";
import { type Frame, lazyFrame, matchRows, tabulate } from "./frame.ts";
import { intervalColumns, type Step } from "./steps.ts";

/** Beside `clusters`, for later tables to read. No formula can name it. */
const STRATA = "#strata";

export function supportOfCells(cells: readonly Cell[], strata: readonly number[]): Support[] {
  const stratumOf = strata.flatMap((size, stratum) => new Array<number>(size).fill(stratum));
  return cells.map(({ clusters, stride }) => {
    const support = { clusters: 0, strata: 0 };
    for (let i = 0; i < clusters.length; i += stride) {
      support.clusters++;
      if (i === 0 || stratumOf[clusters[i]] !== stratumOf[clusters[i - stride]]) support.strata++;
    }
    return support;
  });
}

/** For a table built on another: the most behind any row that it read. */
export function inheritedSupport(step: Step, frame: Frame, source: Frame): Support[] {
  const input = inputOf(step, source);
  const [clusters, strata] = [input.column("clusters"), input.column(STRATA)];
  const supports = new Array<Support>(frame.length).fill({ clusters: 0, strata: 0 });
  matchRows(input, frame, step.keys).forEach((match, row) => {
    if (match !== undefined && toNumber(clusters[row]) > supports[match].clusters)
      supports[match] = { clusters: toNumber(clusters[row]), strata: toNumber(strata[row]) };
  });
  return supports;
}

function intervalOf(
  estimate: number,
  error: number,
  support: Support,
  bounds: Bounds,
  around: typeof symmetricInterval,
): Interval {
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

function shapeOf({ spreads, geometric }: Statistic, estimate: string): typeof symmetricInterval {
  if (spreads?.includes(estimate)) return spreadInterval;
  return geometric?.includes(estimate) ? geometricInterval : symmetricInterval;
}

export function withIntervals(
  step: Step,
  statistic: Statistic,
  frame: Frame,
  supports: readonly Support[],
  errorsOf: (estimate: string) => readonly number[],
): Frame {
  return lazyFrame(frame.lineage, (name) => {
    if (name === STRATA) return supports.map((support) => support.strata);
    if (!intervalColumns(statistic.estimates).includes(name)) return frame.column(name);
    if (name === "clusters") return supports.map((support) => support.clusters);
    const [, estimate, side] = /^(.*)(Low|High)$/.exec(name) as string[];
    const [point, errors, bounds] = [frame.column(estimate), errorsOf(estimate), step.boundsOf(estimate)];
    const around = shapeOf(statistic, estimate);
    return tabulate(
      frame.length,
      (row) => intervalOf(toNumber(point[row]), errors[row], supports[row], bounds, around)[side === "Low" ? 0 : 1],
    );
  });
}
