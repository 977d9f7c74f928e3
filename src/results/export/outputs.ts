import { existsSync } from "node:fs";
import { join } from "node:path";
import { vocabulary } from "../../analyses/domain.ts";
import { shellWord } from "../../common/display.ts";
import { type Diagnostic, notice, tell } from "../../diagnostics/diagnostic.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import type { Listener, OutputOptions } from "../../run-folder/options.ts";
import { hasOwnWorkbook } from "../../run-folder/own-workbook.ts";
import { userFolder } from "../../run-folder/upgrade.ts";
import { Reducer, type Reduction } from "../../sweep/reduce/reducer.ts";
import { analysisOf } from "../inspect/stored-case.ts";
import type { Report } from "../report/report.ts";
import { caseWriters, residualWriters } from "./cases.ts";
import { streamCases } from "./consumers.ts";
import { parquetWriter } from "./parquet.ts";
import { exportRecordList } from "./records.ts";
import { tableFiles } from "./table-files.ts";
import { exportTables } from "./tables.ts";

async function reportOf(run: RunFolder, reduction: Reduction, options: OutputOptions & Listener): Promise<Report> {
  const { analysis } = await analysisOf(run, options.plugins);
  if (!analysis) tell(options.onNotice, notice("report-without-plugin", { analysis: run.plan.job.analysis.name }));
  return new (await import("../report/report.ts")).Report(run, reduction, analysis, options.tablesOnly);
}

function leftOut({ folder, manifest }: RunFolder, { steps }: Reducer): Diagnostic {
  const tables = steps.filter(({ pooled, spec }) => !pooled && spec.save !== false).map(({ name }) => name);
  const command = manifest.runner === "local" ? "reduce" : "fetch";
  return notice("cases-not-written", { tables, command, folder: shellWord(userFolder(folder)) });
}

/** Writes a finished run's files. `exportedBy` is set if that reducer has written the files of cases already. */
export async function writeOutputs(
  run: RunFolder,
  reduction: Reduction,
  exportedBy: Reducer | undefined,
  options: OutputOptions & Listener,
): Promise<void> {
  const files = tableFiles(run, options);
  const reducer = exportedBy ?? new Reducer(run.plan, vocabulary);
  const report = options.report === false ? undefined : await reportOf(run, reduction, options);
  if (!options.tablesOnly) {
    const parquet = options.parquet || existsSync(join(userFolder(run.folder), "cases.parquet"));
    const consumers = [
      ...(parquet ? [await parquetWriter(run)] : []),
      ...(exportedBy ? [] : caseWriters(run, files, reducer)),
      ...residualWriters(run, files, reducer),
      ...(report ? [report] : []),
    ];
    if (consumers.length > 0) await streamCases(run, reducer, reduction, consumers, options.signal);
  } else if (run.manifest.tablesOnly) tell(options.onNotice, leftOut(run, reducer));
  exportTables(run, files, reduction);
  exportRecordList(run, options);
  // A workbook that is there is kept up to date, so that it never shows other numbers than the tables beside it.
  if ((await hasOwnWorkbook(userFolder(run.folder), options.xlsx)) || options.xlsx)
    await (await import("./workbook.ts")).exportWorkbook(run, files, reduction, options);
  await report?.write(reducer, options);
}
