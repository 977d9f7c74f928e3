// Tables of keys. Nested keys are listed after their parent, unless they have a section of their own.

import { hysteresisShape } from "../../../src/dynamics/hysteresis/parameters.ts";
import { defaultOf, type Key, keysOf, valuesOf } from "./json-schema.ts";
import { code, linkTo, sentence, table } from "./markdown.ts";

/** For a key's name, the heading of the section that lists its own keys. */
export type Sections = Readonly<Record<string, string>>;

export const RULES = "Hysteresis rules";

/** Beside `model`, the rules' parameters are left to their own section. */
export function withoutRuleKeys(keys: readonly Key[]): readonly Key[] {
  const hasRule = keys.some(({ name }) => name === "postYieldRatio");
  return keys.filter(({ name }) => !hasRule || name === "model" || !(name in hysteresisShape));
}

export function cellsOf(key: Key, path = key.name): { takes: string; meaning: string } {
  const meaning = sentence(key.schema.description, path);
  if (key.name !== "model" || !key.schema.enum) return { takes: valuesOf(key.schema), meaning };
  return { takes: linkTo(RULES, "a rule's name"), meaning: `${meaning} Write its parameters beside this key.` };
}

function rowsOf(keys: readonly Key[], sections: Sections, prefix: string): string[][] {
  return withoutRuleKeys(keys).flatMap((key) => {
    const path = prefix + key.name;
    const { takes, meaning } = cellsOf(key, path);
    const row = [code(path), takes, defaultOf(key)];
    if (Object.hasOwn(sections, path)) return [[...row, `${meaning} See ${linkTo(sections[path])}.`]];
    const inner = keysOf(key.schema);
    const isRange = inner.map(({ name }) => name).join() === "min,max";
    if (isRange) return [[code(path), `${code("{ min, max }")}, each a ${valuesOf(inner[0].schema)}`, "", meaning]];
    return [[...row, meaning], ...rowsOf(inner, sections, `${path}.`)];
  });
}

export const keyTable = (keys: readonly Key[], sections: Sections = {}): string =>
  table(["Key", "Takes", "Default", "Meaning"], rowsOf(keys, sections, ""));
