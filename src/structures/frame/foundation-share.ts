// The terms of h = hG α + hE (1 − α) (Ishikawa and others, equation 1), for a frame in one deformed shape.

import { square, sum } from "../../common/numbers.ts";
import type { Frame, Part } from "./frame.ts";
import { valueAt } from "./linear-form.ts";

export const isSoil = ({ kind }: Part): boolean => kind === "soil";
const isStructural = ({ kind }: Part): boolean => kind !== "soil";

/** Σ k δ², which is twice the strain energy. */
export const strainEnergyOf = (parts: readonly Part[], shape: Float64Array): number =>
  sum(parts.map((part) => part.stiffness * square(valueAt(part.deformation, shape))));

/** α = δF / δT, with the footing's rotation taken out of δT, and with it left in. */
export function amplitudeRatios(
  { footing, top, topWithoutRocking }: Frame,
  shape: Float64Array,
): { amplitudeRatio: number; amplitudeRatioWithRotation: number } {
  const base = valueAt(footing, shape);
  return {
    amplitudeRatio: base / valueAt(topWithoutRocking, shape) + 0,
    amplitudeRatioWithRotation: base / valueAt(top, shape) + 0,
  };
}

/** α for a model with no footing: the horizontal soil's fraction of the strain energy. It is exact for springs in series. */
export function swayShare({ parts }: Frame, shape: Float64Array): number {
  const swaySprings = parts.filter((part) => isSoil(part) && part.direction === "x");
  const soil = strainEnergyOf(swaySprings, shape);
  return soil / (soil + strainEnergyOf(parts.filter(isStructural), shape)) || 0;
}

/** A part's damping ratio times its stiffness. A stated dashpot gives that at this period, even with no spring. */
const lossStiffness = ({ damping, dashpot, stiffness }: Part, period: number): number =>
  dashpot ? (Math.PI * dashpot) / period : damping * stiffness;

function meanDamping(parts: readonly Part[], shape: Float64Array, period: number): number | undefined {
  const energy = strainEnergyOf(parts, shape);
  const isUniform = parts.every(({ damping, dashpot }) => !dashpot && damping === parts[0].damping);
  if (!(energy > 0) || isUniform) return parts[0]?.damping;
  return sum(parts.map((part) => lossStiffness(part, period) * square(valueAt(part.deformation, shape)))) / energy;
}

/** The parts' own damping, weighted by strain energy. Undefined where the frame has no part of that kind. */
export function meanDampings(
  { parts }: Frame,
  shape: Float64Array,
  period: number,
): { soilDamping?: number; memberDamping?: number } {
  return {
    soilDamping: meanDamping(parts.filter(isSoil), shape, period),
    memberDamping: meanDamping(parts.filter(isStructural), shape, period),
  };
}
