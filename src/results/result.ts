import { RESIDUAL_COLUMN } from "../analyses/cut-short.ts";
import type { Value } from "../common/values.ts";
import {
  type Diagnostic,
  hasCode,
  message,
  type Reported,
  reported,
  textOf,
  warning,
} from "../diagnostics/diagnostic.ts";
import { notesIn, reasonsIn } from "../diagnostics/stored.ts";
import { badFileWarnings } from "../motion/collection/duplicates.ts";
import type { RunFolder } from "../run-folder/folder.ts";
import type { Manifest, RunState } from "../run-folder/manifest.ts";
import { diagnosticsOf } from "../run-folder/manifest.ts";
import type { Job } from "../sweep/job/job.ts";
import type { ReasonCount } from "../sweep/reduce/reason-counts.ts";
import type { Reduction } from "../sweep/reduce/reducer.ts";
import type { Failure } from "../sweep/schedule/orchestrator.ts";
import type { Status } from "../tables/statuses.ts";
import { fixedParameters, resultTables } from "./tables/result-tables.ts";
import { reasonCountNote } from "./tables/short-form.ts";
import type { ResultTable } from "./tables/table-info.ts";

export interface RunResult {
  readonly id: string;
  readonly name: string;
  readonly folder: string;
  readonly status: RunState;
  readonly runner: Manifest["runner"];
  readonly synthetic: boolean;
  /** Whether the study asks to be shown beside published values. */
  readonly published: boolean;
  /** The parameters that have one value throughout. */
  readonly fixed: Readonly<Record<string, Value>>;
  /** The shortest and the longest of its cases, if `period` is a parameter. */
  readonly periods?: readonly number[];
  /** The hysteresis rules of its cases, if `model` is a parameter. */
  readonly models?: readonly string[];
  readonly records: number;
  readonly cases: number;
  /** Set if cases.csv was left out. */
  readonly tablesOnly?: boolean;
  readonly counts?: Readonly<Record<Status, number>>;
  readonly work?: Manifest["work"];
  readonly seconds: number;
  readonly cost: Manifest["cost"];
  readonly failures: readonly Failure[];
  readonly notices: readonly string[];
  readonly resampling: readonly string[];
  /** The reasons of cases that were solved, such as a limit that was passed, and how many have each. */
  readonly cautions: readonly ReasonCount[];
  /** The notices, and the warnings about how the cases ended, with their codes and values. */
  readonly diagnostics: readonly Reported[];
  /** The tables that pool records. Empty unless the run is complete. */
  readonly tables: Readonly<Record<string, ResultTable>>;
}

/** A residual displacement that is cut short matters less if no table reads it. */
function markedIfUnused(count: ReasonCount, specs: Job["tables"]): ReasonCount {
  const text = JSON.stringify(specs);
  const isUnused =
    hasCode(reasonsIn(count.reason)[0], "residual-cut-short") && text !== "{}" && !RESIDUAL_COLUMN.test(text);
  return isUnused ? { ...count, reason: textOf(message("unused-residual-cut-short")) } : count;
}

const cautionsOf = ({ manifest, plan }: RunFolder, reduction: Reduction | undefined): ReasonCount[] =>
  (reduction?.cautions ?? manifest.reasonCounts ?? []).map((count) => markedIfUnused(count, plan.job.tables));

/** The warnings about how the cases ended. */
export const caseWarnings = ({ counts, cautions }: Pick<RunResult, "counts" | "cautions">): Diagnostic[] => [
  ...(counts?.failed ? [warning("cases-failed", { cases: counts.failed })] : []),
  ...(counts?.collapsed ? [warning("cases-collapsed", { cases: counts.collapsed })] : []),
  ...cautions.map(reasonCountNote),
];

/** The notes of tables that must not be overlooked. */
export const tableWarnings = (reduction: Reduction | undefined): Diagnostic[] =>
  (reduction?.tables ?? []).flatMap(({ name, columns, rows }) => {
    if (!columns.includes("annualRate")) return [];
    const notes = rows.map((row) => notesIn(String(row[columns.indexOf("note")] ?? "")));
    const count = notes.filter((own) =>
      own.some((note) => hasCode(note, "hazard-starts-late", "hazard-ends-early")),
    ).length;
    return count > 0 ? warning("hazard-too-short", { table: name, count }) : [];
  });

/** All that a run has to say, whichever command shows it. Without a reduction, the counts are those of run.json. */
export function diagnosticsOfRun(run: RunFolder, reduction?: Reduction): Diagnostic[] {
  const { manifest } = run;
  const ofCases = caseWarnings({ counts: manifest.counts, cautions: cautionsOf(run, reduction) });
  return [...diagnosticsOf(manifest), ...badFileWarnings(manifest.skipped), ...ofCases, ...tableWarnings(reduction)];
}

export function resultOf(run: RunFolder, reduction: Reduction | undefined): RunResult {
  const { manifest, plan, folder } = run;
  const { id, name, status, runner, synthetic, cases, counts, work, cost, failures, notices, resampling } = manifest;
  const tables = reduction ? resultTables(run, reduction) : {};
  return {
    id,
    name,
    folder,
    status,
    runner,
    synthetic,
    published: manifest.study.published || Object.values(manifest.study.tables).some((spec) => spec.published),
    fixed: fixedParameters(plan),
    periods: plan.extentOf("period"),
    models: plan.parameterNames.includes("model")
      ? plan.valuesOf("model").filter((value) => typeof value === "string")
      : undefined,
    records: manifest.records.length,
    cases,
    tablesOnly: manifest.tablesOnly,
    counts,
    work,
    seconds: manifest.time.seconds,
    cost,
    failures,
    notices,
    resampling,
    cautions: cautionsOf(run, reduction),
    diagnostics: diagnosticsOfRun(run, reduction).map(reported),
    tables,
  };
}
