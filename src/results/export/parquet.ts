import type { Value } from "../../common/values.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { syntheticLabel } from "../../run-folder/manifest.ts";
import { knownValues } from "../../study/checks/formulas.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { caseColumns } from "../../sweep/reduce/case-frame.ts";
import { finiteOrNull } from "../../tables/data-frame.ts";
import { CASES } from "../../tables/spec/steps.ts";
import { type CaseConsumer, tempFileFor } from "./consumers.ts";

const ROW_GROUP = 65_536;

function typeOf(plan: Plan, name: string): "DOUBLE" | "BOOLEAN" | "STRING" {
  if (plan.job.outputs.includes(name)) return "DOUBLE";
  const kinds = new Set<string>();
  for (const value of knownValues(plan, name) ?? plan.scan(name)) if (value !== null) kinds.add(typeof value);
  if (kinds.size !== 1 || kinds.has("string")) return "STRING";
  return kinds.has("number") ? "DOUBLE" : "BOOLEAN";
}

/** cases.parquet, with the columns of cases.csv, and text exactly as given. */
export async function parquetWriter({ folder, plan, id, manifest }: RunFolder): Promise<CaseConsumer> {
  const { fileWriter, ParquetWriter, schemaFromColumnData } = await import("hyparquet-writer");
  const temp = tempFileFor(folder, "cases.parquet");
  const columnData = caseColumns(plan).map((name) => ({
    name,
    type: typeOf(plan, name),
    nullable: true,
    data: [] as Value[],
  }));
  const about = JSON.stringify({
    run: id,
    engine: manifest.engine,
    input: syntheticLabel(manifest),
    units: plan.job.units,
  });
  const writer = new ParquetWriter({
    writer: temp.write(() => fileWriter(temp.path)),
    schema: schemaFromColumnData({ columnData }),
    kvMetadata: [{ key: "quakesweep", value: about }],
  });
  const flush = (): void => {
    if (columnData[0].data.length > 0) temp.write(() => writer.write({ columnData, rowGroupSize: ROW_GROUP }));
    for (const column of columnData) column.data = [];
  };
  return {
    add(frameOf) {
      const frame = frameOf(CASES);
      for (const { name, type, data } of columnData) {
        const values = frame.column(name);
        for (let row = 0; row < frame.length; row++) {
          const value = finiteOrNull(values[row]);
          data.push(type === "STRING" && value !== null ? String(value) : value);
        }
      }
      if (columnData[0].data.length >= ROW_GROUP) flush();
    },
    finish() {
      flush();
      temp.write(() => writer.finish());
      temp.commit();
    },
    dispose: temp.discard,
  };
}
