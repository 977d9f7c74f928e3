import { rules } from "../hysteresis/rules.ts";
import { loopOf, type Oscillator } from "../oscillator.ts";

/** How closely an oscillator's ductility is surveyed. */
export interface Fineness {
  /** The places from one pilot to the next. Those between come in fours. */
  readonly cell: number;
  /** The screen takes at least so many steps to a period. */
  readonly stepsPerPeriod: number;
  /** The survey starts at the first pilot that has this share of the target. */
  readonly near: number;
}

/** Places that are 1%, 0.5% and 0.27% apart. */
const USUAL: Fineness = { cell: 9, stepsPerPeriod: 16, near: 0.8 };
const FINE: Fineness = { cell: 17, stepsPerPeriod: 20, near: 0.75 };
const FINEST: Fineness = { cell: 33, stepsPerPeriod: 33, near: 0.6 };

/** Inner loops, deterioration and P–Δ each make the ductility leap, so that a window which reaches it may be narrow. */
export function finenessOf(oscillator: Oscillator): Fineness {
  const { isJagged, isSmooth, isLinear } = rules[oscillator.model];
  if (isJagged) return FINEST;
  return isSmooth || isLinear || (loopOf(oscillator) && !oscillator.innerLoops) ? USUAL : FINE;
}
