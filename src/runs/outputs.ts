import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Reducer, Reduction } from "../sweep/reducer.ts";
import { exportCases, type Sink } from "./export-cases.ts";
import { exportTables } from "./export-tables.ts";
import type { RunFolder } from "./folder.ts";
import type { Listener, OutputOptions } from "./options.ts";

/** Everything that a solved and reduced run leaves for its user. The heavy libraries load only if they are needed. */
export async function writeOutputs(
  run: RunFolder,
  reducer: Reducer,
  reduction: Reduction,
  options: OutputOptions & Listener,
): Promise<void> {
  const sinks: Sink[] = [];
  if (options.parquet || existsSync(join(run.folder, "cases.parquet")))
    sinks.push((await import("./parquet.ts")).parquetSink(run));
  const report =
    options.report === false ? undefined : new (await import("../report/report.ts")).Report(run, reduction);
  if (report) sinks.push(report);
  await exportCases(run, reducer, reduction, sinks, options.signal);
  exportTables(run, reduction);
  await report?.write();
}
