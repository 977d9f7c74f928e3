// Why a pushover that was given no end stopped before a hinge reached its ultimate rotation.

import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { canFail } from "../../dynamics/hysteresis/properties.ts";
import type { Frame } from "./frame.ts";
import type { Pushover } from "./pushover.ts";

export const EARLY_END_CODES = ["part-fails-early", "strength-lost-early", "push-ends-before-hinges"] as const;

/** With a path, the user has chosen how far the frame moves. */
export function earlyEndWarnings({ parts }: Frame, pushed: Pushover, hasPath: boolean): Diagnostic[] {
  const { curve, reachedUltimate, failedAt, endsBefore } = pushed;
  const { displacement, coefficient } = curve[curve.length - 1];
  const warnings: Diagnostic[] = [];
  if (!reachedUltimate) {
    const hasFailed = parts.some(({ name, yielding }) => name === failedAt && yielding && canFail(yielding.model));
    const hasUltimate = parts.some(({ yielding }) => yielding?.ultimate !== undefined);
    if (hasFailed) warnings.push(warning("part-fails-early", { part: failedAt, displacement }));
    else if (hasUltimate && (failedAt !== undefined || coefficient <= 0))
      warnings.push(warning("strength-lost-early", { displacement }));
  }
  if (endsBefore && !hasPath) warnings.push(warning("push-ends-before-hinges", { displacement, limit: endsBefore }));
  return warnings;
}
