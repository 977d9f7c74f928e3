// The damping of a frame's time history: a M, and a dashpot on each part. With Rayleigh damping, C = a M + b K, each
// dashpot is b times its part's stiffness (Chopra, Dynamics of Structures, section 11.4).

import { significant, square, sum } from "../../../common/numbers.ts";
import { type Message, message } from "../../../diagnostics/diagnostic.ts";
import { strainEnergyOf } from "../foundation-share.ts";
import { type Frame, frameCracks, type Part, stiffnessOf } from "../frame.ts";
import { bucklingError } from "../gravity.ts";
import { valueAt } from "../linear-form.ts";
import { type FrameMode, leadingModes } from "../modes.ts";
import { type PartMode, partModes, type ReportedPart } from "./part-modes.ts";

interface Rayleigh {
  readonly mass: number;
  readonly stiffness: number;
}

export interface Damping {
  /** The coefficient of the mass matrix. */
  readonly mass: number;
  /** The linear dashpot of each part. A damper gives its own force, and so has none here. */
  readonly dashpots: readonly number[];
  /** The leading mode's damping ratio. */
  readonly ratio: number;
  /** Set if a significant mode gets much more or less than its own damping. */
  readonly misfit?: Message;
}

/** A mode is significant if it moves the top by this fraction of what the leading mode does. */
const SIGNIFICANT_MODE = 0.1;
/** A damping ratio is a misfit if its error is above this fraction, and above 0.01. */
const DAMPING_TOLERANCE = 0.25;

const statesItsDashpot = ({ kind, dashpot }: Part): boolean => kind === "link" || dashpot !== undefined;

const hasOwnRatio = ({ kind, damping }: ReportedPart): boolean => kind === "link" && damping > 0;

/** Hinges have no dashpot: one in proportion to their great stiffness would carry false moments once they turn. */
const sharesRayleigh = (part: Part): boolean => part.kind !== "hinge" && !statesItsDashpot(part);

/** Each part at its secant stiffness to yield, to which an oscillator's damping also refers. */
function withSecantStiffness(frame: Frame): Frame {
  if (!frameCracks(frame)) return frame;
  const parts = frame.parts.map((part) => ({
    ...part,
    stiffness: Math.min(part.stiffness, part.yielding?.stiffness ?? Infinity),
  }));
  const stiffness = stiffnessOf({ ...frame, parts });
  if (stiffness.factor() !== undefined) throw bucklingError({ ...frame, parts }, " once it has cracked");
  return { ...frame, parts, stiffness };
}

/**
 * Gives two modes the damping of the parts that state no dashpot. With one mode, or if a or b would be negative, only
 * the first is matched.
 */
export function fitRayleigh({ parts }: Frame, modes: readonly FrameMode[]): Rayleigh {
  const [first, second] = modes.slice(0, 2).map(({ period, shape }) => {
    const lost = parts.map((part) => (statesItsDashpot(part) ? 0 : part.damping * strainEnergyOf([part], shape)));
    return {
      viscosity: (4 * Math.PI * sum(lost)) / strainEnergyOf(parts, shape) / period,
      stiffness: strainEnergyOf(parts.filter(sharesRayleigh), shape),
    };
  });
  const stiffness = second ? (second.viscosity - first.viscosity) / (second.stiffness - first.stiffness) : 0;
  if (!(stiffness > 0 && stiffness < Infinity)) return { mass: first.viscosity, stiffness: 0 };
  const mass = first.viscosity - stiffness * first.stiffness;
  return mass >= 0 ? { mass, stiffness } : { mass: 0, stiffness: first.viscosity / first.stiffness };
}

/** When a part's own mode is reported as overdamped. */
const PART_MODE = {
  /** Its damping ratio is more than this multiple of the parts' own. */
  damping: 2,
  /** It deforms the part by at least this fraction of the most that any mode does. */
  share: 0.5,
  /** For a hinge, its rotation over its yield rotation is at least this fraction of the largest in any hinge and mode. */
  demand: 0.3,
};

