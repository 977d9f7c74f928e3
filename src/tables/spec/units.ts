// The units of a study's tables, traced back to the cases.

import { NO_UNIT, parseUnit } from "../../common/units.ts";
import { isFactor, type MaybeUnit, unitOf } from "../formulas/units.ts";
import { endsOf } from "./sampling.ts";
import type { Step } from "./steps.ts";

const COUNTS = ["count", "excluded", "jumps", "clusters", "note"];

export class TableUnits {
  readonly #steps: readonly Step[];
  readonly #ofCases: (column: string) => MaybeUnit;
  readonly #stated: (table: string) => string | undefined;
  readonly #isStrict: boolean;

  constructor(
    steps: readonly Step[],
    ofCases: (column: string) => MaybeUnit,
    stated: (table: string) => string | undefined,
    isStrict = false,
  ) {
    this.#isStrict = isStrict;
    this.#steps = steps;
    this.#ofCases = ofCases;
    this.#stated = stated;
  }

  /** The unit of what a step summarises, fits or divides, derived from its formula. */
  derived(step: Step): MaybeUnit {
    const unit = this.#ofInputs(step).at(-1);
    return isFactor(unit) ? undefined : unit;
  }

  /** The same, unless the study states it. */
  subject(step: Step): MaybeUnit {
    const stated = this.#stated((step.fit ?? step).name);
    return stated === undefined ? this.derived(step) : parseUnit(stated);
  }

  /** The column may be a look-up, as TABLE.COLUMN. */
  of(table: string, column: string): MaybeUnit {
    const [other, field] = column.split(".");
    if (field !== undefined) return this.of(other, field);
    const step = this.#steps.find(({ name }) => name === table);
    if (!step) return this.#ofCases(column);
    const added = step.outputColumns.get(column);
    if (added) return unitOf(added.term, (name) => this.of(table, name), this.#isStrict);
    if (step.keys.includes(column)) return this.ofInput(step, column);
    if (COUNTS.includes(column)) return NO_UNIT;
    const action = step.statistic ?? step.transform;
    const estimate = step.estimates.find((name) => endsOf(name).includes(column));
    if (estimate) return this.of(table, estimate);
    if (!action.columns.includes(column)) return this.ofInput(step, column);
    return action.unitOf(column, this.subject(step), this.#ofInputs(step));
  }

  #ofInputs(step: Step): MaybeUnit[] {
    return (step.statistic ?? step.transform).inputs.map(({ term }) =>
      unitOf(term, (name) => this.ofInput(step, name), this.#isStrict),
    );
  }

  /** Of a column of the rows that a step reads. */
  ofInput(step: Step, column: string): MaybeUnit {
    const added = step.inputColumns.get(column);
    return added
      ? unitOf(added.term, (name) => this.ofInput(step, name), this.#isStrict)
      : this.of(step.source.name, column);
  }
}
