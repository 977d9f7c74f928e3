import { join } from "node:path";
import { isSolver } from "../../analyses/solver/version.ts";
import { display } from "../../common/display.ts";
import type { Value } from "../../common/values.ts";
import { message, type Warned, warned } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { warningsOfRun } from "../../diagnostics/stored.ts";
import { openFolder, type RunFolder } from "../../run-folder/folder.ts";
import { casesAreRemote, missingCasesError } from "../../run-folder/status.ts";
import { caseColumns, caseFrame } from "../../sweep/reduce/case-frame.ts";
import { gapsIn, totalOf } from "../../sweep/store/ranges.ts";
import { emptyResults, ResultReader } from "../../sweep/store/results.ts";
import { resultSource } from "../../sweep/store/run.ts";
import { finiteOrNull } from "../../tables/data-frame.ts";
import { diagnosticsOfRun } from "../result.ts";
import { type CaseChoice, findCase, parseSetting } from "./find-case.ts";
import { writeReplay } from "./replay-files.ts";
import { writeSolverCase } from "./solver-case.ts";
import { analysisOf } from "./stored-case.ts";

export interface Inspection extends Warned {
  readonly row: number;
  readonly synthetic: boolean;
  /** Its row of cases.csv. */
  readonly case: Readonly<Record<string, Value>>;
  readonly replayed: Readonly<Record<string, number>>;
  readonly files: readonly string[];
}

/** A solver's case can be inspected before it is stored, as after a run that stopped early. Its status is then blank. */
async function rowOf(run: RunFolder, index: number): Promise<Record<string, Value>> {
  const { plan } = run;
  const [source, range] = [await resultSource(run), { start: index, end: index + 1 }];
  const gaps = gapsIn(source.ranges, plan.total);
  const isMissing = gaps.some(({ start, end }) => start <= index && index < end);
  if (isMissing && (!isSolver(plan.job.analysis) || casesAreRemote(run.manifest)))
    throw missingCasesError(run, totalOf(gaps));
  const results = isMissing ? emptyResults(range, source.outputs) : await new ResultReader(source).read(range);
  const frame = caseFrame(plan, results);
  const row = Object.fromEntries(caseColumns(plan).map((name) => [name, finiteOrNull(frame.column(name)[0])]));
  return isMissing ? { ...row, status: null } : row;
}

/** Runs one case of a run again, and writes its histories as CSV and SVG. Of a solver's case it writes the files. */
export async function inspectCase(
  folder: string,
  choice: CaseChoice & { readonly out?: string; readonly png?: boolean; readonly plugins?: readonly string[] } = {},
): Promise<Inspection> {
  const run = await openFolder(folder);
  const { plan } = run;
  const { analysis, warnings } = await analysisOf(run, choice.plugins);
  const index = findCase(plan, choice);
  const row = await rowOf(run, index);
  const out = choice.out ?? join(run.folder, "inspect", `row-${index + 1}`);
  const write = isSolver(plan.job.analysis) ? writeSolverCase : writeReplay;
  const written = await write(run, index, row, analysis, { out, isOwn: choice.out === undefined, png: choice.png });
  const { replayed, files } = written;
  const synthetic = plan.blockOf(index).input.properties.synthetic === true;
  warnings.push(...written.warnings);
  for (const setting of choice.row === undefined ? (choice.set ?? []) : []) {
    const [name, wanted] = parseSetting(setting);
    const value = display(row[name]);
    if ([String(row[name]), value].includes(wanted) || row[name] === Number(wanted)) continue;
    warnings.push(noEffect(`--set ${setting}`, message("case-has-other-value", { name, value, isBlank: !value })));
  }
  warnings.push(...warningsOfRun(run.folder, diagnosticsOfRun(run)));
  return { row: index + 1, synthetic, case: row, replayed, files, ...warned(warnings) };
}
