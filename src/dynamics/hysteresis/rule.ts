import type * as z from "zod";
import type { Message } from "../../diagnostics/diagnostic.ts";
import type { Surrogate } from "../fast/coarse/surrogate.ts";
import type { Backbone, RuleSpring } from "./spring.ts";

/** What kind of rule it is. Only properties.ts reads this. */
export interface RuleProperties {
  /** The force on first loading. `cracking` has a corner before yield. `capped` falls after a peak, and then fails. */
  readonly backbone: "linear" | "bilinear" | "cracking" | "capped" | "smooth";
  /** Unloading and reloading. With `reversal-sensitive` loops, even the smallest reversal changes the later path. */
  readonly loops: "none" | "kinematic" | "peak-oriented" | "reversal-sensitive" | "self-centring" | "smooth";
  /** Set if its spring follows the backbone's `negativeYieldForce`. */
  readonly unequalStrengths?: boolean;
}

type WithHardening<Values> = Values & { readonly postYieldRatio: number };

/** A hysteresis rule. `Values` are its parameters, apart from the bilinear backbone. */
export interface Rule<Values = Readonly<Record<string, unknown>>> {
  /** A sentence or two for the manual. */
  readonly description: string;
  /** Rules that have a parameter of one name share its schema. */
  readonly parameters: { readonly [Name in keyof Values]: z.ZodType<Values[Name]> };
  /** A parameter without a default is required, unless its schema is optional. */
  readonly defaults: Partial<Values>;
  /** Parameters that always keep their default, and the explanation for a user who sets one. */
  readonly fixed?: { readonly names: readonly string[]; readonly explanation: Message };
  readonly properties: RuleProperties;
  /**
   * True if no path returns more work than the spring has stored, and a new peak is reached only along the bilinear
   * backbone. The energy bound of search/energy-bound.ts then holds.
   */
  isPassive?(values: WithHardening<Values>): boolean;
  /** Whether a push to the peak and a straight unloading give the largest possible residual. True by default. */
  leavesKnownResidual?(values: Values): boolean;
  /** The slope at the origin over the secant to yield, if that is not 1. */
  initialStiffnessRatio?(values: Values): number;
  /** The ductility at which the spring fails, or its first backbone less P–Δ has zero force. */
  collapse?(values: WithHardening<Values>, stability: number): number;
  /** Without a loop in the SIMD kernel, the rule runs on the piecewise-linear solver. */
  readonly kernel?: "bilinear" | "peak-oriented";
  /** The coarse solver's version of the rule. If there is none, or it does not match the spring, searches scan exactly. */
  surrogate?(values: WithHardening<Values>): Surrogate | undefined;
  /** An error message, if the values are inconsistent. */
  problem?(values: WithHardening<Values>): string | undefined;
  spring(backbone: Backbone, values: Values): RuleSpring;
}
