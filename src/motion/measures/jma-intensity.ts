// The Japan Meteorological Agency's instrumental seismic intensity (計測震度): 2 log10 a + 0.94, where a in gal is
// the level that the filtered vector acceleration exceeds for 0.3 s in all.

import { expm1, log10 } from "../../common/elementary.ts";
import { fftOf } from "../../common/fft.ts";
import { square, sum } from "../../common/numbers.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";

/** The coefficients of the high-cut filter in (f / 10)², from the highest power down. */
const HIGH_CUT = [0.000155, 0.00134, 0.009664, 0.0557, 0.241, 0.694, 1];
const EXCEEDANCE_SECONDS = 0.3;
/** Zeros after the record, so that its end does not wrap round into its start. */
const PADDING_SECONDS = 10;

function gainAt(hertz: number): number {
  if (hertz === 0) return 0;
  const highCut = HIGH_CUT.reduce((value, term) => value * square(hertz / 10) + term, 0);
  return Math.sqrt(-expm1(-8 * hertz * hertz * hertz) / (hertz * highCut));
}

/** The components must share a time step. Undefined if they last under 0.3 s. */
export function jmaIntensityOf(components: readonly Motion[]): number | undefined {
  const { dt } = components[0];
  const length = Math.max(...components.map(({ acceleration }) => acceleration.length));
  const exceeding = Math.ceil(EXCEEDANCE_SECONDS / dt - 1e-9);
  if (length < exceeding) return undefined;
  let size = 4;
  while (size < length + Math.min(length, PADDING_SECONDS / dt)) size *= 2;
  const fft = fftOf(size);
  const gains = Float64Array.from({ length: size / 2 + 1 }, (_, i) => gainAt(i / (size * dt)));
  const [spectrum, filtered] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const squares = new Float64Array(length);
  for (const { acceleration } of components) {
    // An offset would become a step where the zeros begin.
    const offset = sum(acceleration) / acceleration.length;
    const padded = new Float64Array(size);
    padded.set(acceleration.map((value) => value - offset));
    fft.realTransform(spectrum, padded);
    for (let i = 0; i < size + 2; i++) spectrum[i] *= gains[i >> 1];
    fft.completeSpectrum(spectrum);
    fft.inverseTransform(filtered, spectrum);
    for (let i = 0; i < length; i++) squares[i] += square(filtered[2 * i]);
  }
  const gal = 100 * Math.sqrt(squares.sort()[length - exceeding]);
  return gal > 0 ? 2 * log10(gal) + 0.94 : undefined;
}
