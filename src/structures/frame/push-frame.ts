import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import { type Warned, warned } from "../../diagnostics/diagnostic.ts";
import { assemble, type FrameOptions } from "./assemble.ts";
import { earlyEndWarnings } from "./early-end.ts";
import { partName } from "./frame.ts";
import { type Pushover, pushover } from "./pushover.ts";
import { pushAlong } from "./pushover-path.ts";
import { type FrameInput, frameSchema } from "./schema.ts";

export interface FramePushover extends Omit<Pushover, "yieldedAt" | "failedAt" | "assumptions" | "endsBefore">, Warned {
  readonly yieldedAt: string;
  readonly failedAt?: string;
}

/** Its warnings are those of the push, and not of the model. */
export function pushFrame(
  model: FrameInput,
  ultimateDisplacement?: number,
  dampings: Pick<FrameOptions, "soilDamping" | "memberDamping"> = {},
): FramePushover {
  if (ultimateDisplacement !== undefined && !(ultimateDisplacement > 0))
    throw new InputError("ultimateDisplacement must be above zero, in m");
  const parsed = parseWith(frameSchema, model);
  const frame = assemble(parsed, dampings);
  const pushed = pushover(frame, { ultimate: ultimateDisplacement });
  const { yieldedAt, failedAt, assumptions, endsBefore: _, ...values } = pushed;
  const path = parsed.pushoverPath && pushAlong(frame, parsed.pushoverPath);
  const early = ultimateDisplacement === undefined ? earlyEndWarnings(frame, pushed, Boolean(path)) : [];
  return {
    ...values,
    curve: path?.curve ?? values.curve,
    ...warned([...assumptions, ...early, ...(path?.warnings ?? [])]),
    yieldedAt: partName(yieldedAt),
    failedAt: failedAt && partName(failedAt),
  };
}
