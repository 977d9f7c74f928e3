import { InputError } from "../common/errors.ts";
import { significant } from "../common/numbers.ts";
import { type Diagnostic, type Warned, warned, warning } from "../diagnostics/diagnostic.ts";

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

interface Idealised extends Capacity {
  readonly envelope: readonly CurvePoint[];
}

/** The elastic line is the secant at this fraction of the peak force. */
const SECANT_FRACTION = 0.6;
/** The ultimate displacement is where the force drops below this fraction of its peak, and does not recover. */
const ULTIMATE_FRACTION = 0.8;
const MIN_DUCTILITY = 1.05;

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
  const run = ((b.displacement - a.displacement) * (coefficient - a.coefficient)) / (b.coefficient - a.coefficient);
  return { coefficient, displacement: a.displacement + run };
}

function equalEnergy(whole: readonly CurvePoint[]): Idealised & { energy: number } {
  const peak = whole.reduce((most, point) => Math.max(most, point.coefficient), 0);
  if (peak === 0)
    throw new InputError(
      "its force never acts with its displacement; check the order of the columns and the force's sign",
    );
  const last = whole.findLastIndex((point) => point.coefficient >= ULTIMATE_FRACTION * peak);
  const envelope = whole.slice(0, last + 1);
  if (last + 1 < whole.length) envelope.push(between(whole[last], whole[last + 1], ULTIMATE_FRACTION * peak));
  const reached = envelope.findIndex((point) => point.coefficient >= SECANT_FRACTION * peak);
  const stiffness =
    (SECANT_FRACTION * peak) / between(envelope[reached - 1], envelope[reached], SECANT_FRACTION * peak).displacement;
  let energy = 0;
  for (let i = 1; i < envelope.length; i++) {
    const [from, to] = [envelope[i - 1], envelope[i]];
    energy += ((to.coefficient + from.coefficient) * (to.displacement - from.displacement)) / 2;
  }
  const ultimate = envelope[envelope.length - 1].displacement;
  const yieldDisplacement = ultimate - Math.sqrt(Math.max(0, ultimate * ultimate - (2 * energy) / stiffness));
  if (!(energy > 0 && ultimate > MIN_DUCTILITY * yieldDisplacement)) {
    throw new InputError(
      `the curve never yields: it is straight, or stiffens, up to its end at ${significant(ultimate, 3)} m; push the pier further`,
    );
  }
  const yieldCoefficient = stiffness * yieldDisplacement;
  return { yieldDisplacement, yieldCoefficient, ultimateDisplacement: ultimate, envelope, energy };
}

function shapeWarnings(first: CurvePoint, ideal: Idealised): Diagnostic[] {
  const { envelope, yieldDisplacement, yieldCoefficient, ultimateDisplacement } = ideal;
  const peak = envelope.reduce((most, point) => (point.coefficient > most.coefficient ? point : most));
  const warnings: Diagnostic[] = [];
  if (Math.abs(first.displacement) > 0.05 * yieldDisplacement && Math.abs(first.coefficient) < 0.01 * yieldCoefficient)
    warnings.push(warning("curve-offset", { displacement: significant(first.displacement, 3) }));
  const peaksEarly = peak.displacement < ultimateDisplacement / 2;
  if (peaksEarly && envelope[envelope.length - 1].coefficient < 0.95 * peak.coefficient)
    warnings.push(warning("curve-softens"));
  return warnings;
}

/** The elastic-perfectly-plastic curve of equal energy. For a cyclic test, that of the direction that absorbs less. */
export function idealise(points: readonly CurvePoint[]): Idealised & Warned {
  const envelopes = [1, -1].map((sign) => envelopeOf(points, sign));
  const reaches = envelopes.map((envelope) => envelope[envelope.length - 1].displacement);
  if (Math.max(...reaches) === 0) throw new InputError("its displacement is zero throughout; check the columns");
  // A direction that was hardly loaded says nothing of capacity.
  const tested = envelopes.filter((_, i) => reaches[i] >= 0.5 * Math.max(...reaches));
  const { energy: _, ...weaker } = tested.map(equalEnergy).reduce((a, b) => (b.energy < a.energy ? b : a));
  const lesser = Math.min(...reaches);
  const warnings = shapeWarnings(points[0], weaker);
  if (tested.length === 1 && lesser > weaker.yieldDisplacement)
    warnings.unshift(warning("direction-not-used", { displacement: significant(lesser, 3) }));
  return { ...weaker, ...warned(warnings) };
}
