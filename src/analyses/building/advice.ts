import { significant } from "../../common/numbers.ts";
import { type Diagnostic, message, warning } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { periodsOf, steppedPeriods } from "../../motion/processing/suitability.ts";
import { type Building, buildingCracks, buildingModes } from "../../structures/building/building.ts";
import { earthquakeStep } from "../../structures/building/history.ts";
import { defaultBuildingStep } from "../../structures/building/modal-stepper.ts";
import type { Case } from "../../sweep/job/analysis.ts";
import { coarseStep, ignoredParameters, type ParameterUses, ruleWarnings } from "../advice.ts";
import type { Advice } from "../types.ts";
import type { BuildingParameters } from "./parameters.ts";

type BuildingCase = Case<BuildingParameters, Building>;

const isEarthquake = ({ parameters }: BuildingCase): boolean => parameters.loading === "earthquake";
const isImpulse = ({ parameters }: BuildingCase): boolean => parameters.loading === "impulse";
const readsVelocity = (each: BuildingCase): boolean =>
  !isEarthquake(each) && typeof each.parameters.initialVelocity !== "number";
const readsRecord = (each: BuildingCase): boolean => isEarthquake(each) || readsVelocity(each);

const USES: ParameterUses<BuildingCase> = {
  cycles: [isImpulse, message("for-impulse")],
  freeVibration: [isEarthquake, message("for-earthquake")],
  step: [(each) => isEarthquake(each) || isImpulse(each), message("for-time-histories")],
  initialVelocity: [(each) => !isEarthquake(each), message("starts-from-rest")],
  reduction: [(each) => !isEarthquake(each), message("for-initial-velocity")],
  intensity: [readsRecord, message("record-not-scaled")],
  damping: [
    (each) => readsVelocity(each) || (isEarthquake(each) && !each.structure.rayleigh),
    message("damping-not-read"),
  ],
};

function stepWarning(each: BuildingCase, seconds: number): Diagnostic[] {
  const { structure, parameters } = each;
  const { step, damping } = parameters;
  if (step === undefined || !(isEarthquake(each) || isImpulse(each))) return [];
  const needed = isEarthquake(each)
    ? earthquakeStep(structure, damping, seconds)
    : defaultBuildingStep(buildingModes(structure));
  if (step <= 2.5 * needed) return [];
  return [
    coarseStep(message("stated-step", { step }), message("step-in-seconds", { seconds: significant(needed, 2) })),
  ];
}

export const buildingAdvice: Advice<BuildingParameters, Building> = {
  warnings(samples, seconds) {
    const warnings = [
      ...ignoredParameters(samples, USES),
      ...samples.flatMap((each) => stepWarning(each, seconds)).slice(0, 1),
    ];
    if (seconds > 0 && !samples.some(readsRecord)) warnings.push(noEffect("records", message("records-not-read")));
    if (samples.some(({ structure }) => structure.rayleigh) && !samples.some(isEarthquake))
      warnings.push(noEffect("rayleigh", message("impulse-undamped")));
    for (const { structure } of samples) {
      for (const [i, storey] of structure.storeys.entries()) {
        warnings.push(...ruleWarnings(storey, message("of-storey", { storey: i + 1 })));
        if (storey.brace) warnings.push(...ruleWarnings(storey.brace, message("of-brace", { storey: i + 1 })));
      }
      if (buildingCracks(structure)) warnings.push(warning("building-uncracked"));
    }
    return warnings;
  },
  periods(each) {
    if (!readsRecord(each)) return undefined;
    const { structure, parameters } = each;
    const { period } = buildingModes(structure)[0];
    if (!isEarthquake(each)) return periodsOf([period], false);
    return steppedPeriods(period, parameters.step ?? earthquakeStep(structure, parameters.damping, 0));
  },
};
