import { square, sum } from "../../common/numbers.ts";
import { type Building, buildingModes, modalShears, type StoreyPeaks, storeySpring, strengthOf } from "./building.ts";

export interface Srss extends StoreyPeaks {
  /** The modal ellipse's half axes: each mode's peak load, N. */
  readonly modalPeaks: readonly number[];
  /** For each storey, its shear from a unit load in each mode. Its collapse plane is where their sum reaches its strength. */
  readonly planes: readonly (readonly number[])[];
  /** For each storey, its strength over its SRSS shear. */
  readonly margins: readonly number[];
  /** For each storey, the modal loads on the ellipse that are nearest its plane. Times the margin, they lie on it. */
  readonly designPoints: readonly (readonly number[])[];
}

/** The elastic estimate, with each mode at the peak that an impulse of this velocity gives it (Ohi and Lee, section 2.2). */
export function srssEstimate(building: Building, velocity: number): Srss {
  const modes = buildingModes(building);
  const omegas = modes.map(({ period }) => (2 * Math.PI) / period);
  const unitShears = modes.map((mode) => modalShears(building, mode));
  const modalPeaks = modes.map(({ participation }, i) => square(participation) * omegas[i] * velocity);
  const parts = building.storeys.map((_, storey) =>
    modes.map((_mode, i) => unitShears[i][storey] * omegas[i] * velocity),
  );
  const shears = parts.map((each) => Math.sqrt(sum(each.map(square))));
  return {
    shears,
    drifts: shears.map((shear, storey) => shear / storeySpring(building.storeys[storey]).tangent),
    roofDisplacement: Math.sqrt(
      sum(
        modes.map(({ participationVector }, i) =>
          square((participationVector[participationVector.length - 1] * velocity) / omegas[i]),
        ),
      ),
    ),
    modalPeaks,
    planes: parts.map((each) => each.map((shear, i) => shear / modalPeaks[i])),
    margins: shears.map((shear, storey) => strengthOf(building.storeys[storey]) / shear),
    designPoints: parts.map((each, storey) => each.map((shear, i) => (modalPeaks[i] * shear) / shears[storey])),
  };
}
