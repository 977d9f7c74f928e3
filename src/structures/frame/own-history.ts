// The design methods put an oscillator with a rule of their own in a frame's place. This holds them to the frame.

import { messageOf } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { assemble, type FrameOptions } from "./assemble.ts";
import { frameHistory } from "./history.ts";
import type { FrameModel } from "./schema.ts";

/** A warning if the frame's top goes further than `limit`, which `what` names. */
export function historyBeyond(
  model: FrameModel,
  options: FrameOptions,
  motion: Motion,
  limit: number,
  what: string,
): string[] {
  const frame = assemble(model, options);
  const advice = "This method puts its own rule in place of the frame's; go by frame-history.";
  try {
    const { collapsed, peakDisplacement } = frameHistory(frame, motion);
    if (collapsed)
      return [`In its own history the frame collapses: ${collapsed.name} loses all its strength. ${advice}`];
    return peakDisplacement > limit
      ? [`In its own history the frame reaches ${significant(peakDisplacement, 3)} m, beyond ${what}. ${advice}`]
      : [];
  } catch (error) {
    return [`The frame's own history could not be set beside this result: ${messageOf(error)}.`];
  }
}
