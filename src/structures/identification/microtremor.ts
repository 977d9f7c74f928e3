import { exp, log, sin } from "../../common/elementary.ts";
import { InputError } from "../../common/errors.ts";
import { significant, square, sum } from "../../common/numbers.ts";
import { nonlinearFit } from "../../stats/levenberg-marquardt.ts";
import { momentsOf } from "../../stats/moments.ts";
import type { Band, Channels, ModalFit } from "./channels.ts";
import { peakIndex, powerOfTwoBelow, spectrumOf } from "./fourier.ts";

/** By default the record is from this many windows long to twice as many. */
const WINDOWS = 20;
/** The fit takes the frequencies within this fraction of the peak's. */
const FIT_WIDTH = 0.25;

const hann = (share: number): number => square(sin(Math.PI * share));

/** Welch's (1967) method: sums of |A|², |B|² and A* B over half-overlapping Hann windows, for each frequency. */
function crossSpectra(
  a: Float64Array,
  b: Float64Array,
  size: number,
): Record<"aa" | "bb" | "real" | "imaginary", Float64Array> {
  const [aa, bb, real, imaginary] = [0, 1, 2, 3].map(() => new Float64Array(size / 2));
  for (let start = 0; start + size <= a.length; start += size / 2) {
    const [x, y] = [a, b].map((channel) => spectrumOf(channel.subarray(start, start + size), size, hann));
    for (let k = 0; k < size / 2; k++) {
      aa[k] += square(x[2 * k]) + square(x[2 * k + 1]);
      bb[k] += square(y[2 * k]) + square(y[2 * k + 1]);
      real[k] += x[2 * k] * y[2 * k] + x[2 * k + 1] * y[2 * k + 1];
      imaginary[k] += x[2 * k] * y[2 * k + 1] - x[2 * k + 1] * y[2 * k];
    }
  }
  return { aa, bb, real, imaginary };
}

/** One oscillator's absolute motion over the ground's. */
function transmissibility(frequency: number, natural: number, damping: number): number {
  const ratio = frequency / natural;
  return Math.sqrt((1 + square(2 * damping * ratio)) / (square(1 - ratio * ratio) + square(2 * damping * ratio)));
}

/**
 * Fits one oscillator to the Fourier ratio of top to free field (Ishikawa and others). The ratio is the H1
 * estimator, the cross spectrum over the ground's power, so that noise at the top does not widen the peak.
 */
export function identifyMicrotremor(
  { dt, top, ground, base }: Channels & { ground: Float64Array },
  options: Band & { readonly window?: number } = {},
): ModalFit & { readonly isResolved: boolean } {
  const size = powerOfTwoBelow(
    Math.max(1, options.window ? Math.round((options.window / dt) * Math.SQRT2) : Math.floor(top.length / WINDOWS)),
  );
  if (size < 64 || top.length < 4 * size)
    throw new InputError(
      `${significant(top.length * dt, 3)} s is too short to average over windows; measure for longer, or for an impact test pass --method impact`,
    );
  const resolution = 1 / (size * dt);
  const { aa, bb, real, imaginary } = crossSpectra(ground, top, size);
  const ratio = aa.map((power, k) => Math.sqrt(square(real[k]) + square(imaginary[k])) / power);
  const coherent = ratio.map((value, k) => ((value * value * aa[k]) / bb[k] > 0.5 ? value : 0));
  const low = Math.max(8, Math.ceil((options.minFrequency ?? 0) / resolution));
  const high = Math.min(size / 2 - 2, Math.floor((options.maxFrequency ?? 0.4 / dt) / resolution));
  const peak = peakIndex(low, high, (k) => coherent[k - 1] + coherent[k] + coherent[k + 1]);
  const bins = [...ratio.keys()].filter(
    (k) => Math.abs(k - peak) <= Math.max(4, FIT_WIDTH * peak) && k >= low && k <= high,
  );

  const model = ([frequency, damping, gain]: readonly number[], k: number): number =>
    gain + log(transmissibility(k * resolution, exp(frequency), exp(damping)));
  const smoothed = (k: number): number => (ratio[k - 1] + ratio[k] + ratio[k + 1]) / 3;
  // At a resonance the top is about a quarter of a cycle from the ground.
  const isPeak =
    coherent[peak] > 0 &&
    Math.abs(imaginary[peak]) > 0.7 * Math.abs(real[peak]) &&
    [1 - FIT_WIDTH, 1 + FIT_WIDTH].every((side) => smoothed(peak) > 1.15 * smoothed(Math.round(side * peak)));
  const start = [log(peak * resolution), log(0.5 / Math.max(2, ratio[peak])), 0];
  const noResonance = new InputError(
    `the top shows no resonance that follows the ground; check which channel is which and the band, or for a narrow peak use a longer window than ${significant(size * dt, 2)} s`,
  );
  if (!isPeak || bins.length <= 6) throw noResonance;
  const observed = bins.map((k) => log(ratio[k]));
  const fit = nonlinearFit((parameters) => bins.map((k) => model(parameters, k)), observed, start);
  if ("failure" in fit) throw noResonance;
  const [frequency, damping] = fit.coefficients.map(exp);
  const r2 = 1 - fit.residualSquares / momentsOf(observed).squares;
  const isInBand = frequency >= (options.minFrequency ?? 0) && frequency <= (options.maxFrequency ?? Infinity);
  const isNearPeak = Math.abs(frequency / (peak * resolution) - 1) < FIT_WIDTH;
  if (!(isInBand && isNearPeak && r2 > 0.3 && damping < 0.5)) throw noResonance;

  const halfPowerBins = bins.filter(
    (k) => Math.abs(k * resolution - frequency) <= Math.max(resolution, damping * frequency),
  );
  // A deformation is the motion relative to the ground. The top, which has the least noise, is the reference.
  const deformationOf = (channel: Float64Array): number => {
    const relative = channel.map((value, i) => value - ground[i]);
    const { real, imaginary } = crossSpectra(top, relative, size);
    return Math.sqrt(sum([real, imaginary].map((part) => square(sum(halfPowerBins.map((k) => part[k]))))));
  };
  const shown = [...ratio.keys()].filter((k) => k >= Math.max(low, peak / 3) && k <= Math.min(high, 2 * peak));
  return {
    method: "microtremor",
    frequency,
    damping,
    amplitudeRatio: base ? deformationOf(base) / deformationOf(top) : null,
    r2,
    curve: shown.map((k) => ({ x: k * resolution, measured: ratio[k], fitted: exp(model(fit.coefficients, k)) })),
    isResolved: 2 * damping * frequency >= 4 * resolution,
  };
}
