import { message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import type { Outcome } from "../job/analysis.ts";

/** A collapse makes the `unbounded` outputs +∞. If one can be negative, +∞ could pass a check such as x > -0.02. */
export function flagNegative(outcome: Outcome, unbounded: readonly string[]): Outcome {
  if (outcome.status !== "ok") return outcome;
  const output = unbounded.find((name) => (outcome.values?.[name] ?? 0) < 0);
  if (output === undefined) return outcome;
  const own = outcome.reason ? message("verbatim", { text: outcome.reason }) : undefined;
  return { ...outcome, reason: reasonText(message("negative-size", { output }), own) };
}
