// Oscillators that are followed until their answers are settled. Each starts with a short free vibration, and those
// that are not settled by then run again with four times as much. A case's lengths depend on that case alone.

import { mapByGroup } from "../common/collections.ts";
import { aftermathOf } from "./aftermath.ts";
import { KernelSolver } from "./kernel/kernel-solver.ts";
import {
  creeps,
  ductilityOf,
  type Oscillator,
  type Response,
  type Solver,
  type Timeline,
  type Trial,
  timelineOf,
} from "./oscillator.ts";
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
export interface RootHistory extends History, Root {
  /** Where the ductility leaps past the target, or to collapse: the history just short of that. */
  readonly survivor?: History;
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

const mostSeconds = ({ period }: Oscillator): number =>
  Math.min(FREE_VIBRATION.mostSeconds, FREE_VIBRATION.mostPeriods * period);

export const needsLonger = (history: History, { freeVibration }: Timeline, settled: Test): boolean =>
  freeVibration < mostSeconds(history.trial.oscillator) && !settled(history);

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

/** A survivor is this much stronger than its root. */
const JUST_SHORT = 1.001;
/** A spring that creeps may raise its peak by this share after a search has left it. */
const CREEP = 2e-4;

function withSurvivors(solver: Solver, histories: RootHistory[], targets: readonly Target[]): RootHistory[] {
  const leaps = [...histories.keys()].filter((i) => {
    const reached = histories[i].found?.ductility ?? 0;
    return reached === Infinity || reached > targets[i].ductility * (1 + DUCTILITY_TOLERANCE);
  });
  const trials = leaps.map((i) => ({ ...histories[i].trial, yieldForce: JUST_SHORT * histories[i].trial.yieldForce }));
  for (const [k, survivor] of historiesOf(solver, trials).entries())
    histories[leaps[k]] = { ...histories[leaps[k]], survivor };
  return histories;
}

/** Whether a whole history has a later peak than the search saw, which matters. */
function endedTooSoon({ found, trial, response, survivor }: RootHistory, target: number): boolean {
  if (survivor && ductilityOf(survivor.trial, survivor.response.peakDisplacement) >= target) return true;
  const whole = ductilityOf(trial, response.peakDisplacement);
  if (!found || whole <= found.ductility * (1 + 1e-9)) return false;
  return whole > Math.min(found.ductility * (1 + CREEP), target * (1 + DUCTILITY_TOLERANCE));
}

/** The search is hasty. Where a whole history at a root shows that to have mattered, it is made again with care. */
export function rootHistories(timeline: Timeline, targets: readonly Target[], hasty = true): RootHistory[] {
  const solver = new KernelSolver(timeline);
  const roots = requiredStrengths(solver, new FastScreen(timeline, { hasty }), targets);
  const histories = withSurvivors(solver, historiesAt(solver, roots, targets), targets);
  const doubtful = hasty ? [...targets.keys()].filter((i) => endedTooSoon(histories[i], targets[i].ductility)) : [];
  if (doubtful.length === 0) return histories;
  const again = doubtful.map((i) => targets[i]);
  for (const [k, history] of rootHistories(timeline, again, false).entries()) histories[doubtful[k]] = history;
  return histories;
}

/** Whether more free vibration might move the root. */
export const rootIsOpen = (history: RootHistory): boolean =>
  !peakIsSettled(history) || (history.survivor !== undefined && !peakIsSettled(history.survivor));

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

/** For each root, whether more time could change it: its own peak is still open, or its survivor's or rival's is. */
function areEarly(timeline: Timeline, histories: readonly RootHistory[]): boolean[] {
  const isEarly = (history: History): boolean => needsLonger(history, timeline, peakIsSettled);
  const early = histories.map((history) => needsLonger(history, timeline, () => !rootIsOpen(history)));
  const rivals = histories.map((history, i) => (early[i] ? undefined : history.rival?.()));
  const rivalled = [...rivals.keys()].filter((i) => rivals[i] !== undefined);
  const trials = rivalled.map((i) => ({ ...histories[i].trial, yieldForce: rivals[i] as number }));
  if (trials.length === 0) return early;
  for (const [k, history] of historiesOf(new KernelSolver(timeline), trials).entries())
    early[rivalled[k]] = isEarly(history);
  return early;
}

/** A vibration falls to a thirtieth in this many periods, over the damping. */
const DIES_IN = 0.54;

/**
 * The free vibration that a search must see, in seconds. Where a spring creeps, any strength may be the one that ends
 * furthest out, so no one history can vouch for a root.
 */
export const creepingSeconds = (oscillator: Oscillator): number =>
  creeps(oscillator) ? Math.min((DIES_IN * oscillator.period) / oscillator.damping, mostSeconds(oscillator)) : 0;

/** A root whose peak is still open is sought again, since more time changes the ductility. */
export function settledRoots(timeline: Timeline, targets: readonly Target[], settled: Test): RootHistory[] {
  const due = targets.filter(({ oscillator }) => timeline.freeVibration >= creepingSeconds(oscillator));
  const histories = rootHistories(timeline, due);
  const early = areEarly(timeline, histories);
  const found = new Map(due.flatMap((target, i) => (early[i] ? [] : [[target, histories[i]]])));
  return mapByGroup(
    targets,
    (target) => found.has(target),
    (group) =>
      found.has(group[0])
        ? followed(
            group.map((target) => found.get(target) as RootHistory),
            timeline,
            settled,
          )
        : settledRoots(longer(timeline), group, settled),
  );
}
