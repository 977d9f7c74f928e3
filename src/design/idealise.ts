import { InputError } from "../common/errors.ts";
import { significant } from "../common/numbers.ts";

/** Displacement in m, and force over weight. */
export interface CurvePoint {
  readonly displacement: number;
  readonly coefficient: number;
}

/** An elastic-perfectly-plastic capacity curve. */
export interface Capacity {
  readonly yieldDisplacement: number;
  readonly yieldCoefficient: number;
  readonly ultimateDisplacement: number;
}

/** The elastic line is the secant at this share of the peak force. */
const SECANT_SHARE = 0.6;
/** The curve ends where it has fallen for good to this share of the peak force. */
const ULTIMATE_SHARE = 0.8;
const LEAST_DUCTILITY = 1.05;

/** The points that go further in one direction than any before, from the origin. */
function envelopeOf(points: readonly CurvePoint[], sign: number): CurvePoint[] {
  const envelope = [{ displacement: 0, coefficient: 0 }];
  for (const point of points) {
    if (sign * point.displacement > envelope[envelope.length - 1].displacement)
      envelope.push({ displacement: sign * point.displacement, coefficient: sign * point.coefficient });
  }
  return envelope;
}

function between(a: CurvePoint, b: CurvePoint, coefficient: number): CurvePoint {
  return {
    coefficient,
    displacement:
      a.displacement +
      ((b.displacement - a.displacement) * (coefficient - a.coefficient)) / (b.coefficient - a.coefficient),
  };
}

function equalEnergy(whole: readonly CurvePoint[]): Capacity & { envelope: CurvePoint[]; energy: number } {
  const peak = whole.reduce((most, point) => Math.max(most, point.coefficient), 0);
  if (peak === 0)
    throw new InputError(
      "its force never acts with its displacement; check the order of the columns and the force's sign",
    );
  const last = whole.findLastIndex((point) => point.coefficient >= ULTIMATE_SHARE * peak);
  const envelope = [
    ...whole.slice(0, last + 1),
    ...(last + 1 < whole.length ? [between(whole[last], whole[last + 1], ULTIMATE_SHARE * peak)] : []),
  ];
  const reached = envelope.findIndex((point) => point.coefficient >= SECANT_SHARE * peak);
  const stiffness =
    (SECANT_SHARE * peak) / between(envelope[reached - 1], envelope[reached], SECANT_SHARE * peak).displacement;
  const energy = envelope
    .slice(1)
    .reduce(
      (total, point, i) =>
        total + ((point.coefficient + envelope[i].coefficient) * (point.displacement - envelope[i].displacement)) / 2,
      0,
    );
  const ultimate = envelope[envelope.length - 1].displacement;
  const yieldDisplacement = ultimate - Math.sqrt(Math.max(0, ultimate * ultimate - (2 * energy) / stiffness));
  if (!(energy > 0 && ultimate > LEAST_DUCTILITY * yieldDisplacement)) {
    throw new InputError(
      `the curve never yields: it is straight, or stiffens, up to its end at ${significant(ultimate, 3)} m; push the pier further`,
    );
  }
  return {
    yieldDisplacement,
    yieldCoefficient: stiffness * yieldDisplacement,
    ultimateDisplacement: ultimate,
    envelope,
    energy,
  };
}

function shapeWarnings(first: CurvePoint, ideal: Capacity & { envelope: readonly CurvePoint[] }): string[] {
  const { envelope, yieldDisplacement, yieldCoefficient, ultimateDisplacement } = ideal;
  const peak = envelope.reduce((most, point) => (point.coefficient > most.coefficient ? point : most));
  const warnings: string[] = [];
  if (Math.abs(first.displacement) > 0.05 * yieldDisplacement && Math.abs(first.coefficient) < 0.01 * yieldCoefficient)
    warnings.push(
      `The curve starts at ${significant(first.displacement, 3)} m with no force, which counts as deformation; if that is the gauge's zero, subtract it.`,
    );
  if (
    peak.displacement < ultimateDisplacement / 2 &&
    envelope[envelope.length - 1].coefficient < 0.95 * peak.coefficient
  )
    warnings.push(
      "The curve falls over most of its length, and the check takes it as level. A pier that softens can go much further; try constant-strength with a negative postYieldRatio.",
    );
  return warnings;
}

/** A pushover or a cyclic test as an elastic-perfectly-plastic curve of equal energy. Of two directions, the one that absorbs less. */
export function idealise(
  points: readonly CurvePoint[],
): Capacity & { readonly envelope: readonly CurvePoint[]; readonly warnings: readonly string[] } {
  const envelopes = [1, -1].map((sign) => envelopeOf(points, sign));
  const reaches = envelopes.map((envelope) => envelope[envelope.length - 1].displacement);
  if (Math.max(...reaches) === 0) throw new InputError("its displacement is zero throughout; check the columns");
  // A direction that was hardly loaded says nothing of capacity.
  const tested = envelopes.filter((_, i) => reaches[i] >= 0.5 * Math.max(...reaches));
  const { energy: _, ...weaker } = tested.map(equalEnergy).reduce((a, b) => (b.energy < a.energy ? b : a));
  const lesser = Math.min(...reaches);
  const passedOver = tested.length === 1 && lesser > weaker.yieldDisplacement;
  const warnings = passedOver
    ? [`One direction goes only to ${significant(lesser, 3)} m, under half as far as the other, and is not used.`]
    : [];
  return { ...weaker, warnings: [...warnings, ...shapeWarnings(points[0], weaker)] };
}
