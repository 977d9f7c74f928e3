import type * as z from "zod";
import type { Message } from "../../diagnostics/diagnostic.ts";
import type { Sketch } from "../fast/coarse/sketch.ts";
import type { Backbone, RuleSpring } from "./spring.ts";

/** What kind of rule it is. Only properties.ts reads this. */
export interface RuleProperties {
  /** The force on first loading. `cracking` has a corner before yield. `capped` falls after a peak, and then fails. */
  readonly backbone: "linear" | "bilinear" | "cracking" | "capped" | "smooth";
  /** Unloading and reloading. With `reversal-sensitive` loops, even the smallest reversal changes the later path. */
  readonly loops: "none" | "kinematic" | "peak-oriented" | "reversal-sensitive" | "self-centring" | "smooth";
}

type WithHardening<Own> = Own & { readonly postYieldRatio: number };

/** A hysteresis rule, with the parameters that it has beside its backbone. */
export interface Rule<Own = Readonly<Record<string, unknown>>> {
  /** Rules that have a parameter of one name share its schema. */
  readonly parameters: { readonly [Name in keyof Own]: z.ZodType<Own[Name]> };
  /** One that has none must be given, unless its schema lets it be left out. */
  readonly defaults: Partial<Own>;
  /** Parameters that keep their default whatever is given, and a clause that says so. */
  readonly fixed?: { readonly names: readonly string[]; readonly remark: Message };
  readonly properties: RuleProperties;
  /** Whether cycles wear it, so that it can fail at any ductility. A search then runs an exact history at every step. */
  deteriorates?(own: Own): boolean;
  /**
   * Whether no path returns more work than it has stored, and it passes its peak only along the bilinear backbone.
   * A search can then end a history by its energy.
   */
  isPassive?(own: WithHardening<Own>): boolean;
  /** Whether one push to the peak, and a straight unloading, give the most that it can leave. They do by default. */
  leavesKnownResidual?(own: Own): boolean;
  /** The slope at the origin over the secant to yield, if that is not 1. */
  initialStiffnessRatio?(own: Own): number;
  /** The ductility at which its first backbone, less `stability` times the ductility, has no force left, or it fails. */
  collapse?(own: WithHardening<Own>, stability: number): number;
  /** The kernel's loop for it. Without one it runs on the branch solver. */
  readonly kernel?: "bilinear" | "peak-oriented";
  /** How the screen draws it, for a search. A rough sketch costs time, and can hide a window of strength. */
  sketch(own: WithHardening<Own>): Sketch;
  /** Why these values do not go together, if they do not. */
  problem?(own: WithHardening<Own>): string | undefined;
  spring(backbone: Backbone, own: Own): RuleSpring;
}
