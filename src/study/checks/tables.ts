// Warnings on a study's `tables`, `published` and `bootstrap`.

import { formulas } from "../../analyses/formulas.ts";
import { within } from "../../common/errors.ts";
import { at, type Diagnostic, distinctMessages, type Message, message, warning } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { safeFileStem } from "../../files/io/file-names.ts";
import { rowsWithoutRecords } from "../../sweep/job/inventory-rows.ts";
import type { Expression } from "../../tables/formulas/expression.ts";
import type { Step } from "../../tables/spec/steps.ts";
import type { PlannedStudy } from "../context.ts";
import { namesOfRows } from "../inventory/row-names.ts";
import { PAPERS, paperTable } from "../load/papers.ts";
import { wordsInFigure } from "../tables/figure-columns.ts";
import { quantityMismatch } from "../tables/quantity.ts";
import { checkFormula, knownValues } from "./formulas.ts";
import { intensityWarnings } from "./intensities.ts";
import { residualWarnings } from "./residuals.ts";
import { riskWarnings } from "./risk.ts";

/** Fewer resamples leave an interval's width uncertain by over 7%. */
const FEWEST_REPLICATES = 100;

const formulasOf = ({ inputColumns, where, statistic, transform, outputColumns }: Step): Expression[] => [
  ...inputColumns.values(),
  ...(where ? [where] : []),
  ...(statistic ?? transform).inputs,
  ...(statistic?.labels ?? []),
  ...outputColumns.values(),
];

function stepWarnings(step: Step, planned: PlannedStudy): Diagnostic[] {
  const { study, plan, steps } = planned;
  // A statistic or an added column may have the name of a parameter or a property.
  const own = steps.flatMap((each) => [
    ...each.inputColumns.keys(),
    ...each.columns.filter((name) => !each.keys.includes(name)),
  ]);
  const valuesOf = (column: string): ReturnType<typeof knownValues> =>
    own.includes(column) ? undefined : knownValues(plan, column);
  const warnings = formulasOf(step).flatMap((formula) => checkFormula(formula, valuesOf, "table"));
  warnings.push(...intensityWarnings(step, plan), ...riskWarnings(step, planned), ...residualWarnings(step, plan));
  const rows = step.where ? rowsWithoutRecords(step, plan, formulas) : [];
  if (rows.length > 0) warnings.push(warning("rows-filtered-out", { rows: namesOfRows(plan, rows) }));

  const figures = study.figures ?? [];
  // A step that keeps its rows passes its added columns on.
  const readers = step.transform || step.residuals ? steps : [step];
  const read = [
    ...readers.flatMap((each) => [...each.keys, ...formulasOf(each).flatMap(({ names }) => names)]),
    ...figures.flatMap(wordsInFigure),
  ];
  for (const name of step.inputColumns.keys())
    if (!read.includes(name)) warnings.push(warning("unused-column", { name }));
  const isRead = ({ name }: Step): boolean =>
    steps.some((each) => (!each.fit && each.source.name === name) || each.lookedUp.includes(name)) ||
    figures.some(({ table }) => table === name);
  const feeds = steps.some(
    (each) => (each === step || each.fit === step) && (isRead(each) || each.spec.save !== false),
  );
  if (!feeds) warnings.push(warning("unused-table"));
  const stem = safeFileStem(step.name, Object.keys(study.tables));
  if (stem !== step.name) warnings.push(warning("reserved-file-name", { stem }));
  return warnings;
}

function publishedWarnings({ plan, steps }: PlannedStudy): Diagnostic[] {
  const names = Object.keys(PAPERS);
  const tables = steps.filter(({ name, pooled, spec }) => names.includes(name) && pooled && spec.save !== false);
  if (tables.length === 0) return [noEffect("published", message("no-paper-table", { names }))];
  return tables.flatMap(({ name, keys }) => {
    const mismatch = paperTable(name, keys).mismatch ?? quantityMismatch(plan.job.tables, name);
    return mismatch ? noEffect("published", mismatch) : [];
  });
}

function bootstrapWarnings({ study, stated, plan, steps }: PlannedStudy): Diagnostic[] {
  const { replicates } = study.bootstrap;
  const resamples = steps.some(
    (step) => step.pooled && (plan.job.inputs.length > 1 || step.statistic?.resamplesSamples),
  );
  const ignored = (keys: readonly string[], why: Message): Diagnostic[] =>
    keys.filter((key) => stated(["bootstrap", key])).map((key) => noEffect(`bootstrap.${key}`, why));
  if (replicates === 0) return ignored(["resample", "seed"], message("zero-replicates"));
  if (!resamples) return ignored(["resample", "seed", "replicates"], message("nothing-to-resample"));
  return replicates < FEWEST_REPLICATES ? [warning("few-replicates", { replicates, fewest: FEWEST_REPLICATES })] : [];
}

export function checkTables(planned: PlannedStudy): Diagnostic[] {
  const warnings = planned.steps
    .filter(({ fit }) => !fit)
    .flatMap((step) => {
      const place = `${planned.locate(["tables", step.name])}: table ${step.name}`;
      return distinctMessages(within(place, () => stepWarnings(step, planned))).map((each) => at(place, each));
    });
  if (planned.study.published) warnings.push(...publishedWarnings(planned));
  return [...warnings, ...bootstrapWarnings(planned)];
}
