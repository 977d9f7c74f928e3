import { significant, square, sum } from "../../common/numbers.ts";
import { groundAt, type Motion, STEPS_PER_PERIOD, timelineOf } from "../../dynamics/oscillator.ts";
import type { Frame, Part } from "./assemble.ts";
import { Equilibrium, type Restraint, yieldRatio } from "./equilibrium.ts";
import { spread, valueAt } from "./measure.ts";
import { type FrameMode, horizontalModes } from "./modes.ts";

export interface FrameHistory {
  /** Of the top, m. */
  readonly peakDisplacement: number;
  readonly endDisplacement: number;
  readonly peakFootingDisplacement: number;
  /** The largest rotation of any hinge, rad. */
  readonly peakHingeRotation: number;
  /** The largest deformation over its yield value, among the soil springs. */
  readonly soilDuctility: number;
  /** The part whose falling backbone lost all its strength. */
  readonly collapsed?: string;
}

export interface HistoryOptions {
  readonly freeVibration?: number;
  readonly step?: number;
  readonly observe?: (time: number, ground: number, top: number, footing: number) => void;
}

const MOST_HALVINGS = 8;

/** Hinges have no dashpot: one in proportion to their great stiffness would carry false moments once they turn. */
const isDamped = (part: Part): boolean => part.kind !== "hinge";

/** C = a M + b K, giving two modes their own damping. With one mode, or a fit that is not positive, only the first is matched. */
export function fitRayleigh(frame: Frame, modes: readonly FrameMode[]): { mass: number; stiffness: number } {
  const [first, second] = modes.map(({ period, shape, modalDamping }) => ({
    viscosity: (4 * Math.PI * modalDamping) / period,
    stiffness: sum(
      frame.parts.filter(isDamped).map((part) => part.stiffness * square(valueAt(part.deformation, shape))),
    ),
  }));
  const stiffness = second ? (second.viscosity - first.viscosity) / (second.stiffness - first.stiffness) : 0;
  if (!(stiffness > 0)) return { mass: first.viscosity, stiffness: 0 };
  const mass = first.viscosity - stiffness * first.stiffness;
  return mass >= 0 ? { mass, stiffness } : { mass: 0, stiffness: first.viscosity / first.stiffness };
}

/** Newmark's average acceleration, written for momentum so that unknowns without mass need no acceleration. */
export function frameHistory(
  frame: Frame,
  motion: Motion,
  { freeVibration = 0, step: given, observe }: HistoryOptions = {},
): FrameHistory {
  const modes = frame.rayleigh && given ? [] : horizontalModes(frame, 2);
  const rayleigh = frame.rayleigh ?? fitRayleigh(frame, modes);
  const timeline = timelineOf(
    motion,
    Math.ceil(motion.dt / (given ?? modes[0].period / STEPS_PER_PERIOD) - 1e-9),
    freeVibration,
  );
  const restraints: Restraint[][] = [];
  const restraintsFor = (step: number): Restraint[] => [
    ...frame.masses.map(({ movement, mass }) => ({
      measure: movement,
      stiffness: mass * (4 / (step * step) + (2 * rayleigh.mass) / step),
    })),
    ...frame.parts
      .filter((part) => rayleigh.stiffness > 0 && isDamped(part))
      .map((part) => ({ measure: part.deformation, stiffness: (2 * rayleigh.stiffness * part.stiffness) / step })),
  ];
  const state = new Equilibrium(frame);
  const velocities = new Float64Array(frame.masses.length);
  const yielding = frame.parts.filter((part) => part.yielding);
  const peaks = { peakDisplacement: 0, peakFootingDisplacement: 0, peakHingeRotation: 0, soilDuctility: 0 };

  const advance = (from: number, to: number, halvings: number, time: number): void => {
    const step = timeline.step / (1 << halvings);
    restraints[halvings] ??= restraintsFor(step);
    const load = state.forces.map((force) => -force);
    for (let i = 0; i < velocities.length; i++) {
      const { movement, mass, direction } = frame.masses[i];
      spread(movement, mass * ((4 * velocities[i]) / step - (direction === "x" ? from + to : 0)), load);
    }
    const next = state.solve(load, restraints[halvings]);
    if (!next) {
      if (halvings === MOST_HALVINGS)
        throw new Error(
          `the step at ${significant(time, 5)} s did not converge, even when divided by ${1 << MOST_HALVINGS}`,
        );
      advance(from, (from + to) / 2, halvings + 1, time);
      advance((from + to) / 2, to, halvings + 1, time + step / 2);
      return;
    }
    for (let i = 0; i < velocities.length; i++) {
      const { movement } = frame.masses[i];
      velocities[i] = (2 * (valueAt(movement, next) - valueAt(movement, state.displacements))) / step - velocities[i];
    }
    state.commit(next);
    peaks.peakDisplacement = Math.max(peaks.peakDisplacement, Math.abs(valueAt(frame.top, next)));
    peaks.peakFootingDisplacement = Math.max(peaks.peakFootingDisplacement, Math.abs(valueAt(frame.footing, next)));
    for (const part of yielding) {
      if (part.kind === "hinge")
        peaks.peakHingeRotation = Math.max(peaks.peakHingeRotation, Math.abs(valueAt(part.deformation, next)));
      else peaks.soilDuctility = Math.max(peaks.soilDuctility, yieldRatio(part, next));
    }
  };

  for (let index = 0; index < timeline.steps && !state.collapsed(); index++) {
    advance(groundAt(timeline, index), groundAt(timeline, index + 1), 0, index * timeline.step);
    observe?.(
      (index + 1) * timeline.step,
      groundAt(timeline, index + 1),
      valueAt(frame.top, state.displacements),
      valueAt(frame.footing, state.displacements),
    );
  }
  return { ...peaks, endDisplacement: valueAt(frame.top, state.displacements), collapsed: state.collapsed()?.name };
}
