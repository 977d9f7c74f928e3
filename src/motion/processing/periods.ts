// The range of periods over which records are used.

import { greatest } from "d3-array";
import { type Motion, STEPS_PER_PERIOD } from "../../dynamics/sdof/oscillator.ts";

/** In seconds. For a yielding structure, `longest` allows for period lengthening. */
export interface Periods {
  readonly shortest: number;
  readonly longest: number;
  readonly yields: boolean;
  /** For each strength that a study states: the elastic peak force over the yield force. */
  readonly strengthRatios?: readonly ((motion: Motion) => number)[];
  /** For time-stepping analyses: the longest step of any case, and that case's period. */
  readonly stepped?: { readonly period: number; readonly step: number };
}

/** The secant period of an elastic-perfectly-plastic oscillator at ductility 4. */
export const LENGTHENING = 2;

export const periodsOf = (periods: readonly number[], yields: boolean): Periods => ({
  shortest: Math.min(...periods),
  longest: Math.max(...periods) * (yields ? LENGTHENING : 1),
  yields,
});

/** For a structure that is integrated in steps of at most `step`. */
export const steppedPeriods = (period: number, step: number = period / STEPS_PER_PERIOD, yields = true): Periods => ({
  ...periodsOf([period], yields),
  stepped: { period, step },
});

export const spanOf = (asked: readonly Periods[]): Periods => ({
  shortest: Math.min(...asked.map(({ shortest }) => shortest)),
  longest: Math.max(...asked.map(({ longest }) => longest)),
  yields: asked.some(({ yields }) => yields),
  strengthRatios: asked.flatMap(({ strengthRatios = [] }) => strengthRatios),
  stepped: greatest(
    asked.flatMap(({ stepped }) => stepped ?? []),
    ({ step }) => step,
  ),
});
