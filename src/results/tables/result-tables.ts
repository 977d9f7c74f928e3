import { vocabulary } from "../../analyses/domain.ts";
import { unitText } from "../../common/units.ts";
import type { Value } from "../../common/values.ts";
import { reported, textOf } from "../../diagnostics/diagnostic.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { paperFor } from "../../study/load/papers.ts";
import { quantityMismatch } from "../../study/tables/quantity.ts";
import { tableUnitsOf } from "../../study/tables/table-units.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { stepsOf } from "../../sweep/job/table-steps.ts";
import type { Reduction } from "../../sweep/reduce/reducer.ts";
import type { Table } from "../../tables/data-frame.ts";
import { parseExpression } from "../../tables/formulas/expression.ts";
import type { MaybeUnit } from "../../tables/formulas/units.ts";
import { quantityOf } from "../../tables/spec/spec.ts";
import type { Step } from "../../tables/spec/steps.ts";
import { pivoted } from "./pivot.ts";
import { publishedOf } from "./published.ts";
import type { ResultTable, TableInfo } from "./table-info.ts";
import { distinctNotes, rounded } from "./table-info.ts";

type Described = Pick<RunFolder, "plan" | "manifest">;

const textOrNull = (unit: MaybeUnit): string | null => (unit ? unitText(unit) : null);

const unitTexts = (columns: readonly string[], unitOf: (column: string) => MaybeUnit): TableInfo["units"] =>
  Object.fromEntries(columns.map((column) => [column, textOrNull(unitOf(column))]).filter(([, text]) => text));

/** Describes every table that a run writes, pooled or not. */
export function describeTables({ plan, manifest: { study } }: Described): Record<string, TableInfo> {
  const steps = stepsOf(plan, vocabulary);
  const units = tableUnitsOf(plan, steps, study);
  const infoOf = (step: Step): TableInfo => ({
    title: study.tables[step.name]?.title,
    quantity: quantityOf(plan.job.tables, step.name),
    unit: textOrNull(
      step.transform?.estimates.length ? units.of(step.name, step.transform.estimates[0]) : units.subject(step),
    ),
    units: unitTexts(step.columns, (column) => units.of(step.name, column)),
    coefficients: step.statistic?.coefficients,
  });
  return Object.fromEntries(steps.filter(({ spec }) => spec.save !== false).map((step) => [step.name, infoOf(step)]));
}

/** The parameters that have one value throughout. */
export const fixedParameters = (plan: Plan): Record<string, Value> =>
  Object.fromEntries(
    plan.parameterNames.map((name) => [name, plan.fixedValueOf(name)]).filter(([, value]) => value !== undefined),
  );

function resultTable(
  { plan, manifest: { study } }: Described,
  { name, keys, estimates, columns, rows, note }: Table,
  info: TableInfo,
): ResultTable {
  const records = rows.map((row) => Object.fromEntries(columns.map((column, i) => [column, rounded(row[i])])));
  const table = { keys, estimates, columns, rows: records };
  if (!Object.hasOwn(plan.job.tables, name)) return { ...info, ...table };
  const { from = "", columns: formulas = {} } = plan.job.tables[name];
  const read = Object.values(formulas).flatMap((formula) => parseExpression(formula, vocabulary.formulas).names);
  const columnsRead = columns.filter((column) => read.includes(column));
  const notes = distinctNotes([...records, { note: note ?? null }]);
  const mismatch = quantityMismatch(plan.job.tables, name);
  const misnomer = mismatch && textOf(mismatch);
  const { pivot, published = study.published ? paperFor(name, { keys, misnomer }).published : undefined } =
    study.tables[name] ?? {};
  return {
    ...info,
    misnomer,
    from: Object.hasOwn(plan.job.tables, from) ? from : undefined,
    ...table,
    ...(columnsRead.length > 0 && { columnsRead }),
    note,
    published: published && publishedOf(table, published, fixedParameters(plan)),
    wide: pivot && pivoted(table, pivot),
    ...(notes.length > 0 && { diagnostics: notes.map(reported) }),
  };
}

/** A large table is made once, for its files, the report and the caller alike. */
const made = new WeakMap<Reduction, Record<string, ResultTable>>();

/** The tables that the study keeps, to twelve digits. */
export function resultTables(run: Described, reduction: Reduction): Record<string, ResultTable> {
  const known = made.get(reduction);
  if (known) return known;
  const infos = describeTables(run);
  const saved = reduction.tables.filter(({ name }) => Object.hasOwn(infos, name));
  const tables = Object.fromEntries(saved.map((table) => [table.name, resultTable(run, table, infos[table.name])]));
  made.set(reduction, tables);
  return tables;
}
