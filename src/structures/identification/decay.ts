// Decaying sines, fitted to free vibration. Frequencies and dampings are the nonlinear parameters, and amplitudes are
// eliminated by linear least squares: variable projection (Golub and Pereyra 1973).

import { cos, exp, log, sin } from "../../common/elementary.ts";
import { square } from "../../common/numbers.ts";
import { rFactor, solveFromRFactor } from "../../stats/least-squares.ts";
import { nonlinearFit } from "../../stats/levenberg-marquardt.ts";
import { peakIndex, powerOfTwoBelow, spectrumOf } from "./fourier.ts";

export interface Mode {
  /** Hz. */
  readonly frequency: number;
  readonly damping: number;
}

/** The frequency of the strongest peak within a band. */
export function strongestFrequency(values: Float64Array, dt: number, from: number, to: number): number {
  const size = 4 * powerOfTwoBelow(values.length);
  const spectrum = spectrumOf(values, size);
  const [low, high] = [Math.max(8, Math.ceil(from * size * dt)), Math.min(size / 2 - 1, Math.floor(to * size * dt))];
  return peakIndex(low, high, (k) => square(spectrum[2 * k]) + square(spectrum[2 * k + 1])) / (size * dt);
}

/** A mode's decaying cosine and sine. Each sample is the last one times the complex number exp((−h ω + i ωd) dt). */
function basisFunctions({ frequency, damping }: Mode, count: number, dt: number): number[][] {
  const [omega, h] = [2 * Math.PI * frequency, Math.min(0.9, damping)];
  const [decay, phase] = [exp(-h * omega * dt), omega * Math.sqrt(1 - h * h) * dt];
  const [real, imaginary] = [decay * cos(phase), decay * sin(phase)];
  const [cosines, sines] = [[1], [0]];
  for (let i = 0; i < count - 1; i++) {
    cosines[i + 1] = real * cosines[i] - imaginary * sines[i];
    sines[i + 1] = real * sines[i] + imaginary * cosines[i];
  }
  return [cosines, sines];
}

interface Decomposition {
  /** Of each mode, at the first sample. */
  readonly amplitudes: readonly number[];
  readonly fitted: number[];
  /** The sum of all the modes but the last, at one sample. */
  othersAt(index: number): number;
}

/** Fits each mode's amplitude and phase, and a constant offset, by linear least squares. */
export function decompose(modes: readonly Mode[], values: readonly number[], dt: number): Decomposition {
  // Any constant will do. Whole numbers would make V8 convert the array, which is slow.
  const constant = Array.from(values, () => 0.5);
  const basis = [...modes.flatMap((mode) => basisFunctions(mode, values.length, dt)), constant];
  const { coefficients } = solveFromRFactor(rFactor([...basis, values]));
  const sumAt = (index: number, terms: number): number => {
    let total = 0;
    for (let term = 0; term < terms; term++) total += basis[term][index] * coefficients[term];
    return total;
  };
  return {
    amplitudes: modes.map((_, i) => Math.sqrt(square(coefficients[2 * i]) + square(coefficients[2 * i + 1]))),
    fitted: values.map((_, i) => sumAt(i, basis.length)),
    othersAt: (index) => sumAt(index, 2 * modes.length - 2),
  };
}

/** The modes that fit best, from a guess at each. Undefined if the fit fails. */
export function fitModes(start: readonly Mode[], values: readonly number[], dt: number): Mode[] | undefined {
  const modesAt = (logarithms: readonly number[]): Mode[] =>
    start.map((_, i) => ({ frequency: exp(logarithms[2 * i]), damping: exp(logarithms[2 * i + 1]) }));
  const fit = nonlinearFit(
    (logarithms) => decompose(modesAt(logarithms), values, dt).fitted,
    values,
    start.flatMap(({ frequency, damping }) => [log(frequency), log(damping)]),
  );
  return "failure" in fit ? undefined : modesAt(fit.coefficients);
}
