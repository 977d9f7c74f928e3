// The roots that a survey leads to, each checked against its whole history.

import { mapByGroup } from "../../common/collections.ts";
import { CoarseSolver } from "../fast/coarse/coarse-solver.ts";
import { KernelSolver } from "../fast/kernel/kernel-solver.ts";
import {
  followed,
  historiesOf,
  longer,
  maxSeconds,
  needsLonger,
  peakIsSettled,
  type SettlingTest,
  type SolvedTrial,
} from "../sdof/free-vibration.ts";
import { ductilityOf, type Oscillator, ratchets, type Solver, type Timeline } from "../sdof/oscillator.ts";
import { requiredStrengths } from "./strength-search.ts";
import { DUCTILITY_TOLERANCE, leapsPast, type Root, type SolvedRoot, type Target } from "./targets.ts";

export function historiesAt(solver: Solver, roots: readonly Root[], targets: readonly Target[]): SolvedRoot[] {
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

function withSurvivors(solver: Solver, histories: SolvedRoot[], targets: readonly Target[]): SolvedRoot[] {
  const leaps = [...histories.keys()].filter((i) =>
    leapsPast(histories[i].found?.ductility ?? 0, targets[i].ductility),
  );
  const trials = leaps.map((i) => ({ ...histories[i].trial, yieldForce: JUST_SHORT * histories[i].trial.yieldForce }));
  for (const [k, survivor] of historiesOf(solver, trials).entries())
    histories[leaps[k]] = { ...histories[leaps[k]], survivor };
  return histories;
}

/** Whether a whole history has a later peak than the search saw, which matters. */
function endedTooSoon({ found, trial, response, survivor }: SolvedRoot, target: number): boolean {
  if (survivor && ductilityOf(survivor.trial, survivor.response.peakDisplacement) >= target) return true;
  const whole = ductilityOf(trial, response.peakDisplacement);
  if (!found || whole <= found.ductility * (1 + 1e-9)) return false;
  return whole > Math.min(found.ductility * (1 + CREEP), target * (1 + DUCTILITY_TOLERANCE));
}

/** The search is hasty. Where a whole history at a root shows that to have mattered, it is made again with care. */
export function rootHistories(timeline: Timeline, targets: readonly Target[], earlyStop = true): SolvedRoot[] {
  const solver = new KernelSolver(timeline);
  const roots = requiredStrengths(solver, new CoarseSolver(timeline, { earlyStop }), targets);
  const histories = withSurvivors(solver, historiesAt(solver, roots, targets), targets);
  const doubtful = earlyStop ? [...targets.keys()].filter((i) => endedTooSoon(histories[i], targets[i].ductility)) : [];
  if (doubtful.length === 0) return histories;
  const again = doubtful.map((i) => targets[i]);
  for (const [k, history] of rootHistories(timeline, again, false).entries()) histories[doubtful[k]] = history;
  return histories;
}

/** Whether more free vibration might move the root. */
export const rootIsOpen = (history: SolvedRoot): boolean =>
  !peakIsSettled(history) || (history.survivor !== undefined && !peakIsSettled(history.survivor));

/** For each root, whether more time could change it: its own peak is still open, or its survivor's or rival's is. */
function areEarly(timeline: Timeline, histories: readonly SolvedRoot[]): boolean[] {
  const isEarly = (history: SolvedTrial): boolean => needsLonger(history, timeline, peakIsSettled);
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
  ratchets(oscillator) ? Math.min((DIES_IN * oscillator.period) / oscillator.damping, maxSeconds(oscillator)) : 0;

/** A root whose peak is still open is sought again, since more time changes the ductility. */
export function settledRoots(timeline: Timeline, targets: readonly Target[], settled: SettlingTest): SolvedRoot[] {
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
            group.map((target) => found.get(target) as SolvedRoot),
            timeline,
            settled,
          )
        : settledRoots(longer(timeline), group, settled),
  );
}
