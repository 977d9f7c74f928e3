import { InputError } from "../../common/errors.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import {
  type Building,
  breakDriftOf,
  buildingModes,
  buildingSchema,
  type Storey,
  type StoreyPeaks,
  storeyCapacity,
  yieldDriftOf,
} from "../../structures/building/building.ts";
import { collapseDrifts, ratchetingStorey } from "../../structures/building/collapse.ts";
import { firstModePushover } from "../../structures/building/first-mode.ts";
import { earthquakeResponse, firstModeDamping, impulseResponse } from "../../structures/building/history.ts";
import { checkStep, defaultBuildingStep } from "../../structures/building/modal-stepper.ts";
import { type Srss, srssEstimate } from "../../structures/building/srss.ts";
import type { Outcome } from "../../sweep/job/analysis.ts";
import { output } from "../../tables/description.ts";
import { CUT_SHORT } from "../cut-short.ts";
import { checkIntensity, scalerOf, scaling } from "../intensity.ts";
import type { BuiltInAnalysis } from "../types.ts";
import { buildingAdvice } from "./advice.ts";
import { type BuildingParameters, buildingShape, impulseVelocity, recordScale } from "./parameters.ts";
import { orbitOf, replayBuilding } from "./replay.ts";

/** About how many periods an impulse takes to settle, for the estimate of cost. */
const SETTLING_CYCLES = 15;
/** Design points are written for this many modes. */
const MODES_SHOWN = 3;
/** Below about 2% damping, ratcheting can raise a drift by over 1% after it seems to have settled. */
const RATCHETING_DAMPING = 0.0199;

/** # stands for the number of a storey or a mode. */
const COLUMNS = {
  velocity: output(
    "m/s",
    "size",
    "kept",
    "The velocity of the impulse, after reduction. It is blank for an earthquake",
  ),
  criticalStorey: output(
    "",
    "size",
    "kept",
    "The number of the storey that has the largest ductility, or that collapsed",
  ),
  peakDuctility: output("", "size", "infinite", "The largest ductility of any storey"),
  roofDisplacement: output("m", "size", "infinite", "The peak displacement of the roof"),
  brokenBraces: output("", "size", "blank", "The number of braces that broke"),
  "period#": output(
    "s",
    "size",
    "blank",
    "The period of mode #, for the first three modes. With gravity, it includes P–Δ",
  ),
  "effectiveMassRatio#": output("", "fraction", "blank", "The effective mass of mode # divided by the total mass"),
  "drift#": output("m", "size", "infiniteIfCause", "The peak drift of storey #"),
  "ductility#": output(
    "",
    "size",
    "infiniteIfCause",
    "The peak drift of storey #, divided by the drift at which its frame or brace first yields",
  ),
  "shear#": output("N", "size", "blank", "The peak shear force of storey #, which is the force in its frame and brace"),
  "margin#": output("", "size", "blank", "The strength of storey # divided by its peak shear force"),
  "designPoint#Mode#": output(
    "N",
    "signed",
    "blank",
    "With srss, a modal load at the design point of a storey. The first # is the storey, and the second is the mode",
  ),
  "acceleration#": output(
    "m/s²",
    "size",
    "blank",
    "The peak absolute acceleration of the floor above storey #. For an impulse, it is that of the vibration that follows",
  ),
};

function outputsOf({ storeys }: Building): Record<string, string> {
  const modes = Math.min(MODES_SHOWN, storeys.length);
  const numbered = (name: string, count: number): string[] =>
    Array.from({ length: count }, (_, i) => name.replace("#", String(i + 1)));
  const namesOf = (key: string): string[] => {
    if (key === "period#" || key === "effectiveMassRatio#") return numbered(key, modes);
    if (key === "designPoint#Mode#") return numbered(key, storeys.length).flatMap((name) => numbered(name, modes));
    return key.includes("#") ? numbered(key, storeys.length) : [key];
  };
  return Object.fromEntries(
    Object.entries(COLUMNS).flatMap(([key, { unit }]) => namesOf(key).map((name) => [name, unit])),
  );
}

/** Strength over peak shear. The time steps can miss the peak, so it is at most 1 if the drift passed the capacity's. */
function marginOf(storey: Storey, drift: number, shear: number): number {
  const capacity = storeyCapacity(storey);
  return Math.min(capacity.strength / shear, drift >= capacity.drift ? 1 : Infinity);
}

function reasonOf(
  { loading, cycles, freeVibration }: BuildingParameters,
  building: Building,
  peaks: StoreyPeaks,
): Message | undefined {
  if (loading === "srss") {
    const past = collapseDrifts(building).findIndex((drift, i) => peaks.drifts[i] >= drift);
    return past < 0 ? undefined : message("srss-past-collapse", { storey: past + 1 });
  }
  if (!peaks.cutShort) return undefined;
  if (loading === "impulse") return cycles === "auto" ? CUT_SHORT.never : CUT_SHORT.impulse;
  return freeVibration === "auto" ? CUT_SHORT.never : CUT_SHORT.peak;
}

function ratchetingReason({ loading, damping }: BuildingParameters, building: Building): Message | undefined {
  const storey = ratchetingStorey(building);
  if (!storey) return undefined;
  const ringsOn =
    loading === "impulse" || (loading === "earthquake" && firstModeDamping(building, damping) < RATCHETING_DAMPING);
  return ringsOn ? message("storey-ratchets", { storey }) : undefined;
}

