import { builtInAnalyses } from "../../src/analyses/domain.ts";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { readInventory } from "../../src/study/inventory/inventory.ts";
import { loadStudy } from "../../src/study/load/load.ts";
import { fileOf } from "./own-studies.ts";

const CHECK = { t: { summarize: "peakDisplacement / capacity", by: ["id"] } };

/** An inventory's values by column, as a check of each pier's capacity reads them, with its units and warnings. */
export async function inventoryIn(content, { columns, ...study } = {}) {
  const inventory = { file: fileOf(content), columns };
  const loaded = await loadStudy({ analysis: "constant-strength", tables: CHECK, inventory, ...study });
  const analysis = builtInAnalyses.find(({ name }) => name === loaded.study.analysis);
  const read = await readInventory({ ...loaded, analysis });
  return {
    values: Object.fromEntries(read.columns.map(({ name, values }) => [name, values])),
    units: Object.fromEntries(read.columns.map(({ name, unit }) => [name, unit])),
    warnings: read.warnings.map((warning) => textOf(warning).replace(/^.*piers\.csv/, "")),
  };
}
