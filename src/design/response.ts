import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { logSpaced, significant } from "../common/numbers.ts";
import { parseWith } from "../common/parse.ts";
import { message, warning } from "../diagnostics/diagnostic.ts";
import { ignoredOptions } from "../diagnostics/ignored-options.ts";
import { follows, hysteresisOf } from "../dynamics/hysteresis/parameters.ts";
import { unloadingParameters } from "../dynamics/hysteresis/peak-oriented.ts";
import * as schemas from "../dynamics/schemas.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { measure } from "../motion/measures/measures.ts";
import { steppedPeriods, suitabilityWarnings } from "../motion/processing/suitability.ts";
import { type Provenance, provenanceOf, type RunTables } from "./coefficients.ts";
import { caseSchema, dampingCase } from "./damping-case.ts";
import {
  correctionFactor,
  dampingFromAmplitudeRatio,
  MEMBER_DAMPING,
  SOIL_DAMPING,
  standardDamping,
} from "./damping-formulas.ts";
import { type Peak, peakAt, requiredCoefficients, yieldDisplacementOf } from "./oscillator-queries.ts";

/** The defaults are the railway standard's. */
const schema = z.strictObject({
  period: schemas.period,
  yieldCoefficient: schemas.yieldCoefficient,
  amplitudeRatio: z.number().min(0).max(1, "is the footing's displacement over the top's, so at most 1"),
  soilDamping: schemas.dampingRatio.default(SOIL_DAMPING),
  memberDamping: schemas.dampingRatio.default(MEMBER_DAMPING),
  model: z.enum(["clough", "takeda", "bilinear"]).default("clough"),
  postYieldRatio: schemas.postYieldRatio.min(0).default(0.1),
  unloadingExponent: unloadingParameters.unloadingExponent.default(0.2),
  duration: schemas.positive("seconds").optional(),
  case: caseSchema,
});

export type ResponseInput = z.input<typeof schema>;

export interface ResponseDesign extends Provenance {
  readonly period: number;
  readonly yieldCoefficient: number;
  readonly yieldDisplacement: number;
  readonly amplitudeRatio: number;
  /** The structure's, from its amplitude ratio. */
  readonly damping: number;
  readonly standardDamping: number;
  readonly duration: number;
  /** Read off the standard required-yield spectrum. */
  readonly standard: Peak;
  /** Read off that spectrum, corrected to the structure's damping. */
  readonly corrected: Peak;
  /** The oscillator's own history at the structure's damping. */
  readonly direct: Peak;
  /** The two spectra at this period. */
  readonly spectrum: readonly { readonly ductility: number; readonly standard: number; readonly corrected: number }[];
}

const MAX_DUCTILITY = 200;

/** Inverts a required-strength spectrum, which falls as ductility rises, on three ever finer grids. */
function ductilityForStrength(required: (ductilities: number[]) => number[], strength: number): number {
  let [low, high] = [1, MAX_DUCTILITY];
  for (let pass = 0; ; pass++) {
    const ductilities = logSpaced(low, high, 12);
    const values = required(ductilities);
    const past = values.findIndex((value) => value <= strength);
    if (past === 0) return pass === 0 ? values[0] / strength : low;
    if (past < 0 && pass === 0)
      throw new InputError(
        `yieldCoefficient ${strength} is so low that the ductility would pass ${MAX_DUCTILITY}; check it and the record's unit`,
      );
    if (past < 0) return high;
    [low, high] = [ductilities[past - 1], ductilities[past]];
    if (pass === 2) return low + ((high - low) * (values[past - 1] - strength)) / (values[past - 1] - values[past]);
  }
}

/** The nonlinear spectrum method, with damping from the foundation's share (Ishikawa and others). */
export function designResponse(motion: Motion, input: ResponseInput, run?: RunTables): ResponseDesign {
  const options = parseWith(schema, input);
  const { period, yieldCoefficient, amplitudeRatio, model, postYieldRatio, unloadingExponent } = options;
  const from = standardDamping(period);
  const to = dampingFromAmplitudeRatio(amplitudeRatio, options.soilDamping, options.memberDamping);
  const oscillator = { ...hysteresisOf({ model, postYieldRatio, unloadingExponent }), period, damping: from };
  const fitted = dampingCase(options.case, run);
  const duration = options.duration ?? measure(motion).duration;
  const standardAt = (ductilities: number[]): number[] =>
    requiredCoefficients(
      motion,
      ductilities.map((ductility) => ({ oscillator, ductility })),
    );
  const factorAt = (ductility: number): number => correctionFactor(fitted, { from, to, period, ductility, duration });
  const correctedAt = (ductilities: number[]): number[] =>
    standardAt(ductilities).map((value, i) => value * factorAt(ductilities[i]));
  const yieldDisplacement = yieldDisplacementOf(period, yieldCoefficient);
  const peakOf = (ductility: number): Peak => ({ ductility, displacement: ductility * yieldDisplacement });

  const standard = peakOf(ductilityForStrength(standardAt, yieldCoefficient));
  const corrected = peakOf(ductilityForStrength(correctedAt, yieldCoefficient));
  const ductility = Math.max(1, significant(corrected.ductility, 3));
  const warnings = fitted.warningsAt({ from, to, period, ductility });
  if (fitted.postYieldRatio !== postYieldRatio)
    warnings.push(
      warning("fitted-for-other-ratio", { label: options.case, fitted: fitted.postYieldRatio, given: postYieldRatio }),
    );
  if (!follows(model, "unloadingExponent")) {
    warnings.push(...ignoredOptions(input, ["unloadingExponent"], message("bilinear-unloading")));
    if (!run) warnings.push(warning("fitted-for-clough"));
  }
  warnings.push(...suitabilityWarnings([motion], steppedPeriods(period)));
  const shown = logSpaced(1, Math.max(10, 1.3 * standard.ductility, 1.3 * corrected.ductility), 30);
  return {
    period,
    yieldCoefficient,
    yieldDisplacement,
    amplitudeRatio,
    damping: to,
    standardDamping: from,
    duration,
    standard,
    corrected,
    direct: peakAt(motion, { ...oscillator, damping: to }, yieldCoefficient),
    spectrum: standardAt(shown).map((value, i) => ({
      ductility: shown[i],
      standard: value,
      corrected: value * factorAt(shown[i]),
    })),
    ...provenanceOf(run, warnings),
  };
}
