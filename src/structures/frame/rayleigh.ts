// Rayleigh damping, C = a M + b K, for a frame's time history (Chopra, Dynamics of Structures, section 11.4).

import { significant, sum } from "../../common/numbers.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { type Frame, type Part, withSecantStiffness } from "./assemble.ts";
import { strainEnergyOf } from "./foundation-share.ts";
import { type FrameMode, isHorizontal, modesUntil } from "./modes.ts";

interface Rayleigh {
  readonly mass: number;
  readonly stiffness: number;
}

export interface Damping extends Rayleigh {
  /** The parts that make up K. */
  readonly parts: readonly Part[];
  /** The main mode's damping ratio. */
  readonly ratio: number;
  /** Set if a significant mode gets much more or less than its own damping. */
  readonly misfit?: Message;
}

/** A mode is significant if it moves the top by this fraction of what the main mode does. */
const SIGNIFICANT_MODE = 0.1;
/** A damping ratio is a misfit if its error is above this fraction, and above 0.01. */
const DAMPING_TOLERANCE = 0.25;

/** Hinges have no dashpot: one in proportion to their great stiffness would carry false moments once they turn. */
const dampedParts = ({ parts }: Frame): Part[] => parts.filter((part) => part.kind !== "hinge");

/** The horizontal modes, those that move the top most first. In a regular frame that is the order of their periods. */
export function leadingModes(frame: Frame): FrameMode[] {
  const modes = modesUntil(
    frame,
    5,
    (horizontal, all) => horizontal.length >= 2 && sum(all.map((mode) => mode.effectiveMassRatio)) > 0.8,
  );
  return modes.filter(isHorizontal).sort((a, b) => b.topDisplacement - a.topDisplacement);
}

/** Gives two modes their own damping. With one mode, or if a or b would be negative, only the first is matched. */
export function fitRayleigh(frame: Frame, modes: readonly FrameMode[]): Rayleigh {
  const [first, second] = modes.slice(0, 2).map(({ period, shape, modalDamping }) => ({
    viscosity: (4 * Math.PI * modalDamping) / period,
    stiffness: strainEnergyOf(dampedParts(frame), shape),
  }));
  const stiffness = second ? (second.viscosity - first.viscosity) / (second.stiffness - first.stiffness) : 0;
  if (!(stiffness > 0)) return { mass: first.viscosity, stiffness: 0 };
  const mass = first.viscosity - stiffness * first.stiffness;
  return mass >= 0 ? { mass, stiffness } : { mass: 0, stiffness: first.viscosity / first.stiffness };
}

/** The frame's own `rayleigh`, on its initial stiffness, or else a fit to its two leading modes at the secant to yield. */
export function frameDamping(frame: Frame, initialModes: readonly FrameMode[]): Damping {
  const basis = frame.rayleigh ? frame : withSecantStiffness(frame);
  const modes = basis === frame ? initialModes : leadingModes(basis);
  const { mass, stiffness } = frame.rayleigh ?? fitRayleigh(basis, modes);
  const parts = dampedParts(basis);
  const ratioIn = ({ period, shape }: FrameMode): number =>
    ((mass + stiffness * strainEnergyOf(parts, shape)) * period) / (4 * Math.PI);
  const isMisfit = (mode: FrameMode): boolean =>
    mode.topDisplacement >= SIGNIFICANT_MODE * modes[0].topDisplacement &&
    Math.abs(ratioIn(mode) - mode.modalDamping) > Math.max(0.01, DAMPING_TOLERANCE * mode.modalDamping);
  const misfitMode = frame.rayleigh ? undefined : modes.find(isMisfit);
  const misfit =
    misfitMode &&
    message("rayleigh-misfit", {
      period: significant(misfitMode.period, 3),
      given: significant(ratioIn(misfitMode), 2),
      own: significant(misfitMode.modalDamping, 2),
    });
  return { mass, stiffness, parts, ratio: ratioIn(modes[0]), misfit };
}
