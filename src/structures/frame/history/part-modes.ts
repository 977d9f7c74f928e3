// The modes that matter to single parts. A stiff pier under an isolated deck has a mode that hardly moves the top.

import { square } from "../../../common/numbers.ts";
import { message } from "../../../diagnostics/diagnostic.ts";
import { type Frame, hasLinks, type Part, stiffnessOf } from "../frame.ts";
import { valueAt } from "../linear-form.ts";
import { excitedModes, type FrameMode } from "../modes.ts";

/** A part, or the footing, which stands in as a soil spring with no stiffness. */
export type ReportedPart = Omit<Part, "source">;

export interface PartMode {
  readonly part: ReportedPart;
  readonly mode: FrameMode;
  /** The part's deformation in this mode, under a typical spectrum whose plateau is 1 m/s². */
  readonly deformation: number;
  /** That over the part's largest deformation in any mode. */
  readonly share: number;
}

/** A typical spectrum is level up to this period, and then falls as 1 / T. */
const CORNER_PERIOD = 0.5;
/** A mode of a shorter period follows the ground without vibrating. */
const RIGID_PERIOD = 0.04;

/**
 * The parts that have a name. With links, the top's motion says little about the other parts, so every link, every
 * hinge and the footing count too.
 */
function partsOfInterest(frame: Frame): ReportedPart[] {
  const kinds = hasLinks(frame) ? ["link", "hinge"] : [];
  const parts = frame.parts.filter(({ label, kind }) => label !== undefined || kinds.includes(kind));
  const footing = {
    name: message("frame-footing"),
    deformation: frame.footing,
    secondOrder: [],
    stiffness: 0,
    damping: 0,
  };
  return hasLinks(frame) && frame.hasFooting ? [...parts, { kind: "soil", ...footing }] : parts;
}

function modesOfParts(frame: Frame): PartMode[] {
  const parts = partsOfInterest(frame);
  const modes = parts.length > 0 ? excitedModes(frame) : [];
  const deformationIn = ({ participation, period, shape }: FrameMode, { deformation }: Pick<Part, "deformation">) =>
    Math.abs(participation * valueAt(deformation, shape)) *
    square(period / (2 * Math.PI)) *
    Math.min(1, CORNER_PERIOD / period);
  const roundingError = 1e-9 * Math.max(...modes.map((mode) => deformationIn(mode, { deformation: frame.top })));
  return parts.flatMap((part) => {
    const deformations = modes.map((mode) => deformationIn(mode, part));
    const largest = Math.max(roundingError, ...deformations);
    return modes
      .map((mode, i) => ({ part, mode, deformation: deformations[i], share: deformations[i] / largest }))
      .filter(({ mode, share }) => mode.period >= RIGID_PERIOD && share > 0);
  });
}

/** A link that slides is given its secant stiffness at this deformation, in m or rad. */
const SLIDING_DEFORMATION = 0.2;

/** The frame once its bearings have yielded and left the piers to themselves, without P–Δ. Undefined if none can yield. */
function withLinksYielded(frame: Frame): Frame | undefined {
  const parts = frame.parts.map((part) => {
    if (part.kind !== "link" || !part.yielding || part.stiffness === 0) return part;
    const spring = part.yielding.spring();
    const force = spring.move(3 * part.yielding.yieldsAt[0]);
    return { ...part, stiffness: Math.min(part.stiffness, Math.max(spring.tangent, force / SLIDING_DEFORMATION)) };
  });
  if (parts.every((part, i) => part === frame.parts[i])) return undefined;
  const stiffness = stiffnessOf({ ...frame, parts, geometric: [] });
  return stiffness.factor() === undefined ? { ...frame, parts, stiffness } : undefined;
}

const known = new WeakMap<Frame, PartMode[]>();

/** For each part of interest, each mode that vibrates, both before and after the links yield. */
export function partModes(frame: Frame): PartMode[] {
  const modes =
    known.get(frame) ?? [frame, withLinksYielded(frame)].flatMap((each) => (each ? modesOfParts(each) : []));
  known.set(frame, modes);
  return modes;
}
