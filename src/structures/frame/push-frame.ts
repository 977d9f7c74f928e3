import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import { type Warned, warned, warning } from "../../diagnostics/diagnostic.ts";
import { assemble, type FrameOptions } from "./assemble.ts";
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
  const { yieldedAt, failedAt, assumptions, endsBefore, ...values } = pushover(frame, {
    ultimate: ultimateDisplacement,
  });
  const path = parsed.pushoverPath && pushAlong(frame, parsed.pushoverPath);
  const { displacement } = values.curve[values.curve.length - 1];
  const isShort = endsBefore && !path && ultimateDisplacement === undefined;
  const short = isShort ? [warning("push-ends-before-hinges", { displacement, limit: endsBefore })] : [];
  return {
    ...values,
    curve: path?.curve ?? values.curve,
    ...warned([...assumptions, ...short, ...(path?.warnings ?? [])]),
    yieldedAt: partName(yieldedAt),
    failedAt: failedAt && partName(failedAt),
  };
}
