import { type Diagnostic, type Message, warning } from "../diagnostics/diagnostic.ts";
import { noEffect } from "../diagnostics/ignored-options.ts";
import { type HysteresisParameters, ignoredRuleKeys } from "../dynamics/hysteresis/parameters.ts";
import { rules } from "../dynamics/hysteresis/rules.ts";
import type { CornerCase } from "./types.ts";

/** For each parameter: whether a case reads it, and the reason to give if none does. */
export type ParameterUses<S> = Readonly<Record<string, readonly [reads: (each: S) => boolean, why: Message]>>;

export function ignoredParameters<S extends CornerCase<unknown, unknown>>(
  cases: readonly S[],
  uses: ParameterUses<S>,
): Diagnostic[] {
  return Object.entries(uses).flatMap(([name, [reads, why]]) => {
    const givenIn = cases.filter(({ given }) => given.includes(name));
    return givenIn.length > 0 && !givenIn.some(reads) ? noEffect(name, why) : [];
  });
}

/** `part` is the part of a structure that has the rule, such as " of storey 2". */
export function ruleWarnings(rule: HysteresisParameters, part?: Message): Diagnostic[] {
  const [model, detail] = [rule.model, rules[rule.model].fixed?.explanation];
  return ignoredRuleKeys(rule).map((name) => warning("ignored-by-model", { name, part, model, detail }));
}

export const coarseStep = (stated: Message, needed: Message | number): Diagnostic =>
  warning("coarse-step", { stated, needed });
