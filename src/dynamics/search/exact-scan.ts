// The exact scan: lower the strength in equal ratios until an exact history reaches the target, and then bisect.
// It misses no window of strength that is wider than one step.

import { power } from "../../common/numbers.ts";
import { ExactSolver } from "../fast/exact-solver.ts";
import { isSelfCentring, softensBeforeYield } from "../hysteresis/properties.ts";
import { peakDuctility, type SolvedTrial, wholeHistories } from "../sdof/free-vibration.ts";
import type { Oscillator, Timeline } from "../sdof/oscillator.ts";
import { PeakCheck } from "./peak-check.ts";
import { elasticStrengths, jumpsPast, type SolvedRoot, type Target } from "./targets.ts";
import { BRACKET_WIDTH, DUCTILITY_TOLERANCE, SCAN } from "./tuning.ts";

type Bisected = SolvedTrial & Pick<SolvedRoot, "aboveJump">;

export const scanStepOf = ({ model }: Oscillator): number =>
  isSelfCentring(model) ? SCAN.selfCentringStep : SCAN.step;

/** The targets share one oscillator and one step. With `isAuto`, every history continues until it has settled. */
export function scannedRoots(timeline: Timeline, targets: readonly Target[], isAuto: boolean): SolvedRoot[] {
  const [{ oscillator, exhaustiveStep }] = targets;
  const solver = new ExactSolver(timeline);
  const ratio = exhaustiveStep === undefined ? 1 / (1 + scanStepOf(oscillator)) : 1 - exhaustiveStep;
  const quickCheck = exhaustiveStep === undefined ? new PeakCheck(oscillator, timeline, isAuto) : undefined;

  const historiesAt = (...strengths: number[]): SolvedTrial[] => {
    const trials = strengths.map((yieldForce) => ({ oscillator, yieldForce }));
    return wholeHistories(timeline, trials, isAuto, solver);
  };

  const { elasticForces, firstYields } = elasticStrengths(solver, [oscillator]);
  let [start] = firstYields;
  if (softensBeforeYield(oscillator.model))
    while (peakDuctility(historiesAt(start)[0]) > SCAN.start.ductility) start *= SCAN.start.factor;
  const strengthAt = (step: number): number => start * power(ratio, step);

  function firstReaching(ductility: number, from: number): { step: number; history: SolvedTrial } | undefined {
    const length = quickCheck ? 1 : SCAN.batch;
    for (let step = from; strengthAt(step) > SCAN.lowestShare * start; step += length) {
      if (quickCheck?.staysBelow(strengthAt(step), ductility)) continue;
      const histories = historiesAt(...Array.from({ length }, (_, i) => strengthAt(step + i)));
      const index = histories.findIndex((history) => peakDuctility(history) >= ductility);
      if (index >= 0) return { step: step + index, history: histories[index] };
    }
    return undefined;
  }

  /** `strong` is below the ductility, and `weak` reaches it. */
  function bisect(ductility: number, strong: SolvedTrial, weak: SolvedTrial): Bisected {
    // At first yield, a ductility of 1 is met but for rounding.
    if (peakDuctility(strong) >= ductility * (1 - 1e-9)) return strong;
    for (;;) {
      const [high, low, reached] = [strong.trial.yieldForce, weak.trial.yieldForce, peakDuctility(weak)];
      const isMet = reached <= ductility * (1 + DUCTILITY_TOLERANCE);
      if (high <= low * (1 + (isMet ? BRACKET_WIDTH.met : BRACKET_WIDTH.jump)))
        return jumpsPast(reached, ductility) ? { ...weak, aboveJump: strong } : weak;
      const [middle] = historiesAt((high + low) / 2);
      if (peakDuctility(middle) >= ductility) weak = middle;
      else strong = middle;
    }
  }

  // A larger ductility is never reached before a smaller one, so each scan continues from the last.
  const roots = new Map<number, Bisected>();
  let from = 1;
  for (const ductility of new Set(targets.map((target) => target.ductility).sort((a, b) => a - b))) {
    const first = firstReaching(ductility, from);
    if (!first) break;
    from = first.step;
    roots.set(ductility, bisect(ductility, historiesAt(strengthAt(from - 1))[0], first.history));
  }
  return targets.map((target) => {
    const [root, [elasticForce]] = [roots.get(target.ductility), elasticForces];
    const found = root && { yieldForce: root.trial.yieldForce, ductility: peakDuctility(root) };
    return { ...(root ?? historiesAt(elasticForce)[0]), target, elasticForce, found };
  });
}
