// Follows one time history: it decides when the history may end, and gives its results.

import type { Timeline } from "../../../dynamics/sdof/oscillator.ts";
import { PeakMonitor, wasCutShort } from "../../peak-monitor.ts";
import type { Part } from "../frame.ts";
import { mostTilted } from "../gravity.ts";
import { valueAt } from "../linear-form.ts";
import { type Extremes, namedIn, type PartResult, partResults } from "../named-parts.ts";
import { Damper } from "../springs/damper.ts";
import { ratioTo } from "../springs/yielding.ts";
import type { FrameDynamics } from "./dynamics.ts";
import { ResidualMonitor } from "./residual.ts";
import type { Collapse, FrameState } from "./state.ts";

interface FramePeaks {
  /** Of the top, m. */
  peakDisplacement: number;
  peakFootingDisplacement: number;
  /** The largest rotation of any hinge, rad. */
  peakHingeRotation: number;
  /** The largest deformation over its yield value, among the soil springs. */
  soilDuctility: number;
  /** The largest rotation of any hinge over its ultimate one. */
  ultimateRatio: number;
}

export interface FrameHistory extends Readonly<FramePeaks> {
  /** Where the top is when a stated free vibration ends, or else where it comes to rest. */
  readonly endDisplacement: number;
  /** The hinge that has the `ultimateRatio`. */
  readonly nearestUltimate?: Part;
  /** By name. A `residual` is taken as `endDisplacement` is. */
  readonly parts: ReadonlyMap<string, PartResult & { readonly residual: number }>;
  readonly collapse?: Collapse;
  /** What had not settled when the history ended. */
  readonly cutShort?: "peak" | "residual";
}

/** As fractions of the peak. A history that ends further than `flagged` from its residual displacement is cut short. */
const RESIDUAL_TOLERANCE = { settled: 1e-3, flagged: 0.01 };
/** The residual displacement must stay within `settled` for this many periods. */
const STEADY_PERIODS = 3;
/**
 * A frame has fallen by P–Δ once a member has tilted by this many radians. Past the point where the weights outweigh its
 * strength it runs away, so the exact limit hardly matters.
 */
export const FALLEN_ROTATION = 1;
/** The tilt and the named parts' residuals are read once in this many steps. */
const SLOW_CHECK_STEPS = 16;

export function extremesIn(state: FrameState, row: number): Extremes {
  const spring = state.springOf(row);
  const peakForce = spring instanceof Damper ? spring.peakForce : state.peakForce(row);
  return { largest: state.largest(row), smallest: state.smallest(row), peakForce };
}

export function forceIn(state: FrameState, row: number): number {
  const spring = state.springOf(row);
  return spring instanceof Damper ? spring.force : state.force(row);
}

/** After a stated length of free vibration the history is continued, unreported, to check that it had settled. */
export class HistoryMonitor {
  /** Set once the history may end. */
  result: FrameHistory | undefined;
  /** The results at the end of the stated free vibration. */
  stated: FrameHistory | undefined;
  readonly #dynamics: FrameDynamics;
  readonly #state: FrameState;
  readonly #step: number;
  readonly #recordSteps: number;
  /** Infinite without a stated free vibration. */
  readonly #statedSteps: number;
  readonly #period: number;
  /** The rows of the named parts, and then that of the top. */
  readonly #settling: readonly number[];
  readonly #residuals: readonly ResidualMonitor[];
  readonly #peakMonitor: PeakMonitor;
  /** Each mass's momentum in the leading mode, at a unit velocity. */
  readonly #momenta: Float64Array;
  #peaks: number[] = [];
  #statedPeaks: number[] = [];
  #statedEnds: number[] = [];

