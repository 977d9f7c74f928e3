import type { Motion } from "./oscillator.ts";

export interface ElasticResponse {
  /** Peak relative displacement, m. */
  readonly sd: number;
  /** Peak relative velocity, m/s. */
  readonly sv: number;
  /** Peak absolute acceleration, m/s². */
  readonly sa: number;
  /** ω² sd, m/s². */
  readonly psa: number;
  /** −∫ ag u' dt per unit mass, m²/s². */
  readonly inputEnergy: number;
}

/** At 16 steps a period, a cubic through two steps finds the peak between them to 0.01%. */
export const ELASTIC_STEPS_PER_PERIOD = 16;

/** The larger of `peak` and a cubic's extreme within a step, given its end values and end slopes per step. */
function raise(peak: number, from: number, to: number, slopeFrom: number, slopeTo: number): number {
  const atEnd = Math.max(peak, Math.abs(to));
  return slopeFrom * slopeTo >= 0 ? atEnd : raiseAtTurn(peak, atEnd, from, to, slopeFrom, slopeTo);
}

/** Apart from `raise`, so that V8 finds that small enough to inline three times. */
function raiseAtTurn(
  peak: number,
  atEnd: number,
  from: number,
  to: number,
  slopeFrom: number,
  slopeTo: number,
): number {
  if (Math.abs(from) + Math.abs(slopeFrom) + Math.abs(to - from) < peak) return atEnd;
  const quadratic = 3 * (to - from) - 2 * slopeFrom - slopeTo;
  const cubic = 2 * (from - to) + slopeFrom + slopeTo;
  const root = Math.sqrt(Math.max(0, quadratic * quadratic - 3 * cubic * slopeFrom));
  const x = Math.min(1, Math.abs(slopeFrom) / (root - Math.sign(slopeFrom) * quadratic));
  return x > 0 ? Math.max(atEnd, Math.abs(from + x * (slopeFrom + x * (quadratic + x * cubic)))) : atEnd;
}

/**
 * The state after one step from a unit value of u, u', ag or ag's rise over the step: [u, u', ∫u dt].
 * It sums the exact solution's Taylor series, which unlike the closed form loses no digits at long periods.
 */
function unitStep(start: readonly number[], stiffness: number, viscosity: number, step: number): number[] {
  let term = start[0];
  let next = start[1] * step;
  let displacement = 0;
  let change = 0;
  let mean = 0;
  for (let n = 0; n < 24; n++) {
    displacement += term;
    change += (n + 1) * next;
    mean += term / (n + 1);
    const load = n < 2 ? start[2 + n] : 0;
    const after = -(step * step * (stiffness * term + load) + viscosity * step * (n + 1) * next) / ((n + 1) * (n + 2));
    term = next;
    next = after;
  }
  return [displacement, change / step, mean * step];
}

const UNIT_STARTS = [0, 1, 2, 3].map((one) => [0, 1, 2, 3].map((i) => Number(i === one)));

export interface ElasticOptions {
  /** Seconds of zeros appended. By default, enough to hold every peak. */
  readonly freeVibration?: number | "auto";
  /** `samples` is PEER's custom: peaks at the record's samples only, divided to give ten in a period. */
  readonly peaksAt?: "any-time" | "samples";
}

function unitSteps(stiffness: number, viscosity: number, step: number): Float64Array {
  return Float64Array.from(UNIT_STARTS.flatMap((start) => unitStep(start, stiffness, viscosity, step)));
}

/** PEER divides a record's step to give this many in a period. */
export const PEER_STEPS_PER_PERIOD = 10;

/** One step's exact map, and what the peaks between steps need. */
interface Stepping {
  /** The [u, u', ∫u dt] that follow from a unit u, then from a unit u', ag and rise. */
  readonly units: Float64Array;
  readonly stiffness: number;
  readonly viscosity: number;
  readonly substeps: number;
  readonly step: number;
  /** The step, or zero if no peak is sought between steps. */
  readonly reach: number;
}

/** A history as far as one sample. `total` is the absolute acceleration, and `jerk` its rate. */
interface State
  extends Omit<ElasticResponse, "psa">,
    Readonly<Record<"sample" | "u" | "v" | "total" | "jerk", number>> {}

