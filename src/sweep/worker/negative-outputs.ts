import { message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import type { Outcome } from "../job/analysis.ts";
import type { Job } from "../job/job.ts";

/** A collapse makes some outputs +∞. For one that can be negative, that could be the safe side of a check. */
export function flagNegative(outcome: Outcome, { ifCollapsed }: Job): Outcome {
  if (!ifCollapsed || outcome.status !== "ok") return outcome;
  const isAtFault = (name: string): boolean => ifCollapsed[name] === "infinite" && (outcome.values?.[name] ?? 0) < 0;
  const output = Object.keys(ifCollapsed).find(isAtFault);
  if (output === undefined) return outcome;
  const own = outcome.reason ? message("verbatim", { text: outcome.reason }) : undefined;
  return { ...outcome, reason: reasonText(message("negative-size", { output }), own) };
}
