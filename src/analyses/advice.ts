import { noEffect } from "../diagnostics/ignored-options.ts";
import { type HysteresisParameters, idleRuleKeys } from "../dynamics/hysteresis/parameters.ts";
import { rules } from "../dynamics/hysteresis/rules.ts";
import type { Sample } from "./types.ts";

/** For each parameter: whether a case reads it, and why it may not. */
export type Uses<S> = Readonly<Record<string, readonly [reads: (sample: S) => boolean, why: string]>>;

/** A warning for each parameter that is given, and that no case reads. */
export function idleParameters<S extends Sample<unknown, unknown>>(samples: readonly S[], uses: Uses<S>): string[] {
  return Object.entries(uses).flatMap(([name, [reads, why]]) => {
    const having = samples.filter(({ given }) => given.includes(name));
    return having.length > 0 && !having.some(reads) ? noEffect(name, why) : [];
  });
}

/** `place` says which part of a structure has the rule. */
export function ruleWarnings(rule: HysteresisParameters, place = ""): string[] {
  const model = [rule.model, rules[rule.model].fixed?.remark ?? []].flat().join(", ");
  return idleRuleKeys(rule).map((key) => `${key}${place} has no effect on the model ${model}.`);
}

/** For a stated step that the default would have made finer. */
export const coarseStep = (stated: string, needed: string): string =>
  `${stated} is coarse, and peaks may be out by several percent; the default, here about ${needed}, keeps them within 1%.`;
