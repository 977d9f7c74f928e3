import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import { assemble } from "./assemble.ts";
import { type Pushover, pushover } from "./pushover.ts";
import { type FrameInput, frameSchema } from "./schema.ts";

/** A frame's pushover. Its period, yieldCoefficient and amplitudeRatio feed designResponse, and its curve idealise. */
export function pushFrame(model: FrameInput, ultimateDisplacement?: number): Pushover {
  if (ultimateDisplacement !== undefined && !(ultimateDisplacement > 0))
    throw new InputError("ultimateDisplacement must be above zero, in m");
  return pushover(assemble(parseWith(frameSchema, model)), ultimateDisplacement);
}
