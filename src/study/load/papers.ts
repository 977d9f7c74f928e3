// `published: true`, and a comparison of a run that names no published values, borrow those of the papers' presets.

import { readFileSync } from "node:fs";
import { haveSameMembers } from "../../common/collections.ts";
import { parseYaml } from "../../files/text/yaml.ts";
import type { PublishedSpec } from "../../tables/spec/shown-spec.ts";
import { presetPath } from "./presets.ts";
import { studySchema } from "./schema.ts";

/** By table, the preset that has it. */
export const PAPERS: Readonly<Record<string, string>> = {
  "residual-ratio": "residual-displacement",
  coefficients: "damping-correction",
};

/** The paper's values for a table that has its name. If the table is not the paper's, a clause that says why not. */
export function paperFor(
  name: string,
  table: { readonly keys: readonly string[]; readonly misnomer?: string },
): PublishedSpec | string | undefined {
  if (!Object.hasOwn(PAPERS, name)) return undefined;
  const { data } = parseYaml(readFileSync(presetPath(PAPERS[name]) as string, "utf8"), PAPERS[name]);
  const { by = [], published } = studySchema.parse(data).tables[name];
  if (!haveSameMembers(table.keys, by)) return `the paper's ${name} is by ${by.join(" and ")}`;
  return table.misnomer ?? published;
}
