// The exact response of a linear oscillator to piecewise-linear acceleration (Nigam and Jennings 1969).

import { type Constant, copyToHeap, memoryOf, type Wasm, wasmLoader } from "../../common/wasm.ts";
import { binary } from "./binary.generated.ts";
import { type Motion, tooManySteps } from "./oscillator.ts";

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

/**
 * The state after one step from a unit value of u, u', ag or ag's rise over the step: [u, u', ∫u dt].
 * It sums the exact solution's Taylor series, which unlike the closed form loses no digits at long periods.
 */
function transitionColumn(
  start: readonly number[],
  stiffness: number,
  dampingCoefficient: number,
  step: number,
): number[] {
  let term = start[0];
  let next = start[1] * step;
  let displacement = 0;
  let velocitySum = 0;
  let mean = 0;
  for (let n = 0; n < 24; n++) {
    displacement += term;
    velocitySum += (n + 1) * next;
    mean += term / (n + 1);
    const load = n < 2 ? start[2 + n] : 0;
    const after =
      -(step * step * (stiffness * term + load) + dampingCoefficient * step * (n + 1) * next) / ((n + 1) * (n + 2));
    term = next;
    next = after;
  }
  return [displacement, velocitySum / step, mean * step];
}

const UNIT_VECTORS = [0, 1, 2, 3].map((one) => [0, 1, 2, 3].map((i) => Number(i === one)));

export interface ElasticOptions {
  /** Seconds of zeros appended. By default, enough to hold every peak. */
  readonly freeVibration?: number | "auto";
  /** `samples` is PEER's custom: peaks at the record's samples only, divided to give ten in a period. */
  readonly peaksAt?: "any-time" | "samples";
}

function transitionMatrix(stiffness: number, dampingCoefficient: number, step: number): Float64Array {
  return Float64Array.from(
    UNIT_VECTORS.flatMap((start) => transitionColumn(start, stiffness, dampingCoefficient, step)),
  );
}

/** PEER divides a record's step to give this many in a period. */
export const PEER_STEPS_PER_PERIOD = 10;

/** assembly/index.ts. WebAssembly needs no warm-up, so even a run's first record is fast. */
interface Integrator
  extends Wasm,
    Readonly<Record<"peakDisplacement" | "peakVelocity" | "peakAcceleration" | "inputEnergy", Constant>> {
  reset(jerk: number): void;
  advance(
    samples: number,
    length: number,
    end: number,
    stiffness: number,
    dampingCoefficient: number,
    substeps: number,
    step: number,
    peakStep: number,
  ): void;
}

const loadIntegrator = wasmLoader<Integrator>(binary);

/** A stated free vibration is too short if more time would raise a peak by this factor. */
const CUT_SHORT = 1.005;

/** By default the peaks include those between samples. */
export function elasticResponse(
  motion: Motion,
  period: number,
  damping: number,
  { freeVibration = "auto", peaksAt }: ElasticOptions = {},
): ElasticResponse & { readonly cutShort: boolean } {
  const { acceleration, dt } = motion;
  const omega = (2 * Math.PI) / period;
  const stiffness = omega * omega;
  const dampingCoefficient = 2 * damping * omega;
  const substeps = Math.ceil(
    ((peaksAt === "samples" ? PEER_STEPS_PER_PERIOD : ELASTIC_STEPS_PER_PERIOD) * dt) / period - 1e-9,
  );
  const step = dt / substeps;
  const matrix = transitionMatrix(stiffness, dampingCoefficient, step);
  const integrator = loadIntegrator();
  const samples = copyToHeap(integrator, acceleration, matrix.length);
  memoryOf(integrator, 0).set(matrix, samples / 8 + acceleration.length);
  integrator.reset(dampingCoefficient * acceleration[0]);
  const peakStep = peaksAt === "samples" ? 0 : step;
  const peaksAfter = (seconds: number): Omit<ElasticResponse, "psa"> => {
    const end = acceleration.length - 1 + Math.round(seconds / dt);
    if (Math.max(end, substeps) > 2e9) throw tooManySteps(end * substeps);
    integrator.advance(samples, acceleration.length, end, stiffness, dampingCoefficient, substeps, step, peakStep);
    const [sd, sv, sa] = [
      integrator.peakDisplacement.value,
      integrator.peakVelocity.value,
      integrator.peakAcceleration.value,
    ];
    return { sd, sv, sa, inputEnergy: integrator.inputEnergy.value };
  };
  // Free vibration decays, so its first cycle holds any peak that it can add.
  const enough = period + 2 * dt;
  const { sd, sv, sa, inputEnergy } = peaksAfter(freeVibration === "auto" ? enough : Math.min(freeVibration, enough));
  const whole = peaksAfter(enough);
  const cutShort = whole.sd > CUT_SHORT * sd || whole.sv > CUT_SHORT * sv || whole.sa > CUT_SHORT * sa;
  return { sd, sv, sa, psa: stiffness * sd, inputEnergy, cutShort };
}

/** The displacement at every substep of `samples` steps. After its end the record is zero. */
export function elasticDisplacements(
  { acceleration, dt }: Motion,
  { period, damping }: { readonly period: number; readonly damping: number },
  samples: number,
  substeps: number,
): Float64Array {
  const omega = (2 * Math.PI) / period;
  const matrix = transitionMatrix(omega * omega, 2 * damping * omega, dt / substeps);
  const history = new Float64Array(samples * substeps);
  let u = 0;
  let v = 0;
  for (let sample = 0; sample < samples; sample++) {
    const from = sample < acceleration.length ? acceleration[sample] : 0;
    const rise = ((sample + 1 < acceleration.length ? acceleration[sample + 1] : 0) - from) / substeps;
    for (let substep = 0; substep < substeps; substep++) {
      const ground = from + rise * substep;
      const uNext = matrix[0] * u + matrix[3] * v + (matrix[6] * ground + matrix[9] * rise);
      v = matrix[1] * u + matrix[4] * v + (matrix[7] * ground + matrix[10] * rise);
      u = uNext;
      history[sample * substeps + substep] = u;
    }
  }
  return history;
}
