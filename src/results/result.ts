import { CUT_SHORT, RESIDUAL_COLUMN } from "../analyses/cut-short.ts";
import type { Value } from "../common/values.ts";
import { misnomerOf } from "../study/quantity.ts";
import type { Caution } from "../sweep/cautions.ts";
import type { Failure } from "../sweep/drive.ts";
import type { Job } from "../sweep/job.ts";
import type { Reduction } from "../sweep/reducer.ts";
import { recordsOf, type Table } from "../tables/frame.ts";
import { quantityOf } from "../tables/spec.ts";
import type { Status } from "../tables/statuses.ts";
import { savedTables } from "./export-tables.ts";
import type { RunFolder } from "./folder.ts";
import type { Manifest, RunState } from "./manifest.ts";

export interface ResultTable {
  /** What it summarises, fits or divides, in words. */
  readonly quantity: string;
  /** Set if it has the name of one of the papers' tables, and holds something else. */
  readonly misnomer?: string;
  readonly keys: readonly string[];
  /** The columns that have a 95% interval, in NAMELow and NAMEHigh. */
  readonly estimates: readonly string[];
  readonly columns: readonly string[];
  readonly rows: readonly Readonly<Record<string, Value>>[];
}

export interface RunResult {
  readonly id: string;
  readonly name: string;
  readonly folder: string;
  readonly status: RunState;
  readonly runner: "local" | "aws";
  readonly synthetic: boolean;
  /** Whether the study asks to be shown beside the papers' values. */
  readonly published: boolean;
  /** The parameters that have one value throughout. */
  readonly fixed: Readonly<Record<string, Value>>;
  /** The shortest and the longest of its cases, if `period` is a parameter. */
  readonly periods?: readonly number[];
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
  readonly cautions: readonly Caution[];
  /** The tables that pool records. Empty unless the run is complete. */
  readonly tables: Readonly<Record<string, ResultTable>>;
}

/** A study that has no use for residual displacements may well cut them short. */
function withBearing(caution: Caution, specs: Job["tables"]): Caution {
  const text = JSON.stringify(specs);
  const isAside = caution.reason === CUT_SHORT.residual && text !== "{}" && !RESIDUAL_COLUMN.test(text);
  return isAside ? { ...caution, reason: `${caution.reason}, which no table reads` } : caution;
}

function resultTable(table: Table, specs: Job["tables"]): ResultTable {
  const { name, keys, estimates, columns } = table;
  const meaning = Object.hasOwn(specs, name)
    ? { quantity: quantityOf(specs, name), misnomer: misnomerOf(specs, name) }
    : { quantity: "the residuals of a fit" };
  return { ...meaning, keys, estimates, columns, rows: recordsOf(table) };
}

export function resultOf(run: RunFolder, reduction: Reduction | undefined): RunResult {
  const { manifest, plan, folder } = run;
  const { id, name, status, runner, synthetic, cases, counts, work, cost, failures, notices, resampling } = manifest;
  const tables = reduction ? savedTables(run, reduction) : [];
  const fixed = plan.parameterNames.filter((each) => plan.fixedValueOf(each) !== undefined);
  return {
    id,
    name,
    folder,
    status,
    runner,
    synthetic,
    published: manifest.study.published,
    fixed: Object.fromEntries(fixed.map((each) => [each, plan.valuesOf(each)[0]])),
    periods: plan.extentOf("period"),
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
    cautions: (reduction?.cautions ?? []).map((caution) => withBearing(caution, plan.job.tables)),
    tables: Object.fromEntries(tables.map((table) => [table.name, resultTable(table, plan.job.tables)])),
  };
}
