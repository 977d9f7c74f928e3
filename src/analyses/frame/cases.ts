// What the three analyses of a plane frame have in common.

import * as z from "zod";
import { MEMBER_DAMPING, SOIL_DAMPING } from "../../design/damping-formulas.ts";
import * as schemas from "../../dynamics/schemas.ts";
import { assemble, type FrameOptions } from "../../structures/frame/assemble.ts";
import type { Frame } from "../../structures/frame/frame.ts";
import { type FrameModel, frameSchema } from "../../structures/frame/schema.ts";
import type { Case } from "../../sweep/job/analysis.ts";
import { output } from "../../tables/description.ts";

export const frameShape = {
  soilDamping: schemas.dampingRatio
    .default(SOIL_DAMPING)
    .describe("The damping ratio of each soil spring that has none of its own"),
  memberDamping: schemas.dampingRatio
    .default(MEMBER_DAMPING)
    .describe("The damping ratio of each member or pile that has none of its own"),
  soilFactor: z.number().positive().default(1).describe("A factor that multiplies the stiffness of every soil spring"),
  memberFactor: z
    .number()
    .positive()
    .default(1)
    .describe("A factor that multiplies the stiffness of every member and pile"),
};

export type ParametersOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

export const frameOf = ({ parameters, structure }: Case<FrameOptions, FrameModel>): Frame =>
  assemble(structure, parameters);

export const pushoverOutputs = {
  yieldCoefficient: output(
    "",
    "size",
    "blank",
    "The horizontal force at the pushover's yield point, divided by the weight",
  ),
  yieldDisplacement: output("m", "size", "blank", "The displacement of the top at the pushover's yield point"),
  period: output("s", "size", "blank", "The period from the secant stiffness to the yield point"),
  amplitudeRatio: output(
    "",
    "signed",
    "blank",
    "The displacement of the footing divided by that of the top while the frame is elastic, without the footing's rotation",
  ),
};

export const everyFrame = {
  structure: frameSchema,
  check: (each: Case<FrameOptions, FrameModel>): void => void frameOf(each),
};
