import { InputError } from "../../common/errors.ts";
import { largestMagnitude, square, sum } from "../../common/numbers.ts";
import { fitCurve } from "../../stats/curve-fit.ts";
import { leastSquares } from "../../stats/least-squares.ts";
import { type Band, type Channels, fitWarning, type Identified } from "./channels.ts";
import { peakIndex, powerOfTwoBelow, spectrumOf } from "./fourier.ts";

const MOST_CYCLES = 30;

/** Fits a decaying sine to what follows the strongest blow. */
export function identifyImpact(
  { dt, top, base }: Channels,
  { minFrequency = 0, maxFrequency = 0.4 / dt }: Band = {},
): Identified {
  const mean = sum(top) / top.length;
  const blow = peakIndex(0, top.length - 1, (i) => Math.abs(top[i] - mean));
  const after = top.subarray(blow, blow + (1 << 16));
  const noDecay = new InputError(
    "no free decay follows the largest value; check the channel and the band of frequencies, or for microtremor name --ground",
  );
  if (after.length < 32 || largestMagnitude(after) === 0) throw noDecay;
  const size = 4 * powerOfTwoBelow(after.length);
  const spectrum = spectrumOf(after, size);
  const [low, high] = [
    Math.max(8, Math.ceil(minFrequency * size * dt)),
    Math.min(size / 2 - 1, Math.floor(maxFrequency * size * dt)),
  ];
  const rough = peakIndex(low, high, (k) => square(spectrum[2 * k]) + square(spectrum[2 * k + 1])) / (size * dt);

  // Half a cycle is passed over, since it holds the blow itself.
  const first = blow + Math.round(0.5 / rough / dt);
  const count = Math.min(top.length - first, Math.round(MOST_CYCLES / rough / dt));
  if (count * dt * rough < 2) throw noDecay;
  const shapes = ([frequency, damping]: readonly number[]): number[][] => {
    const [omega, h] = [2 * Math.PI * Math.exp(frequency), Math.min(0.9, Math.exp(damping))];
    return Array.from({ length: count }, (_, i) => {
      const [decay, phase] = [Math.exp(-h * omega * i * dt), omega * Math.sqrt(1 - h * h) * i * dt];
      return [decay * Math.cos(phase), decay * Math.sin(phase), 1];
    });
  };
  const stretch = (channel: Float64Array): number[] => [...channel.subarray(first, first + count)];
  const observed = stretch(top);
  const model = (parameters: readonly number[]): number[] => {
    const rows = shapes(parameters);
    const [a, b, offset] = leastSquares(rows, observed).coefficients;
    return rows.map(([cos, sin]) => a * cos + b * sin + offset);
  };
  const fit = fitCurve(model, observed, [Math.log(rough), Math.log(0.04)]);
  const [frequency, damping] = fit?.parameters.map(Math.exp) ?? [];
  if (!fit || !(fit.r2 > 0.5 && damping < 0.5 && damping > 1e-4)) throw noDecay;

  const amplitudeOf = (channel: Float64Array): number => {
    const [a, b] = leastSquares(shapes(fit.parameters), stretch(channel)).coefficients;
    return Math.sqrt(a * a + b * b);
  };
  return {
    method: "impact",
    frequency,
    damping,
    amplitudeRatio: base ? amplitudeOf(base) / amplitudeOf(top) : null,
    r2: fit.r2,
    curve: model(fit.parameters).map((fitted, i) => ({ x: (first + i) * dt, measured: observed[i], fitted })),
    warnings: fitWarning(fit.r2),
  };
}
