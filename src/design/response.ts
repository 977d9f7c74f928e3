import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { logSpaced, significant } from "../common/numbers.ts";
import { parseWith } from "../common/parse.ts";
import { type Diagnostic, message, warning } from "../diagnostics/diagnostic.ts";
import { ignoredOptions } from "../diagnostics/ignored-options.ts";
import { follows, hysteresisOf } from "../dynamics/hysteresis/parameters.ts";
import { unloadingParameters } from "../dynamics/hysteresis/peak-oriented.ts";
import * as schemas from "../dynamics/schemas.ts";
import type { Motion, Oscillator } from "../dynamics/sdof/oscillator.ts";
import { measure } from "../motion/measures/measures.ts";
import { steppedPeriods, suitabilityWarnings } from "../motion/processing/suitability.ts";
import { type Provenance, provenanceOf, type RunTables } from "./coefficients.ts";
import { caseSchema, type DampingCase, dampingCase } from "./damping-case.ts";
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

/**
 * The nonlinear spectrum method, with damping from the foundation's share (Ishikawa and others), for one record and
 * period. It keeps the spectrum's points, so that structures which differ only in strength share them.
 */
export class SpectrumMethod {
  /** The standard's, and the structure's. */
  readonly dampings: { readonly from: number; readonly to: number };
  readonly duration: number;
  readonly fitted: DampingCase;
  readonly #motion: Motion;
  readonly #oscillator: Oscillator;
  /** The required yield coefficient, by ductility. */
  readonly #required = new Map<number, number>();

  constructor(motion: Motion, input: Omit<ResponseInput, "yieldCoefficient">, run?: RunTables) {
    const options = parseWith(schema, { ...input, yieldCoefficient: 1 });
    const { period, amplitudeRatio, model, postYieldRatio, unloadingExponent } = options;
    const from = standardDamping(period);
    this.dampings = { from, to: dampingFromAmplitudeRatio(amplitudeRatio, options.soilDamping, options.memberDamping) };
    this.fitted = dampingCase(options.case, run);
    this.duration = options.duration ?? measure(motion).duration;
    this.#motion = motion;
    this.#oscillator = { ...hysteresisOf({ model, postYieldRatio, unloadingExponent }), period, damping: from };
  }

  standardAt(ductilities: readonly number[]): number[] {
    const missing = ductilities.filter((ductility) => !this.#required.has(ductility));
    const targets = missing.map((ductility) => ({ oscillator: this.#oscillator, ductility }));
    for (const [i, value] of requiredCoefficients(this.#motion, targets).entries())
      this.#required.set(missing[i], value);
    return ductilities.map((ductility) => this.#required.get(ductility) as number);
  }

  correctedAt(ductilities: readonly number[]): number[] {
    const point = { ...this.dampings, period: this.#oscillator.period, duration: this.duration };
    return this.standardAt(ductilities).map(
      (value, i) => value * correctionFactor(this.fitted, { ...point, ductility: ductilities[i] }),
    );
  }

  peaksAt(
    yieldCoefficient: number,
  ): Pick<ResponseDesign, "standard" | "corrected" | "direct"> & { warnings: Diagnostic[] } {
    parseWith(schemas.yieldCoefficient, yieldCoefficient, undefined, ["yieldCoefficient"]);
    const { period } = this.#oscillator;
    const peakOn = (spectrum: (ductilities: number[]) => number[]): Peak => {
      const ductility = ductilityForStrength(spectrum, yieldCoefficient);
      return { ductility, displacement: ductility * yieldDisplacementOf(period, yieldCoefficient) };
    };
    const standard = peakOn((ductilities) => this.standardAt(ductilities));
    const corrected = peakOn((ductilities) => this.correctedAt(ductilities));
    const ductility = Math.max(1, significant(corrected.ductility, 3));
    return {
      standard,
      corrected,
      direct: peakAt(this.#motion, { ...this.#oscillator, damping: this.dampings.to }, yieldCoefficient),
      warnings: this.fitted.warningsAt({ ...this.dampings, period, ductility }),
    };
  }
}

export function designResponse(motion: Motion, input: ResponseInput, run?: RunTables): ResponseDesign {
  const options = parseWith(schema, input);
  const { period, yieldCoefficient, amplitudeRatio, model, postYieldRatio } = options;
  const method = new SpectrumMethod(motion, input, run);
  const { warnings, ...peaks } = method.peaksAt(yieldCoefficient);
  const fitted = method.fitted.postYieldRatio;
  if (fitted !== postYieldRatio)
    warnings.push(warning("fitted-for-other-ratio", { label: options.case, fitted, given: postYieldRatio }));
  if (!follows(model, "unloadingExponent")) {
    warnings.push(...ignoredOptions(input, ["unloadingExponent"], message("bilinear-unloading")));
    if (!run) warnings.push(warning("fitted-for-clough"));
  }
  warnings.push(...suitabilityWarnings([motion], steppedPeriods(period)));
  const shown = logSpaced(1, Math.max(10, 1.3 * peaks.standard.ductility, 1.3 * peaks.corrected.ductility), 30);
  const [standard, corrected] = [method.standardAt(shown), method.correctedAt(shown)];
  return {
    period,
    yieldCoefficient,
    yieldDisplacement: yieldDisplacementOf(period, yieldCoefficient),
    amplitudeRatio,
    damping: method.dampings.to,
    standardDamping: method.dampings.from,
    duration: method.duration,
    ...peaks,
    spectrum: shown.map((ductility, i) => ({ ductility, standard: standard[i], corrected: corrected[i] })),
    ...provenanceOf(run, warnings),
  };
}
