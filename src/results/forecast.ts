// Estimates the time and disk space of a run before it starts.

import { vocabulary } from "../analyses/domain.ts";
import { sum } from "../common/numbers.ts";
import { type Message, notice, tell, warning } from "../diagnostics/diagnostic.ts";
import { freeBytes } from "../files/io/disk.ts";
import type { RunFolder } from "../run-folder/folder.ts";
import type { Listener, OutputOptions } from "../run-folder/options.ts";
import { userFolder } from "../run-folder/upgrade.ts";
import type { Plan } from "../sweep/job/plan.ts";
import { stepsOf } from "../sweep/job/table-steps.ts";
import { inputValue } from "../sweep/reduce/case-frame.ts";
import type { Step } from "../tables/spec/steps.ts";

/** A run that needs less than both prints no notice. */
const NOTICE_FROM = { seconds: 30, bytes: 1e9 };
/** Bytes in CSV, with the commas: of a number, and of a status with an empty reason. */
const TEXT = { number: 20, status: 5 };

const meanLength = (values: readonly unknown[]): number =>
  sum(values.map((value) => String(value ?? "").length + 1)) / values.length;

function textBytes(plan: Plan, saved: readonly Step[]): number {
  const { inputs, outputs } = plan.job;
  const widthOf = (column: string): number => {
    if (column === "record" || column === "suite") return meanLength(inputs.map((input) => inputValue(input, column)));
    return plan.keyColumns.includes(column) ? meanLength(plan.valuesOf(column)) : TEXT.number;
  };
  const rowsOf = (step: Step): number => Math.min(plan.total, step.transform ? Infinity : step.rows * inputs.length);
  const tables = saved.map((step) => (step.pooled ? 0 : rowsOf(step) * sum(step.columns.map(widthOf))));
  return plan.total * (sum(plan.keyColumns.map(widthOf)) + TEXT.status + TEXT.number * outputs.length) + sum(tables);
}

/** Bytes: of a pooled table's cell in CSV, JSON and Markdown; of a report with its figures; of the run's own files. */
const POOLED_CELL = 50;
const REPORT = 300_000;
const RUN = 20_000;

const pooledBytes = (saved: readonly Step[]): number =>
  POOLED_CELL * sum(saved.map(({ pooled, rows, columns }) => (pooled ? rows * columns.length : 0)));

/** The bytes needed to store `cases` more cases, and then to write the outputs. */
export function diskBytes(plan: Plan, cases: number, { tablesOnly, parquet, report }: OutputOptions): number {
  const each = 8 * plan.job.outputs.length + 1;
  const saved = stepsOf(plan, vocabulary).filter(({ spec }) => spec.save !== false);
  const always = RUN + pooledBytes(saved) + (report === false ? 0 : REPORT);
  return Math.round(
    always + cases * each + (tablesOnly ? 0 : textBytes(plan, saved)) + (parquet ? plan.total * each : 0),
  );
}

export interface Need {
  readonly seconds?: number;
  /** Such as "with 2 jobs". */
  readonly how?: Message;
  readonly bytes: number;
}

export function forecast({ folder }: RunFolder, need: Need, options: Listener & OutputOptions): void {
  const { seconds = 0, how, bytes } = need;
  const { onNotice, tablesOnly } = options;
  const free = freeBytes(folder);
  if (seconds >= NOTICE_FROM.seconds || bytes >= NOTICE_FROM.bytes)
    tell(onNotice, notice("run-needs", { seconds, how, bytes, folder: userFolder(folder) }));
  if (bytes > free) tell(onNotice, warning("disk-too-small", { bytes, free, tablesOnly }));
}
