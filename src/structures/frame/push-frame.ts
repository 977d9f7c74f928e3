import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import { assemble, type FrameOptions } from "./assemble.ts";
import { type Pushover, pushover } from "./pushover.ts";
import { type FrameInput, frameSchema } from "./schema.ts";

/**
 * A frame's pushover. Its period, yieldCoefficient, amplitudeRatio and dampings feed designResponse, and its curve
 * idealise. `dampings` are for the parts that have none of their own.
 */
export function pushFrame(
  model: FrameInput,
  ultimateDisplacement?: number,
  dampings: Pick<FrameOptions, "soilDamping" | "memberDamping"> = {},
): Pushover {
  if (ultimateDisplacement !== undefined && !(ultimateDisplacement > 0))
    throw new InputError("ultimateDisplacement must be above zero, in m");
  return pushover(assemble(parseWith(frameSchema, model), dampings), ultimateDisplacement);
}
