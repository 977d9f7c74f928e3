import { log, sin, tan } from "../../common/elementary.ts";
import { InputError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";

export interface Filter {
  readonly highPass?: number;
  readonly lowPass?: number;
  readonly order: number;
  readonly phase: "causal" | "zero";
}

/** b0, b1, b2, a1, a2. */
type Section = readonly [number, number, number, number, number];

/** A Butterworth filter as biquads, by the bilinear transform with a pre-warped corner. */
function sections(corner: number, dt: number, order: number, high: boolean): Section[] {
  if (corner >= 0.5 / dt)
    throw new InputError(
      `the filter's corner at ${corner} Hz must be below the record's Nyquist frequency, ${0.5 / dt} Hz`,
    );
  const warped = tan(Math.PI * corner * dt);
  const sign = high ? -1 : 1;
  const result = Array.from({ length: Math.floor(order / 2) }, (_, pair): Section => {
    const width = 2 * warped * sin((Math.PI * (2 * pair + 1)) / (2 * order));
    const scale = 1 + width + warped * warped;
    const gain = (high ? 1 : warped * warped) / scale;
    return [gain, 2 * sign * gain, gain, (2 * (warped * warped - 1)) / scale, (1 - width + warped * warped) / scale];
  });
  const gain = (high ? 1 : warped) / (1 + warped);
  return order % 2 === 1 ? [...result, [gain, sign * gain, 0, (warped - 1) / (warped + 1), 0]] : result;
}

function applyCascade(values: Float64Array, cascade: readonly Section[]): void {
  for (const [b0, b1, b2, a1, a2] of cascade) {
    let [first, second] = [0, 0];
    for (let i = 0; i < values.length; i++) {
      const input = values[i];
      values[i] = b0 * input + first;
      first = b1 * input - a1 * values[i] + second;
      second = b2 * input - a2 * values[i];
    }
  }
}

/** A zero-phase filter's transient is kept until it has decayed by this factor. */
const DECAY = 1000;

/** In samples, from the slowest pole. */
function transientLength(cascade: readonly Section[]): number {
  const radii = cascade.map(([, , , a1, a2]) => (a2 === 0 ? Math.abs(a1) : Math.sqrt(a2)));
  return Math.ceil(-log(DECAY) / log(Math.max(...radii))) + 2;
}

const cascadeOf = ({ highPass, lowPass, order }: Filter, dt: number): Section[] => [
  ...(highPass ? sections(highPass, dt, order, true) : []),
  ...(lowPass ? sections(lowPass, dt, order, false) : []),
];

/** The samples that a filter adds before a record. */
export const leadingSamples = (filter: Filter, dt: number): number =>
  filter.phase === "zero" ? transientLength(cascadeOf(filter, dt)) : 0;

/**
 * Zero phase runs the filter forwards and then backwards, so its gain is the square of the causal one's. It spreads
 * the motion before the record and after it. Cut off, that would leave a false velocity, so it is kept.
 */
export function butterworth(values: Float64Array, dt: number, filter: Filter): Float64Array {
  const cascade = cascadeOf(filter, dt);
  if (filter.phase === "causal") {
    const result = values.slice();
    applyCascade(result, cascade);
    return result;
  }
  const padding = transientLength(cascade);
  const length = values.length + 2 * padding;
  if (!(length <= LIMITS.samples))
    throw new InputError(
      `with the filter's ringing it would have over ${LIMITS.samples} samples, the limit; raise the corner, or use phase causal`,
    );
  // The forward pass must decay before the backward one starts.
  const result = new Float64Array(length + padding);
  result.set(values, padding);
  applyCascade(result, cascade);
  applyCascade(result.reverse(), cascade);
  return result.reverse().slice(0, length);
}