/** A mode that is shorter than the leading one gets more damping. That matters where it is what loads a part. */
function overdampedPart(modes: readonly PartMode[], ratioIn: (mode: FrameMode) => number): Message | undefined {
  const demandOf = ({ part, deformation }: PartMode): number =>
    part.kind === "hinge" && part.yielding ? deformation / Math.min(...part.yielding.yieldsAt) : 0;
  const mostDemand = modes.reduce((most, each) => Math.max(most, demandOf(each)), 0);
  const byDemand = modes.toSorted((a, b) => demandOf(b) - demandOf(a));
  const found = byDemand.find(
    (each) =>
      each.share >= PART_MODE.share &&
      (each.part.kind !== "hinge" || demandOf(each) >= PART_MODE.demand * mostDemand) &&
      ratioIn(each.mode) > PART_MODE.damping * Math.max(0.01, each.mode.modalDamping),
  );
  if (!found) return undefined;
  const { part, mode } = found;
  const values = {
    part: part.name,
    period: significant(mode.period, 3),
    given: significant(ratioIn(mode), 2),
    own: significant(mode.modalDamping, 2),
  };
  return hasOwnRatio(part)
    ? message("link-overdamped", {
        ...values,
        dashpot: significant((part.damping * part.stiffness * mode.period) / Math.PI, 2),
      })
    : message("part-overdamped", { ...values, stiffness: significant((mode.modalDamping * mode.period) / Math.PI, 2) });
}

/**
 * A stated `rayleigh` acts on the initial stiffness. A damping ratio refers to the secant stiffness to yield, both in
 * the fit to the two leading modes and where a part keeps its own ratio.
 */
export function frameDamping(frame: Frame, initialModes: readonly FrameMode[]): Damping {
  const { rayleigh } = frame;
  const isStated = typeof rayleigh === "object";
  const needsSecant = !isStated || frame.parts.some(hasOwnRatio);
  const secant = needsSecant ? withSecantStiffness(frame) : frame;
  const modes = secant === frame ? initialModes : leadingModes(secant);
  const shared = rayleigh === "by-part" ? undefined : (rayleigh ?? fitRayleigh(secant, modes));
  const mass = shared?.mass ?? 0;
  const dashpots = secant.parts.map((part, i) => {
    if (part.kind === "hinge") return 0;
    if (shared && sharesRayleigh(part)) return shared.stiffness * (isStated ? frame.parts[i] : part).stiffness;
    return part.dashpot ?? (part.damping * part.stiffness * modes[0].period) / Math.PI;
  });

  const ratioIn = ({ period, shape }: FrameMode): number => {
    const viscosity = sum(frame.parts.map((part, i) => dashpots[i] * square(valueAt(part.deformation, shape))));
    return ((mass + viscosity) * period) / (4 * Math.PI);
  };
  const isMisfit = (mode: FrameMode): boolean =>
    mode.topDisplacement >= SIGNIFICANT_MODE * modes[0].topDisplacement &&
    Math.abs(ratioIn(mode) - mode.modalDamping) > Math.max(0.01, DAMPING_TOLERANCE * mode.modalDamping);
  const misfitMode = rayleigh ? undefined : modes.find(isMisfit);
  const ofTop =
    misfitMode &&
    message("rayleigh-misfit", {
      period: significant(misfitMode.period, 3),
      given: significant(ratioIn(misfitMode), 2),
      own: significant(misfitMode.modalDamping, 2),
    });
  // A vertical part's force comes mostly from the weights, and a yielding link's from its strength.
  const followsItsMode = ({ direction, kind, yielding }: ReportedPart): boolean =>
    direction !== "y" && !(kind === "link" && yielding);
  const isChecked = ({ part, mode }: PartMode): boolean =>
    mode.period < 0.9 * modes[0].period && (hasOwnRatio(part) || (!isStated && followsItsMode(part)));
  const misfit = ofTop ?? (needsSecant ? overdampedPart(partModes(secant).filter(isChecked), ratioIn) : undefined);
  return {
    mass,
    dashpots: dashpots.map((dashpot, i) => (frame.parts[i].damper ? 0 : dashpot)),
    ratio: ratioIn(modes[0]),
    misfit,
  };
}
