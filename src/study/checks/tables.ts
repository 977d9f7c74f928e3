// Warnings on a study's tables, and on the keys that serve them.

import { unique } from "../../common/collections.ts";
import { within } from "../../common/errors.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { stemAmong } from "../../files/io/file-names.ts";
import { rowsWithoutRecords } from "../../sweep/job/inventory-rows.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import type { Expression } from "../../tables/formulas/expression.ts";
import type { Formulas } from "../../tables/formulas/operations.ts";
import type { Step } from "../../tables/spec/steps.ts";
import { namesOfRows } from "../inventory/row-names.ts";
import type { LoadedStudy } from "../load/load.ts";
import { PAPERS, paperFor } from "../load/papers.ts";
import { columnsOf } from "../tables/figure-columns.ts";
import { misnomerOf } from "../tables/quantity.ts";
import { checkFormula, knownValues } from "./formulas.ts";
import { intensityWarnings } from "./intensities.ts";

/** Fewer resamples leave an interval's width uncertain by over 7%. */
const FEWEST_REPLICATES = 100;

const formulasOf = ({ inputColumns, where, statistic, transform, outputColumns }: Step): Expression[] => [
  ...inputColumns.values(),
  ...(where ? [where] : []),
  ...(statistic ?? transform).inputs,
  ...outputColumns.values(),
];

function stepWarnings(
  step: Step,
  steps: readonly Step[],
  plan: Plan,
  { study }: LoadedStudy,
  formulas: Formulas,
): string[] {
  // A statistic or an added column may have the name of a parameter or a property.
  const own = steps.flatMap((each) => [
    ...each.inputColumns.keys(),
    ...each.columns.filter((name) => !each.keys.includes(name)),
  ]);
  const valuesOf = (column: string): ReturnType<typeof knownValues> =>
    own.includes(column) ? undefined : knownValues(plan, column);
  const warnings = formulasOf(step).flatMap((formula) => checkFormula(formula, valuesOf, formulas));
  warnings.push(...intensityWarnings(step, plan));
  const bare = step.where ? rowsWithoutRecords(step, plan, formulas) : [];
  if (bare.length > 0)
    warnings.push(`its where is false on every record for ${namesOfRows(plan, bare)}, which it therefore leaves out`);

  const figures = study.figures ?? [];
  // A step that keeps its rows hands its added columns on.
  const readers = step.transform ? steps : [step];
  const read = [
    ...readers.flatMap((each) => [...each.keys, ...formulasOf(each).flatMap(({ names }) => names)]),
    ...figures.flatMap(columnsOf),
  ];
  for (const column of step.inputColumns.keys())
    if (!read.includes(column)) warnings.push(`with.${column} has no effect: nothing reads it`);
  const feeds =
    steps.some((each) => each.source === step || each.lookedUp.includes(step.name)) ||
    figures.some(({ table }) => table === step.name);
  if (step.spec.save === false && !feeds && !step.residuals)
    warnings.push("it has no effect: it is not saved, and nothing reads it");
  const stem = stemAmong(step.name, Object.keys(study.tables));
  if (stem !== step.name)
    warnings.push(`where files cannot have this name, as on Windows, they are called ${stem}; better rename it`);
  return warnings;
}

function publishedWarnings(steps: readonly Step[], { job }: Plan): string[] {
  const papers = steps.flatMap(
    ({ name, pooled, spec, keys }) =>
      (pooled && spec.save !== false && paperFor(name, { keys, misnomer: misnomerOf(job.tables, name) })) || [],
  );
  if (papers.length === 0)
    return [
      noEffect(
        "published",
        `it needs a table that pools records, named ${Object.keys(PAPERS).join(" or ")}; or give a table its own published`,
      ),
    ];
  return papers.flatMap((paper) => (typeof paper === "string" ? noEffect("published", paper) : []));
}

function bootstrapWarnings(steps: readonly Step[], plan: Plan, { study, stated }: LoadedStudy): string[] {
  const { replicates } = study.bootstrap;
  const resamples = plan.job.inputs.length > 1 && steps.some((step) => step.pooled);
  const idle = (keys: readonly string[], why: string): string[] =>
    keys.filter((key) => stated(["bootstrap", key])).map((key) => noEffect(`bootstrap.${key}`, why));
  if (replicates === 0) return idle(["resample", "seed"], "replicates is 0");
  if (!resamples) return idle(["resample", "seed", "replicates"], "no table pools several records");
  return replicates < FEWEST_REPLICATES
    ? [`bootstrap.replicates ${replicates} is too few to trust an interval; use ${FEWEST_REPLICATES} or more.`]
    : [];
}

export function checkTables(steps: readonly Step[], plan: Plan, loaded: LoadedStudy, formulas: Formulas): string[] {
  const ofSteps = steps.flatMap((step) => {
    const place = `${loaded.locate(["tables", step.name])}: table ${step.name}`;
    return unique(within(place, () => stepWarnings(step, steps, plan, loaded, formulas))).map(
      (warning) => `${place}: ${warning}${warning.endsWith("?") ? "" : "."}`,
    );
  });
  return [
    ...ofSteps,
    ...(loaded.study.published ? publishedWarnings(steps, plan) : []),
    ...bootstrapWarnings(steps, plan, loaded),
  ];
}
