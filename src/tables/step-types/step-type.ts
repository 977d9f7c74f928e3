// The interface of a type of table step. A study chooses one by its key, such as `summarize`.

import * as z from "zod";
import { COLUMN_NAME } from "../../common/column-names.ts";
import type { Value } from "../../common/values.ts";
import type { DataFrame } from "../data-frame.ts";
import type { Results, Statistic } from "../evaluate/statistic.ts";
import type { Bounds } from "../formulas/bounds.ts";
import type { OriginOf } from "../formulas/expand.ts";
import type { Expression } from "../formulas/expression.ts";
import type { Sampling } from "../spec/sampling.ts";

export const columnName = z.string().regex(COLUMN_NAME, "is not a name: use letters, digits and _");
export const scalar = z.union([z.number(), z.string(), z.boolean()]);
export const formula = z.union([z.string().min(1), z.number()], "must be a column or a formula");

export type Named = Readonly<Record<string, string | number>>;

export const listed = (named: Named = {}): string =>
  Object.entries(named)
    .map(([name, text]) => `${name} = ${text}`)
    .join(", ");

/** What a step can read: the cases, or an earlier step. */
export interface Source {
  readonly name: string;
  /** A pooled table joins several records, and is held in memory. Any other is streamed, one record at a time. */
  readonly pooled: boolean;
  readonly keys: readonly string[];
  /** The columns that are written, and all that a formula may read. */
  readonly columns: readonly string[];
  readonly readable: readonly string[];
  /** The outputs that a collapse makes infinite. Empty for a step. */
  readonly unbounded: readonly string[];
  /** The outputs whose stored value in a collapse is only that at which a program stopped. */
  readonly blankIfCollapsed?: readonly string[];
  /** The columns that an earlier release lacked. A step that makes one of such a name keeps its own. */
  readonly replaceable: readonly string[];
  boundsOf(column: string): Bounds;
  samplingOf(column: string): Sampling;
  readonly originOf: OriginOf;
  /** The sort order of a column's texts, if it has its own, as in an inventory. */
  ranksOf(column: string): ReadonlyMap<Value, number> | undefined;
}

/** How a study draws its parameters. */
export interface Samples {
  readonly parameters: readonly string[];
  /** In Sobol's design, each of these has two cases, and one more for each parameter. */
  readonly count: number;
  readonly isSobolDesign: boolean;
  readonly areCorrelated: boolean;
}

/** A study's cases, as the table language sees them. */
export interface Cases extends Source {
  /** The record's properties, which every per-record table can read. */
  readonly inputColumns: readonly string[];
  readonly perRecord: number;
  readonly samples?: Samples;
  /** Whether a column is, or is computed from, a column of the inventory that has a blank. */
  hasBlankCells(column: string): boolean;
  /** Empty if there are too many to list. */
  valuesOf(axis: string): readonly Value[];
  /** The columns that depend on this axis. */
  dependentsOf(axis: string): readonly string[];
  /** The axes on which an inventory's column, a random sample or a formula depends. */
  dependenciesOf(axis: string): readonly string[];
  /** An upper estimate of the groups that these columns make. */
  groupsBy(columns: readonly string[]): number;
}

export interface Context {
  readonly cases: Cases;
  readonly source: Source;
  /** The step's `by`, and an upper estimate of the groups that it makes. */
  readonly by: readonly string[];
  readonly rows: number;
  /** The columns that the user adds, under `with` and `columns`. */
  readonly added: readonly string[];
  /** Whether the step joins the rows of several records. */
  readonly pooled: boolean;
  /** Refuses a formula that reads an unknown column. `own` are further names, such as a model's coefficients. */
  parse(text: string | number, own?: readonly string[]): Expression;
}

/** Makes one row of each group. */
export interface Grouping {
  readonly statistic: Statistic;
  /** For a fit: makes the table NAME-residuals from the fit's own input rows. */
  readonly residuals?: Transform;
}

/** Keeps every row, and adds columns. */
export interface Transform extends Results {
  readonly lastColumns: readonly string[];
  /** It is given one record's rows at a time, unless its source pools records. Residuals also get their fit's table. */
  apply(input: DataFrame, fit?: DataFrame): DataFrame;
}

type SpecOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

export interface StepType<Shape extends z.ZodRawShape = z.ZodRawShape> {
  /** Its keys in a study file, all optional. The first one chooses this type. */
  readonly shape: Shape;
  /** Set exactly if it compiles to a Transform, which takes no `by`. This is the advice in that error. */
  readonly insteadOfBy?: string;
  problem?(spec: SpecOf<Shape>): string | undefined;
  /** The table's quantity, in words. */
  describe(spec: SpecOf<Shape>): string;
  compile(spec: SpecOf<Shape>, context: Context): Grouping | Transform;
}
