import type * as z from "zod";
import type { Sketch } from "../fast/coarse/sketch.ts";
import type { Backbone, RuleSpring } from "./spring.ts";

/** A hysteresis rule, with the parameters that it has beside its backbone. */
export interface Rule<Own = Readonly<Record<string, unknown>>> {
  /** Rules that have a parameter of one name share its schema. */
  readonly parameters: { readonly [Name in keyof Own]: z.ZodType<Own[Name]> };
  /** One that has none must be given, unless its schema lets it be left out. */
  readonly defaults: Partial<Own>;
  /** Parameters that keep their default whatever is given, and a clause that says so. */
  readonly fixed?: { readonly names: readonly string[]; readonly remark: string };
  /** It never yields. */
  readonly isLinear?: boolean;
  /** It softens before yield, and so starts stiffer than its secant. */
  readonly cracks?: boolean;
  /** It is curved from the start, and so is never linear. */
  readonly isSmooth?: boolean;
  /** Its backbone is not the two lines that an equivalent period is worked out from. */
  readonly ownBackbone?: boolean;
  /** It can break, and then carries nothing ever again. */
  readonly fails?: boolean;
  /** It dissipates so little that its ductility leaps about with its strength, and a search must take finer steps. */
  readonly isJagged?: boolean;
  /** Every reversal, however small, changes its path. */
  readonly remembersReversals?: boolean;
  /** Its loops are not the bilinear or peak-oriented ones, for which the design methods and the closed forms hold. */
  readonly ownLoops?: boolean;
  /** Whether cycles wear it, so that it can fail at any ductility. A search then runs an exact history at every step. */
  deteriorates?(own: Own): boolean;
  /**
   * Whether no path returns more work than it has stored, and it passes its peak only along the bilinear backbone.
   * A search can then end a history by its energy.
   */
  isPassive?(own: Own & { readonly postYieldRatio: number }): boolean;
  /** Whether one push to the peak, and a straight unloading, give the most that it can leave. They do by default. */
  leavesKnownResidual?(own: Own): boolean;
  /** The ductility at which its first backbone, less `stability` times the ductility, has no force left, or it fails. */
  collapse?(own: Own & { readonly postYieldRatio: number }, stability: number): number;
  /** The kernel's loop for it. Without one it runs on the branch solver. */
  readonly kernel?: "bilinear" | "peak-oriented";
  /** How the screen draws it, for a search. A rough sketch costs time, and can hide a window of strength. */
  sketch(own: Own & { readonly postYieldRatio: number }): Sketch;
  /** Why these values do not go together, if they do not. */
  problem?(own: Own & { readonly postYieldRatio: number }): string | undefined;
  spring(backbone: Backbone, own: Own): RuleSpring;
}
