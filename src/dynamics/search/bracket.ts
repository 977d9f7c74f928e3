// Root finding for one target. The coarse curve, scaled to agree with the exact trials so far, predicts the next trial.
// Bisection is the safeguard. The ductility rises, on the whole, with the position.

import { clamp } from "../../common/numbers.ts";
import type { CoarseCurve } from "./coarse-curve.ts";
import { BRACKET_WIDTH, DUCTILITY_TOLERANCE, ROOT_FINDING } from "./tuning.ts";

/** The result of an exact trial. */
export interface ExactPoint {
  readonly position: number;
  readonly ductility: number;
  /** The exact ductility over the coarse one, or 1 if either is infinite. */
  readonly correction: number;
}

export class Bracket {
  readonly curve: CoarseCurve;
  readonly target: number = 0;
  /** The strongest trial that reaches the target: the bracket's weak end, and finally the root. */
  reaching: ExactPoint | undefined;
  /** The stronger trials, in order of position. All are below the target, and the last is the bracket's strong end. */
  readonly below: ExactPoint[] = [];
  /** The coarse curve's largest relative error at any trial. */
  worstError = 0;
  /** The position from which the coarse curve is examined. */
  start = 0;
  /** Counted since the root last moved to another part of the curve. */
  #trials = 0;

  constructor(curve: CoarseCurve, target: number) {
    this.curve = curve;
    this.target = target;
    this.start = this.#firstPositionNear(target);
  }

  #firstPositionNear(ductility: number): number {
    return this.curve.firstIntervalNear(ductility) * this.curve.resolution.intervalSteps;
  }

  add(position: number, ductility: number): void {
    const { curve, target, below } = this;
    const ratio = ductility / curve.interpolate(position);
    const point = { position, ductility, correction: ratio > 0 && ratio < Infinity ? ratio : 1 };
    const error = Math.abs(point.correction - 1);
    if (error > this.worstError) {
      this.worstError = error;
      this.start = Math.min(this.start, this.#firstPositionNear(target / (1 + error)));
    }
    if (this.reaching && position >= this.reaching.position) return;
    let index = below.length;
    while (index > 0 && below[index - 1].position > position) index--;
    if (ductility < target && !this.#isRoot(point)) below.splice(index, 0, point);
    else {
      if (index < below.length) this.#trials = 0;
      below.length = index;
      this.reaching = point;
    }
  }

  /** A root meets the tolerance, and the curve crosses the target close to it. */
  #isRoot({ position, ductility, correction }: ExactPoint, strong?: ExactPoint): boolean {
    const { curve, target } = this;
    const distance = ROOT_FINDING.crossingWithin;
    if (!(Math.abs(ductility / target - 1) <= DUCTILITY_TOLERANCE)) return false;
    if (ductility < target) return correction * curve.interpolate(position + distance) >= target;
    if (position - (strong?.position ?? 0) <= distance) return true;
    return correction * curve.interpolate(position - distance) < target;
  }

  /** Where the coarse curve first reaches the target between two trials, with their corrections interpolated. */
  #crossing(strong: ExactPoint | undefined, weak: ExactPoint | undefined): number {
    const { curve, target } = this;
    const start = strong?.position ?? this.start;
    const end = weak?.position ?? curve.end;
    const correction = (strong ?? weak)?.correction ?? 1;
    const rate = strong && weak ? (weak.correction - correction) / (end - start) : 0;
    let position = start;
    let ductility = strong?.ductility ?? correction * curve.at(start);
    while (ductility < target && position < end) {
      const next = Math.min(end, Math.floor(position) + 1);
      const reached = weak && next === end ? weak.ductility : (correction + rate * (next - start)) * curve.at(next);
      if (reached === Infinity) return (position + next) / 2;
      // Interpolate 1 / ductility, which is closer to a straight line.
      if (reached >= target)
        return position + ((next - position) * (1 - ductility / target)) / (1 - ductility / reached);
      position = next;
      ductility = reached;
    }
    return position;
  }

  #narrow(strong: ExactPoint, weak: ExactPoint, trials: number): number | undefined {
    const { curve } = this;
    const { guidedTrials, collapseWidth, minStep } = ROOT_FINDING;
    const isJump = curve.strengthAt(strong.position) <= (1 + BRACKET_WIDTH.jump) * curve.strengthAt(weak.position);
    if (isJump) return undefined;
    const width = weak.position - strong.position;
    const bisects = trials >= guidedTrials || (weak.ductility === Infinity && width <= collapseWidth);
    if (bisects) return strong.position + width / 2;
    const margin = minStep * Math.min(1, width);
    return clamp(this.#crossing(strong, weak), strong.position + margin, weak.position - margin);
  }

  /** The position of the next trial. Undefined once the root is found, or if no strength reaches the target. */
  next(): number | undefined {
    const [strong, weak] = [this.below.at(-1), this.reaching];
    if (weak && this.#isRoot(weak, strong)) return undefined;
    const trials = this.#trials++;
    if (strong && weak) return this.#narrow(strong, weak, trials);

    // One end of the bracket is missing, so the least step doubles until it is found.
    const { after, unit, max } = ROOT_FINDING.expansion;
    const step = trials < after ? ROOT_FINDING.minStep : Math.min(max, unit * (1 << Math.min(trials, 30)));
    if (!weak) {
      const position = Math.max(this.#crossing(strong, undefined), strong ? strong.position + step : 0);
      return position < this.curve.end ? position : undefined;
    }
    if (weak.position === 0) return undefined;
    const weakest = Math.max(0, weak.position - (weak.ductility < Infinity ? step : Math.max(1, step)));
    this.start = Math.min(this.start, Math.max(0, Math.floor(weakest) - 1));
    return Math.min(this.#crossing(undefined, weak), weakest);
  }
}
