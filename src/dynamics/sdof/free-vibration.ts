// Extends the free vibration until the results have settled. A history that has not settled is solved again with four
// times as much. Each case's durations depend on that case alone.

import { mapPartitioned } from "../../common/collections.ts";
import { ExactSolver } from "../fast/exact-solver.ts";
import { freeVibrationBound } from "./free-vibration-bound.ts";
import {
  ductilityOf,
  type Oscillator,
  type Response,
  type Solver,
  type Timeline,
  type Trial,
  timelineOf,
} from "./oscillator.ts";

const FREE_VIBRATION = { first: 20, growth: 4, maxSeconds: 3600, mostPeriods: 2000 };
/** A residual displacement has settled once it is known to this share of the peak. */
const SETTLED = 1e-3;

export interface SolvedTrial {
  readonly trial: Trial;
  readonly response: Response;
}

export const peakDuctility = ({ trial, response }: SolvedTrial): number =>
  ductilityOf(trial, response.peakDisplacement);

export type SettlingTest = (history: SolvedTrial) => boolean;

export const peakIsSettled: SettlingTest = ({ trial, response }) => !freeVibrationBound(trial, response).peakMayRise;

export const isSettled: SettlingTest = ({ trial, response }) => {
  const { peakMayRise, restError } = freeVibrationBound(trial, response);
  return !peakMayRise && restError <= SETTLED * response.peakDisplacement;
};

/** At least two periods, so that a search sees the peaks that follow the record. */
export function firstFreeVibration(period: number): number {
  let seconds = FREE_VIBRATION.first;
  while (seconds < 2 * period) seconds *= FREE_VIBRATION.growth;
  return seconds;
}

export const withMoreTime = ({ motion, substeps, freeVibration }: Timeline): Timeline =>
  timelineOf(motion, substeps, Math.min(FREE_VIBRATION.maxSeconds, FREE_VIBRATION.growth * freeVibration));

export const maxSeconds = ({ period }: Oscillator): number =>
  Math.min(FREE_VIBRATION.maxSeconds, FREE_VIBRATION.mostPeriods * period);

export const needsMoreTime = (history: SolvedTrial, { freeVibration }: Timeline, settled: SettlingTest): boolean =>
  freeVibration < maxSeconds(history.trial.oscillator) && !settled(history);

export const solveTrials = (solver: Solver, trials: readonly Trial[]): SolvedTrial[] =>
  solver.responses(trials).map((response, i) => ({ trial: trials[i], response }));

/** Solves again, with ever longer free vibration, the histories on `timeline` that have not settled. */
export function extendUntilSettled<T extends SolvedTrial>(
  histories: readonly T[],
  timeline: Timeline,
  settled: SettlingTest,
): T[] {
  const solveLonger = (unsettled: T[]): T[] => {
    const [next, trials] = [withMoreTime(timeline), unsettled.map(({ trial }) => trial)];
    const again = solveTrials(new ExactSolver(next), trials).map((history, i) => ({ ...unsettled[i], ...history }));
    return extendUntilSettled(again, next, settled);
  };
  const isUnsettled = (history: T): boolean => needsMoreTime(history, timeline, settled);
  return mapPartitioned(histories, isUnsettled, solveLonger, (rest) => rest);
}

/** Whole histories. With `isAuto`, each continues until it has settled. */
export function wholeHistories(
  timeline: Timeline,
  trials: readonly Trial[],
  isAuto: boolean,
  solver = new ExactSolver(timeline),
): SolvedTrial[] {
  const histories = solveTrials(solver, trials);
  return isAuto ? extendUntilSettled(histories, timeline, isSettled) : histories;
}
