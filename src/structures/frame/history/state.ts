// What the plain solver and the fast solver have in common.

import type { Message } from "../../../diagnostics/diagnostic.ts";
import type { Spring } from "../../../dynamics/hysteresis/spring.ts";
import type { Part } from "../frame.ts";
import type { LinearForm } from "../linear-form.ts";

export interface Collapse {
  readonly name: Message;
  /** The part that lost all its strength. Without one, the frame has fallen by P–Δ. */
  readonly part?: Part;
}

/** One history after its latest step. A `row` is the index of a tracked part. The top and the footing follow those. */
export interface FrameState {
  readonly collapse: Collapse | undefined;
  /** Whether any row's extremes changed in the latest step. */
  readonly hasNewExtreme: boolean;
  /** It changes with each step in which any part may have left its initial slope. */
  readonly inelasticSteps: number;
  at(form: LinearForm): number;
  /** Of the mass at this index. */
  velocity(mass: number): number;
  deformation(row: number): number;
  largest(row: number): number;
  smallest(row: number): number;
  /** Without the part's linear dashpot. A damper has its own `force` and `peakForce`. */
  force(row: number): number;
  peakForce(row: number): number;
  springOf(row: number): Spring | undefined;
}

/** Histories of one frame under one record, each at its own scale. They advance together. */
export interface Stepper {
  readonly states: readonly FrameState[];
  /** One step, in which the unscaled ground acceleration goes from `from` to `to`. */
  advance(from: number, to: number): void;
  /** Whether the solver has given this history up. */
  hasFailed(index: number): boolean;
  /** This history is no longer read. */
  stop(index: number): void;
}
