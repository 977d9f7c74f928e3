// docs/reference/study-keys.md, from the schemas that check a study file.

import { figureSchema } from "../../../src/charts/figure-schema.ts";
import { selectionSchema } from "../../../src/motion/collection/selection.ts";
import { sourceSchema } from "../../../src/motion/collection/source.ts";
import { processingSchema } from "../../../src/motion/processing/processing.ts";
import { buildingSchema } from "../../../src/structures/building/building.ts";
import { frameSchema } from "../../../src/structures/frame/schema.ts";
import { distributionSchema, rangeSchema, studySchema } from "../../../src/study/load/schema.ts";
import { tableSpecSchema } from "../../../src/tables/spec/spec.ts";
import { analysesSection, rulesSection } from "./analyses.ts";
import { type Key, keysOf, schemaOf } from "./json-schema.ts";
import { keyTable, type Sections } from "./keys.ts";
import { blocks, code, fenced, GENERATED, linkTo } from "./markdown.ts";

const INTRODUCTION = blocks(
  "# Study keys",
  "This page lists every key of a study file. It also lists each analysis with its parameters and outputs, and each hysteresis rule. For example, this study uses four keys at its top level:",
  fenced(
    "yaml",
    "# keys.yaml",
    "records:",
    "  - path: motions/",
    "analysis: constant-strength",
    "parameters:",
    "  model: takeda",
    "  period: [0.5, 1]",
    "  yieldCoefficient: 0.3",
    "tables:",
    "  peaks: { summarize: peakDisplacement, by: [period] }",
  ),
  fenced("sh", "quakesweep run keys.yaml --out runs/keys"),
  "[Studies](studies.md) explains how a study is run.",
  GENERATED,
  "The tables on this page use these terms:",
  [
    "- A name with a dot is a key inside another key. For example, `filter.order` is written `filter: { order: 4 }`. If the outer key is a list, the inner key goes in each entry.",
    '- "Keys" means that the value has keys of its own, which this page lists.',
    '- "Mapping" means names that you choose, each with a value.',
    '- A key is optional unless its default is "required". A required key inside an optional key is needed only if you give the outer key.',
  ].join("\n"),
);

const TOP_LEVEL: Sections = {
  records: "Record sources",
  select: "Selection",
  sites: "Site table",
  analysis: "Analyses",
  inventory: "Inventory",
  samples: "Samples",
  parameters: "Parameters",
  structure: "Structures",
  variants: "Variants",
  tables: "Tables",
  bootstrap: "Bootstrap",
  figures: "Figures",
};

const under = (keys: readonly Key[], name: string): Key[] =>
  keys.filter((key) => key.name === name).flatMap(({ schema }) => keysOf(schema));

function structuresSection(): string {
  const frame = keysOf(schemaOf(frameSchema));
  const parts = { nodes: "Nodes", members: "Members", springs: "Soil springs", links: "Links", piles: "Piles" };
  return blocks(
    "## Structures",
    "The key `structure` holds a building or a frame. Units are kg, N and m. [Structures](structures.md) has examples.",
    "### Buildings",
    keyTable(keysOf(schemaOf(buildingSchema))),
    "### Frames",
    keyTable(frame, parts),
    ...Object.entries(parts).map(([name, heading]) =>
      blocks(`### ${heading}`, `These are the keys of each entry under ${code(name)}.`, keyTable(under(frame, name))),
    ),
  );
}

export function studyKeysPage(): string {
  const study = keysOf(schemaOf(studySchema));
  const section = (name: string, text: string, keys = under(study, name)): string =>
    blocks(`## ${TOP_LEVEL[name]}`, text, keyTable(keys, TOP_LEVEL));
  const source = keysOf(schemaOf(sourceSchema)).filter(({ name }) => !(name in processingSchema.shape));
  const own = (name: string, text: string, keys: Key[]): string => blocks(`## ${name}`, text, keyTable(keys));
  return blocks(
    INTRODUCTION,
    "## Top level",
    keyTable(study, TOP_LEVEL),
    section(
      "records",
      `These are the keys of each entry under \`records\`. An entry also takes the keys of ${linkTo("Processing")}.`,
      source,
    ),
    own(
      "Selection",
      "These are the keys under `select`, for the whole study or for one source. In `{ min, max }`, you may leave out either limit.",
      keysOf(schemaOf(selectionSchema)),
    ),
    own(
      "Processing",
      "Write these keys in an entry under `records`. They are applied in this order. By default, no processing is done.",
      keysOf(schemaOf(processingSchema)),
    ),
    section(
      "sites",
      "Give `sites` the path of a file, or these keys. [Input tables](input-tables.md) describes the file.",
    ),
    "## Parameters",
    "Each entry under `parameters` has one of these forms:",
    [
      "- One value is fixed: `damping: 0.05`.",
      "- A list is an axis: `period: [0.5, 1, 2]`. Each combination of the axes is solved for each record.",
      "- A range is also an axis: `period: { from: 0.1, to: 3, count: 30 }`.",
      "- A distribution is sampled: `damping: { distribution: uniform, min: 0.02, max: 0.1 }`.",
      "- Text that starts with `=` is a [formula](formulas.md) of other parameters: `damping: = 0.04 / period`.",
    ].join("\n"),
    "### Ranges",
    keyTable(keysOf(schemaOf(rangeSchema))),
    "### Distributions",
    keyTable(keysOf(schemaOf(distributionSchema))),
    section("samples", "These are the keys under `samples`."),
    section(
      "inventory",
      "Give `inventory` the path of a file, or these keys. [Input tables](input-tables.md) describes the file.",
    ),
    section("variants", "These are the keys of each entry under `variants`."),
    own(
      "Tables",
      "These are the keys of each table under `tables`. A table has exactly one step: `summarize`, `ratio`, `fit` or `fragility`. Each step's own keys are listed after it. [Tables](tables.md) has examples.",
      keysOf(schemaOf(tableSpecSchema)),
    ),
    section("bootstrap", "These are the keys under `bootstrap`."),
    own(
      "Figures",
      "These are the keys of each entry under `figures`. [Figures](figures.md) has examples.",
      keysOf(schemaOf(figureSchema)),
    ),
    analysesSection(),
    rulesSection(),
    structuresSection(),
  ).concat("\n");
}
