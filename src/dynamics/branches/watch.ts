// Says when a history's peak is not likely to be passed any more. It serves every rule, since it only tries the spring.

import { square } from "../../common/numbers.ts";
import { rules } from "../hysteresis/rules.ts";
import { copyOf } from "../hysteresis/spring.ts";
import type { Oscillator } from "../oscillator.ts";
import type { Lane } from "./lane.ts";
import { bandOf, type Outlook } from "./outlook.ts";

/** Reloading from a residual displacement may be softer than the secant to the peak: in frequency, by this share. */
const SOFTEST = 0.7;

const STALE = 12;

/** A smooth spring that leans outwards creeps under the weakest shaking, and a tangent dashpot may do next to nothing. */
export const canBeWatched = ({ model, postYieldRatio, stabilityCoefficient = 0, dampingModel }: Oscillator): boolean =>
  dampingModel !== "tangent" && !(rules[model].isSmooth && postYieldRatio < stabilityCoefficient);

export class Watch {
  readonly #lane: Lane;
  /** Looks since the spring was last tried. */
  #age = STALE;
  /** The net force at the peak, on the weaker side. */
  #room = 0;
  /** The peak at the last look. */
  #seen = 0;
  #stiffness = 0;
  #lowest = 0;
  #highest = 0;
  #decay = 0;

  constructor(lane: Lane) {
    this.#lane = lane;
  }

  #probe(): void {
    const { spring, stepping, peak, displacement, trial } = this.#lane;
    const netAt = (sign: number): number => {
      const tried = copyOf(spring);
      tried.move(displacement);
      return sign * tried.move(sign * peak) - stepping.lean * peak;
    };
    const { damping, period } = trial.oscillator;
    const room = Math.min(netAt(1), netAt(-1));
    this.#age = 0;
    this.#room = room;
    if (!(room > 0)) return;
    const softest = SOFTEST * Math.sqrt(room / peak);
    this.#stiffness = Math.max(spring.unloadingStiffness, spring.tangent, room / peak);
    this.#lowest = bandOf(softest);
    this.#highest = bandOf(Math.sqrt(this.#stiffness));
    this.#decay = (2 * Math.PI * damping) / period;
  }

  #isCalm(outlook: Outlook, sample: number, step: number): boolean {
    const { force, stepping, displacement, change } = this.#lane;
    const amplitude = Math.sqrt(square(force - stepping.lean * displacement) + this.#stiffness * square(change / step));
    let isCalm = amplitude < this.#room;
    for (let band = this.#highest; isCalm && band >= this.#lowest; band--)
      isCalm = square(amplitude) + square(outlook.forceAfter(sample, band, this.#decay)) < square(this.#room);
    return isCalm;
  }

  isOver(outlook: Outlook, sample: number, step: number): boolean {
    // While the peak still rises there is no need to ask.
    const hasRisen = this.#seen !== this.#lane.peak;
    this.#seen = this.#lane.peak;
    if (hasRisen || this.#seen === 0) return false;
    // Trying the spring costs as much as a hundred steps, so what it last gave says when that is worth while.
    if (this.#age++ < STALE && !this.#isCalm(outlook, sample, step)) return false;
    this.#probe();
    return this.#isCalm(outlook, sample, step);
  }
}
