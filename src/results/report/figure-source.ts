// A table, as a figure reads it.

import { vocabulary } from "../../analyses/domain.ts";
import type { FigureSpec } from "../../charts/figure-schema.ts";
import { nameOf } from "../../charts/labels.ts";
import { unitText } from "../../common/units.ts";
import type { Value } from "../../common/values.ts";
import { type Message, textOf } from "../../diagnostics/diagnostic.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { drawableColumns } from "../../study/checks/figures.ts";
import { effectOfReversal, scalesRecords } from "../../study/checks/sign-and-scale.ts";
import { ROW_AXIS } from "../../study/inventory/inventory.ts";
import { namingColumn } from "../../study/inventory/row-names.ts";
import { formulasOfFigure } from "../../study/tables/figure-columns.ts";
import { tableUnitsOf } from "../../study/tables/table-units.ts";
import { casesOf, stepsOf } from "../../sweep/job/table-steps.ts";
import { type DataFrame, lazyFrame, withColumns } from "../../tables/data-frame.ts";
import { isOfUnscaledRecord } from "../../tables/description.ts";
import { withCollapses } from "../../tables/evaluate/apply.ts";
import { expanded } from "../../tables/formulas/expand.ts";
import type { Term } from "../../tables/formulas/syntax.ts";
import { unitOf } from "../../tables/formulas/units.ts";
import { truthOf } from "../../tables/formulas/values.ts";
import { CASES } from "../../tables/spec/steps.ts";
import { publishedRowFinder } from "../tables/published.ts";
import type { ResultTable } from "../tables/table-info.ts";

export interface FigureSource {
  /** Adds the figure's formulas as columns, and each published value as `published.NAME`. */
  withFormulas(frame: DataFrame): DataFrame;
  /** Tests a row of such a frame by the figure's `where`. Null if that is blank. */
  filterOf(frame: DataFrame): (row: number) => boolean | null;
  /** The columns that hold a y's interval and its published values, if there are any. */
  intervalOf(y: string): readonly [string, string] | undefined;
  publishedOf(y: string): string | undefined;
  /** With its unit. */
  labelOf(column: string): string;
  isSigned(column: string): boolean;
  /** The columns that identify a row's structure, if the study has an inventory. */
  readonly naming: readonly string[];
  readonly hasNotes: boolean;
}

/** A message that is false does not apply. */
export type Remark = Message | false | undefined;

export const subtitleOf = (remarks: readonly Remark[]): string =>
  remarks.flatMap((each) => (each ? textOf(each) : [])).join(". ");

const PUBLISHED = "published.";
const OF_SUBJECT = /^(?:mean|sd|min|max|median|p[\d_]+)$/;

export function figureSources(
  { plan, manifest }: RunFolder,
  tables: Readonly<Record<string, ResultTable>>,
): (spec: FigureSpec) => FigureSource {
  const [cases, steps] = [casesOf(plan, vocabulary), stepsOf(plan, vocabulary)];
  const columnsOf = drawableColumns(plan, steps);
  const units = tableUnitsOf(plan, steps, manifest.study);
  const naming = plan.job.inventory ? [namingColumn(plan)?.name ?? ROW_AXIS, "record"] : [];
  return (spec) => {
    const { table: name, where = {} } = spec;
    const [columns, step] = [columnsOf.get(name) ?? [], steps.find((each) => each.name === name)];
    const table = Object.hasOwn(tables, name) ? tables[name] : undefined;
    const formulas = formulasOfFigure(spec, columns, vocabulary.formulas);
    const source = name === CASES ? cases : step;
    const originOf = (column: string): Term | undefined =>
      source && expanded(formulas.get(column)?.term ?? { name: column }, source.originOf);
    const isUnscaled = (column: string): boolean => {
      const origin = scalesRecords(plan) && originOf(column);
      return Boolean(origin && "name" in origin && origin.description && isOfUnscaledRecord(origin.description));
    };
    return {
      withFormulas(frame) {
        const whole = withColumns(source ? withCollapses(frame, source) : frame, formulas);
        if (!table?.published) return whole;
        const published = table.rows.map(publishedRowFinder(table));
        const columnOf = (column: string): ArrayLike<Value> =>
          column.startsWith(PUBLISHED)
            ? published.map((row) => row?.[column.slice(PUBLISHED.length)] ?? null)
            : whole.column(column);
        return lazyFrame(whole.meta, columnOf, whole.ofAllCases);
      },
      filterOf(frame) {
        if (typeof where === "string") return (row) => truthOf(frame.column(where)[row]) ?? null;
        const tests = Object.entries(where).map(
          ([column, wanted]) => [frame.column(column), [wanted].flat() as Value[]] as const,
        );
        return (row) => tests.every(([column, wanted]) => wanted.includes(column[row]));
      },
      intervalOf: (y) =>
        spec.intervals !== false && (table ?? step)?.estimates.includes(y) ? [`${y}Low`, `${y}High`] : undefined,
      publishedOf: (y) =>
        spec.published !== false && table?.published?.values.includes(y) ? PUBLISHED + y : undefined,
      labelOf(column) {
        const formula = formulas.get(column);
        const unit = formula ? unitOf(formula.term, (read) => units.of(name, read)) : units.of(name, column);
        const inUnit = unit?.size ? ` (${unitText(unit)})` : "";
        const subject = OF_SUBJECT.test(column) ? step?.spec.summarize : undefined;
        const own = nameOf(column, step !== undefined) + (isUnscaled(column) ? " before scaling" : "");
        return (subject === undefined ? own : `${nameOf(String(subject))}, ${own.toLowerCase()}`) + inUnit;
      },
      isSigned(column) {
        const origin = originOf(column);
        return origin !== undefined && effectOfReversal(origin, vocabulary.formulas) === "negated";
      },
      naming: columns.includes(naming[0]) ? naming.filter((each) => columns.includes(each)) : [],
      hasNotes: step !== undefined,
    };
  };
}
