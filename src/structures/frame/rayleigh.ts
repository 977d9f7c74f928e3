// The damping of a frame's history.

import { significant, sum } from "../../common/numbers.ts";
import { type Frame, type Part, withSecantStiffness } from "./assemble.ts";
import { strainEnergyOf } from "./foundation-share.ts";
import { type FrameMode, isHorizontal, modesUntil } from "./modes.ts";

export interface Rayleigh {
  readonly mass: number;
  readonly stiffness: number;
}

export interface Damping extends Rayleigh {
  /** The parts that have a dashpot, at the stiffness that it is in proportion to. */
  readonly parts: readonly Part[];
  /** What the main mode is given. */
  readonly ratio: number;
  /** Names a mode that counts, if it is given much more or less than its own damping. */
  readonly misfit?: string;
}

/** A mode counts if it moves the top by this share of what the main one does. */
const COUNTS = 0.1;
/** Damping is out if it is off by this share, and by a hundredth. */
const MISFIT = 0.25;

/** Hinges have no dashpot: one in proportion to their great stiffness would carry false moments once they turn. */
const dampedParts = ({ parts }: Frame): Part[] => parts.filter((part) => part.kind !== "hinge");

/** The horizontal modes, those that move the top most first. In a regular frame that is the order of their periods. */
export function leadingModes(frame: Frame): FrameMode[] {
  const modes = modesUntil(
    frame,
    5,
    (horizontal, all) => horizontal.length >= 2 && sum(all.map((mode) => mode.effectiveMassRatio)) > 0.8,
  );
  return modes.filter(isHorizontal).sort((a, b) => b.topShare - a.topShare);
}

/** C = a M + b K, giving two modes their own damping. With one mode, or a fit that is not positive, only the first is matched. */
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
  const given = ({ period, shape }: FrameMode): number =>
    ((mass + stiffness * strainEnergyOf(parts, shape)) * period) / (4 * Math.PI);
  const isOut = (mode: FrameMode): boolean =>
    mode.topShare >= COUNTS * modes[0].topShare &&
    Math.abs(given(mode) - mode.modalDamping) > Math.max(0.01, MISFIT * mode.modalDamping);
  const out = frame.rayleigh ? undefined : modes.find(isOut);
  const misfit =
    out &&
    `Rayleigh damping gives the mode of ${significant(out.period, 3)} s a damping of ${significant(given(out), 2)}, not its own ${significant(out.modalDamping, 2)}`;
  return { mass, stiffness, parts, ratio: given(modes[0]), misfit };
}
