import { type Constant, memoryOf, staged, type Wasm, wasmLoader } from "../../common/wasm.ts";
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

/** It is WebAssembly, which is at full speed from a run's first record. */
interface Marcher
  extends Wasm,
    Readonly<Record<"peakDisplacement" | "peakVelocity" | "peakAcceleration" | "inputEnergy", Constant>> {
  rest(jerk: number): void;
  march(
    samples: number,
    length: number,
    end: number,
    stiffness: number,
    viscosity: number,
    substeps: number,
    step: number,
    reach: number,
  ): void;
}

const loadMarcher = wasmLoader<Marcher>(binary);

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
  const marcher = loadMarcher();
  const samples = staged(marcher, acceleration, units.length);
  memoryOf(marcher, 0).set(units, samples / 8 + acceleration.length);
  marcher.rest(viscosity * acceleration[0]);
  const marchedFor = (seconds: number): Omit<ElasticResponse, "psa"> => {
    const end = acceleration.length - 1 + Math.round(seconds / dt);
    if (Math.max(end, substeps) > 2e9) throw tooManySteps(end * substeps);
    marcher.march(
      samples,
      acceleration.length,
      end,
      stiffness,
      viscosity,
      substeps,
      step,
      peaksAt === "samples" ? 0 : step,
    );
    const [sd, sv, sa] = [marcher.peakDisplacement.value, marcher.peakVelocity.value, marcher.peakAcceleration.value];
    return { sd, sv, sa, inputEnergy: marcher.inputEnergy.value };
  };
  // Free vibration decays, so its first cycle holds any peak that it can add.
  const enough = period + 2 * dt;
  const { sd, sv, sa, inputEnergy } = marchedFor(freeVibration === "auto" ? enough : Math.min(freeVibration, enough));
  const whole = marchedFor(enough);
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
