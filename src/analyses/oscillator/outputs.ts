// From an oscillator's history to its row.

import { equivalentPeriod } from "../../design/damping-formulas.ts";
import { largestResidual } from "../../design/residual-formula.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import { hasEquivalentPeriod, neverYields, softensBeforeYield } from "../../dynamics/hysteresis/properties.ts";
import { rules } from "../../dynamics/hysteresis/rules.ts";
import type { SolvedTrial } from "../../dynamics/sdof/free-vibration.ts";
import { type FreeVibrationBound, freeVibrationBound } from "../../dynamics/sdof/free-vibration-bound.ts";
import { RESIDUAL_WINDOW, stiffnessOf } from "../../dynamics/sdof/oscillator.ts";
import type { SolvedRoot } from "../../dynamics/search/targets.ts";
import { rootMayMove } from "../../dynamics/search/verified-roots.ts";
import type { Outcome } from "../../sweep/job/analysis.ts";
import { output } from "../../tables/description.ts";
import { CUT_SHORT } from "../cut-short.ts";

export const responseOutputs = {
  peakDisplacement: output("m", "size", "infinite", "The largest displacement relative to the ground"),
  achievedDuctility: output("", "size", "infinite", "The peak displacement divided by the yield displacement"),
  residualDisplacement: output(
    "m",
    "direction",
    "blank",
    "The displacement that remains after the motion. Its sign gives the direction",
  ),
  residualRatio: output(
    "",
    "fraction",
    "blank",
    "The size of the residual displacement, divided by the displacement that unloading from the peak would leave",
  ),
  inputEnergy: output("m²/s²", "size", "blank", "The energy that the ground motion puts in, per unit mass"),
  hystereticEnergy: output("m²/s²", "size", "blank", "The energy that the spring dissipates, per unit mass"),
  equivalentDamping: output(
    "",
    "size",
    "blank",
    "The equivalent damping ratio heq, from the input energy. It includes the initial damping",
  ),
};

/** These are known before the history, and so are kept after a collapse. */
export const strengthOutputs = {
  yieldCoefficient: output("", "size", "kept", "The yield force divided by the weight"),
  strengthRatio: output("", "size", "kept", "The peak force of the elastic oscillator divided by the yield force"),
};
export const displacementRatio = output(
  "",
  "size",
  "infinite",
  "The peak displacement divided by that of the elastic oscillator",
);

/** `atRoot` says that a search found the strength. */
export function collapseReason({ trial, response }: SolvedTrial, atRoot = false): Message {
  const ofBackbone = trial.oscillator.stabilityCoefficient ? "p-delta-collapse" : "backbone-collapse";
  return message(response.spring?.failure ?? ofBackbone, { atRoot });
}

/** A residual displacement is flagged if it may be wrong by this share of the peak. */
const RESIDUAL_TOLERANCE = 0.01;

function cutShort(
  { peakMayRise, rest, restError }: FreeVibrationBound,
  residual: number,
  peak: number,
): Message | undefined {
  if (peakMayRise) return CUT_SHORT.peak;
  return Math.abs(residual - rest) + restError > RESIDUAL_TOLERANCE * peak ? CUT_SHORT.residual : undefined;
}

/** The reason for a root that more free vibration might move. */
export const unsettledReason = (history: SolvedRoot, freeVibration: number | "auto"): Message | false =>
  rootMayMove(history) && (freeVibration === "auto" ? CUT_SHORT.never : CUT_SHORT.peak);

/** With `scale`, both the record and the strength are that many times larger. */
export function responseRow(
  { trial, response }: SolvedTrial,
  freeVibration: number | "auto",
  scale = 1,
): { values: Record<keyof typeof responseOutputs, number | undefined>; reason: Message | undefined } {
  const { oscillator, yieldForce } = trial;
  const { peakDisplacement, endForce, unloadingStiffness, inputEnergy } = response;
  const yieldDisplacement = yieldForce / stiffnessOf(oscillator.period);
  const ductility = peakDisplacement / yieldDisplacement;
  const { model } = oscillator;
  const linear = neverYields(model) || (ductility <= 1 + 1e-12 && !softensBeforeYield(model));
  const hasPDelta = Boolean(oscillator.stabilityCoefficient);
  const bound = freeVibrationBound(trial, response);
  const auto = freeVibration === "auto";
  // If the free vibration is shorter than the window, the mean would include the shaking. Unload the spring instead.
  const residual = !linear && !auto && freeVibration >= RESIDUAL_WINDOW ? response.meanDisplacement : bound.rest;
  const hasResidualRatio = !linear && !hasPDelta && (rules[model].leavesKnownResidual?.(oscillator) ?? true);
  const largest = hasResidualRatio ? largestResidual(oscillator, ductility) * yieldDisplacement : 0;

  // The dashpot alone dissipates a linear vibration, so its energy gives the rest of ∫u'² dt.
  const dampingCoefficient = (4 * Math.PI * oscillator.damping) / oscillator.period;
  const remaining = auto && bound.restError === 0 && bound.energy > 0 ? bound.energy / dampingCoefficient : 0;
  const neverRests = remaining === Infinity && !linear;
  const period = equivalentPeriod(oscillator.period, linear ? 1 : ductility, oscillator.postYieldRatio);
  const hasPeriod = !hasPDelta && (linear || hasEquivalentPeriod(model));
  const stored = response.spring?.storedEnergy ?? (endForce * endForce) / (2 * unloadingStiffness);
  const values = {
    peakDisplacement: scale * peakDisplacement,
    achievedDuctility: ductility,
    residualDisplacement: scale * residual,
    residualRatio: largest > 0 ? Math.abs(residual) / largest : undefined,
    inputEnergy: scale * scale * inputEnergy,
    hystereticEnergy: linear ? 0 : scale * scale * Math.max(0, response.springWork - stored),
    equivalentDamping:
      neverRests || !hasPeriod
        ? undefined
        : (inputEnergy * period) / (4 * Math.PI * (response.velocitySquared + remaining)),
  };
  const early = cutShort(bound, residual, peakDisplacement);
  if (early) return { values, reason: auto ? CUT_SHORT.never : early };
  return { values, reason: neverRests && hasPeriod ? message("undamped-never-rests") : undefined };
}

/** The outcome at a given strength. `known` are the values that hold even if the oscillator collapses. */
export function outcomeAtStrength(
  history: SolvedTrial,
  freeVibration: number | "auto",
  known: Record<string, number>,
): Outcome {
  if (history.response.peakDisplacement === Infinity)
    return { status: "collapsed", values: known, reason: reasonText(collapseReason(history)) };
  const { values, reason } = responseRow(history, freeVibration, known.scaleFactor);
  return { status: "ok", values: Object.assign(values, known), reason: reason && reasonText(reason) };
}
