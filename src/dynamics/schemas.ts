// Schemas that analyses, structures and design calculations share.

import * as z from "zod";

const asRatio = {
  error: ({ input }: { input?: unknown }): string => `is a ratio; for ${input}% write ${Number(input) / 100}`,
};

export const positive = (unit: string): z.ZodNumber => z.number().positive(`must be above zero, in ${unit}`);
export const period = z
  .number()
  .min(0.001, "must be at least 0.001; it is in seconds")
  .max(100, "must be at most 100; it is in seconds");
export const dampingRatio = z.number().min(0, "cannot be negative; for none write 0").lt(1, asRatio);
export const postYieldRatio = z
  .number()
  .gt(-1, asRatio)
  .lt(1, asRatio)
  .describe("The stiffness after yield divided by the stiffness at yield. It may be negative");
export const ductility = z.number().min(1, "must be at least 1, which is the yield point").max(1000);
export const yieldCoefficient = positive("g")
  .min(1e-9)
  .max(100, "is the yield force over the weight; for 450 gal write 0.459")
  .describe("The yield force divided by the weight");
export const pierDisplacement = positive("m").max(5, "is in metres; for 9.77 cm write 0.0977");
export const rayleigh = z
  .strictObject({
    mass: z.number().min(0).describe("The coefficient of the mass matrix, in 1/s"),
    stiffness: z.number().min(0).describe("The coefficient of the initial stiffness matrix, in s"),
  })
  .describe("Rayleigh damping, C = mass × M + stiffness × K. It replaces the damping that is fitted to the modes");
/** A duration that the user states, or `auto`, which continues until the result has settled. */
export const lengthOrAuto = (length: z.ZodNumber, unit: string) =>
  z.union([length, z.literal("auto")], `must be a number of ${unit}, or auto`).default("auto");
export const freeVibration = lengthOrAuto(z.number().min(0).max(3600), "seconds").describe(
  "How long the analysis continues after the record ends. With auto, it continues until the result has settled",
);
