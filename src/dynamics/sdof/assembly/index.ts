// The time-stepping loop of elastic-response.ts. Peaks between steps are found by cubic Hermite interpolation.

export const heapStart: usize = __heap_base;

/** The state at `sample`. `total` is the absolute acceleration, and `jerk` is its derivative. */
let sample: i32 = 0;
let lastU: f64 = 0;
let lastV: f64 = 0;
let lastTotal: f64 = 0;
let lastJerk: f64 = 0;
export let peakDisplacement: f64 = 0;
export let peakVelocity: f64 = 0;
export let peakAcceleration: f64 = 0;
export let inputEnergy: f64 = 0;

export function reset(jerk: f64): void {
  sample = 0;
  lastU = lastV = lastTotal = peakDisplacement = peakVelocity = peakAcceleration = inputEnergy = 0;
  lastJerk = jerk;
}

/** The size of a cubic's extreme within a step, given its end values and end slopes per step. */
function extreme(from: f64, to: f64, slopeFrom: f64, slopeTo: f64): f64 {
  const quadratic = 3 * (to - from) - 2 * slopeFrom - slopeTo;
  const cubic = 2 * (from - to) + slopeFrom + slopeTo;
  const root = sqrt(max(0.0, quadratic * quadratic - 3 * cubic * slopeFrom));
  const x = min(1.0, abs(slopeFrom) / (root - Math.sign(slopeFrom) * quadratic));
  return x > 0 ? abs(from + x * (slopeFrom + x * (quadratic + x * cubic))) : 0;
}

/** The larger of `peak` and the largest magnitude within a step. */
function updatedPeak(peak: f64, from: f64, to: f64, slopeFrom: f64, slopeTo: f64): f64 {
  const atEnd = abs(to) <= peak ? peak : max(peak, abs(to));
  const mayTurn = abs(from) + abs(slopeFrom) + abs(to - from) >= peak && slopeFrom * slopeTo < 0;
  return mayTurn ? max(atEnd, extreme(from, to, slopeFrom, slopeTo)) : atEnd;
}

/**
 * Advances to the sample `end`. The `length` samples are followed in memory by the transition matrix, by columns.
 * `peakStep` is the step, or zero if no peak is sought between steps.
 */
export function advance(
  samples: usize,
  length: i32,
  end: i32,
  stiffness: f64,
  dampingCoefficient: f64,
  substeps: i32,
  step: f64,
  peakStep: f64,
): void {
  const matrix = samples + 8 * <usize>length;
  let u = lastU;
  let v = lastV;
  let total = lastTotal;
  let jerk = lastJerk;
  let sd = peakDisplacement;
  let sv = peakVelocity;
  let sa = peakAcceleration;
  let energy = inputEnergy;
  for (let i = sample; i < end; i++) {
    const from = i < length ? load<f64>(samples + 8 * <usize>i) : 0;
    const rise = ((i + 1 < length ? load<f64>(samples + 8 * <usize>i, 8) : 0) - from) / substeps;
    const rate = rise / step;
    for (let substep = 0; substep < substeps; substep++) {
      const ground = from + rise * substep;
      const uNext =
        load<f64>(matrix) * u +
        load<f64>(matrix, 24) * v +
        (load<f64>(matrix, 48) * ground + load<f64>(matrix, 72) * rise);
      const vNext =
        load<f64>(matrix, 8) * u +
        load<f64>(matrix, 32) * v +
        (load<f64>(matrix, 56) * ground + load<f64>(matrix, 80) * rise);
      const area =
        load<f64>(matrix, 16) * u +
        load<f64>(matrix, 40) * v +
        load<f64>(matrix, 64) * ground +
        load<f64>(matrix, 88) * rise;
      const totalNext = -stiffness * uNext - dampingCoefficient * vNext;
      const relativeNext = totalNext - ground - rise;
      const jerkNext = -stiffness * vNext - dampingCoefficient * relativeNext;
      energy -= (ground + rise) * uNext - ground * u - rate * area;
      sd = inline.always(updatedPeak(sd, u, uNext, v * peakStep, vNext * peakStep));
      sv = inline.always(updatedPeak(sv, v, vNext, (total - ground) * peakStep, relativeNext * peakStep));
      sa = inline.always(updatedPeak(sa, total, totalNext, jerk * peakStep, jerkNext * peakStep));
      u = uNext;
      v = vNext;
      total = totalNext;
      jerk = jerkNext;
    }
  }
  sample = end;
  lastU = u;
  lastV = v;
  lastTotal = total;
  lastJerk = jerk;
  peakDisplacement = sd;
  peakVelocity = sv;
  peakAcceleration = sa;
  inputEnergy = energy;
}
