// What the analyses of one inelastic oscillator have in common.

import * as z from "zod";
import { mapByGroup } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { GRAVITY } from "../../common/numbers.ts";
import { hysteresisOf, hysteresisShape, ruleProblem } from "../../dynamics/hysteresis/parameters.ts";
import * as schemas from "../../dynamics/schemas.ts";
import { firstFreeVibration } from "../../dynamics/sdof/free-vibration.ts";
import {
  type Motion,
  type Oscillator,
  STEPS_PER_PERIOD,
  secondsOf,
  stepsPerPeriodFor,
  substepsFor,
  type Timeline,
  timelineOf,
} from "../../dynamics/sdof/oscillator.ts";
import type { Case, Outcome } from "../../sweep/job/analysis.ts";

const { postYieldRatio, ...rule } = hysteresisShape;

/** Period comes before the axes that share its time step, so that neighbouring cases fill the kernel's lanes. */
export const oscillatorShape = {
  ...rule,
  freeVibration: schemas.freeVibration,
  stepsPerPeriod: z
    .int()
    .min(20)
    .max(100_000)
    .optional()
    .describe(
      `The least number of time steps in one period. The default is ${STEPS_PER_PERIOD}, or more below 1% damping or with tangent damping`,
    ),
  dampingModel: z
    .enum(["initial", "tangent"])
    .optional()
    .describe("The stiffness to which the damping is proportional. The default is initial"),
  stabilityCoefficient: z
    .number()
    .min(0, "cannot be negative; for no P–Δ write 0")
    .lt(1, "is P / (k H), and at 1 the pier cannot even stand; give a value below 1, such as 0.05 for 5%")
    .optional()
    .describe("The P–Δ coefficient θ = P / (k H). Without it, there is no P–Δ effect"),
  period: schemas.period.describe("The natural period, from the stiffness at yield"),
  damping: schemas.dampingRatio.default(0.05).describe("The viscous damping ratio. For 5%, write 0.05"),
  postYieldRatio,
};

export type OscillatorParameters = z.output<z.ZodObject<typeof oscillatorShape>>;

export const oscillatorUnits = { freeVibration: "s", period: "s" };

export const HISTORY_METHOD =
  "Each oscillator is a unit mass with viscous damping, integrated by central differences at 100 or more steps to a period, unless the study sets stepsPerPeriod.";

export function checkOscillator({ parameters }: Case<OscillatorParameters>): void {
  const problem = ruleProblem(parameters);
  if (problem) throw new InputError(problem);
}

export function oscillatorOf(parameters: OscillatorParameters): Oscillator {
  const { period, damping, stabilityCoefficient, dampingModel } = parameters;
  return Object.assign(hysteresisOf(parameters), { period, damping, stabilityCoefficient, dampingModel });
}

export interface OscillatorCase<P> {
  readonly parameters: P;
  /** Shared by neighbours that differ only in strength or ductility. */
  readonly oscillator: Oscillator;
}

const SHAPE_KEYS = Object.keys(oscillatorShape) as (keyof OscillatorParameters)[];

function isSameOscillator(one: OscillatorParameters, other: OscillatorParameters): boolean {
  for (let i = SHAPE_KEYS.length - 1; i >= 0; i--) if (one[SHAPE_KEYS[i]] !== other[SHAPE_KEYS[i]]) return false;
  return true;
}

export const substepsOf = (
  { stepsPerPeriod }: OscillatorParameters,
  oscillator: Oscillator,
  dt: number,
  seconds: number,
): number => substepsFor(oscillator, dt, stepsPerPeriod ?? stepsPerPeriodFor(oscillator, seconds));

/** The stated free vibration, or the first one that `auto` tries. */
export const freeSeconds = ({ freeVibration, period }: OscillatorParameters): number =>
  freeVibration === "auto" ? firstFreeVibration(period) : freeVibration;

/** Solves together the cases that take the same steps. */
export function byTimeline<P extends OscillatorParameters>(
  cases: readonly Case<P>[],
  motion: Motion,
  solve: (members: readonly OscillatorCase<P>[], timeline: Timeline) => Outcome[],
): Outcome[] {
  let last: (OscillatorCase<P> & { key: string }) | undefined;
  const members = cases.map(({ parameters }) => {
    if (last && isSameOscillator(last.parameters, parameters))
      return { parameters, oscillator: last.oscillator, key: last.key };
    const oscillator = oscillatorOf(parameters);
    const substeps = substepsOf(parameters, oscillator, motion.dt, secondsOf(motion));
    last = { parameters, oscillator, key: `${substeps} ${freeSeconds(parameters)} ${parameters.freeVibration}` };
    return last;
  });
  return mapByGroup(
    members,
    (member) => member.key,
    (group) => {
      const [{ parameters, oscillator }] = group;
      const substeps = substepsOf(parameters, oscillator, motion.dt, secondsOf(motion));
      return solve(group, timelineOf(motion, substeps, freeSeconds(parameters)));
    },
  );
}

export const toCoefficient = (yieldForce: number): number => yieldForce / GRAVITY;
