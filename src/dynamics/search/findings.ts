// What the solver's histories have shown of one target's curve, and where to try next for its root.

import { clamp } from "../../common/numbers.ts";
import type { Survey } from "./survey.ts";
import { DUCTILITY_TOLERANCE, NARROWEST } from "./targets.ts";

/** So many tries follow the survey. After them a bracket is halved. */
const GUIDED_TRIES = 5;
/** A root has the curve's crossing within so many places. */
const CLOSE_BY = 0.4;
/** A try keeps this share of a place, or of a narrower bracket, from either end. */
const CLEARANCE = 0.02;

/** A place that the solver has tried. */
export interface Known {
  readonly place: number;
  readonly ductility: number;
  /** Its ductility over the survey's, or 1 if either is infinite. */
  readonly correction: number;
}

export class Findings {
  readonly survey: Survey;
  readonly target: number = 0;
  /** Those that fall short and are stronger than `reaching`, the strongest first. */
  readonly short: Known[] = [];
  /** The strongest that reaches the target. */
  reaching: Known | undefined;
  /** The largest share by which the survey has been out. */
  worstError = 0;
  /** The survey is not looked at before this place. */
  from = 0;
  /** Since the root last leapt to another part of the curve. */
  #tries = 0;

  constructor(survey: Survey, target: number) {
    this.survey = survey;
    this.target = target;
    this.from = survey.firstCellNear(target) * survey.cell;
  }

  learn(place: number, ductility: number): void {
    const { survey, target, short } = this;
    const ratio = ductility / survey.around(place);
    const known = { place, ductility, correction: ratio > 0 && ratio < Infinity ? ratio : 1 };
    const error = Math.abs(known.correction - 1);
    if (error > this.worstError) {
      this.worstError = error;
      this.from = Math.min(this.from, survey.firstCellNear(target / (1 + error)) * survey.cell);
    }
    if (this.reaching && place >= this.reaching.place) return;
    let index = short.length;
    while (index > 0 && short[index - 1].place > place) index--;
    if (ductility < target && !this.#isRoot(known)) short.splice(index, 0, known);
    else {
      if (index < short.length) this.#tries = 0;
      short.length = index;
      this.reaching = known;
    }
  }

  /** The strength of the highest try that falls short at a top of the curve, above the root. */
  rival(): number | undefined {
    const { survey, short } = this;
    let rival: Known | undefined;
    for (const known of short) {
      const isTop = survey.around(known.place + 1) < survey.around(known.place);
      if (isTop && known.ductility > (rival?.ductility ?? 0)) rival = known;
    }
    return rival && survey.strengthAt(rival.place);
  }

  /** Whether it meets the target. Where the curve is flat that is not enough: it must cross the target close by. */
  #isRoot({ place, ductility, correction }: Known, strong?: Known): boolean {
    const { survey, target } = this;
    if (!(Math.abs(ductility / target - 1) <= DUCTILITY_TOLERANCE)) return false;
    if (ductility < target) return correction * survey.around(place + CLOSE_BY) >= target;
    return place - (strong?.place ?? 0) <= CLOSE_BY || correction * survey.around(place - CLOSE_BY) < target;
  }

  /** Where the survey, corrected at either end, first comes to the target between two tries. Either may be missing. */
  #crossing(strong: Known | undefined, weak: Known | undefined): number {
    const { survey, target } = this;
    const start = strong?.place ?? this.from;
    const end = weak?.place ?? survey.end;
    const first = (strong ?? weak)?.correction ?? 1;
    const rate = strong && weak ? (weak.correction - first) / (end - start) : 0;
    let place = start;
    let ductility = strong?.ductility ?? first * survey.at(start);
    while (ductility < target && place < end) {
      const next = Math.min(end, Math.floor(place) + 1);
      const reached = weak && next === end ? weak.ductility : (first + rate * (next - start)) * survey.at(next);
      if (reached === Infinity) return (place + next) / 2;
      // The inverse of the ductility is the straighter, where the curve turns up.
      if (reached >= target) return place + ((next - place) * (1 - ductility / target)) / (1 - ductility / reached);
      place = next;
      ductility = reached;
    }
    return place;
  }

  #within(strong: Known, weak: Known, tries: number): number | undefined {
    const { survey } = this;
    if (survey.strengthAt(strong.place) <= (1 + NARROWEST.jump) * survey.strengthAt(weak.place)) return undefined;
    const width = weak.place - strong.place;
    if (tries >= GUIDED_TRIES || (weak.ductility === Infinity && width <= 2)) return strong.place + width / 2;
    const clearance = CLEARANCE * Math.min(1, width);
    return clamp(this.#crossing(strong, weak), strong.place + clearance, weak.place - clearance);
  }

  /** The next place to try for the root. There is none once that is found, or if no strength reaches the target. */
  closer(): number | undefined {
    const strong = this.short.at(-1);
    const weak = this.reaching;
    if (weak && this.#isRoot(weak, strong)) return undefined;
    const tries = this.#tries++;
    if (strong && weak) return this.#within(strong, weak, tries);
    // Until the root is bracketed the steps double, however near the survey has it.
    const least = tries < 2 ? CLEARANCE : Math.min(8, 0.05 * (1 << Math.min(tries, 10)));
    if (!weak) {
      const place = Math.max(this.#crossing(strong, undefined), strong ? strong.place + least : 0);
      return place < this.survey.end ? place : undefined;
    }
    if (weak.place === 0) return undefined;
    const latest = Math.max(0, weak.place - (weak.ductility < Infinity ? least : Math.max(1, least)));
    this.from = Math.min(this.from, Math.max(0, Math.floor(latest) - 1));
    return Math.min(this.#crossing(undefined, weak), latest);
  }
}
