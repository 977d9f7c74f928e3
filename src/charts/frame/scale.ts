// Chooses a drawing's scale, which is the same in x and y, and the magnification of its displacements.

import { log10 } from "../../common/elementary.ts";
import type { FrameDrawing } from "./drawing.ts";
import { curveOf, lengthOf, type Shape } from "./shape.ts";

export interface Scale {
  readonly pixelsPerMetre: number;
  readonly magnification: number;
  /** In m, before it is magnified. */
  readonly largestDisplacement: number;
  /** Whether all the nodes lie at one point. */
  readonly isPoint: boolean;
}

/** In pixels. A frame fits the usual size, unless its members would then be too short for their marks. */
const USUAL = { width: 560, height: 440 };
const LARGEST = { side: 9000, area: 3e6 };
const MEMBER_PIXELS = { withMarks: 72, inMode: 28 };
/** Displacements are magnified until one of them has this many pixels, or a rotation this many radians. */
const MAGNIFIED = { pixels: 80, rotation: 0.4 };
/** Only displacements of more pixels than this are drawn smaller than they are. */
const MOST_PIXELS = 600;

/** The nearest number below that is 1, 2, 3 or 5 times a power of ten. */
export function roundedDown(value: number): number {
  const exponent = Math.floor(log10(value) + 1e-9);
  const steps = [5, 3, 2, 1].map((digit) => Number(`${digit}e${exponent}`));
  return steps.find((step) => step <= value) ?? steps[3];
}

const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);
const rangeOf = (values: readonly number[]): number => largest(values) + largest(values.map((value) => -value));

/** The median span of the members that have hinges, or else of all but the piles. */
function typicalSpan({ model }: FrameDrawing, { members }: Shape): number {
  const own = members.slice(0, model.members.length);
  const hinged = own.filter(({ hinges }) => hinges.length > 0);
  const spans = (hinged.length > 0 ? hinged : own).map(({ span }) => span).sort((a, b) => a - b);
  return spans[(spans.length - 1) >> 1] ?? Infinity;
}

export function scaleOf(drawing: FrameDrawing, shape: Shape): Scale {
  const nodes = [...shape.nodes.values()];
  const [width, height] = [rangeOf(nodes.map(({ x }) => x)), rangeOf(nodes.map(({ y }) => y))];
  const points = [...nodes, ...shape.members.flatMap(curveOf)];
  const largestDisplacement = largest(points.map(({ dx, dy }) => lengthOf(dx, dy)));
  if (width + height === 0) {
    const pixelsPerMetre = MAGNIFIED.pixels / (largestDisplacement || 1);
    return { pixelsPerMetre, magnification: 1, largestDisplacement, isPoint: true };
  }

  const fitting = Math.min(USUAL.width / width, USUAL.height / height);
  const legible = MEMBER_PIXELS[drawing.isMode ? "inMode" : "withMarks"] / typicalSpan(drawing, shape);
  const limit = Math.min(LARGEST.side / Math.max(width, height), Math.sqrt(LARGEST.area / (width * height)));
  const pixelsPerMetre = Math.min(limit, Math.max(fitting, legible));
  const pixels = largestDisplacement * pixelsPerMetre;
  const rotation = largest([0, ...shape.members.map((member) => member.rotation)]);
  const visible = Math.min(MAGNIFIED.pixels / pixels, MAGNIFIED.rotation / rotation);
  const wanted = drawing.isMode ? visible : Math.max(visible, Math.min(1, MOST_PIXELS / pixels));
  const magnification = drawing.isMode ? wanted : roundedDown(wanted);
  return { pixelsPerMetre, magnification: pixels > 0 ? magnification : 1, largestDisplacement, isPoint: false };
}