  constructor(dynamics: FrameDynamics, state: FrameState, timeline: Timeline, isStated: boolean) {
    const { frame, modes, tracked } = dynamics;
    this.#dynamics = dynamics;
    this.#state = state;
    this.#step = timeline.step;
    this.#recordSteps = (timeline.motion.acceleration.length - 1) * timeline.substeps;
    this.#statedSteps = isStated ? timeline.steps : Infinity;
    const named = [...namedIn(tracked).values()].flat();
    this.#settling = [...named, tracked.length];
    this.#residuals = this.#settling.map(
      (row) => new ResidualMonitor(dynamics, tracked[row]?.deformation ?? frame.top),
    );
    // A named part may belong to a slower mode than the top does.
    this.#period = named.length > 0 ? Math.max(...modes.map(({ period }) => period)) : modes[0].period;
    this.#peakMonitor = new PeakMonitor(this.#period, { mayCreep: tracked.some(({ damper }) => damper) });
    this.#momenta = Float64Array.from(frame.masses, ({ mass, movement }) => mass * valueAt(movement, modes[0].shape));
  }

  /** After the step of this number. */
  update(index: number): void {
    const collapse = this.#state.collapse ?? (index % SLOW_CHECK_STEPS === 0 ? this.#fall() : undefined);
    if (collapse) {
      // A part that breaks after the stated end only shows that the end was early. A fall has begun before it.
      this.result = this.stated && collapse.part ? { ...this.stated, cutShort: "peak" } : { ...this.#now(), collapse };
      return;
    }
    if (index < this.#recordSteps) return;
    this.#followFreeVibration(index);
    if (index >= this.#statedSteps && !this.stated) {
      this.stated = this.#now();
      this.#statedPeaks = this.#peaks;
      this.#statedEnds = this.#settling.map((row) => this.#state.deformation(row));
    }
    const mustContinue = this.#statedSteps < Infinity && !this.stated;
    const hasSettled = this.#peakMonitor.hasSettled && this.#isAtRest();
    if (!mustContinue && (hasSettled || this.#peakMonitor.isAtTimeLimit))
      this.result = { ...(this.stated ?? this.#now()), cutShort: this.#cutShort() };
  }

  #fall(): Collapse | undefined {
    const { frame } = this.#dynamics;
    if (frame.geometric.length === 0) return undefined;
    const { name, tilt } = mostTilted(frame, (form) => this.#state.at(form));
    return tilt >= FALLEN_ROTATION ? { name } : undefined;
  }

  #followFreeVibration(index: number): void {
    const state = this.#state;
    const time = (index - this.#recordSteps) * this.#step;
    if (state.hasNewExtreme || this.#peaks.length === 0) {
      const { nearestUltimate, ...peaks } = this.#framePeaks();
      const named = this.#settling.flatMap((row) => [this.#peakOf(row), extremesIn(state, row).peakForce]);
      this.#peaks = [...Object.values(peaks), ...named];
    }
    let momentum = 0;
    for (let i = 0; i < this.#momenta.length; i++) momentum += this.#momenta[i] * state.velocity(i);
    this.#peakMonitor.update(time, this.#peaks, momentum);
    const top = this.#settling.length - 1;
    for (let i = index % SLOW_CHECK_STEPS === 0 ? 0 : top; i <= top; i++)
      this.#residuals[i].update(time, state, RESIDUAL_TOLERANCE.settled * this.#sizeOf(this.#settling[i]));
  }

  #peakOf(row: number): number {
    return Math.max(this.#state.largest(row), -this.#state.smallest(row));
  }

  /** What a residual's tolerance refers to. A part that hardly moves is not held to its own rounding errors. */
  #sizeOf(row: number): number {
    return Math.max(this.#peakOf(row), 1e-9 * this.#peakOf(this.#dynamics.tracked.length));
  }

  #isAtRest(): boolean {
    return this.#residuals.every(({ steadyFor }) => steadyFor >= STEADY_PERIODS * this.#period);
  }

  #cutShort(): FrameHistory["cutShort"] {
    if (wasCutShort(this.#statedPeaks, this.#peaks) || !this.#peakMonitor.hasSettled) return "peak";
    const hasMoved = this.#statedEnds.some(
      (end, i) =>
        Math.abs(this.#residuals[i].residual - end) > RESIDUAL_TOLERANCE.flagged * this.#sizeOf(this.#settling[i]),
    );
    return hasMoved || !this.#isAtRest() ? "residual" : undefined;
  }

  #framePeaks(): FramePeaks & Pick<FrameHistory, "nearestUltimate"> {
    const [{ tracked }, state] = [this.#dynamics, this.#state];
    let [peakHingeRotation, soilDuctility, ultimateRatio] = [0, 0, 0];
    let nearestUltimate: Part | undefined;
    for (let row = 0; row < tracked.length; row++) {
      const { kind, yielding } = tracked[row];
      if (kind === "soil" && yielding) {
        const { yieldsAt } = yielding;
        soilDuctility = Math.max(
          soilDuctility,
          ratioTo(yieldsAt, state.largest(row)),
          ratioTo(yieldsAt, state.smallest(row)),
        );
      }
      if (kind !== "hinge") continue;
      const ratio = this.#peakOf(row) / (yielding?.ultimate ?? Infinity);
      peakHingeRotation = Math.max(peakHingeRotation, this.#peakOf(row));
      if (ratio > ultimateRatio) [ultimateRatio, nearestUltimate] = [ratio, tracked[row]];
    }
    const [peakDisplacement, peakFootingDisplacement] = [0, 1].map((i) => this.#peakOf(tracked.length + i));
    return {
      peakDisplacement,
      peakFootingDisplacement,
      peakHingeRotation,
      soilDuctility,
      ultimateRatio,
      nearestUltimate,
    };
  }

  #now(): FrameHistory {
    const [{ tracked }, state] = [this.#dynamics, this.#state];
    const endOf = (row: number): number =>
      this.#statedSteps < Infinity ? state.deformation(row) : this.#residuals[this.#settling.indexOf(row)].residual;
    const named = [...partResults(tracked, (row) => extremesIn(state, row))];
    const parts = new Map(named.map(([name, each]) => [name, { ...each, residual: endOf(each.index) }]));
    return { ...this.#framePeaks(), endDisplacement: endOf(tracked.length), parts };
  }
}
