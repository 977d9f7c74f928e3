/** A peak has risen if it gained this factor since it last did. */
const RISE = 1.002;
const QUIET = { periods: 3, reversals: 4 };
const MOST_PERIODS = 1000;
/** A structure that creeps at this share of its greatest speed will not turn again. */
const STILL = 1e-6;

/** A stated length cuts a peak short if following the motion on raises it by this factor. */
export const CUT_SHORT_FACTOR = 1.01;

/**
 * Says when a structure's free vibration has stopped raising its peaks. Modes that beat can raise one late, so the
 * quiet must last as long again as the peaks took to come, and three first-mode periods more. It must also hold two
 * whole swings, since a structure that has yielded takes longer over each.
 */
export class PeakMonitor {
  readonly #period: number;
  readonly #marks: number[] = [];
  #time = 0;
  #lastRise = 0;
  #reversals = 0;
  #velocity = 0;
  #greatestSpeed = 0;

  constructor(period: number) {
    this.#period = period;
  }

  /** `time` is since the loading ended, and `velocity` that of the main mode, in any unit. */
  see(time: number, peaks: ArrayLike<number>, velocity: number): void {
    this.#time = time;
    if (velocity * this.#velocity < 0) this.#reversals++;
    if (velocity !== 0) this.#velocity = velocity;
    this.#greatestSpeed = Math.max(this.#greatestSpeed, Math.abs(velocity));
    for (let i = 0; i < peaks.length; i++) {
      if (peaks[i] <= RISE * (this.#marks[i] ?? -1)) continue;
      this.#marks[i] = peaks[i];
      this.#lastRise = time;
      this.#reversals = 0;
    }
  }

  get isQuiet(): boolean {
    const hasSwung = this.#reversals >= QUIET.reversals || Math.abs(this.#velocity) <= STILL * this.#greatestSpeed;
    return hasSwung && this.#time >= 2 * this.#lastRise + QUIET.periods * this.#period;
  }

  /** For a test that cannot be followed on: whether the structure has yet to swing back from its last peak. */
  get isRising(): boolean {
    return this.#reversals < 2;
  }

  get hasGivenUp(): boolean {
    return this.#time >= MOST_PERIODS * this.#period;
  }
}
