import { join } from "node:path";
import type { Replay } from "../../analyses/types.ts";
import { validatedOutput } from "../../analyses/validate-output.ts";
import { renderFrame } from "../../charts/frame/page.ts";
import { checkChartPath, saveSvg, sourceCaption } from "../../charts/save.ts";
import { renderChart } from "../../charts/svg.ts";
import { display } from "../../common/display.ts";
import { InputError } from "../../common/errors.ts";
import { isRowStream } from "../../common/row-stream.ts";
import type { Value } from "../../common/values.ts";
import { message, type Warned, warned } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { warningsOfRun } from "../../diagnostics/stored.ts";
import { checkReplaceable, csvHeadings } from "../../files/io/replace.ts";
import { writeAtomically } from "../../files/io/write.ts";
import { csvLine, csvOfObjects } from "../../files/text/csv.ts";
import { openFolder } from "../../run-folder/folder.ts";
import { missingCasesError } from "../../run-folder/status.ts";
import { caseColumns, caseFrame } from "../../sweep/reduce/case-frame.ts";
import { gapsIn, totalOf } from "../../sweep/store/ranges.ts";
import { ResultReader } from "../../sweep/store/results.ts";
import { resultSource } from "../../sweep/store/run.ts";
import { finiteOrNull } from "../../tables/data-frame.ts";
import { writeRows } from "../../tables/write-rows.ts";
import { diagnosticsOfRun } from "../result.ts";
import { type CaseChoice, findCase, parseSetting } from "./find-case.ts";
import { analysisOf, storedCase, storedMotion } from "./stored-case.ts";

export interface Inspection extends Warned {
  readonly row: number;
  readonly synthetic: boolean;
  /** Its row of cases.csv. */
  readonly case: Readonly<Record<string, Value>>;
  readonly replayed: Readonly<Record<string, number>>;
  readonly files: readonly string[];
}

/** Ignores the last column that marks a synthetic record. */
const columnsIn = (csv: string): string =>
  csvHeadings(csv)
    .join()
    .replace(/,input$/, "");

/** Runs one case of a run again, and writes its histories as CSV and SVG. */
export async function inspectCase(
  folder: string,
  choice: CaseChoice & { readonly out?: string; readonly png?: boolean; readonly plugins?: readonly string[] } = {},
): Promise<Inspection> {
  const run = await openFolder(folder);
  const { plan } = run;
  const { name: analysisName } = plan.job.analysis;
  const { analysis, warnings } = await analysisOf(run, choice.plugins);
  if (!analysis) throw new InputError(`${folder}: ${analysisName} is a plugin's analysis; pass its file with --plugin`);
  if (!analysis.replay) throw new InputError(`${folder}: ${analysisName} has no replay, and so no history to show`);
  const index = findCase(plan, choice);
  const source = await resultSource(run);
  const gaps = gapsIn(source.ranges, plan.total);
  if (gaps.some(({ start, end }) => start <= index && index < end)) throw missingCasesError(run, totalOf(gaps));
  const frame = caseFrame(plan, await new ResultReader(source).read({ start: index, end: index + 1 }));
  const row = Object.fromEntries(caseColumns(plan).map((name) => [name, finiteOrNull(frame.column(name)[0])]));
  if (row.status === "failed") throw new InputError(`row ${index + 1} failed, so it has no history: ${row.reason}`);
  const [each, motion] = [storedCase(run, analysis, index), await storedMotion(run, index)];
  const replay = validatedOutput(analysis, "replay", () => analysis.replay?.(each, motion, row) as Replay);
  const { tables = {}, charts = {}, drawings = {}, replayed = {} } = replay;
  const figures = Object.entries({ ...charts, ...drawings });

  const synthetic = plan.blockOf(index).input.properties.synthetic === true;
  const out = choice.out ?? join(run.folder, "inspect", `row-${index + 1}`);
  const csvs = Object.entries(tables).map(([name, rows]) => ({
    path: join(out, `${name}.csv`),
    stream: isRowStream(rows) ? rows : undefined,
    // For a stream, only the heading.
    text: isRowStream(rows) ? csvLine(rows.columns) : csvOfObjects(rows, synthetic),
  }));
  const chartPath = (name: string): string => join(out, `${name}.${choice.png ? "png" : "svg"}`);
  const files = [...csvs.map(({ path }) => path), ...figures.map(([name]) => chartPath(name))];
  if (choice.out !== undefined) {
    for (const { path, text } of csvs) checkReplaceable(path, (head) => columnsIn(head) === columnsIn(text));
    for (const [name] of figures) checkChartPath(chartPath(name));
  }
  for (const { path, stream, text } of csvs) {
    if (stream) writeRows(path, stream, synthetic ? "synthetic" : undefined);
    else writeAtomically(path, text);
  }
  const place = `Row ${index + 1}${row.record ? `, ${row.record}` : ""}`;
  const stamp = sourceCaption(synthetic ? "synthetic" : undefined);
  for (const [name, given] of figures) {
    const made = typeof given === "function" ? given() : given;
    const figure = { ...made, subtitle: made.subtitle ? `${place}. ${made.subtitle}` : place };
    await saveSvg(chartPath(name), "series" in figure ? renderChart(figure, stamp) : renderFrame(figure, stamp));
  }
  for (const name of Object.keys(replayed))
    if (!(name in row)) warnings.push(noEffect(`replayed: ${name}`, message("replayed-not-output")));
  for (const setting of choice.row === undefined ? (choice.set ?? []) : []) {
    const [name, wanted] = parseSetting(setting);
    const value = display(row[name]);
    if ([String(row[name]), value].includes(wanted) || row[name] === Number(wanted)) continue;
    warnings.push(noEffect(`--set ${setting}`, message("case-has-other-value", { name, value, isBlank: !value })));
  }
  warnings.push(...warningsOfRun(run.folder, diagnosticsOfRun(run)));
  return { row: index + 1, synthetic, case: row, replayed, files, ...warned(warnings) };
}
