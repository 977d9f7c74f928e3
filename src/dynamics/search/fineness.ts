import { isReversalSensitive, isSelfCentring, isSmooth, neverYields } from "../hysteresis/properties.ts";
import { hasPDeltaOrTangentDamping, LIGHT_DAMPING, type Oscillator, ratchets } from "../sdof/oscillator.ts";

/** How closely an oscillator's ductility is surveyed. */
export interface Fineness {
  /** The places from one pilot to the next. Those between come in fours. */
  readonly cell: number;
  /** The screen takes at least so many steps to a period. */
  readonly stepsPerPeriod: number;
  /** The survey starts at the first pilot that has this share of the target. */
  readonly near: number;
  /** The screen's steps are shortened until they keep this share of the ground motion's mean square. */
  readonly energyShare: number;
  /** Whether the solver tries the curve every half a cell from there on, whatever the survey shows. */
  readonly isSpotChecked: boolean;
}

/** Places that are 1%, 0.5% and 0.27% apart. */
const USUAL: Fineness = { cell: 9, stepsPerPeriod: 16, near: 0.8, energyShare: 0.5, isSpotChecked: false };
const FINE: Fineness = { ...USUAL, cell: 17, stepsPerPeriod: 20, near: 0.75 };
const FINEST: Fineness = { ...USUAL, cell: 33, stepsPerPeriod: 33, near: 0.6 };
/** Long steps can set a creep off in the wrong direction. */
const CREEPING: Fineness = { ...USUAL, stepsPerPeriod: 33 };
/** One small reversal that the screen does not see can change all that follows. */
const TOUCHY: Fineness = { ...FINE, energyShare: 0.9, isSpotChecked: true };

/** With next to no damping, a hump between two pilots can be nearly twice as high as either. */
const NEAR_IF_UNDAMPED = 0.5;

/** P–Δ and tangent damping make the ductility leap, so that a window which reaches it may be narrow. */
function finenessOfRule(oscillator: Oscillator): Fineness {
  const { model } = oscillator;
  if (isSelfCentring(model)) return FINEST;
  if (ratchets(oscillator)) return CREEPING;
  if (isReversalSensitive(model) || oscillator.innerLoops) return TOUCHY;
  return isSmooth(model) || neverYields(model) || !hasPDeltaOrTangentDamping(oscillator) ? USUAL : FINE;
}

export function finenessOf(oscillator: Oscillator): Fineness {
  const fineness = finenessOfRule(oscillator);
  return oscillator.damping < LIGHT_DAMPING ? { ...fineness, near: NEAR_IF_UNDAMPED } : fineness;
}
