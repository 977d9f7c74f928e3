// For `inspect`: runs an analysis's replay of one case, and writes its tables and charts.

import { join } from "node:path";
import type { AnyAnalysis, Replay } from "../../analyses/types.ts";
import { validatedOutput } from "../../analyses/validate-output.ts";
import { renderFrame } from "../../charts/frame/page.ts";
import { checkChartPath, saveSvg, sourceCaption } from "../../charts/save.ts";
import { renderChart } from "../../charts/svg.ts";
import { InputError } from "../../common/errors.ts";
import { isRowStream } from "../../common/row-stream.ts";
import type { Value } from "../../common/values.ts";
import { type Diagnostic, message } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { checkReplaceable, csvHeadings } from "../../files/io/replace.ts";
import { writeAtomically } from "../../files/io/write.ts";
import { csvLine, csvOfObjects } from "../../files/text/csv.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { writeRows } from "../../tables/write-rows.ts";
import { storedCase, storedMotion } from "./stored-case.ts";

export interface Destination {
  readonly out: string;
  /** Whether it is the case's own folder inside the run's, which holds nothing of the user's. */
  readonly isOwn: boolean;
  readonly png?: boolean;
}

export interface CaseFiles {
  readonly replayed: Readonly<Record<string, number>>;
  readonly files: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Ignores the last column that marks a synthetic record. */
const columnsIn = (csv: string): string =>
  csvHeadings(csv)
    .join()
    .replace(/,input$/, "");

export async function writeReplay(
  run: RunFolder,
  index: number,
  row: Readonly<Record<string, Value>>,
  analysis: AnyAnalysis | undefined,
  { out, isOwn, png }: Destination,
): Promise<CaseFiles> {
  const [{ folder, plan }, { name: analysisName }] = [run, run.plan.job.analysis];
  if (!analysis) throw new InputError(`${folder}: ${analysisName} is a plugin's analysis; pass its file with --plugin`);
  if (!analysis.replay) throw new InputError(`${folder}: ${analysisName} has no replay, and so no history to show`);
  if (row.status === "failed") throw new InputError(`row ${index + 1} failed, so it has no history: ${row.reason}`);
  const [each, motion] = [storedCase(run, analysis, index), await storedMotion(run, index)];
  const replay = validatedOutput(analysis, "replay", () => analysis.replay?.(each, motion, row) as Replay);
  const { tables = {}, charts = {}, drawings = {}, replayed = {} } = replay;
  const figures = Object.entries({ ...charts, ...drawings });

  const synthetic = plan.blockOf(index).input.properties.synthetic === true;
  const csvs = Object.entries(tables).map(([name, rows]) => ({
    path: join(out, `${name}.csv`),
    stream: isRowStream(rows) ? rows : undefined,
    // For a stream, only the heading.
    text: isRowStream(rows) ? csvLine(rows.columns) : csvOfObjects(rows, synthetic),
  }));
  const chartPath = (name: string): string => join(out, `${name}.${png ? "png" : "svg"}`);
  const files = [...csvs.map(({ path }) => path), ...figures.map(([name]) => chartPath(name))];
  if (!isOwn) {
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
  const others = Object.keys(replayed).filter((name) => !(name in row));
  const warnings = others.map((name) => noEffect(`replayed: ${name}`, message("replayed-not-output")));
  return { replayed, files, warnings };
}
