import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { parseWith } from "../common/parse.ts";
import { warning } from "../diagnostics/diagnostic.ts";
import * as schemas from "../dynamics/schemas.ts";
import { type Provenance, provenanceOf, type RunTables } from "./coefficients.ts";
import { BASE_DAMPING, caseSchema, dampingCase } from "./damping-case.ts";
import { correctionFactor, equivalentPeriod, modelDamping } from "./damping-formulas.ts";

const ordinate = z.strictObject({
  period: schemas.period,
  ductility: schemas.ductility,
  yieldCoefficient: z.number().min(0).optional(),
});

const schema = z.strictObject({
  damping: schemas.dampingRatio,
  fromDamping: schemas.dampingRatio.default(BASE_DAMPING),
  duration: schemas.positive("seconds").optional(),
  case: caseSchema,
  ordinates: z.array(ordinate).min(1),
});

export type CorrectionInput = z.input<typeof schema>;

export interface CorrectedOrdinate extends z.output<typeof ordinate> {
  readonly equivalentPeriod: number;
  readonly equivalentDamping: number;
  readonly factor: number;
  readonly sd: number;
  readonly factorPlusSigma: number;
  readonly corrected?: number;
  readonly correctedPlusSigma?: number;
}

export interface CorrectionDesign extends Provenance {
  readonly duration: number;
  readonly ordinates: readonly CorrectedOrdinate[];
}

/** Takes required yield coefficients from one damping to another (Tanaka and Murono): the mean, and the mean + 1σ. */
export function designCorrection(input: CorrectionInput, run?: RunTables): CorrectionDesign {
  const { damping: to, fromDamping: from, ordinates, ...options } = parseWith(schema, input);
  const model = dampingCase(options.case, run);
  const duration = options.duration ?? model.duration;
  if (!(duration > 0)) throw new InputError("duration is missing; give the motion's 5–95% duration in seconds");
  const points = ordinates.map(({ period, ductility }) => ({ from, to, period, ductility, duration }));
  // A spectrum's many periods make at most two warnings, one for each end.
  const extremes = (["period", "ductility"] as const).flatMap((key) =>
    points.toSorted((a, b) => a[key] - b[key]).filter((_, i) => i === 0 || i === points.length - 1),
  );
  const warnings = extremes.flatMap(model.warningsAt);
  if (from !== BASE_DAMPING) warnings.push(warning("sd-from-other-damping"));
  if (!run && points.some(({ ductility }) => ductility < 2)) warnings.push(warning("sd-below-ductility-2"));

  const corrected = points.map((point, i): CorrectedOrdinate => {
    const { period, ductility } = point;
    const factor = correctionFactor(model, point);
    // A record's factors are taken as fully correlated: positively on one side of 5%, and negatively across it.
    const signed = (damping: number): number =>
      (Math.sign(damping - BASE_DAMPING) * model.sd(damping, point)) /
      correctionFactor(model, { ...point, from: BASE_DAMPING, to: damping });
    const sd = factor * Math.abs(signed(to) - signed(from));
    if (Number.isNaN(factor + sd))
      throw new InputError(
        `there is no factor or no σ at period ${period} and ductility ${ductility}; the coefficients do not reach that far, or rest on one record`,
      );
    const value = ordinates[i].yieldCoefficient;
    return {
      ...ordinates[i],
      equivalentPeriod: equivalentPeriod(period, ductility, model.postYieldRatio),
      equivalentDamping: modelDamping(model, to, period, ductility),
      factor,
      sd,
      factorPlusSigma: factor + sd,
      ...(value === undefined ? {} : { corrected: value * factor, correctedPlusSigma: value * (factor + sd) }),
    };
  });
  return { duration, ordinates: corrected, ...provenanceOf(run, warnings) };
}
