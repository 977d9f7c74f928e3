// The sections of study-keys.md on the analyses and the hysteresis rules.

import * as z from "zod";
import { builtInAnalyses } from "../../../src/analyses/domain.ts";
import { scaleFactor } from "../../../src/analyses/intensity.ts";
import type { AnyAnalysis } from "../../../src/analyses/types.ts";
import { significant } from "../../../src/common/numbers.ts";
import { hysteresisShape } from "../../../src/dynamics/hysteresis/parameters.ts";
import { neverYields } from "../../../src/dynamics/hysteresis/properties.ts";
import { type ModelName, rules } from "../../../src/dynamics/hysteresis/rules.ts";
import { buildingSchema } from "../../../src/structures/building/building.ts";
import { defaultOf, type Key, keysOf, schemaOf } from "./json-schema.ts";
import { cellsOf, RULES, withoutRuleKeys } from "./keys.ts";
import { blocks, code, linkTo, sentence, table } from "./markdown.ts";

const RECORDS = {
  required: "It needs records.",
  optional: "Records are optional.",
  none: "It uses no records.",
};

/** For an analysis that has this output, what the placeholder in its outputs' names means. */
const PLACEHOLDERS = {
  "drift#": "In an output's name, # stands for a number. For example, `drift1` is the drift of the lowest storey.",
  "coefficient#": "In an output's name, # stands for a number. For example, `coefficient1` is at the first point.",
  peak_NAME:
    "NAME stands for the `name` of a member, a soil spring or a link, as in `peak_bearing`. See [Structures](structures.md#results-of-named-parts).",
};

const keysIn = (shape: z.ZodRawShape): Key[] => keysOf(schemaOf(z.object(shape)));

function analysisSection(analysis: AnyAnalysis): string {
  const { name, description, records = "required", structure, units = {}, columns = {}, scales } = analysis;
  const keys = withoutRuleKeys(keysIn(analysis.parameters));
  // The required parameters come first.
  const parameters = keys
    .toSorted((a, b) => Number(b.isRequired) - Number(a.isRequired))
    .map((key) => {
      const { takes, meaning } = cellsOf(key, `the parameter ${key.name} of ${name}`);
      return [code(key.name), takes, units[key.name] ?? "", defaultOf(key), meaning];
    });
  const outputs = Object.entries({ ...columns, ...(scales && { scaleFactor }) }).map(([key, { unit, meaning }]) => [
    code(key),
    unit,
    sentence(meaning, `the output ${key} of ${name}`),
  ]);
  const model = structure === buildingSchema ? linkTo("Buildings", "building") : linkTo("Frames", "frame");
  return blocks(
    `### ${name}`,
    [sentence(description, name), RECORDS[records], structure && `Its \`structure\` is a ${model}.`].join(" ").trim(),
    table(["Parameter", "Takes", "Unit", "Default", "Meaning"], parameters),
    table(["Output", "Unit", "Meaning"], outputs),
    ...Object.entries(PLACEHOLDERS).map(([key, text]) => key in columns && text),
    scales && "The output `scaleFactor` is written only if the study gives an `intensity`.",
  );
}

export const analysesSection = (): string =>
  blocks(
    "## Analyses",
    "The key `analysis` names one of these. Write its parameters under `parameters`. Its outputs become columns of `cases.csv`, which tables and figures can read. A value has no unit unless its row gives one.",
    builtInAnalyses.map(({ name }) => `- ${linkTo(name, code(name))}`).join("\n"),
    ...builtInAnalyses.map(analysisSection),
  );

function ruleSection(name: ModelName): string {
  const { description, parameters, defaults, fixed } = rules[name];
  const shape = neverYields(name) ? parameters : { postYieldRatio: hysteresisShape.postYieldRatio, ...parameters };
  const rows = keysIn(shape).map((key) => {
    const { takes, meaning } = cellsOf(key, `the parameter ${key.name} of ${name}`);
    const value = defaults[key.name];
    const shown = code(typeof value === "number" ? significant(value, 4) : value);
    if (fixed?.names.includes(key.name)) return [code(key.name), `always ${shown}`, "", meaning];
    return [code(key.name), takes, value === undefined ? defaultOf(key) : shown, meaning];
  });
  return blocks(`### ${name}`, sentence(description, name), table(["Parameter", "Takes", "Default", "Meaning"], rows));
}

export const rulesSection = (): string =>
  blocks(
    `## ${RULES}`,
    "The key `model` names one of these rules. The same rules are used for an oscillator, a storey, a brace, a hinge, a soil spring and a link. Write a rule's parameters beside `model`. [Hysteresis](../methods/hysteresis.md) has a picture of each loop, with its parameters marked.",
    ...(Object.keys(rules) as ModelName[]).map(ruleSection),
  );
