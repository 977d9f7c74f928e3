import { fftOf } from "../../common/fft.ts";
import { sum } from "../../common/numbers.ts";

/** The spectrum of up to `size` values, less their mean, as real and imaginary parts in turn. */
export function spectrumOf(
  values: Float64Array,
  size: number,
  taper: (share: number) => number = () => 1,
): Float64Array {
  const mean = sum(values) / values.length;
  const input = new Float64Array(size);
  for (let i = 0; i < values.length; i++) input[i] = (values[i] - mean) * taper(i / values.length);
  const output = new Float64Array(2 * size);
  fftOf(size).realTransform(output, input);
  return output.slice(0, size);
}

export const powerOfTwoBelow = (count: number): number => 1 << (31 - Math.clz32(count));

/** The index of the largest value from `low` to `high`. */
export function peakIndex(low: number, high: number, valueAt: (index: number) => number): number {
  let best = low;
  for (let index = low; index <= high; index++) if (valueAt(index) > valueAt(best)) best = index;
  return best;
}
