import { significant } from "../../common/numbers.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { periodsOf, steppedPeriods } from "../../motion/processing/suitability.ts";
import { type Building, buildingCracks, buildingModes } from "../../structures/building/building.ts";
import { earthquakeStep } from "../../structures/building/history.ts";
import { defaultBuildingStep } from "../../structures/building/modal-stepper.ts";
import type { Case } from "../../sweep/job/analysis.ts";
import { coarseStep, idleParameters, ruleWarnings, type Uses } from "../advice.ts";
import type { Advice, Sample } from "../types.ts";
import type { BuildingParameters } from "./parameters.ts";

type Each = Case<BuildingParameters, Building>;

const isShaken = ({ parameters }: Each): boolean => parameters.loading === "earthquake";
const isStruck = ({ parameters }: Each): boolean => parameters.loading === "impulse";
const takesVelocity = (each: Each): boolean => !isShaken(each) && typeof each.parameters.initialVelocity !== "number";
const readsRecord = (each: Each): boolean => isShaken(each) || takesVelocity(each);

const USES: Uses<Each> = {
  cycles: [isStruck, "it is for the loading impulse"],
  freeVibration: [isShaken, "it is for the loading earthquake"],
  step: [(each) => isShaken(each) || isStruck(each), "it is for the loadings impulse and earthquake"],
  initialVelocity: [(each) => !isShaken(each), "the loading earthquake starts from rest"],
  reduction: [(each) => !isShaken(each), "it multiplies initialVelocity; to scale a record, use intensity"],
  intensity: [
    readsRecord,
    "it scales the record, which only the loading earthquake, or initialVelocity sv or energy, reads",
  ],
  damping: [
    (each) => takesVelocity(each) || (isShaken(each) && !each.structure.rayleigh),
    "it is for an earthquake on a structure without rayleigh, and for a record's sv or energy",
  ],
};

function stepWarning(each: Sample<BuildingParameters, Building>, seconds: number): string[] {
  const {
    parameters: { step, damping },
    structure,
  } = each;
  if (step === undefined || !(isShaken(each) || isStruck(each))) return [];
  const needed = isShaken(each)
    ? earthquakeStep(structure, damping, seconds)
    : defaultBuildingStep(buildingModes(structure));
  return step > 2.5 * needed ? [coarseStep(`step ${step}`, `${significant(needed, 2)} s`)] : [];
}

export const buildingAdvice: Advice<BuildingParameters, Building> = {
  warnings(samples, seconds) {
    const warnings = [
      ...idleParameters(samples, USES),
      ...samples.flatMap((each) => stepWarning(each, seconds)).slice(0, 1),
    ];
    if (seconds > 0 && !samples.some(readsRecord))
      warnings.push(
        noEffect(
          "records",
          "no loading reads them, so each gives the same rows; use the loading earthquake, or initialVelocity sv",
        ),
      );
    if (samples.some(({ structure }) => structure.rayleigh) && !samples.some(isShaken))
      warnings.push(noEffect("rayleigh", "it is for the loading earthquake, and an impulse is undamped"));
    for (const { structure } of samples) {
      for (const [i, storey] of structure.storeys.entries()) {
        warnings.push(...ruleWarnings(storey, ` of storey ${i + 1}`));
        if (storey.brace) warnings.push(...ruleWarnings(storey.brace, ` of the brace of storey ${i + 1}`));
      }
      if (buildingCracks(structure))
        warnings.push(
          "period1 and the other modes are those before cracking. An oscillator's period, and damping here as there, refer to the secant at yield.",
        );
    }
    return warnings;
  },
  periods(each) {
    if (!readsRecord(each)) return undefined;
    const { structure, parameters } = each;
    const { period } = buildingModes(structure)[0];
    if (!isShaken(each)) return periodsOf([period], false);
    return steppedPeriods(period, parameters.step ?? earthquakeStep(structure, parameters.damping, 0));
  },
};
