// What a kind of table step supplies. A study picks one by its key, such as `summarize`.

import * as z from "zod";
import { COLUMN_NAME } from "../../common/column-names.ts";
import type { Value } from "../../common/values.ts";
import type { Frame } from "../data-frame.ts";
import type { Statistic } from "../evaluate/aggregate.ts";
import type { Bounds } from "../formulas/bounds.ts";
import type { Expression } from "../formulas/expression.ts";
import type { OriginOf } from "../formulas/origin.ts";

export const columnName = z.string().regex(COLUMN_NAME, "is not a name: use letters, digits and _");
export const formula = z.union([z.string().min(1), z.number()], "must be a column or a formula");

export type Named = Readonly<Record<string, string | number>>;

export const listed = (named: Named = {}): string =>
  Object.entries(named)
    .map(([name, text]) => `${name} = ${text}`)
    .join(", ");

/** What a step can read: the cases, or an earlier step. */
export interface Source {
  readonly name: string;
  /** Pooled tables join records and are held in memory. The others belong to one record at a time, and stream. */
  readonly pooled: boolean;
  readonly keys: readonly string[];
  /** As written. */
  readonly columns: readonly string[];
  readonly readable: readonly string[];
  /** Of the cases: the outputs that a collapse makes infinite. */
  readonly unbounded: readonly string[];
  boundsOf(column: string): Bounds;
  readonly originOf: OriginOf;
  /** The order of a column's texts, if it has one of its own, as an inventory's has. */
  ranksOf(column: string): ReadonlyMap<Value, number> | undefined;
}

/** What tables are told of a study's cases. */
export interface Cases extends Source {
  /** The columns that any table of one record's rows has. */
  readonly inputColumns: readonly string[];
  /** The columns that give way to one of the same name that a step adds. */
  readonly yielding: readonly string[];
  readonly perRecord: number;
  /** Whether a column is an inventory's that has a blank, or a formula of one. */
  hasBlankCells(column: string): boolean;
  /** None, if they are too many to know. */
  valuesOf(axis: string): readonly Value[];
  /** The axes whose values go with this one's. */
  followersOf(axis: string): readonly string[];
  /** The axes along which a column of an inventory, a draw or a formula changes. */
  leadersOf(axis: string): readonly string[];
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
  /** Refuses a formula that reads what the input lacks. `own` are further names, which the step itself gives. */
  parse(text: string | number, own?: readonly string[]): Expression;
}

/** Makes one row of each group. */
export interface Grouping {
  readonly statistic: Statistic;
  /** Each input row with its distance from the step's result, if the study asks for that. */
  residuals?(input: Frame, result: Frame): Frame;
}

/** Keeps every row, and adds columns. */
export interface Transform {
  readonly inputs: readonly Expression[];
  readonly columns: readonly string[];
  /** Columns that are written last. */
  readonly remarks: readonly string[];
  /** It is given one record's rows at a time, unless its source pools records. */
  apply(input: Frame): Frame;
  /** The range of one of its columns, if its first input has this range. */
  boundsOf?(column: string, input: Bounds): Bounds;
  readonly unitOf: Statistic["unitOf"];
}

type SpecOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

export interface StepKind<Shape extends z.ZodRawShape = z.ZodRawShape> {
  /** Its keys in a study file, all optional. The first one picks it. */
  readonly shape: Shape;
  /** A kind that gives a Transform must have this. It takes no `by`, and this says what to do instead. */
  readonly insteadOfBy?: string;
  problem?(spec: SpecOf<Shape>): string | undefined;
  /** What it holds, in words. */
  describe(spec: SpecOf<Shape>): string;
  compile(spec: SpecOf<Shape>, context: Context): Grouping | Transform;
}
