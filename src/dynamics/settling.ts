// Oscillators that are followed until their answers are settled. Each starts with a short free vibration, and those
// that are not settled by then run again with four times as much. A case's lengths depend on that case alone.

import { mapByGroup } from "../common/collections.ts";
import { aftermathOf } from "./aftermath.ts";
import { KernelSolver } from "./kernel/kernel-solver.ts";
import { ductilityOf, type Response, type Solver, type Timeline, type Trial, timelineOf } from "./oscillator.ts";
import { FastScreen } from "./screen/fast-screen.ts";
import { DUCTILITY_TOLERANCE } from "./search/findings.ts";
import { type Root, requiredStrengths, type Target } from "./search/strength-search.ts";

const FREE_VIBRATION = { first: 20, growth: 4, mostSeconds: 3600, mostPeriods: 2000 };
/** A residual displacement is settled to this share of the peak. */
const SETTLED = 1e-3;

export interface History {
  readonly trial: Trial;
  readonly response: Response;
}

/** The history at a root, or at the elastic strength if there is none. */
export interface RootHistory extends History, Root {}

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

export const needsLonger = (history: History, { freeVibration }: Timeline, settled: Test): boolean =>
  freeVibration < Math.min(FREE_VIBRATION.mostSeconds, FREE_VIBRATION.mostPeriods * history.trial.oscillator.period) &&
  !settled(history);

export const historiesOf = (solver: Solver, trials: readonly Trial[]): History[] =>
  solver.responses(trials).map((response, i) => ({ trial: trials[i], response }));

export function historiesAt(solver: Solver, roots: readonly Root[], targets: readonly Target[]): RootHistory[] {
  const trials = roots.map(({ found, elasticForce }, i) => ({
    oscillator: targets[i].oscillator,
    yieldForce: found?.yieldForce ?? elasticForce,
  }));
  return historiesOf(solver, trials).map(({ trial, response }, i) => ({
    trial,
    response,
    found: roots[i].found,
    rival: roots[i].rival,
    elasticForce: roots[i].elasticForce,
  }));
}

/** A spring that creeps may raise its peak by this share after a search has left it. */
const CREEP = 2e-4;

/** Whether the whole history has a later peak than the search saw, which matters. */
function endedTooSoon({ found, trial, response }: RootHistory, target: number): boolean {
  const whole = ductilityOf(trial, response.peakDisplacement);
  if (!found || whole <= found.ductility * (1 + 1e-9)) return false;
  return whole > Math.min(found.ductility * (1 + CREEP), target * (1 + DUCTILITY_TOLERANCE));
}

/** The search is hasty. Where the whole history at a root shows that to have mattered, it is made again with care. */
export function rootHistories(timeline: Timeline, targets: readonly Target[], hasty = true): RootHistory[] {
  const solver = new KernelSolver(timeline);
  const roots = requiredStrengths(solver, new FastScreen(timeline, { hasty }), targets);
  const histories = historiesAt(solver, roots, targets);
  const doubtful = hasty ? [...targets.keys()].filter((i) => endedTooSoon(histories[i], targets[i].ductility)) : [];
  if (doubtful.length === 0) return histories;
  const again = doubtful.map((i) => targets[i]);
  for (const [k, history] of rootHistories(timeline, again, false).entries()) histories[doubtful[k]] = history;
  return histories;
}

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

/** For each root's history, whether more time could change it: its own peak is still open, or its rival's is. */
export function areEarly(timeline: Timeline, histories: readonly (History & Root)[]): boolean[] {
  const isEarly = (history: History): boolean => needsLonger(history, timeline, peakIsSettled);
  const early = histories.map(isEarly);
  const rivalled = [...histories.keys()].filter((i) => !early[i] && histories[i].rival !== undefined);
  const trials = rivalled.map((i) => ({
    oscillator: histories[i].trial.oscillator,
    yieldForce: histories[i].rival as number,
  }));
  for (const [k, history] of historiesOf(new KernelSolver(timeline), trials).entries())
    early[rivalled[k]] = isEarly(history);
  return early;
}

/** A root whose peak is still open is sought again, since more time changes the ductility. */
export function settledRoots(timeline: Timeline, targets: readonly Target[], settled: Test): RootHistory[] {
  const histories = rootHistories(timeline, targets);
  const sought = areEarly(timeline, histories).map((early, i) => ({
    history: histories[i],
    target: targets[i],
    early,
  }));
  return mapByGroup(
    sought,
    ({ early }) => early,
    (group) =>
      group[0].early
        ? settledRoots(
            longer(timeline),
            group.map(({ target }) => target),
            settled,
          )
        : followed(
            group.map(({ history }) => history),
            timeline,
            settled,
          ),
  );
}
