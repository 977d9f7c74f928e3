// Oscillators that are followed until their answers are settled. Each starts with a short free vibration, and those
// that are not settled by then run again with four times as much. A case's lengths depend on that case alone.

import { mapByGroup } from "../../common/collections.ts";
import { KernelSolver } from "../fast/kernel/kernel-solver.ts";
import { aftermathOf } from "./free-vibration-bound.ts";
import { type Oscillator, type Response, type Solver, type Timeline, type Trial, timelineOf } from "./oscillator.ts";

const FREE_VIBRATION = { first: 20, growth: 4, mostSeconds: 3600, mostPeriods: 2000 };
/** A residual displacement is settled to this share of the peak. */
const SETTLED = 1e-3;

export interface History {
  readonly trial: Trial;
  readonly response: Response;
}

export type Test = (history: History) => boolean;

export const peakIsSettled: Test = ({ trial, response }) => !aftermathOf(trial, response).peakIsOpen;

export const isSettled: Test = ({ trial, response }) => {
  const { peakIsOpen, doubt } = aftermathOf(trial, response);
  return !peakIsOpen && doubt <= SETTLED * response.peakDisplacement;
};

/** At least two periods, so that a search sees the peaks that follow the record. */
export function firstFreeVibration(period: number): number {
  let seconds = FREE_VIBRATION.first;
  while (seconds < 2 * period) seconds *= FREE_VIBRATION.growth;
  return seconds;
}

export const longer = ({ motion, substeps, freeVibration }: Timeline): Timeline =>
  timelineOf(motion, substeps, Math.min(FREE_VIBRATION.mostSeconds, FREE_VIBRATION.growth * freeVibration));

export const mostSeconds = ({ period }: Oscillator): number =>
  Math.min(FREE_VIBRATION.mostSeconds, FREE_VIBRATION.mostPeriods * period);

export const needsLonger = (history: History, { freeVibration }: Timeline, settled: Test): boolean =>
  freeVibration < mostSeconds(history.trial.oscillator) && !settled(history);

export const historiesOf = (solver: Solver, trials: readonly Trial[]): History[] =>
  solver.responses(trials).map((response, i) => ({ trial: trials[i], response }));

/** Runs on those of some histories, made on `timeline`, that are not settled. */
export function followed<T extends History>(histories: readonly T[], timeline: Timeline, settled: Test): T[] {
  const isOpen = (history: T): boolean => needsLonger(history, timeline, settled);
  return mapByGroup(histories, isOpen, (group) => {
    if (!isOpen(group[0])) return group;
    const next = longer(timeline);
    const again = historiesOf(
      new KernelSolver(next),
      group.map(({ trial }) => trial),
    );
    return followed(
      group.map((history, i) => ({ ...history, ...again[i] })),
      next,
      settled,
    );
  });
}
