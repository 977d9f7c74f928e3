import FFT from "fft.js";

const transforms = new Map<number, FFT>();

/** The spectrum of up to `size` values, less their mean, as real and imaginary parts in turn. */
export function spectrumOf(
  values: Float64Array,
  size: number,
  taper: (share: number) => number = () => 1,
): Float64Array {
  const mean = values.reduce((total, value) => total + value, 0) / values.length;
  const input = new Float64Array(size);
  for (let i = 0; i < values.length; i++) input[i] = (values[i] - mean) * taper(i / values.length);
  const fft = transforms.get(size) ?? new FFT(size);
  transforms.set(size, fft);
  const output = new Float64Array(2 * size);
  fft.realTransform(output, input);
  return output.slice(0, size);
}

export const powerOfTwoBelow = (count: number): number => 1 << (31 - Math.clz32(count));

/** The index of the largest value from `low` to `high`. */
export function peakIndex(low: number, high: number, valueAt: (index: number) => number): number {
  let best = low;
  for (let index = low; index <= high; index++) if (valueAt(index) > valueAt(best)) best = index;
  return best;
}
