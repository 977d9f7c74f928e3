// The papers' values, from their presets, for `published: true` and for comparing a run that has none of its own.

import { readFileSync } from "node:fs";
import { haveSameMembers } from "../../common/collections.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { parseYaml } from "../../files/text/yaml.ts";
import type { PublishedSpec } from "../../tables/spec/display-spec.ts";
import { presetPath } from "./presets.ts";
import { studySchema } from "./schema.ts";

/** The preset of each paper's table. */
export const PAPERS: Readonly<Record<string, string>> = {
  "residual-ratio": "residual-displacement",
  coefficients: "damping-correction",
};

/** The paper's values for the table of this name, and any mismatch of its keys. */
export function paperTable(name: string, keys: readonly string[]): { published?: PublishedSpec; mismatch?: Message } {
  const { data } = parseYaml(readFileSync(presetPath(PAPERS[name]) as string, "utf8"), PAPERS[name]);
  const { by = [], published } = studySchema.parse(data).tables[name];
  return haveSameMembers(keys, by) ? { published } : { mismatch: message("paper-keys-differ", { name, by }) };
}

/** The paper's values for a run's table, if it has that table's name and keys and holds the same quantity. */
export function paperFor(
  name: string,
  table: { readonly keys: readonly string[]; readonly misnomer?: string },
): { published?: PublishedSpec; mismatch?: Message | string } {
  if (!Object.hasOwn(PAPERS, name)) return {};
  const paper = paperTable(name, table.keys);
  return paper.mismatch || table.misnomer === undefined ? paper : { mismatch: table.misnomer };
}
