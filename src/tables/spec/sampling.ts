// Which columns of a pooled table get an interval: the numbers that the bootstrap computes again in each resample.

import { type Message, message } from "../../diagnostics/diagnostic.ts";
import type { Expression } from "../formulas/expression.ts";
import { CONDITIONS, givesText, operationOf } from "../formulas/syntax.ts";

/** A `fixed` column is the same in every resample, as a key is. A `verdict` varies, but is text or a truth. */
export type Sampling =
  { readonly kind: "fixed" | "resampled" | "verdict" } | { readonly kind: "not resampled"; readonly column: string };

export const FIXED: Sampling = { kind: "fixed" };
export const RESAMPLED: Sampling = { kind: "resampled" };
export const notResampled = (column: string): Sampling => ({ kind: "not resampled", column });

export const endsOf = (estimate: string): string[] => [`${estimate}Low`, `${estimate}High`];

/** A column of the user's that has the name of an interval's end keeps it. */
export const hasRoomForInterval = (estimate: string, names: readonly string[]): boolean =>
  !endsOf(estimate).some((end) => names.includes(end));

export function samplingOfFormula({ term, names }: Expression, samplingOf: (column: string) => Sampling): Sampling {
  const read = names.map(samplingOf);
  if (read.every(({ kind }) => kind === "fixed")) return FIXED;
  const isCondition = [...CONDITIONS, "isBlank"].includes(operationOf(term));
  const choosesConstants =
    operationOf(term) === "?" && "operands" in term && term.operands.slice(1).every((each) => "value" in each);
  if (isCondition || choosesConstants || givesText(term, (name) => samplingOf(name).kind === "verdict"))
    return { kind: "verdict" };
  return read.find(({ kind }) => kind === "not resampled") ?? RESAMPLED;
}

/** Sorts the columns under `columns`. `names` are all that the table has. */
export function derivedEstimates(
  added: readonly string[],
  samplingOf: (column: string) => Sampling,
  names: readonly string[],
): { estimates: string[]; notes: Message[] } {
  const [estimates, notes]: [string[], Message[]] = [[], []];
  for (const name of added) {
    const sampling = samplingOf(name);
    if (sampling.kind === "not resampled") notes.push(message("column-not-resampled", { name, read: sampling.column }));
    if (sampling.kind !== "resampled") continue;
    if (hasRoomForInterval(name, names)) estimates.push(name);
    else notes.push(message("column-ends-taken", { name, ends: endsOf(name) }));
  }
  return { estimates, notes };
}
