// The parameters that analyses, structures and design calculations share, with messages that give the mend.

import * as z from "zod";
import { type Hysteresis, modelNames, models } from "./hysteresis/models.ts";
import { DEFAULT_CRACKING } from "./hysteresis/takeda-trilinear.ts";

const asRatio = {
  error: ({ input }: { input?: unknown }): string => `is a ratio; for ${input}% write ${Number(input) / 100}`,
};

export const positive = (unit: string): z.ZodNumber => z.number().positive(`must be above zero, in ${unit}`);
export const period = z
  .number()
  .min(0.001, "must be at least 0.001; it is in seconds")
  .max(100, "must be at most 100; it is in seconds");
export const dampingRatio = z.number().min(0, "cannot be negative; for none write 0").lt(1, asRatio);
export const postYieldRatio = z.number().gt(-1, asRatio).lt(1, asRatio);
export const ductility = z.number().min(1, "must be at least 1, which is the yield point").max(1000);
export const yieldCoefficient = positive("g")
  .min(1e-9)
  .max(100, "is the yield force over the weight; for 450 gal write 0.459");
export const pierDisplacement = positive("m").max(5, "is in metres; for 9.77 cm write 0.0977");
export const rayleigh = z
  .strictObject({ mass: z.number().min(0), stiffness: z.number().min(0) })
  .describe("C = mass × M + stiffness × K");
/** A length that the user states, or `auto`: until the answer is settled. */
export const lengthOrAuto = (length: z.ZodNumber, unit: string) =>
  z.union([length, z.literal("auto")], `must be a number of ${unit}, or auto`).default("auto");
export const freeVibration = lengthOrAuto(z.number().min(0).max(3600), "seconds").describe(
  "Seconds of zeros appended to the record. With auto, the motion is followed until it has settled",
);
const fraction = z.number().gt(0).lt(1);

export const hysteresisShape = {
  model: z.enum(modelNames).default("bilinear"),
  innerLoops: z
    .boolean()
    .optional()
    .describe("For clough and takeda, false by default. takeda-trilinear always has them"),
  unloadingExponent: z.number().min(0).max(1).optional(),
  crackingForceRatio: fraction.optional(),
  crackingDisplacementRatio: fraction.optional(),
  postYieldRatio: postYieldRatio.default(0),
};

export type HysteresisParameters = z.output<z.ZodObject<typeof hysteresisShape>>;

const trilinearOnly = (value: number) => ({
  follows: "model",
  value: (model: unknown): number | undefined => (model === "takeda-trilinear" ? value : undefined),
});

export const hysteresisDefaults = {
  innerLoops: { follows: "model", value: (model: unknown): boolean => model === "takeda-trilinear" },
  unloadingExponent: {
    follows: "model",
    value: (model: unknown): number | undefined => models[model as Hysteresis["model"]].unloadingExponent,
  },
  crackingForceRatio: trilinearOnly(DEFAULT_CRACKING.crackingForceRatio),
  crackingDisplacementRatio: trilinearOnly(DEFAULT_CRACKING.crackingDisplacementRatio),
};

export function hysteresisOf(given: HysteresisParameters): Hysteresis {
  const { model, postYieldRatio: ratio, innerLoops = false, crackingForceRatio, crackingDisplacementRatio } = given;
  const unloadingExponent = given.unloadingExponent ?? models[model].unloadingExponent ?? 0;
  return { model, postYieldRatio: ratio, unloadingExponent, innerLoops, crackingForceRatio, crackingDisplacementRatio };
}

/** The keys that a rule is given and does not follow. */
export function idleRuleKeys(given: HysteresisParameters): string[] {
  const { model, innerLoops, postYieldRatio: ratio } = given;
  const [degrades, cracks] = [models[model].unloadingExponent !== undefined, model === "takeda-trilinear"];
  const idle = {
    innerLoops: cracks ? innerLoops === false : !degrades && innerLoops === true,
    unloadingExponent: !degrades && given.unloadingExponent !== undefined,
    crackingForceRatio: !cracks && given.crackingForceRatio !== undefined,
    crackingDisplacementRatio: !cracks && given.crackingDisplacementRatio !== undefined,
    postYieldRatio: model === "elastic" && ratio !== 0,
  };
  return Object.entries(idle).flatMap(([key, isIdle]) => (isIdle ? key : []));
}

/** Why a trilinear backbone would not soften at each corner, if it would not. */
export function backboneProblem(given: HysteresisParameters): string | undefined {
  if (given.model !== "takeda-trilinear") return undefined;
  const {
    crackingForceRatio: force = DEFAULT_CRACKING.crackingForceRatio,
    crackingDisplacementRatio: displacement = DEFAULT_CRACKING.crackingDisplacementRatio,
  } = given;
  return force > displacement
    ? undefined
    : `crackingForceRatio ${force} must be above crackingDisplacementRatio ${displacement}, or cracking would stiffen the spring`;
}

export function checkBackbone(given: HysteresisParameters, context: z.RefinementCtx): void {
  const message = backboneProblem(given);
  if (message) context.addIssue({ code: "custom", message: `is not sound: ${message}` });
}
