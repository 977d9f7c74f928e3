// The library's pushFrame, which also warns of the model as a study does.

import { parseWith } from "../../common/parse.ts";
import { warned } from "../../diagnostics/diagnostic.ts";
import type { FrameOptions } from "../../structures/frame/assemble.ts";
import { type FramePushover, pushFrame as push } from "../../structures/frame/push-frame.ts";
import { type FrameInput, frameSchema } from "../../structures/frame/schema.ts";
import { modelWarnings } from "./advice.ts";

/**
 * A frame's pushover. Pass its period, yieldCoefficient, amplitudeRatio and dampings to `designResponse`, and its
 * curve to `idealise`. `dampings` are for the parts that have no damping of their own. If the model has a
 * `pushoverPath`, the curve follows that, and the other values are still those of a push in one direction.
 */
export function pushFrame(
  model: FrameInput,
  ultimateDisplacement?: number,
  dampings: Pick<FrameOptions, "soilDamping" | "memberDamping"> = {},
): FramePushover {
  const pushed = push(model, ultimateDisplacement, dampings);
  const ofModel = modelWarnings(parseWith(frameSchema, model), dampings);
  return { ...pushed, ...warned([...pushed.diagnostics, ...ofModel]) };
}
