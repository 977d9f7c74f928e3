// Decaying sines, fitted to a stretch of samples.

import { cos, exp, log, sin } from "../../common/elementary.ts";
import { square } from "../../common/numbers.ts";
import { fitCurve } from "../../stats/curve-fit.ts";
import { leastSquares } from "../../stats/least-squares.ts";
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

/** For each sample: each mode's cosine and sine, and then a constant. */
function shapesOf(modes: readonly Mode[], count: number, dt: number): number[][] {
  const rows = Array.from({ length: count }, (): number[] => []);
  for (const { frequency, damping } of modes) {
    const [omega, h] = [2 * Math.PI * frequency, Math.min(0.9, damping)];
    for (let i = 0; i < count; i++) {
      const [decay, phase] = [exp(-h * omega * i * dt), omega * Math.sqrt(1 - h * h) * i * dt];
      rows[i].push(decay * cos(phase), decay * sin(phase));
    }
  }
  for (const row of rows) row.push(1);
  return rows;
}

export interface Split {
  /** Each mode's, at the first sample. */
  readonly amplitudes: readonly number[];
  readonly fitted: number[];
  /** What all the modes but the last give. */
  readonly others: number[];
}

/** Shares some samples out among modes, by least squares. */
export function splitAmong(modes: readonly Mode[], values: readonly number[], dt: number): Split {
  const rows = shapesOf(modes, values.length, dt);
  const { coefficients } = leastSquares(rows, values);
  const sumOf = (terms: number): number[] =>
    rows.map((row) =>
      row.reduce((total, shape, term) => (term < terms ? total + shape * coefficients[term] : total), 0),
    );
  return {
    amplitudes: modes.map((_, i) => Math.sqrt(square(coefficients[2 * i]) + square(coefficients[2 * i + 1]))),
    fitted: sumOf(Infinity),
    others: sumOf(2 * modes.length - 2),
  };
}

/** The modes that fit best, from a start near each. Undefined if they cannot be told apart. */
export function fitModes(start: readonly Mode[], values: readonly number[], dt: number): Mode[] | undefined {
  const modesAt = (logarithms: readonly number[]): Mode[] =>
    start.map((_, i) => ({ frequency: exp(logarithms[2 * i]), damping: exp(logarithms[2 * i + 1]) }));
  const fit = fitCurve(
    (logarithms) => splitAmong(modesAt(logarithms), values, dt).fitted,
    values,
    start.flatMap(({ frequency, damping }) => [log(frequency), log(damping)]),
  );
  return fit && modesAt(fit.parameters);
}
