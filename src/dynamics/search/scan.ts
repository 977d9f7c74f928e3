// The largest strength that reaches a ductility, by a scan of exact histories and then bisection. The scan comes down
// from the elastic strength in equal ratios, so it misses no window of strength that is wider than one step.

import { power } from "../../common/numbers.ts";
import { KernelSolver } from "../fast/kernel/kernel-solver.ts";
import { isSelfCentring, softensBeforeYield } from "../hysteresis/properties.ts";
import { followed, historiesOf, isSettled, type SolvedTrial } from "../sdof/free-vibration.ts";
import { ductilityOf, type Oscillator, type Timeline } from "../sdof/oscillator.ts";
import { PeakCheck } from "./peak-check.ts";
import { DUCTILITY_TOLERANCE, leapsPast, NARROWEST, type SolvedRoot, startsOf, type Target } from "./targets.ts";

/** Each strength is this share above the next, unless the search is exhaustive. A jagged curve has narrower windows. */
export const scanStepOf = ({ model }: Oscillator): number => (isSelfCentring(model) ? 0.0025 : 0.01);

/** The scan gives up at this share of its first strength. */
const LOWEST_SHARE = 1e-9;
/** A spring that softens before yield starts so many times stronger, again and again, until it is well below yield. */
const START = { factor: 1.1, ductility: 0.8 };
/** So many whole histories at once fill the kernel's lanes. */
const BATCH = 12;
/** At the elastic strength the ductility is 1, but for rounding. */
const ROUNDING = 1e-9;

const reachedBy = ({ trial, response }: SolvedTrial): number => ductilityOf(trial, response.peakDisplacement);

/** The scan of one oscillator, which its targets share. */
class Scan {
  readonly #oscillator: Oscillator;
  readonly #timeline: Timeline;
  readonly #solver: KernelSolver;
  readonly #isAuto: boolean;
  readonly #ratio: number;
  /** It spares whole histories, and so an exhaustive search has none. */
  readonly #check: PeakCheck | undefined;
  readonly #elasticForce: number;
  #first: number;

  constructor({ oscillator, exhaustiveStep }: Target, timeline: Timeline, isAuto: boolean) {
    this.#oscillator = oscillator;
    this.#timeline = timeline;
    this.#solver = new KernelSolver(timeline);
    this.#isAuto = isAuto;
    this.#ratio = exhaustiveStep === undefined ? 1 / (1 + scanStepOf(oscillator)) : 1 - exhaustiveStep;
    this.#check = exhaustiveStep === undefined ? new PeakCheck(oscillator, timeline, isAuto) : undefined;
    const { elasticForces, starts } = startsOf(this.#solver, [oscillator]);
    [this.#elasticForce, this.#first] = [elasticForces[0], starts[0]];
    if (softensBeforeYield(oscillator.model))
      while (reachedBy(this.#historyAt(this.#first)) > START.ductility) this.#first *= START.factor;
  }

  /** Whole histories, as a study of constant strength would run them. */
  #historiesAt(strengths: readonly number[]): SolvedTrial[] {
    const trials = strengths.map((yieldForce) => ({ oscillator: this.#oscillator, yieldForce }));
    const histories = historiesOf(this.#solver, trials);
    return this.#isAuto ? followed(histories, this.#timeline, isSettled) : histories;
  }

  #historyAt(strength: number): SolvedTrial {
    return this.#historiesAt([strength])[0];
  }

  #strengthAt(index: number): number {
    return this.#first * power(this.#ratio, index);
  }

  /** The first step, from one on, whose history reaches a ductility. */
  #firstReaching(ductility: number, from: number): { index: number; history: SolvedTrial } | undefined {
    const count = this.#check ? 1 : BATCH;
    for (let index = from; this.#strengthAt(index) > LOWEST_SHARE * this.#first; index += count) {
      if (this.#check?.staysBelow(this.#strengthAt(index), ductility)) continue;
      const histories = this.#historiesAt(Array.from({ length: count }, (_, i) => this.#strengthAt(index + i)));
      const reaching = histories.findIndex((history) => reachedBy(history) >= ductility);
      if (reaching >= 0) return { index: index + reaching, history: histories[reaching] };
    }
    return undefined;
  }

  #rootOf(history: SolvedTrial, survivor?: SolvedTrial): SolvedRoot {
    const found = { yieldForce: history.trial.yieldForce, ductility: reachedBy(history) };
    return { ...history, elasticForce: this.#elasticForce, found, survivor };
  }

  /** Halves the bracket between a history that falls short and one that reaches the ductility. */
  #bisect(ductility: number, short: SolvedTrial, reaching: SolvedTrial): SolvedRoot {
    if (reachedBy(short) >= ductility * (1 - ROUNDING)) return this.#rootOf(short);
    for (;;) {
      const [strong, weak] = [short.trial.yieldForce, reaching.trial.yieldForce];
      const isMet = reachedBy(reaching) <= ductility * (1 + DUCTILITY_TOLERANCE);
      if (strong <= weak * (1 + (isMet ? NARROWEST.met : NARROWEST.jump)))
        return this.#rootOf(reaching, leapsPast(reachedBy(reaching), ductility) ? short : undefined);
      const middle = this.#historyAt((strong + weak) / 2);
      if (reachedBy(middle) >= ductility) reaching = middle;
      else short = middle;
    }
  }

  /** A larger ductility is never reached before a smaller one, so each goes on from the last. */
  roots(ductilities: readonly number[]): SolvedRoot[] {
    const roots = new Map<number, SolvedRoot>();
    let from = 1;
    for (const ductility of new Set(ductilities.toSorted((a, b) => a - b))) {
      const first = this.#firstReaching(ductility, from);
      if (!first) break;
      from = first.index;
      roots.set(ductility, this.#bisect(ductility, this.#historyAt(this.#strengthAt(from - 1)), first.history));
    }
    const elasticForce = this.#elasticForce;
    return ductilities.map(
      (ductility) => roots.get(ductility) ?? { ...this.#historyAt(elasticForce), elasticForce, found: undefined },
    );
  }
}

/** For targets of one oscillator and one step. With `isAuto`, every history is followed until it has settled. */
export const scannedRoots = (timeline: Timeline, targets: readonly Target[], isAuto: boolean): SolvedRoot[] =>
  new Scan(targets[0], timeline, isAuto).roots(targets.map(({ ductility }) => ductility));
