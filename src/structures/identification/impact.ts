import { InputError } from "../../common/errors.ts";
import { largestMagnitude, square, sum } from "../../common/numbers.ts";
import { momentsOf } from "../../stats/moments.ts";
import type { Band, Channels, ModalFit } from "./channels.ts";
import { decompose, fitModes, type Mode, strongestFrequency } from "./decay.ts";
import { peakIndex } from "./fourier.ts";

const MAX_CYCLES = 30;
const INITIAL_DAMPING = 0.04;
/** Modes outside the band are fitted beside the one that is wanted, so that they do not bias it. */
const MAX_OTHER_MODES = 4;
/** A weaker mode outside the band is kept if it cuts the sum of squares to this fraction. */
const MAX_RESIDUAL_RATIO = 0.8;
/** A mode whose amplitude is below this fraction of another's is taken for fitting error. */
const MIN_AMPLITUDE_RATIO = 0.01;

function residualsOf(modes: readonly Mode[], values: readonly number[], dt: number): Float64Array {
  const { fitted } = decompose(modes, values, dt);
  return Float64Array.from(values, (value, i) => value - fitted[i]);
}

const sumOfSquares = (modes: readonly Mode[], values: readonly number[], dt: number): number =>
  sum(residualsOf(modes, values, dt).map(square));

const nextMode = (modes: readonly Mode[], values: readonly number[], dt: number): Mode => ({
  frequency: strongestFrequency(residualsOf(modes, values, dt), dt, 0, 0.5 / dt),
  damping: INITIAL_DAMPING,
});

/** Adds modes one by one. The band's strongest comes last. `start` is a guess at it, if it is the strongest of all. */
function fitModesForBand(
  start: Mode | undefined,
  values: readonly number[],
  dt: number,
  isInBand: (frequency: number) => boolean,
): Mode[] | undefined {
  let modes = fitModes([start ?? nextMode([], values, dt)], values, dt);
  while (modes && !isInBand(modes[modes.length - 1].frequency))
    modes = modes.length > MAX_OTHER_MODES ? undefined : fitModes([...modes, nextMode(modes, values, dt)], values, dt);
  while (modes && modes.length <= MAX_OTHER_MODES) {
    const weaker = nextMode(modes, values, dt);
    const more = isInBand(weaker.frequency) ? undefined : fitModes([weaker, ...modes], values, dt);
    if (!more || isInBand(more[0].frequency)) break;
    if (sumOfSquares(more, values, dt) > MAX_RESIDUAL_RATIO * sumOfSquares(modes, values, dt)) break;
    modes = more;
  }
  return modes;
}

/** Fits a decaying sine to what follows the strongest blow. */
export function identifyImpact(
  { dt, top, base }: Channels,
  { minFrequency = 0, maxFrequency = 0.4 / dt }: Band = {},
): ModalFit {
  const mean = sum(top) / top.length;
  const blow = peakIndex(0, top.length - 1, (i) => Math.abs(top[i] - mean));
  const after = top.subarray(blow, blow + (1 << 16));
  const noDecay = new InputError(
    "no free decay within the band follows the largest value; check the channel and the band of frequencies, or for microtremor name --ground",
  );
  if (after.length < 32 || largestMagnitude(after) === 0) throw noDecay;
  const isInBand = (frequency: number): boolean => frequency >= minFrequency && frequency <= maxFrequency;
  const roughFrequency = strongestFrequency(after, dt, minFrequency, maxFrequency);
  const strongest = strongestFrequency(after, dt, 0, 0.5 / dt);

  // Half a cycle is skipped, since it holds the blow itself.
  const first = blow + Math.round(0.5 / roughFrequency / dt);
  const count = Math.min(top.length - first, Math.round(MAX_CYCLES / roughFrequency / dt));
  if (count * dt * roughFrequency < 2) throw noDecay;
  const segment = (channel: Float64Array): number[] => Array.from(channel.subarray(first, first + count));
  const observed = segment(top);
  const start = isInBand(strongest) ? { frequency: roughFrequency, damping: INITIAL_DAMPING } : undefined;
  const modes = fitModesForBand(start, observed, dt, isInBand);
  if (!modes) throw noDecay;

  const last = modes.length - 1;
  const { frequency, damping } = modes[last];
  const { amplitudes, fitted, othersAt } = decompose(modes, observed, dt);
  const measured = observed.map((value, i) => value - othersAt(i));
  const r2 = 1 - sumOfSquares(modes, observed, dt) / momentsOf(measured).squares;
  const isMode =
    r2 > 0.5 && damping < 0.5 && damping > 1e-4 && amplitudes[last] > MIN_AMPLITUDE_RATIO * Math.max(...amplitudes);
  if (!isMode || !isInBand(frequency)) throw noDecay;
  return {
    method: "impact",
    frequency,
    damping,
    amplitudeRatio: base ? decompose(modes, segment(base), dt).amplitudes[last] / amplitudes[last] : null,
    r2,
    curve: fitted.map((value, i) => ({ x: (first + i) * dt, measured: measured[i], fitted: value - othersAt(i) })),
  };
}