/** Steps on to the sample `end`. In a function of its own, V8 keeps this loop's numbers unboxed. */
function march(acceleration: Float64Array, start: State, end: number, stepping: Stepping): State {
  const { units, stiffness, viscosity, substeps, step, reach } = stepping;
  // Adding zero tells V8 that each is a number.
  let u = start.u + 0;
  let v = start.v + 0;
  let total = start.total + 0;
  let jerk = start.jerk + 0;
  let sd = start.sd + 0;
  let sv = start.sv + 0;
  let sa = start.sa + 0;
  let inputEnergy = start.inputEnergy + 0;

  for (let sample = start.sample; sample < end; sample++) {
    const from = sample < acceleration.length ? acceleration[sample] : 0;
    const rise = ((sample + 1 < acceleration.length ? acceleration[sample + 1] : 0) - from) / substeps;
    for (let substep = 0; substep < substeps; substep++) {
      const ground = from + rise * substep;
      const uNext = units[0] * u + units[3] * v + (units[6] * ground + units[9] * rise);
      const vNext = units[1] * u + units[4] * v + (units[7] * ground + units[10] * rise);
      const totalNext = -stiffness * uNext - viscosity * vNext;
      const relativeNext = totalNext - ground - rise;
      const jerkNext = -stiffness * vNext - viscosity * relativeNext;
      const area = units[2] * u + units[5] * v + units[8] * ground + units[11] * rise;
      inputEnergy -= (ground + rise) * uNext - ground * u - (rise / step) * area;
      sd = raise(sd, u, uNext, v * reach, vNext * reach);
      sv = raise(sv, v, vNext, (total - ground) * reach, relativeNext * reach);
      sa = raise(sa, total, totalNext, jerk * reach, jerkNext * reach);
      u = uNext;
      v = vNext;
      total = totalNext;
      jerk = jerkNext;
    }
  }
  return { sample: end, u, v, total, jerk, sd, sv, sa, inputEnergy };
}

/** A stated length cuts a peak short if more time would raise it by this factor. */
const CUT_SHORT = 1.005;

/** The exact response to acceleration that is linear between samples. By default its peaks are the true ones. */
export function elasticResponse(
  motion: Motion,
  period: number,
  damping: number,
  { freeVibration = "auto", peaksAt }: ElasticOptions = {},
): ElasticResponse & { readonly cutShort: boolean } {
  const { acceleration, dt } = motion;
  const omega = (2 * Math.PI) / period;
  const stiffness = omega * omega;
  const viscosity = 2 * damping * omega;
  const substeps = Math.ceil(
    ((peaksAt === "samples" ? PEER_STEPS_PER_PERIOD : ELASTIC_STEPS_PER_PERIOD) * dt) / period - 1e-9,
  );
  const step = dt / substeps;
  const units = unitSteps(stiffness, viscosity, step);
  const stepping = { units, stiffness, viscosity, substeps, step, reach: peaksAt === "samples" ? 0 : step };
  const rest = {
    sample: 0,
    u: 0,
    v: 0,
    total: 0,
    jerk: viscosity * acceleration[0],
    sd: 0,
    sv: 0,
    sa: 0,
    inputEnergy: 0,
  };
  const endAfter = (seconds: number): number => acceleration.length - 1 + Math.round(seconds / dt);
  // Free vibration decays, so its first cycle holds any peak that it can add.
  const enough = period + 2 * dt;
  const stated = march(
    acceleration,
    rest,
    endAfter(freeVibration === "auto" ? enough : Math.min(freeVibration, enough)),
    stepping,
  );
  const whole = march(acceleration, stated, endAfter(enough), stepping);
  const { sd, sv, sa, inputEnergy } = stated;
  const cutShort = whole.sd > CUT_SHORT * sd || whole.sv > CUT_SHORT * sv || whole.sa > CUT_SHORT * sa;
  return { sd, sv, sa, psa: stiffness * sd, inputEnergy, cutShort };
}

/** The exact displacement at the end of each of `substeps` parts of `samples` steps. Past its end the record is zero. */
export function elasticDisplacements(
  { acceleration, dt }: Motion,
  { period, damping }: { readonly period: number; readonly damping: number },
  samples: number,
  substeps: number,
): Float64Array {
  const omega = (2 * Math.PI) / period;
  const units = unitSteps(omega * omega, 2 * damping * omega, dt / substeps);
  const history = new Float64Array(samples * substeps);
  let u = 0;
  let v = 0;
  for (let sample = 0; sample < samples; sample++) {
    const from = sample < acceleration.length ? acceleration[sample] : 0;
    const rise = ((sample + 1 < acceleration.length ? acceleration[sample + 1] : 0) - from) / substeps;
    for (let substep = 0; substep < substeps; substep++) {
      const ground = from + rise * substep;
      const uNext = units[0] * u + units[3] * v + (units[6] * ground + units[9] * rise);
      v = units[1] * u + units[4] * v + (units[7] * ground + units[10] * rise);
      u = uNext;
      history[sample * substeps + substep] = u;
    }
  }
  return history;
}
