// About how long an oscillator's cases take, on the machine of docs/performance.md.

import { log } from "../../common/elementary.ts";
import { canFail, isSmooth } from "../../dynamics/hysteresis/properties.ts";
import { allowsEarlyStop, collapseDuctilityOf, kernelLoopOf, type Oscillator } from "../../dynamics/sdof/oscillator.ts";
import { hasEnergyBound } from "../../dynamics/search/energy-bound.ts";
import { scanStepOf } from "../../dynamics/search/exact-scan.ts";
import { needsExactScan } from "../../dynamics/search/roots.ts";
import { ratchetingSeconds } from "../../dynamics/search/verified-roots.ts";
import type { InputSize } from "../../sweep/job/analysis.ts";
import { freeSeconds, type OscillatorParameters, oscillatorOf, substepsOf } from "./cases.ts";
import { exhaustiveStepOf, type SearchParameters } from "./search.ts";

/** For one step of a whole history. */
const STEP_NANOSECONDS = {
  bilinear: 1,
  "peak-oriented": 1.2,
  innerLoops: 2.4,
  piecewise: 5,
  capped: 6,
  smooth: 10,
  plain: 60,
};
/** With early termination, a search's histories last about this many times the record's 5–95% duration. */
const SEARCHED_DURATIONS = 1.3;
/** A guided search's work, in histories: for each target, and for the coarse curve that targets share. */
const HISTORIES = { target: 4.5, curve: 5 };
/** The major points' cost for each exact time step, and fixed costs. */
const COARSE = { stepNanoseconds: 14, seconds: 30e-6, targetSeconds: 7e-6 };
/** Tangent damping makes the exact steps finer, but not the coarse ones, and needs fewer trials. */
const TANGENT_SHARE = 0.4;
/** A scan ends at about this strength ratio at most, and then bisects with this many whole histories. */
const SCAN = { strengthRatio: 5, bisections: 9 };
/** A scanned history's time over a whole one's, with and without the energy bound. */
const SCANNED_SHARE = { bounded: 0.25, unbounded: 0.55 };

function kindOf(oscillator: Oscillator): keyof typeof STEP_NANOSECONDS {
  const { model, dampingModel, innerLoops } = oscillator;
  const loop = kernelLoopOf(oscillator);
  if (loop) return innerLoops ? "innerLoops" : loop;
  if (isSmooth(model)) return dampingModel === "tangent" ? "plain" : "smooth";
  return canFail(model) ? "capped" : "piecewise";
}

interface StepCost {
  readonly oscillator: Oscillator;
  readonly nanoseconds: number;
  readonly stopsEarly: boolean;
}

/** A few sampled cases are costed on every record. */
const stepCosts = new WeakMap<OscillatorParameters, StepCost>();

function stepCostOf(parameters: OscillatorParameters): StepCost {
  const known = stepCosts.get(parameters);
  if (known) return known;
  const oscillator = oscillatorOf(parameters);
  const cost = {
    oscillator,
    nanoseconds: STEP_NANOSECONDS[kindOf(oscillator)],
    stopsEarly: allowsEarlyStop(oscillator),
  };
  stepCosts.set(parameters, cost);
  return cost;
}

const stepsInASecond = (parameters: OscillatorParameters, { samples, dt }: InputSize): number =>
  substepsOf(parameters, stepCostOf(parameters).oscillator, dt, samples * dt) / dt;

const lengthOf = (parameters: OscillatorParameters, { samples, dt }: InputSize): number =>
  samples * dt + freeSeconds(parameters);

/** One whole history, with its share of the elastic one. `shared` cases have the same oscillator. */
export const historySeconds = (parameters: OscillatorParameters, size: InputSize, shared: number): number =>
  1e-9 *
  stepCostOf(parameters).nanoseconds *
  stepsInASecond(parameters, size) *
  lengthOf(parameters, size) *
  (1 + 2 / shared);

function scanSeconds(parameters: SearchParameters, ductility: number, size: InputSize, shared: number): number {
  const { oscillator, nanoseconds } = stepCostOf(parameters);
  const step = exhaustiveStepOf(parameters);
  const count =
    log(Math.min(ductility, collapseDuctilityOf(oscillator), SCAN.strengthRatio)) / (step ?? scanStepOf(oscillator));
  // A history that runs alone leaves the kernel's other lanes idle.
  const alone = Math.max(nanoseconds, STEP_NANOSECONDS.piecewise);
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
  const { oscillator, nanoseconds, stopsEarly } = stepCostOf(parameters);
  if (needsExactScan({ oscillator, ductility, exhaustiveStep: exhaustiveStepOf(parameters) }))
    return scanSeconds(parameters, ductility, size, shared);
  const length = lengthOf(parameters, size) + (parameters.freeVibration === "auto" ? ratchetingSeconds(oscillator) : 0);
  const searched = Math.min(length, SEARCHED_DURATIONS * Number(size.properties?.duration ?? length));
  // Exact trials are about half of the work. Without early termination they are whole histories.
  const steps = stepsInASecond(parameters, size) * (stopsEarly ? searched : (searched + length) / 2);
  const perStep = nanoseconds * HISTORIES.target + (nanoseconds * HISTORIES.curve + COARSE.stepNanoseconds) / shared;
  const share = parameters.dampingModel === "tangent" ? TANGENT_SHARE : 1;
  return 1e-9 * share * steps * perStep + COARSE.targetSeconds + COARSE.seconds / shared;
}
