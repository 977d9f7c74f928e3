// A solved case may carry warnings in its `reason`, such as too short a free vibration. This counts the cases of each
// kind.

import * as z from "zod";
import { textOf } from "../../diagnostics/diagnostic.ts";
import { reasonsIn } from "../../diagnostics/stored.ts";
import { FAILED, STATUSES } from "../../tables/statuses.ts";
import type { Results } from "../store/results.ts";

/** Reasons that differ only in their numbers are one kind, which goes by the text of its first case. */
export const reasonCountSchema = z.object({ reason: z.string(), cases: z.number(), varies: z.boolean().optional() });
export type ReasonCount = z.infer<typeof reasonCountSchema>;

const MOST_KINDS = 12;
const OTHERS = "other reasons";
const OK = STATUSES.indexOf("ok");

export const withoutNumbers = (reason: string): string => reason.replace(/-?\d[\d.]*(?:e[+-]?\d+)?/g, "#");

export function mergeReasonCounts(cautions: readonly ReasonCount[]): ReasonCount[] {
  const kinds = new Map<string, ReasonCount>();
  for (const { reason, cases, varies } of cautions) {
    const own = withoutNumbers(reason);
    const kind = kinds.has(own) || kinds.size < MOST_KINDS ? own : OTHERS;
    const known: ReasonCount = kinds.get(kind) ?? { reason: kind === OTHERS ? OTHERS : reason, cases: 0 };
    const differs = kind !== OTHERS && (known.varies || varies || known.reason !== reason);
    kinds.set(kind, { reason: known.reason, cases: known.cases + cases, ...(differs && { varies: true }) });
  }
  return [...kinds.values()];
}

export function countReasons({ start, statuses, reasons }: Results): ReasonCount[] {
  const counts = new Map<string, number>();
  const read = new Map<string, string[]>();
  for (const index in reasons) {
    const [text, status] = [reasons[index], statuses[Number(index) - start]];
    if (status === FAILED) continue;
    const parts = read.get(text) ?? reasonsIn(text).map(textOf);
    read.set(text, parts);
    // The first reason of a jump or a collapse only explains that status, which is counted apart.
    for (const reason of status === OK ? parts : parts.slice(1)) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  }
  return mergeReasonCounts([...counts].map(([reason, cases]) => ({ reason, cases })));
}
