// Synthetic records by the stochastic method of Boore (2003), Pure and Applied Geophysics 160, 635–676:
// windowed Gaussian noise, shaped to an ω² source spectrum with path and site terms.

import { exp, log } from "../common/elementary.ts";
import { fftOf } from "../common/fft.ts";
import { largestMagnitude, power, significant, square } from "../common/numbers.ts";
import { Random } from "../common/random.ts";
import { measure } from "./measures/measures.ts";
import type { GroundMotion } from "./record.ts";

interface Suite {
  readonly count: number;
  readonly seed: number;
  readonly magnitude: readonly [number, number];
  /** km. */
  readonly distance: readonly [number, number];
  /** The range of 5–95% durations, s. A larger `skew` gives more short ones. */
  readonly duration: readonly [number, number];
  readonly skew: number;
  /** Each ground type's natural period, s. */
  readonly grounds: Readonly<Record<string, number>>;
}

/** The skews put the mean durations of `crustal` and `long` at the paper's 16.5 s and 68 s. */
const SUITES = {
  residual: {
    count: 63,
    seed: 63,
    magnitude: [6.5, 7.9],
    distance: [8, 60],
    duration: [7.93, 53.05],
    skew: 1.8,
    grounds: { I: 0.15, II: 0.4, III: 0.9 },
  },
  crustal: {
    count: 243,
    seed: 243,
    magnitude: [5.5, 7.2],
    distance: [4, 30],
    duration: [4, 45],
    skew: 2.28,
    grounds: { I: 0.15 },
  },
  long: {
    count: 86,
    seed: 86,
    magnitude: [8.6, 9],
    distance: [60, 180],
    duration: [35, 110],
    skew: 1.273,
    grounds: { I: 0.15 },
  },
} as const satisfies Record<string, Suite>;

export type SyntheticSuite = keyof typeof SUITES;
export const syntheticSuiteNames = Object.keys(SUITES) as [SyntheticSuite, ...SyntheticSuite[]];

const DT = 0.01;
const SHEAR_SPEED = 3500;
const DENSITY = 2800;
const STRESS_DROP = 1e7;
const KAPPA = 0.04;
/** The papers' records reached 100 gal; weaker ones are scaled up to it. */
const LEAST_PEAK = 1;

/** The Fourier amplitude of acceleration in m/s, as a function of frequency. */
function targetSpectrum(magnitude: number, distance: number, groundPeriod: number): (frequency: number) => number {
  const moment = power(10, 1.5 * magnitude + 9.05);
  const corner = 0.49 * SHEAR_SPEED * power(STRESS_DROP / moment, 1 / 3);
  const metres = 1000 * Math.sqrt(square(distance) + 100);
  const spreading = metres < 4e4 ? 1 / metres : 1 / Math.sqrt(4e4 * metres);
  // Radiation pattern, free surface, and the split into two components.
  const level =
    (0.55 * 2 * Math.SQRT1_2 * moment * spreading) / (4 * Math.PI * DENSITY * square(SHEAR_SPEED) * SHEAR_SPEED);
  return (frequency) => {
    const source = square(2 * Math.PI * frequency) / (1 + square(frequency / corner));
    const quality = 180 * power(frequency, 0.45);
    const decay = exp(-Math.PI * frequency * (metres / (quality * SHEAR_SPEED) + KAPPA));
    // One soil layer, as a Kanai–Tajimi filter with 60% damping, over crust that doubles the motion.
    const ratio = frequency * groundPeriod;
    const site = 2 * Math.sqrt((1 + square(1.2 * ratio)) / (square(1 - ratio * ratio) + square(1.2 * ratio)));
    // The low cut that a processed record would have had.
    return (level * source * decay * site) / (1 + square(square(0.08 / frequency)));
  };
}

const WINDOW_EXPONENT = (-0.2 * log(0.05)) / (1 + 0.2 * (log(0.2) - 1));

/** Saragoni and Hart's window, which peaks at a fifth of its length and has fallen to 5% at its end. */
function window(share: number): number {
  return share > 0 ? exp(WINDOW_EXPONENT * (log(share / 0.2) + 1 - share / 0.2)) : 0;
}

function simulate(random: Random, spectrum: (frequency: number) => number, duration: number): Float64Array {
  const lead = Math.round(2 / DT);
  // The window's own 5–95% duration is 0.474 of its length.
  let length = duration / 0.474 / DT;
  const samples = lead + Math.ceil(1.3 * length);
  const size = 1 << (32 - Math.clz32(samples + lead - 1));
  const fft = fftOf(size);
  const noise = new Float64Array(size);
  for (let i = 0; i < size; i++) noise[i] = random.normal();
  const amplitudes = new Float64Array(size / 2 + 1);
  for (let k = 1; k <= size / 2; k++) amplitudes[k] = spectrum(k / (size * DT));
  const [coefficients, signal] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const [acceleration, windowed] = [new Float64Array(samples), new Float64Array(size)];

  // Each pass stretches the window towards the wanted duration.
  for (let pass = 0; pass < 4; pass++) {
    let energy = 0;
    for (let i = 0; i < samples; i++) {
      windowed[i] = noise[i] * window((i - lead) / length);
      energy += square(windowed[i]);
    }
    const scale = 1 / (DT * Math.sqrt(energy));
    fft.realTransform(coefficients, windowed);
    for (let i = 0; i <= size + 1; i++) coefficients[i] *= scale * amplitudes[i >> 1];
    fft.completeSpectrum(coefficients);
    fft.inverseTransform(signal, coefficients);
    for (let i = 0; i < samples; i++) acceleration[i] = signal[2 * i];
    const ratio = duration / measure({ dt: DT, acceleration }).duration;
    if (Math.abs(ratio - 1) < 0.01) break;
    length *= ratio;
  }
  const gain = Math.max(1, (1.001 * LEAST_PEAK) / largestMagnitude(acceleration));
  // Whole thousandths of a gal, as an instrument would give, so that last-bit differences between platforms vanish.
  for (let i = 0; i < samples; i++) acceleration[i] = Math.round(acceleration[i] * gain * 1e5) / 1e5 + 0;
  return acceleration;
}

/** A suite's records. With `count`, that many of them, spread evenly over its durations. */
export function* syntheticSuite(name: SyntheticSuite, count: number = SUITES[name].count): Generator<GroundMotion> {
  const suite: Suite = SUITES[name];
  const along = ([low, high]: readonly [number, number], share: number): number => low + (high - low) * share;
  const taken = Math.min(count, suite.count);
  for (let i = 0; i < taken; i++) {
    const index = Math.floor(((i + 0.5) * suite.count) / taken);
    const random = new Random(suite.seed * 1000 + index);
    const rank = index / (suite.count - 1);
    const magnitude = significant(along(suite.magnitude, 0.6 * rank + 0.4 * random.uniform()), 2);
    const distance = Math.round(along(suite.distance, 0.5 * rank + 0.5 * random.uniform()));
    const grounds = Object.entries(suite.grounds);
    const [groundType, period] = grounds[index % grounds.length];
    const spectrum = targetSpectrum(magnitude, distance, period * random.between(0.7, 1.3));
    yield {
      id: `synthetic-${name}-${String(index + 1).padStart(3, "0")}`,
      origin: `synthetic suite ${name}`,
      format: "synthetic",
      synthetic: true,
      dt: DT,
      acceleration: simulate(random, spectrum, along(suite.duration, power(rank, suite.skew))),
      magnitude,
      distance,
      groundType,
    };
  }
}
