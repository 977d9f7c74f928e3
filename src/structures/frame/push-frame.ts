import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import { type Warned, warned } from "../../diagnostics/diagnostic.ts";
import { assemble, type FrameOptions, partName } from "./assemble.ts";
import { type Pushover, pushover } from "./pushover.ts";
import { type FrameInput, frameSchema } from "./schema.ts";

export interface FramePushover extends Omit<Pushover, "yieldedAt" | "failedAt" | "assumptions">, Warned {
  readonly yieldedAt: string;
  readonly failedAt?: string;
}

/**
 * A frame's pushover. Pass its period, yieldCoefficient, amplitudeRatio and dampings to `designResponse`, and its
 * curve to `idealise`. `dampings` are for the parts that have no damping of their own.
 */
export function pushFrame(
  model: FrameInput,
  ultimateDisplacement?: number,
  dampings: Pick<FrameOptions, "soilDamping" | "memberDamping"> = {},
): FramePushover {
  if (ultimateDisplacement !== undefined && !(ultimateDisplacement > 0))
    throw new InputError("ultimateDisplacement must be above zero, in m");
  const frame = assemble(parseWith(frameSchema, model), dampings);
  const { yieldedAt, failedAt, assumptions, ...values } = pushover(frame, ultimateDisplacement);
  return {
    ...values,
    ...warned(assumptions),
    yieldedAt: partName(yieldedAt),
    failedAt: failedAt && partName(failedAt),
  };
}
