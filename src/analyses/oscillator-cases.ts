// What the analyses of one inelastic oscillator have in common.

import * as z from "zod";
import { mapByGroup } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { GRAVITY } from "../common/numbers.ts";
import { equivalentPeriod } from "../design/damping-formulas.ts";
import { largestResidual } from "../design/residual-formula.ts";
import { models } from "../dynamics/hysteresis/models.ts";
import {
  type Motion,
  type Oscillator,
  RESIDUAL_WINDOW,
  type Response,
  STEPS_PER_PERIOD,
  stiffnessOf,
  substepsFor,
  type Timeline,
  type Trial,
  timelineOf,
} from "../dynamics/oscillator.ts";
import * as schemas from "../dynamics/schemas.ts";
import type { Case, InputSize, Outcome } from "../sweep/analysis.ts";

const { postYieldRatio, ...rule } = schemas.hysteresisShape;

/** Period comes before the axes that share its time step, so that neighbouring cases fill the kernel's lanes. */
export const oscillatorShape = {
  ...rule,
  freeVibration: schemas.freeVibration.default(20),
  stepsPerPeriod: z.int().min(20).max(100_000).optional().describe(`${STEPS_PER_PERIOD} by default`),
  period: schemas.period,
  damping: schemas.dampingRatio.default(0.05),
  postYieldRatio,
};

export type OscillatorParameters = z.output<z.ZodObject<typeof oscillatorShape>>;

export const oscillatorUnits = { freeVibration: "s", period: "s" };

export const responseOutputs = {
  peakDisplacement: "m",
  achievedDuctility: "",
  residualDisplacement: "m",
  residualRatio: "",
  inputEnergy: "m²/s²",
  hystereticEnergy: "m²/s²",
  equivalentDamping: "",
};

export function checkOscillator({ parameters }: Case<OscillatorParameters>): void {
  const problem = schemas.backboneProblem(parameters);
  if (problem) throw new InputError(problem);
}

export function oscillatorOf(parameters: OscillatorParameters): Oscillator {
  return Object.assign(schemas.hysteresisOf(parameters), { period: parameters.period, damping: parameters.damping });
}

export interface Member<P> {
  readonly parameters: P;
  /** Shared by neighbours that differ only in strength or ductility. */
  readonly oscillator: Oscillator;
}

const SHAPE_KEYS = Object.keys(oscillatorShape) as (keyof OscillatorParameters)[];

/** Solves together the cases that take the same steps. */
export function byTimeline<P extends OscillatorParameters>(
  cases: readonly Case<P>[],
  motion: Motion,
  solve: (members: readonly Member<P>[], timeline: Timeline) => Outcome[],
): Outcome[] {
  let last: (Member<P> & { substeps: number; key: string }) | undefined;
  const members = cases.map(({ parameters }) => {
    const before = last;
    if (before && SHAPE_KEYS.every((key) => before.parameters[key] === parameters[key]))
      return { ...before, parameters };
    const oscillator = oscillatorOf(parameters);
    const substeps = substepsFor(oscillator, motion.dt, parameters.stepsPerPeriod);
    last = { parameters, oscillator, substeps, key: `${substeps} ${parameters.freeVibration}` };
    return last;
  });
  return mapByGroup(
    members,
    (member) => member.key,
    (group) => solve(group, timelineOf(motion, group[0].substeps, group[0].parameters.freeVibration)),
  );
}

export const COLLAPSE_REASON = "the falling backbone lost all its strength";

export function responseValues(
  { oscillator, yieldForce }: Trial,
  response: Response,
  freeVibration: number,
): Record<keyof typeof responseOutputs, number | undefined> {
  const { peakDisplacement, endDisplacement, endForce, unloadingStiffness, inputEnergy } = response;
  const yieldDisplacement = yieldForce / stiffnessOf(oscillator.period);
  const ductility = peakDisplacement / yieldDisplacement;
  const linear = oscillator.model === "elastic" || (ductility <= 1 + 1e-12 && oscillator.model !== "takeda-trilinear");
  // A mean over less free vibration than the window would hold the shaking, so the spring is unloaded instead.
  const settled =
    freeVibration >= RESIDUAL_WINDOW ? response.meanDisplacement : endDisplacement - endForce / unloadingStiffness;
  const residual = linear ? 0 : settled;
  const largest = linear ? 0 : largestResidual(oscillator, ductility) * yieldDisplacement;
  const period = equivalentPeriod(oscillator.period, linear ? 1 : ductility, oscillator.postYieldRatio);
  return {
    peakDisplacement,
    achievedDuctility: ductility,
    residualDisplacement: residual,
    residualRatio: largest > 0 ? Math.abs(residual) / largest : undefined,
    inputEnergy,
    hystereticEnergy: linear ? 0 : Math.max(0, response.springWork - (endForce * endForce) / (2 * unloadingStiffness)),
    equivalentDamping: (inputEnergy * period) / (4 * Math.PI * response.velocitySquared),
  };
}

export const toCoefficient = (yieldForce: number): number => yieldForce / GRAVITY;

/** Nanoseconds for one step of one history, as measured on the machine of docs/performance.md. */
const STEP_NANOSECONDS = {
  bilinear: { whole: 1, search: 0.7 },
  "peak-oriented": { whole: 1.2, search: 1.6 },
  plain: { whole: 7, search: 7 },
};
/** The kernel runs a search history for about this many times the record's 5–95% duration. */
const SEARCHED_DURATIONS = 1.3;

/** Estimated seconds for one whole history, and for one in a search. */
export function historySeconds(
  parameters: OscillatorParameters,
  { samples, dt, properties }: InputSize,
): { whole: number; search: number } {
  const oscillator = oscillatorOf(parameters);
  const { kernel } = models[oscillator.model];
  const { whole, search } = STEP_NANOSECONDS[kernel ?? "plain"];
  const rate = (substepsFor(oscillator, dt, parameters.stepsPerPeriod) / dt) * (oscillator.innerLoops ? 1.7e-9 : 1e-9);
  const length = samples * dt + parameters.freeVibration;
  const searched = kernel ? Math.min(length, SEARCHED_DURATIONS * Number(properties?.duration ?? length)) : length;
  return { whole: rate * whole * length, search: rate * search * searched };
}
