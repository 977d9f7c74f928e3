import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { GRAVITY } from "../common/numbers.ts";
import { parseWith } from "../common/parse.ts";
import { type Diagnostic, message, warning } from "../diagnostics/diagnostic.ts";
import { ignoredOptions } from "../diagnostics/ignored-options.ts";
import { hysteresisOf, hysteresisShape } from "../dynamics/hysteresis/parameters.ts";
import { neverYields } from "../dynamics/hysteresis/properties.ts";
import { collapseDuctility, type Hysteresis, type ModelName, rules } from "../dynamics/hysteresis/rules.ts";
import * as schemas from "../dynamics/schemas.ts";
import { stiffnessOf } from "../dynamics/sdof/oscillator.ts";
import {
  lookUp,
  oscillatorWarnings,
  type Provenance,
  provenanceOf,
  type Rows,
  type RunTables,
  rangeWarning,
  survivorsWarning,
  tableOf,
  valuesIn,
} from "./coefficients.ts";
import { PUBLISHED_RESIDUAL_RATIOS } from "./published.ts";
import { largestResidual } from "./residual-formula.ts";

const schema = z.strictObject({
  ductility: schemas.ductility,
  postYieldRatio: schemas.postYieldRatio.default(0),
  yieldDisplacement: schemas.pierDisplacement.optional(),
  period: schemas.period.optional(),
  yieldCoefficient: schemas.yieldCoefficient.optional(),
});

/** The range of periods that the published table pools, s. */
const PUBLISHED_PERIODS = [0.1, 3];

export type ResidualInput = z.input<typeof schema>;

export interface ResidualDesign extends Provenance {
  readonly ratio: { readonly mean: number; readonly sd: number };
  /** These four are in m. */
  readonly yieldDisplacement: number;
  readonly largestResidual: number;
  readonly mean: number;
  readonly meanPlusSigma: number;
}

/** A table of residual ratios, and the rule that it was made with. */
export function residualTable(run: RunTables | undefined): {
  rows: Rows;
  rule: Omit<Hysteresis, "postYieldRatio">;
  warnings: Diagnostic[];
} {
  if (!run)
    return {
      rows: PUBLISHED_RESIDUAL_RATIOS,
      rule: { model: "takeda", unloadingExponent: 0.5, innerLoops: false },
      warnings: [],
    };
  const rows = tableOf(run, "residual-ratio", ["postYieldRatio", "ductility"], "residual-displacement");
  const model = run.fixed.model as ModelName | undefined;
  // Inner loops and pinching do not change the unloading from a peak, and with an energyCapacity there is no ratio.
  const irrelevant = ["innerLoops", "pinchForce", "pinchDisplacement", "energyCapacity"];
  const varies = (name: string): boolean => !irrelevant.includes(name) && run.fixed[name] === undefined;
  if (!model || neverYields(model) || Object.keys(rules[model].parameters).some(varies)) {
    throw new InputError(
      `${run.folder}: its table pools several hysteresis rules, so it gives no one largest residual; run one rule`,
    );
  }
  if (run.fixed.stabilityCoefficient || rules[model].leavesKnownResidual?.(run.fixed) === false)
    throw new InputError(
      `${run.folder}: there is no residual ratio under P–Δ, or for flag, bouc-wen, or imk with an energyCapacity; summarize abs(residualDisplacement) instead`,
    );
  const warnings = [...survivorsWarning(rows), ...oscillatorWarnings(run)];
  if (run.tables["residual-ratio"].from) warnings.push(warning("sd-of-means"));
  return { rows, rule: hysteresisOf(z.object(hysteresisShape).parse(run.fixed)), warnings };
}

/** δr = ratio(μ, r) · δr,max (Hoshikuma, Nagaya and Unjoh, equation 9). A statistical estimate, and no code's check. */
export function designResidual(input: ResidualInput, run?: RunTables): ResidualDesign {
  const { ductility, postYieldRatio, period, yieldCoefficient, ...given } = parseWith(schema, input);
  const derived = period && yieldCoefficient && (yieldCoefficient * GRAVITY) / stiffnessOf(period);
  const yieldDisplacement = given.yieldDisplacement ?? derived;
  if (!yieldDisplacement || (given.yieldDisplacement && derived))
    throw new InputError("give either yieldDisplacement, or period and yieldCoefficient");
  const { rows, rule, warnings } = residualTable(run);
  if (ductility >= collapseDuctility({ ...rule, postYieldRatio }))
    throw new InputError(
      `with postYieldRatio ${postYieldRatio} the pier has no strength left at ductility ${ductility}`,
    );

  const point = { postYieldRatio, ductility };
  const [mean, sd] = [lookUp(rows, "mean", point), lookUp(rows, "sd", point)];
  if (Number.isNaN(mean + sd))
    throw new InputError(`${run?.folder}: its table is blank near this point; see its note column`);
  for (const [name, value] of Object.entries(point))
    warnings.push(...rangeWarning("ratio-held-at-edge", name, value, valuesIn(rows, name)));
  const periods = run ? run.periods : PUBLISHED_PERIODS;
  if (!derived)
    warnings.push(
      ...ignoredOptions(
        { period, yieldCoefficient },
        ["period", "yieldCoefficient"],
        message("yield-displacement-given"),
      ),
    );
  else if (periods) warnings.push(...rangeWarning("ratio-assumed", "period", period, periods));
  if (!run && ductility > 4 && postYieldRatio > 0 && postYieldRatio < 0.1)
    warnings.push(warning("suspect-published-cell"));
  const largest = largestResidual({ ...rule, postYieldRatio }, ductility) * yieldDisplacement;
  return {
    ratio: { mean, sd },
    yieldDisplacement,
    largestResidual: largest,
    mean: mean * largest,
    meanPlusSigma: (mean + sd) * largest,
    ...provenanceOf(run, warnings),
  };
}
