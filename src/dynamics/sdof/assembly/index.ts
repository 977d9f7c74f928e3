// The exact steps of an elastic oscillator, with its peaks between them. See elastic-response.ts.

export const heapStart: usize = __heap_base;

/** A history as far as `sample`. `total` is the absolute acceleration, and `jerk` its rate. */
let sample: i32 = 0;
let lastU: f64 = 0;
let lastV: f64 = 0;
let lastTotal: f64 = 0;
let lastJerk: f64 = 0;
export let peakDisplacement: f64 = 0;
export let peakVelocity: f64 = 0;
export let peakAcceleration: f64 = 0;
export let inputEnergy: f64 = 0;

export function rest(jerk: f64): void {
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

/** The larger of `peak` and all that a step reaches. */
function raise(peak: f64, from: f64, to: f64, slopeFrom: f64, slopeTo: f64): f64 {
  const atEnd = abs(to) <= peak ? peak : max(peak, abs(to));
  const mayTurn = abs(from) + abs(slopeFrom) + abs(to - from) >= peak && slopeFrom * slopeTo < 0;
  return mayTurn ? max(atEnd, extreme(from, to, slopeFrom, slopeTo)) : atEnd;
}

/**
 * Steps on to the sample `end`. After the `length` samples come twelve doubles: the [u, u', ∫u dt] that follow from a
 * unit u, then from a unit u', ag and rise. `reach` is the step, or zero if no peak is sought between steps.
 */
export function march(
  samples: usize,
  length: i32,
  end: i32,
  stiffness: f64,
  viscosity: f64,
  substeps: i32,
  step: f64,
  reach: f64,
): void {
  const units = samples + 8 * <usize>length;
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
        load<f64>(units) * u + load<f64>(units, 24) * v + (load<f64>(units, 48) * ground + load<f64>(units, 72) * rise);
      const vNext =
        load<f64>(units, 8) * u +
        load<f64>(units, 32) * v +
        (load<f64>(units, 56) * ground + load<f64>(units, 80) * rise);
      const area =
        load<f64>(units, 16) * u +
        load<f64>(units, 40) * v +
        load<f64>(units, 64) * ground +
        load<f64>(units, 88) * rise;
      const totalNext = -stiffness * uNext - viscosity * vNext;
      const relativeNext = totalNext - ground - rise;
      const jerkNext = -stiffness * vNext - viscosity * relativeNext;
      energy -= (ground + rise) * uNext - ground * u - rate * area;
      sd = inline.always(raise(sd, u, uNext, v * reach, vNext * reach));
      sv = inline.always(raise(sv, v, vNext, (total - ground) * reach, relativeNext * reach));
      sa = inline.always(raise(sa, total, totalNext, jerk * reach, jerkNext * reach));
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
