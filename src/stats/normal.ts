// The standard normal distribution, the same on every platform.

import { exp, log } from "../common/elementary.ts";

export const density = (z: number): number => exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** φ(z) / Φ(−z) for z = `size` ≥ 2, by Laplace's continued fraction (Abramowitz and Stegun 26.2.14). */
function inverseMillsRatio(size: number, depth: number): number {
  let fraction = size;
  for (let k = depth; k > 0; k--) fraction = size + k / fraction;
  return fraction;
}

/** Φ(z), by a power series for |z| < 2 (Abramowitz and Stegun 26.2.11), and by the continued fraction beyond. */
export function normalCdf(z: number): number {
  const size = Math.abs(z);
  if (size > 40) return z < 0 ? 0 : 1;
  if (size < 2) {
    let total = z;
    for (let term = z, k = 3; k < 80; k += 2) {
      term *= (z * z) / k;
      total += term;
    }
    return 0.5 + density(z) * total;
  }
  const tail = density(z) / inverseMillsRatio(size, 150);
  return z < 0 ? tail : 1 - tail;
}

/** φ(z) / Φ(z) and φ(z) / Φ(−z), to about twelve digits however far out z is. */
export function normalHazards(z: number): [below: number, above: number] {
  const [size, height] = [Math.abs(z), density(z)];
  const tailHazard = size < 2 ? height / normalCdf(-size) : inverseMillsRatio(size, Math.ceil(8 + 250 / (size * size)));
  const bodyHazard = height / (1 - height / tailHazard);
  return z < 0 ? [tailHazard, bodyHazard] : [bodyHazard, tailHazard];
}

// The coefficients of Acklam's rational functions, highest power first.
const MIDDLE = {
  numerator: [
    -39.69683028665376, 220.9460984245205, -275.9285104469687, 138.357751867269, -30.66479806614716, 2.506628277459239,
  ],
  denominator: [-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1],
};
const TAIL = {
  numerator: [
    -0.007784894002430293, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968,
    2.938163982698783,
  ],
  denominator: [0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1],
};
const TAIL_PROBABILITY = 0.02425;

function polynomial(coefficients: readonly number[], x: number): number {
  let value = 0;
  for (let i = 0; i < coefficients.length; i++) value = value * x + coefficients[i];
  return value;
}

/** The inverse of Φ, by Acklam's approximation, to about one part in 10⁹. */
export function normalQuantile(probability: number): number {
  const tail = Math.min(probability, 1 - probability);
  if (tail >= TAIL_PROBABILITY) {
    const q = probability - 0.5;
    return (q * polynomial(MIDDLE.numerator, q * q)) / polynomial(MIDDLE.denominator, q * q);
  }
  const q = Math.sqrt(-2 * log(tail));
  return (Math.sign(0.5 - probability) * polynomial(TAIL.numerator, q)) / polynomial(TAIL.denominator, q);
}
