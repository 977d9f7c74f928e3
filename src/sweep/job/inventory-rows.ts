// The rows of an inventory that a table's `where` leaves without a case.

import { groupBy, unique } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";
import { isSolved } from "../../tables/description.ts";
import type { RowKeys } from "../../tables/evaluate/finish.ts";
import { namesWith } from "../../tables/formulas/expand.ts";
import { getterOf } from "../../tables/formulas/expression.ts";
import { type Formulas, FUNCTIONS } from "../../tables/formulas/operations.ts";
import type { Term } from "../../tables/formulas/syntax.ts";
import { truthOf } from "../../tables/formulas/values.ts";
import { expandedInput, type Step } from "../../tables/spec/steps.ts";
import { inputColumns, inputValue } from "../reduce/case-frame.ts";
import type { Dimension, Grid } from "./grid.ts";
import type { Input } from "./job.ts";
import type { Plan } from "./plan.ts";

/** The `where` conditions of a step and of the steps that it reads from. */
function conditionsOf(step: Step): Term[] {
  const earlier = "source" in step.source ? conditionsOf(step.source as Step) : [];
  return step.where ? [...earlier, expandedInput(step, step.where.term)] : earlier;
}

/** Replaces each value that is not known before solving by null, and each `isBlank` of such a value too. */
function withKnown(term: Term, isKnown: (name: string) => boolean): Term {
  const isUnknown = (part: Term): boolean =>
    namesWith(part, isSolved).length > 0 || !namesWith(part, () => true).every(isKnown);
  if ("name" in term || ("call" in term && term.call === "isBlank")) return isUnknown(term) ? { value: null } : term;
  return "operands" in term ? { ...term, operands: term.operands.map((each) => withKnown(each, isKnown)) } : term;
}

/** One variant's view of the inventory. */
class Rows {
  readonly #grid: Grid;
  readonly #rows: Dimension;
  readonly #formulas: Formulas;

  constructor(grid: Grid, formulas: Formulas) {
    this.#grid = grid;
    // The inventory's rows are every grid's first dimension.
    this.#rows = grid.dimensions[0];
    this.#formulas = { ...FUNCTIONS, ...formulas };
  }

  /** Whether a column has one value in each row. */
  has = (name: string): boolean => this.#grid.column(name)?.over.every((each) => each === this.#rows) ?? false;

  valueAt(name: string, row: number): Value {
    return name === "case"
      ? (this.#grid.variant.label ?? null)
      : (this.#grid.column(name)?.at(row * this.#rows.stride) ?? null);
  }

  /**
   * Makes a test that is false only where a row is sure to fail a condition. It uses the row and the input columns
   * `ofInput`.
   */
  test(conditions: readonly Term[], ofInput: readonly string[] = []): (row: number, input?: Input) => boolean {
    let current: Input | undefined;
    const getters = conditions.map((term) =>
      getterOf(
        withKnown(term, (name) => name === "case" || this.has(name) || ofInput.includes(name)),
        (name) =>
          ofInput.includes(name) ? () => inputValue(current as Input, name) : (row) => this.valueAt(name, row),
        this.#formulas,
      ),
    );
    return (row, input) => {
      current = input;
      return getters.every((getter) => truthOf(getter(row)) !== false);
    };
  }
}

const rowNumbers = ({ job }: Plan): number[] => [...(job.inventory?.[0].values.keys() ?? [])];

/** A table grouped by inventory columns must show every row, except those that its `where` excludes on purpose. */
export function rowKeysOf(step: Step, plan: Plan, formulas: Formulas): RowKeys {
  const conditions = conditionsOf(step);
  if (!plan.job.inventory || conditions.length === 0) return { expected: [], withoutRecords: [] };
  const views = plan.grids.map((grid) => new Rows(grid, formulas));
  const varies = (key: string): boolean => plan.columnsOf(key).some(({ over }) => over.length > 0);
  const own = step.keys.filter((key) => varies(key) && views.every((view) => view.has(key)));
  const keysOf = (rows: readonly number[]): RowKeys["expected"] =>
    views.flatMap((view) => {
      const isWanted = view.test(conditions);
      return rows
        .filter((row) => isWanted(row))
        .map((row) => step.keys.map((key) => (own.includes(key) ? view.valueAt(key, row) : undefined)));
    });
  return {
    expected: own.length > 0 ? keysOf(rowNumbers(plan)) : [],
    withoutRecords: keysOf(rowsWithoutRecords(step, plan, formulas)),
  };
}

/** The rows that pass a step's `where` by their own values, but fail it with every record. */
export function rowsWithoutRecords(step: Step, plan: Plan, formulas: Formulas): number[] {
  if (!plan.job.inventory) return [];
  const conditions = conditionsOf(step);
  const ofInput = unique(conditions.flatMap((term) => namesWith(term, (each) => !isSolved(each)))).filter(
    (name) => inputColumns(plan).includes(name) && !plan.parameterNames.includes(name),
  );
  if (ofInput.length === 0) return [];
  const views = plan.grids.map((grid) => {
    const view = new Rows(grid, formulas);
    const inputs = plan.job.inputs.filter(({ suite }) => [undefined, suite].includes(grid.variant.suite));
    const alike = groupBy(inputs, (input) => JSON.stringify(ofInput.map((name) => inputValue(input, name))));
    const [isWanted, mayPass] = [view.test(conditions), view.test(conditions, ofInput)];
    const distinct = [...alike.values()].map(([first]) => first);
    return { isWanted, hasRecord: (row: number): boolean => distinct.some((input) => mayPass(row, input)) };
  });
  return rowNumbers(plan).filter(
    (row) => views.some(({ isWanted }) => isWanted(row)) && !views.some(({ hasRecord }) => hasRecord(row)),
  );
}
