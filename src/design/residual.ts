import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { GRAVITY } from "../common/numbers.ts";
import { parseWith } from "../common/parse.ts";
import type { Hysteresis } from "../dynamics/hysteresis/models.ts";
import { collapseDuctility } from "../dynamics/hysteresis/spring.ts";
import { stiffnessOf } from "../dynamics/oscillator.ts";
import * as schemas from "../dynamics/schemas.ts";
import {
  lookUp,
  type Rows,
  type RunTables,
  rangeWarning,
  type Sourced,
  sourceOf,
  tableOf,
  valuesIn,
} from "./coefficients.ts";
import { PUBLISHED_RESIDUAL_RATIOS, SUSPECT_CELL } from "./published.ts";
import { largestResidual } from "./residual-formula.ts";

const schema = z.strictObject({
  ductility: schemas.ductility,
  postYieldRatio: schemas.postYieldRatio.default(0),
  yieldDisplacement: schemas.pierDisplacement.optional(),
  period: schemas.period.optional(),
  yieldCoefficient: schemas.yieldCoefficient.optional(),
});

export type ResidualInput = z.input<typeof schema>;

export interface ResidualDesign extends Sourced {
  readonly ratio: { readonly mean: number; readonly sd: number };
  /** These four are in m. */
  readonly yieldDisplacement: number;
  readonly largestResidual: number;
  readonly mean: number;
  readonly meanPlusSigma: number;
}

/** A table of residual ratios, and the rule that it was made with. */
export function residualTable(run: RunTables | undefined): { rows: Rows; rule: Omit<Hysteresis, "postYieldRatio"> } {
  if (!run)
    return { rows: PUBLISHED_RESIDUAL_RATIOS, rule: { model: "takeda", unloadingExponent: 0.5, innerLoops: false } };
  const rows = tableOf(run, "residual-ratio", ["postYieldRatio", "ductility"], "residual-displacement");
  const { model, unloadingExponent } = run.fixed;
  if (model === undefined || (unloadingExponent === undefined && model !== "bilinear")) {
    throw new InputError(
      `${run.folder}: its table pools several hysteresis rules, so it gives no one largest residual; run one rule`,
    );
  }
  return { rows, rule: schemas.hysteresisOf(z.object(schemas.hysteresisShape).parse(run.fixed)) };
}

/** δr = ratio(μ, r) · δr,max (Hoshikuma, Nagaya and Unjoh, equation 9). */
export function designResidual(input: ResidualInput, run?: RunTables): ResidualDesign {
  const { ductility, postYieldRatio, period, yieldCoefficient, ...given } = parseWith(schema, input);
  const derived = period && yieldCoefficient && (yieldCoefficient * GRAVITY) / stiffnessOf(period);
  const yieldDisplacement = given.yieldDisplacement ?? derived;
  if (!yieldDisplacement || (given.yieldDisplacement && derived))
    throw new InputError("give either yieldDisplacement, or period and yieldCoefficient");
  if (ductility >= collapseDuctility(postYieldRatio))
    throw new InputError(
      `with postYieldRatio ${postYieldRatio} the pier has no strength left at ductility ${ductility}`,
    );

  const { rows, rule } = residualTable(run);
  const point = { postYieldRatio, ductility };
  const [mean, sd] = [lookUp(rows, "mean", point), lookUp(rows, "sd", point)];
  if (Number.isNaN(mean + sd))
    throw new InputError(`${run?.folder}: its table is blank near this point; see its note column`);
  const warnings = Object.entries(point).flatMap(([name, value]) =>
    rangeWarning(name, value, valuesIn(rows, name), "the ratio is held at the table's edge"),
  );
  if (!run && ductility > 4 && postYieldRatio > 0 && postYieldRatio < 0.1) warnings.push(SUSPECT_CELL);
  const largest = largestResidual({ ...rule, postYieldRatio }, ductility) * yieldDisplacement;
  return {
    ratio: { mean, sd },
    yieldDisplacement,
    largestResidual: largest,
    mean: mean * largest,
    meanPlusSigma: (mean + sd) * largest,
    ...sourceOf(run, warnings),
  };
}
