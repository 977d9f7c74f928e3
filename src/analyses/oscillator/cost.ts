// About how long an oscillator's cases take, on the machine of docs/performance.md.

import { log } from "../../common/elementary.ts";
import { canFail, isSmooth } from "../../dynamics/hysteresis/properties.ts";
import { allowsEarlyStop, collapseDuctilityOf, kernelLoopOf, type Oscillator } from "../../dynamics/sdof/oscillator.ts";
import { hasEnergyBound } from "../../dynamics/search/energy-bound.ts";
import { isScanned } from "../../dynamics/search/roots.ts";
import { scanStepOf } from "../../dynamics/search/scan.ts";
import { creepingSeconds } from "../../dynamics/search/surveyed-roots.ts";
import type { InputSize } from "../../sweep/job/analysis.ts";
import { freeSeconds, type OscillatorParameters, oscillatorOf, substepsOf } from "./cases.ts";
import { exhaustiveStepOf, type SearchParameters } from "./search.ts";

/** For one step of a whole history. */
const STEP_NANOSECONDS = {
  bilinear: 1,
  "peak-oriented": 1.2,
  innerLoops: 2.4,
  straight: 5,
  /** With more to do at each corner. */
  failing: 6,
  smooth: 10,
  plain: 60,
};
/** A search's histories run for about this many times the record's 5–95% duration, if they can end early. */
const SEARCHED_DURATIONS = 1.3;
/** A search's work, in such histories: for each target, and for the survey that an oscillator's targets share. */
const HISTORIES = { target: 4.5, survey: 5 };
/** The pilots, for each step of the solver's, and the bookkeeping. */
const SURVEY = { stepNanoseconds: 14, seconds: 30e-6, targetSeconds: 7e-6 };
/** With tangent damping the solver's steps are finer, but the survey's are not, and its tries are nearer. */
const TANGENT_SHARE = 0.4;
/** A scan ends near this strength ratio at most, and then bisects with so many whole histories. */
const SCAN = { strengthRatio: 5, bisections: 9 };
/** Of a whole history's time, what a scan's takes: it adds up no energies, and may end by the energy bound. */
const SCANNED_SHARE = { bounded: 0.25, unbounded: 0.55 };

function kindOf(oscillator: Oscillator): keyof typeof STEP_NANOSECONDS {
  const { model, dampingModel, innerLoops } = oscillator;
  const loop = kernelLoopOf(oscillator);
  if (loop) return innerLoops ? "innerLoops" : loop;
  if (isSmooth(model)) return dampingModel === "tangent" ? "plain" : "smooth";
  return canFail(model) ? "failing" : "straight";
}

interface Pace {
  readonly oscillator: Oscillator;
  readonly nanoseconds: number;
  readonly endsEarly: boolean;
}

/** A few sampled cases are costed on every record. */
const paces = new WeakMap<OscillatorParameters, Pace>();

function paceOf(parameters: OscillatorParameters): Pace {
  const known = paces.get(parameters);
  if (known) return known;
  const oscillator = oscillatorOf(parameters);
  const pace = {
    oscillator,
    nanoseconds: STEP_NANOSECONDS[kindOf(oscillator)],
    endsEarly: allowsEarlyStop(oscillator),
  };
  paces.set(parameters, pace);
  return pace;
}

const stepsInASecond = (parameters: OscillatorParameters, { samples, dt }: InputSize): number =>
  substepsOf(parameters, paceOf(parameters).oscillator, dt, samples * dt) / dt;

const lengthOf = (parameters: OscillatorParameters, { samples, dt }: InputSize): number =>
  samples * dt + freeSeconds(parameters);

/** One whole history, with its share of the elastic one. `shared` cases have the same oscillator. */
export const historySeconds = (parameters: OscillatorParameters, size: InputSize, shared: number): number =>
  1e-9 *
  paceOf(parameters).nanoseconds *
  stepsInASecond(parameters, size) *
  lengthOf(parameters, size) *
  (1 + 2 / shared);

function scanSeconds(parameters: SearchParameters, ductility: number, size: InputSize, shared: number): number {
  const { oscillator, nanoseconds } = paceOf(parameters);
  const step = exhaustiveStepOf(parameters);
  const count =
    log(Math.min(ductility, collapseDuctilityOf(oscillator), SCAN.strengthRatio)) / (step ?? scanStepOf(oscillator));
  // A history that runs alone leaves the kernel's other lanes idle.
  const alone = Math.max(nanoseconds, STEP_NANOSECONDS.straight);
  const each = step ? nanoseconds : alone * SCANNED_SHARE[hasEnergyBound(oscillator) ? "bounded" : "unbounded"];
  const steps = stepsInASecond(parameters, size) * lengthOf(parameters, size);
  return 1e-9 * steps * ((count * each) / shared + SCAN.bisections * alone);
}

/** The search for one strength. The ductility is infinite for collapse. */
export function searchSeconds(
  parameters: SearchParameters,
  ductility: number,
  size: InputSize,
  shared: number,
): number {
  const { oscillator, nanoseconds, endsEarly } = paceOf(parameters);
  if (isScanned({ oscillator, ductility, exhaustiveStep: exhaustiveStepOf(parameters) }))
    return scanSeconds(parameters, ductility, size, shared);
  const length = lengthOf(parameters, size) + (parameters.freeVibration === "auto" ? creepingSeconds(oscillator) : 0);
  const searched = Math.min(length, SEARCHED_DURATIONS * Number(size.properties?.duration ?? length));
  // The tries are about half of the work. Those that cannot end early are whole histories.
  const steps = stepsInASecond(parameters, size) * (endsEarly ? searched : (searched + length) / 2);
  const perStep = nanoseconds * HISTORIES.target + (nanoseconds * HISTORIES.survey + SURVEY.stepNanoseconds) / shared;
  const share = parameters.dampingModel === "tangent" ? TANGENT_SHARE : 1;
  return 1e-9 * share * steps * perStep + SURVEY.targetSeconds + SURVEY.seconds / shared;
}
