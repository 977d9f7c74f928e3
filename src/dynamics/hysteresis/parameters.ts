// The rules' parameters, as users give them in a study, a storey, a hinge or a soil spring.

import * as z from "zod";
import type { Scalar } from "../../common/values.ts";
import { asPhrase } from "../../common/words.ts";
import { postYieldRatio } from "../schemas.ts";
import { neverYields } from "./properties.ts";
import { type Hysteresis, type ModelName, type RuleParameters, rules } from "./rules.ts";

const schemas: Record<string, z.ZodType> = {};
for (const [name, schema] of Object.values(rules).flatMap((rule) => Object.entries(rule.parameters))) {
  schemas[name] ??= schema;
  if (schemas[name] !== schema) throw new Error(`two rules have different schemas for ${name}`);
}
const NAMES = Object.keys(schemas) as (keyof RuleParameters)[];

const optional = Object.fromEntries(NAMES.map((name) => [name, schemas[name].optional()])) as {
  [Name in keyof RuleParameters]: z.ZodOptional<z.ZodType<RuleParameters[Name], RuleParameters[Name]>>;
};

export const hysteresisShape = {
  model: z
    .enum(Object.keys(rules) as ModelName[])
    .default("bilinear")
    .describe("The hysteresis rule"),
  ...optional,
  postYieldRatio: postYieldRatio.default(0),
};

export type HysteresisParameters = z.output<z.ZodObject<typeof hysteresisShape>>;

/** Every study of oscillators has the column innerLoops, whatever its rule. */
const defaultOf = (model: ModelName, name: string): Scalar | undefined =>
  (rules[model].defaults[name] as Scalar | undefined) ?? (name === "innerLoops" ? false : undefined);

export const hysteresisDefaults = Object.fromEntries(
  NAMES.map((name) => [name, { follows: "model", value: (model: Scalar) => defaultOf(model as ModelName, name) }]),
);

/** Whether a rule uses the value that the user gives a parameter. */
export const follows = (model: ModelName, name: string): boolean =>
  name in rules[model].parameters && !rules[model].fixed?.names.includes(name);

export const isOfOtherRule = (model: ModelName | undefined, name: string): boolean =>
  model !== undefined && name in schemas && !(name in rules[model].parameters);

/** Whether a parameter belongs to some rule, but has no effect on this rule. */
export const isIgnoredBy = (model: ModelName, name: string): boolean =>
  name in schemas && Object.hasOwn(rules, model) && !follows(model, name);

export function hysteresisOf(given: HysteresisParameters): Hysteresis {
  const { model } = given;
  const hysteresis: Record<string, unknown> = { model, postYieldRatio: given.postYieldRatio };
  for (const name of NAMES)
    hysteresis[name] = (follows(model, name) ? given[name] : undefined) ?? defaultOf(model, name);
  return hysteresis as unknown as Hysteresis;
}

/** The parameters that are given, but have no effect on the rule. */
export function ignoredRuleKeys(given: HysteresisParameters): string[] {
  const used = hysteresisOf(given);
  const ignored = NAMES.filter((name) => given[name] !== undefined && given[name] !== used[name]);
  return neverYields(given.model) && given.postYieldRatio !== 0 ? [...ignored, "postYieldRatio"] : ignored;
}

export function ruleProblem(given: HysteresisParameters): string | undefined {
  const [{ parameters, problem }, used] = [rules[given.model], hysteresisOf(given)];
  const isMissing = (name: keyof RuleParameters): boolean =>
    used[name] === undefined && name in parameters && !parameters[name].safeParse(undefined).success;
  const missing = NAMES.filter(isMissing).map((name) => `${name} (${asPhrase(schemas[name].description)})`);
  return missing.length > 0 ? `the model ${given.model} needs ${missing.join(", ")}` : problem?.(used);
}

export function checkRule(given: HysteresisParameters, context: z.RefinementCtx): void {
  const message = ruleProblem(given);
  if (message) context.addIssue({ code: "custom", message: `is not sound: ${message}` });
}
