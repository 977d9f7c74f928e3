import { InputError } from "../../common/errors.ts";
import { largestMagnitude, square, sum } from "../../common/numbers.ts";
import { momentsOf } from "../../stats/moments.ts";
import { type Band, type Channels, fitWarning, type Identified } from "./channels.ts";
import { decompose, fitModes, type Mode, strongestFrequency } from "./decay.ts";
import { peakIndex } from "./fourier.ts";

const MOST_CYCLES = 30;
const FIRST_DAMPING = 0.04;
/** Modes outside the band are fitted beside the one that is wanted, so that they do not bend it. */
const MOST_OTHERS = 4;
/** One that is weaker than that is kept if it leaves under this share of the misfit. */
const WORTH_FITTING = 0.8;
/** A mode weaker than this share of another is taken for that one's misfit. */
const FAINTEST = 0.01;

function restOf(modes: readonly Mode[], values: readonly number[], dt: number): Float64Array {
  const { fitted } = decompose(modes, values, dt);
  return Float64Array.from(values, (value, i) => value - fitted[i]);
}

const misfitOf = (modes: readonly Mode[], values: readonly number[], dt: number): number =>
  sum(restOf(modes, values, dt).map(square));

const nextMode = (modes: readonly Mode[], values: readonly number[], dt: number): Mode => ({
  frequency: strongestFrequency(restOf(modes, values, dt), dt, 0, 0.5 / dt),
  damping: FIRST_DAMPING,
});

/** The strongest mode in a band, last, after those outside it that count. `start` is that mode, if it is the strongest of all. */
function modesOf(
  start: Mode | undefined,
  values: readonly number[],
  dt: number,
  isInBand: (frequency: number) => boolean,
): Mode[] | undefined {
  let modes = fitModes([start ?? nextMode([], values, dt)], values, dt);
  while (modes && !isInBand(modes[modes.length - 1].frequency))
    modes = modes.length > MOST_OTHERS ? undefined : fitModes([...modes, nextMode(modes, values, dt)], values, dt);
  while (modes && modes.length <= MOST_OTHERS) {
    const weaker = nextMode(modes, values, dt);
    const more = isInBand(weaker.frequency) ? undefined : fitModes([weaker, ...modes], values, dt);
    if (
      !more ||
      isInBand(more[0].frequency) ||
      misfitOf(more, values, dt) > WORTH_FITTING * misfitOf(modes, values, dt)
    )
      break;
    modes = more;
  }
  return modes;
}

/** Fits a decaying sine to what follows the strongest blow. */
export function identifyImpact(
  { dt, top, base }: Channels,
  { minFrequency = 0, maxFrequency = 0.4 / dt }: Band = {},
): Identified {
  const mean = sum(top) / top.length;
  const blow = peakIndex(0, top.length - 1, (i) => Math.abs(top[i] - mean));
  const after = top.subarray(blow, blow + (1 << 16));
  const noDecay = new InputError(
    "no free decay within the band follows the largest value; check the channel and the band of frequencies, or for microtremor name --ground",
  );
  if (after.length < 32 || largestMagnitude(after) === 0) throw noDecay;
  const isInBand = (frequency: number): boolean => frequency >= minFrequency && frequency <= maxFrequency;
  const rough = strongestFrequency(after, dt, minFrequency, maxFrequency);
  const strongest = strongestFrequency(after, dt, 0, 0.5 / dt);

  // Half a cycle is passed over, since it holds the blow itself.
  const first = blow + Math.round(0.5 / rough / dt);
  const count = Math.min(top.length - first, Math.round(MOST_CYCLES / rough / dt));
  if (count * dt * rough < 2) throw noDecay;
  const stretch = (channel: Float64Array): number[] => Array.from(channel.subarray(first, first + count));
  const observed = stretch(top);
  const modes = modesOf(
    isInBand(strongest) ? { frequency: rough, damping: FIRST_DAMPING } : undefined,
    observed,
    dt,
    isInBand,
  );
  if (!modes) throw noDecay;

  const own = modes.length - 1;
  const { frequency, damping } = modes[own];
  const { amplitudes, fitted, othersAt } = decompose(modes, observed, dt);
  const r2 = 1 - misfitOf(modes, observed, dt) / momentsOf(observed.map((value, i) => value - othersAt(i))).squares;
  const isMode = r2 > 0.5 && damping < 0.5 && damping > 1e-4 && amplitudes[own] > FAINTEST * Math.max(...amplitudes);
  if (!isMode || !isInBand(frequency)) throw noDecay;
  return {
    method: "impact",
    frequency,
    damping,
    amplitudeRatio: base ? decompose(modes, stretch(base), dt).amplitudes[own] / amplitudes[own] : null,
    r2,
    curve: fitted.map((value, i) => ({
      x: (first + i) * dt,
      measured: observed[i] - othersAt(i),
      fitted: value - othersAt(i),
    })),
    warnings: fitWarning(r2),
  };
}
