import { existsSync } from "node:fs";
import { join } from "node:path";
import { costText, duration, shellWord } from "../common/display.ts";
import { counted, grouped } from "../common/words.ts";
import { isWarning, lineOf, textOf } from "../diagnostics/diagnostic.ts";
import type { RunResult } from "../results/result.ts";
import { caseWarnings } from "../results/result.ts";
import { publishedNotes, shortForm, tableNotes } from "../results/tables/short-form.ts";
import { captionOf } from "../results/tables/table-info.ts";
import { flagsOf } from "../run-folder/output-choices.ts";
import type { ExecutionOptions } from "../runs/options.ts";
import { taskName } from "../sweep/schedule/failure-log.ts";
import type { Failure } from "../sweep/schedule/orchestrator.ts";
import type { Flags } from "./flags.ts";
import { emit, paragraphs, say, tellOnce, textTable } from "./terminal.ts";

/** Longer tables are left to their files. Those after the first must be shorter still, unless the study lays them out. */
const MOST_ROWS = { first: 40, later: 12, asked: 60 };
const MOST_WIDE_COLUMNS = 13;

function tablesText({ tables, synthetic }: RunResult): string[] {
  let shown = 0;
  return Object.entries(tables).flatMap(([name, table]) => {
    const { published, wide } = table;
    const isWide = wide && wide.rows.length <= MOST_ROWS.asked && wide.columns.length <= MOST_WIDE_COLUMNS;
    const most = published ? MOST_ROWS.asked : shown === 0 ? MOST_ROWS.first : MOST_ROWS.later;
    const fits = table.rows.length <= most && (!isWide || published !== undefined);
    const notes = [
      ...publishedNotes(table, fits).map(textOf),
      ...tableNotes(table, fits).map((note) => `Note on ${name}: ${textOf(note)}.`),
    ];
    const title = `${name}${synthetic ? " (synthetic records)" : ""}\n${captionOf(table)}`;
    if (!fits && !isWide) return notes.length > 0 ? [...(published ? [title] : []), ...notes].join("\n") : [];
    shown++;
    const headline = fits ? shortForm(table) : undefined;
    const long = headline ? [textTable(headline.columns, headline.rows, table.keys.length)] : [];
    const laidOut = isWide
      ? [
          `Each cell is its ${wide.value}:`,
          textTable(wide.columns, wide.rows, wide.columns.filter((column) => table.keys.includes(column)).length),
        ]
      : [];
    return [title, ...long, ...laidOut, ...notes].join("\n");
  });
}

function summaryText(result: RunResult): string {
  const { name, cases, records, synthetic, counts, seconds, cost, runner, folder, resampling, cautions, tables } =
    result;
  const on = records > 0 ? ` on ${counted(records, synthetic ? "synthetic record" : "record")}` : "";
  const statuses = Object.entries(counts ?? {}).flatMap(([status, count]) =>
    count > 0 ? `${grouped(count)} ${status}` : [],
  );
  const report = join(folder, "report.html");
  return [
    ...(Object.keys(tables).length > 0 && records > 1 ? resampling : []),
    `${name}: ${counted(cases, "case")}${on} in ${duration(seconds)} (${statuses.join(", ")}).`,
    runner !== "local" &&
      `Cost: ${costText(cost)}, from ${counted(cost.invokes ?? 0, "invoke")} and ${duration((cost.milliseconds ?? 0) / 1000)} of measured time.`,
    ...caseWarnings(result).map(lineOf),
    cautions.length > 0 &&
      "The tables still use any values that these cases gave. The reason column of cases.csv marks each.",
    synthetic && "These records are synthetic. For design, run on real ones with --records PATH.",
    `Results: ${folder}`,
    Object.keys(tables).length > 0 && `Tables:  ${Object.keys(tables).join(", ")}, in ${join(folder, "tables")}`,
    existsSync(report) && `Report:  ${report}`,
  ]
    .filter(Boolean)
    .join("\n");
}

export const failureText = ({ range, message }: Failure): string =>
  range ? `${textOf(taskName({ kind: "shard", range }))} failed: ${message}` : message;

/** Prints how a run ended, and sets the exit code. */
export function showResult(result: RunResult, flags: Flags<ExecutionOptions>): void {
  const folder = `${shellWord(result.folder)}${flags.profile ? ` --profile ${shellWord(flags.profile)}` : ""}`;
  const plugins = (flags.plugin ?? []).map((path) => `--plugin ${shellWord(path)}`);
  const again = [folder, ...plugins, ...flagsOf(flags)].join(" ");
  if (result.status === "complete") {
    // The run's stored warnings belong with its tables, whichever command shows those.
    const inSummary = caseWarnings(result).map(textOf);
    tellOnce(result.diagnostics.filter((each) => isWarning(each) && !inSummary.includes(each.text)));
    emit(flags, result, () => paragraphs(...tablesText(result), summaryText(result)));
    if (result.counts?.failed === result.cases) process.exitCode = 1;
  } else if (result.status === "detached") {
    const next = `Follow it with:  quakesweep status ${folder}\nGet it with:     quakesweep fetch ${again}`;
    emit(
      flags,
      result,
      () => `${result.id} is running on ${result.runner === "aws" ? "AWS" : "the emulator"}.\n${next}`,
    );
  } else {
    for (const failure of result.failures.slice(0, 20)) say(failureText(failure));
    const spent = result.runner === "local" ? "" : ` It has cost ${costText(result.cost)}.`;
    say(`The run is ${result.status}, and what was solved is kept.${spent} Go on with: quakesweep resume ${again}`);
    if (flags.json) emit(flags, result, String);
    process.exitCode = result.status === "interrupted" ? 130 : 1;
  }
}
