import type * as z from "zod";
import type { Backbone, Spring } from "./spring.ts";

/** A hysteresis rule, with the parameters that it has beside its backbone. */
export interface Rule<Own = Readonly<Record<string, unknown>>> {
  /** Rules that have a parameter of one name share its schema. */
  readonly parameters: { readonly [Name in keyof Own]: z.ZodType<Own[Name]> };
  readonly defaults: Own;
  /** Parameters that keep their default whatever is given, and a clause that says so. */
  readonly fixed?: { readonly names: readonly string[]; readonly remark: string };
  /** It never yields. */
  readonly isLinear?: boolean;
  /** It softens before yield, and so starts stiffer than its secant. */
  readonly cracks?: boolean;
  /** The kernel's loop for it. Without one it runs on the plain solver. */
  readonly kernel?: "bilinear" | "peak-oriented";
  /** Why these values do not go together, if they do not. */
  problem?(own: Own): string | undefined;
  spring(backbone: Backbone, own: Own): Spring;
}
