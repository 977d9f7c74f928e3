// The papers' values, from their presets, for `published: true` and for comparing a run that has none of its own.

import { readFileSync } from "node:fs";
import { haveSameMembers } from "../../common/collections.ts";
import { type Message, message, textOf } from "../../diagnostics/diagnostic.ts";
import { parseYaml } from "../../files/text/yaml.ts";
import type { PublishedSpec } from "../../tables/spec/shown-spec.ts";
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

/** The paper's values, or a clause that says why they do not apply. */
export function paperFor(
  name: string,
  table: { readonly keys: readonly string[]; readonly misnomer?: string },
): PublishedSpec | string | undefined {
  if (!Object.hasOwn(PAPERS, name)) return undefined;
  const { published, mismatch } = paperTable(name, table.keys);
  return mismatch ? textOf(mismatch) : (table.misnomer ?? published);
}
