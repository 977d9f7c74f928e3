import { square, sum } from "../../common/numbers.ts";
import {
  type Building,
  buildingModes,
  geometricStiffnesses,
  initialStiffnesses,
  modalShears,
  type StoreyPeaks,
  storeyCapacity,
} from "./building.ts";

export interface Srss extends StoreyPeaks {
  /** The modal ellipse's half axes: each mode's peak load, N. */
  readonly modalPeaks: readonly number[];
  /** For each storey, its shear from a unit load in each mode. On its collapse plane their sum is its strength. */
  readonly planes: readonly (readonly number[])[];
  /** For each storey, its strength over its SRSS shear. */
  readonly margins: readonly number[];
  /** For each storey, the modal loads on the ellipse that are nearest its plane. Times the margin, they reach it. */
  readonly designPoints: readonly (readonly number[])[];
}

const rootSumSquare = (values: readonly number[]): number => Math.sqrt(sum(values.map(square)));

/** The square root of the sum of squares of the elastic modal peaks under an impulse (Ohi and Lee 2000, section 2.2). */
export function srssEstimate(building: Building, velocity: number): Srss {
  const modes = buildingModes(building);
  const omegas = modes.map(({ period }) => (2 * Math.PI) / period);
  const unitShears = modes.map((mode) => modalShears(building, mode));
  const modalPeaks = modes.map(({ participation }, i) => square(participation) * omegas[i] * velocity);
  const stiffnesses = initialStiffnesses(building);
  // The springs carry P–Δ as well as the inertia forces, which is 1 / (1 − θ) times as much.
  const amplifications = geometricStiffnesses(building).map((geometric, i) => 1 / (1 - geometric / stiffnesses[i]));
  const peakShears = amplifications.map((amplification, storey) =>
    modes.map((_, i) => amplification * unitShears[i][storey] * omegas[i] * velocity),
  );
  const shears = peakShears.map(rootSumSquare);
  const roof = building.storeys.length - 1;
  const roofPeaks = modes.map(({ participationVector }, i) => (participationVector[roof] * velocity) / omegas[i]);
  return {
    shears,
    drifts: shears.map((shear, storey) => shear / stiffnesses[storey]),
    accelerations: building.storeys.map((_, floor) =>
      rootSumSquare(modes.map(({ participationVector }, i) => participationVector[floor] * omegas[i] * velocity)),
    ),
    roofDisplacement: rootSumSquare(roofPeaks),
    modalPeaks,
    planes: peakShears.map((each) => each.map((shear, i) => shear / modalPeaks[i])),
    margins: shears.map((shear, storey) => storeyCapacity(building.storeys[storey]).strength / shear),
    designPoints: peakShears.map((each, storey) => each.map((shear, i) => (modalPeaks[i] * shear) / shears[storey])),
  };
}