function solveOne(parameters: BuildingParameters, building: Building, motion: Motion, scale: number): Outcome {
  const { loading, cycles, step } = parameters;
  const velocity = impulseVelocity(parameters, building, motion, scale);
  const peaks: StoreyPeaks & Partial<Srss> = {
    earthquake: () => earthquakeResponse(building, motion, { ...parameters, scale }),
    impulse: () => impulseResponse(building, { velocity, cycles, step }),
    srss: () => srssEstimate(building, velocity),
    "first-mode": () => firstModePushover(building, velocity),
  }[loading]();
  const inputs = { velocity: loading === "earthquake" ? undefined : velocity, scaleFactor: scale };
  if (peaks.collapsed)
    return {
      status: "collapsed",
      values: {
        ...inputs,
        criticalStorey: peaks.collapsed,
        [`drift${peaks.collapsed}`]: Infinity,
        [`ductility${peaks.collapsed}`]: Infinity,
      },
      reason: reasonText(
        message(peaks.byPDelta ? "storey-p-delta-collapse" : "storey-collapsed", { storey: peaks.collapsed }),
      ),
    };

  const { storeys } = building;
  const ductilities = peaks.drifts.map((drift, i) => drift / yieldDriftOf(storeys[i]));
  const peakDuctility = Math.max(...ductilities);
  const values: Record<string, number | undefined> = {
    ...inputs,
    criticalStorey: ductilities.indexOf(peakDuctility) + 1,
    peakDuctility,
    roofDisplacement: peaks.roofDisplacement,
    // SRSS is elastic, so nothing breaks in it.
    brokenBraces:
      loading === "srss"
        ? undefined
        : storeys.filter(
            ({ brace }, i) => brace && (peaks.drifts[i] > breakDriftOf(brace) || peaks.brokenBraces?.includes(i + 1)),
          ).length,
  };
  const modes = buildingModes(building);
  const numbered = {
    period: modes.map((mode) => mode.period),
    effectiveMassRatio: modes.map((mode) => mode.effectiveMassRatio),
    drift: peaks.drifts,
    ductility: ductilities,
    shear: peaks.shears,
    acceleration: peaks.accelerations,
    margin: peaks.shears.map((shear, i) => marginOf(storeys[i], peaks.drifts[i], shear)),
    ...Object.fromEntries((peaks.designPoints ?? []).map((point, i) => [`designPoint${i + 1}Mode`, point])),
  };
  for (const [name, list] of Object.entries(numbered))
    for (const [i, value] of list.entries()) values[`${name}${i + 1}`] = value;
  const overdamped = loading === "earthquake" && Boolean(values.brokenBraces) && message("brace-broke");
  const reason = reasonText(reasonOf(parameters, building, peaks), overdamped, ratchetingReason(parameters, building));
  return { status: "ok", values, reason };
}

export const shearBuilding: BuiltInAnalysis<BuildingParameters, Building> = {
  name: "shear-building",
  version: "2",
  description: "Computes the peak response of each storey of a shear building to an impulse or an earthquake.",
  method:
    "Impulses and earthquakes are integrated by central differences in modal coordinates. SRSS is elastic. First-mode loading does the work that the impulse gives that mode. A braced storey's ductility counts from the first yield of frame or brace, and its margin from the strength of both. With gravity, P–Δ acts in the modes and in every loading, but not in the damping.",
  parameters: buildingShape,
  advice: buildingAdvice,
  units: { freeVibration: "s", step: "s", initialVelocity: "m/s" },
  structure: buildingSchema,
  outputs: { of: outputsOf },
  columns: COLUMNS,
  figures: ["peakDuctility", "roofDisplacement"],
  exhibit: orbitOf,
  replay: replayBuilding,
  records: "optional",
  ...scaling,
  check({ parameters, structure }, hasRecord) {
    const { loading, initialVelocity, step } = parameters;
    checkIntensity(parameters, hasRecord);
    if (!hasRecord && loading === "earthquake")
      throw new InputError("loading earthquake needs records; add them, or pass --records PATH");
    if (!hasRecord && typeof initialVelocity !== "number")
      throw new InputError(`initialVelocity ${initialVelocity} needs records; add them, or give a velocity in m/s`);
    if (step) checkStep(step, buildingModes(structure));
  },
  cost({ parameters, structure }, { samples, dt }) {
    const modes = buildingModes(structure);
    const { loading, freeVibration, cycles } = parameters;
    const seconds =
      loading === "earthquake"
        ? samples * dt + Math.max(3 * modes[0].period, Number(freeVibration) || 0)
        : Math.max(SETTLING_CYCLES, Number(cycles) || 0) * modes[0].period;
    return (
      5e-4 + (seconds / (parameters.step ?? defaultBuildingStep(modes))) * modes.length * (2e-8 + 2e-9 * modes.length)
    );
  },
  solve(cases, motion) {
    const scaler = scalerOf(motion);
    return cases.map((each) => {
      this.check?.(each, motion.acceleration.length > 0);
      return solveOne(each.parameters, each.structure, motion, recordScale(each.parameters, each.structure, scaler));
    });
  },
};
