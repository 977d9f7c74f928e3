/** A peak counts as growing each time it gains this factor. */
const GROWTH_FACTOR = 1.002;
const SETTLED_AFTER = { periods: 3, reversals: 4 };
/** A structure that creeps makes no more cycles, so this many periods without growth stand in for them. */
const CREEP_PERIODS = 20;
const MAX_PERIODS = 1000;
/** Below this fraction of its greatest speed a structure is at rest, and no more reversals are needed. */
const AT_REST_SPEED = 1e-6;

/** Whether a history ended too soon: continuing it has raised a peak by over 1%. */
export const wasCutShort = (peaks: readonly number[], continued: ArrayLike<number>): boolean =>
  peaks.some((peak, i) => continued[i] > 1.01 * peak);

/**
 * Decides when free vibration may end. Beating modes can raise a peak late, so if the last growth was at time t, it
 * waits until 2 t plus three first-mode periods. It also waits two whole cycles, since yielding lengthens them.
 */
export class PeakMonitor {
  readonly #period: number;
  readonly #mayCreep: boolean;
  readonly #lastPeaks: number[] = [];
  #time = 0;
  #lastGrowthTime = 0;
  #reversals = 0;
  #velocity = 0;
  #maxSpeed = 0;

  /** A structure with viscous dampers may creep. */
  constructor(period: number, { mayCreep = false } = {}) {
    this.#mayCreep = mayCreep;
    this.#period = period;
  }

  /** `time` counts from the end of the loading. `velocity` is the main mode's, in any unit. */
  update(time: number, peaks: ArrayLike<number>, velocity: number): void {
    this.#time = time;
    if (velocity * this.#velocity < 0) this.#reversals++;
    if (velocity !== 0) this.#velocity = velocity;
    this.#maxSpeed = Math.max(this.#maxSpeed, Math.abs(velocity));
    for (let i = 0; i < peaks.length; i++) {
      if (peaks[i] <= GROWTH_FACTOR * (this.#lastPeaks[i] ?? -1)) continue;
      this.#lastPeaks[i] = peaks[i];
      this.#lastGrowthTime = time;
      this.#reversals = 0;
    }
  }

  get hasSettled(): boolean {
    const hasCycled =
      this.#reversals >= SETTLED_AFTER.reversals ||
      Math.abs(this.#velocity) <= AT_REST_SPEED * this.#maxSpeed ||
      (this.#mayCreep && this.#time >= this.#lastGrowthTime + CREEP_PERIODS * this.#period);
    return hasCycled && this.#time >= 2 * this.#lastGrowthTime + SETTLED_AFTER.periods * this.#period;
  }

  /** For a physical test, which cannot be continued: whether there has been no full swing since the last peak. */
  get isRising(): boolean {
    return this.#reversals < 2;
  }

  get isAtTimeLimit(): boolean {
    return this.#time >= MAX_PERIODS * this.#period;
  }
}
