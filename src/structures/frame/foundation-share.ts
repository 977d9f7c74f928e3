// What the shortcut h = hG α + hE (1 − α) needs to know of a frame in one of its shapes.

import { square, sum } from "../../common/numbers.ts";
import type { Frame, Part } from "./assemble.ts";
import { valueAt } from "./linear-form.ts";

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

/** α for a model that names no footing: the horizontal soil's share of the strain energy, which for springs in series is the same. */
export function swayShare({ parts }: Frame, shape: Float64Array): number {
  const soil = strainEnergyOf(
    parts.filter(({ direction }) => direction === "x"),
    shape,
  );
  return (
    soil /
      (soil +
        strainEnergyOf(
          parts.filter(({ kind }) => kind !== "soil"),
          shape,
        )) || 0
  );
}

function meanDamping(parts: readonly Part[], shape: Float64Array): number | undefined {
  const energy = strainEnergyOf(parts, shape);
  if (!(energy > 0) || parts.every(({ damping }) => damping === parts[0].damping)) return parts[0]?.damping;
  return sum(parts.map((part) => part.damping * strainEnergyOf([part], shape))) / energy;
}

/** The parts' own damping, weighted by strain energy. Undefined where the frame has no part of that kind. */
export function meanDampings({ parts }: Frame, shape: Float64Array): { soilDamping?: number; memberDamping?: number } {
  return {
    soilDamping: meanDamping(
      parts.filter(({ kind }) => kind === "soil"),
      shape,
    ),
    memberDamping: meanDamping(
      parts.filter(({ kind }) => kind !== "soil"),
      shape,
    ),
  };
}
