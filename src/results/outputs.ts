import { existsSync } from "node:fs";
import { join } from "node:path";
import { vocabulary } from "../analyses/domain.ts";
import { Reducer, type Reduction } from "../sweep/reducer.ts";
import { caseSinks, pooledResidualSinks } from "./export-cases.ts";
import { exportTables } from "./export-tables.ts";
import type { RunFolder } from "./folder.ts";
import type { Listener, OutputOptions } from "./options.ts";
import type { Report } from "./report/report.ts";
import { streamCases } from "./sinks.ts";
import { analysisOf } from "./stored-case.ts";

async function reportOf(run: RunFolder, reduction: Reduction, options: OutputOptions & Listener): Promise<Report> {
  const { analysis } = await analysisOf(run, options.plugins);
  if (!analysis)
    options.onNotice?.(
      `The report has none of the own text and figures of ${run.plan.job.analysis.name}; for those, pass --plugin.`,
    );
  return new (await import("./report/report.ts")).Report(run, reduction, analysis);
}

/**
 * Everything that a solved and reduced run leaves for its user. `exportedBy` is the reducer that has fed the
 * `caseSinks` already, if one has. The heavy libraries load only if they are needed.
 */
export async function writeOutputs(
  run: RunFolder,
  reduction: Reduction,
  exportedBy: Reducer | undefined,
  options: OutputOptions & Listener,
): Promise<void> {
  const reducer = exportedBy ?? new Reducer(run.plan, vocabulary);
  const report = options.report === false ? undefined : await reportOf(run, reduction, options);
  const parquet = options.parquet || existsSync(join(run.folder, "cases.parquet"));
  const sinks = [
    ...(parquet ? [(await import("./parquet.ts")).parquetSink(run)] : []),
    ...(exportedBy ? [] : caseSinks(run, reducer)),
    ...pooledResidualSinks(run, reducer, reduction),
    ...(report ? [report] : []),
  ];
  if (sinks.length > 0) await streamCases(run, reducer, sinks, options.signal);
  exportTables(run, reduction);
  await report?.write(options);
}
