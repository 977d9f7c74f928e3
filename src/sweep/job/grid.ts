import { unique } from "../../common/collections.ts";
import { significant } from "../../common/numbers.ts";
import type { Scalar, Value } from "../../common/values.ts";
import { quantileFunction } from "../../stats/distributions.ts";
import { finiteOrNull } from "../../tables/data-frame.ts";
import { givesNull, parseExpression, type Scope } from "../../tables/formulas/expression.ts";
import { sharesOf } from "./draws.ts";
import type { Axis, InventoryColumn, Variant } from "./job.ts";

export type Parameters = Record<string, Scalar | undefined>;

/** An axis that adds cases. */
export interface Dimension {
  readonly name: string;
  readonly length: number;
  /** The number of cases from one of its values to the next. */
  readonly stride: number;
}

export interface Column {
  readonly name: string;
  readonly axis: Axis;
  /** The dimensions along which its value may change, in the grid's order. */
  readonly over: readonly Dimension[];
  /** The columns that its formula reads, directly or through others. */
  readonly reads: readonly Column[];
  /** A list that holds all its values, if there is one. */
  readonly listed?: readonly Value[];
  at(offset: number): Value;
  /** Where its formula is blank: whether the formula gave `null` on purpose, and did not fail. */
  givesNull?(offset: number): boolean;
}

/** A formula's numbers are rounded, so that 0.1 × 3 falls in the same group as 0.3. */
const FORMULA_DIGITS = 14;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export const indexOn = ({ stride, length }: Dimension, offset: number): number => Math.floor(offset / stride) % length;

export const combinationsOf = (dimensions: readonly Dimension[]): number =>
  dimensions.reduce((count, { length }) => count * length, 1);

/** One case for each combination of some dimensions. If there are more than `most`, that many evenly spread ones. */
export function* offsetsOver(dimensions: readonly Dimension[], most: number = Infinity): Generator<number> {
  const size = combinationsOf(dimensions);
  const count = Math.min(size, most);
  for (let n = 0; n < count; n++) {
    // Offsets by the golden ratio do not repeat with the period of any axis.
    let rest = count === size ? n : Math.floor(((n + ((n * GOLDEN) % 1)) * size) / count);
    let offset = 0;
    for (let i = dimensions.length - 1; i >= 0; i--) {
      offset += (rest % dimensions[i].length) * dimensions[i].stride;
      rest = Math.floor(rest / dimensions[i].length);
    }
    yield offset;
  }
}

/** Caches a column's last value, which holds until its fastest dimension moves on. */
function memoized(over: readonly Dimension[], valueAt: Column["at"]): Column["at"] {
  const run = over.at(-1)?.stride ?? Infinity;
  let [last, value]: [number, Value] = [-1, null];
  return (offset) => {
    const current = Math.floor(offset / run);
    if (current !== last) value = valueAt(offset);
    last = current;
    return value;
  };
}

function lengthOf(axis: Axis): number | undefined {
  if ("count" in axis) return axis.count;
  return "values" in axis && !axis.follows ? axis.values.length : undefined;
}

/**
 * The Cartesian product of a variant's axes. A case is known by its offset, with the last axis fastest, and none is
 * stored.
 */
export class Grid {
  readonly variant: Variant;
  readonly size: number;
  readonly dimensions: readonly Dimension[];
  readonly columns: readonly Column[];
  readonly #inventory: readonly InventoryColumn[];
  readonly #made = new Map<string, Column>();

  /** The variant's formulas must not be circular. */
  constructor(variant: Variant, inventory: readonly InventoryColumn[] = []) {
    this.variant = variant;
    this.#inventory = inventory;
    const dimensions: Dimension[] = [];
    this.size = variant.axes.reduceRight((stride, axis) => {
      const length = lengthOf(axis);
      if (length !== undefined) dimensions.unshift({ name: axis.name, length, stride });
      return stride * (length ?? 1);
    }, 1);
    this.dimensions = dimensions;
    this.columns = variant.axes.map(({ name }) => this.column(name) as Column);
  }

  column(name: string): Column | undefined {
    const known = this.#made.get(name);
    const axis = known ? undefined : this.variant.axes.find((each) => each.name === name);
    if (axis) this.#made.set(name, this.#columnOf(axis));
    return this.#made.get(name);
  }

  /** The dimensions along which any of these columns may change. */
  dimensionsOf(columns: readonly Pick<Column, "over">[]): Dimension[] {
    return this.dimensions.filter((dimension) => columns.some(({ over }) => over.includes(dimension)));
  }

  at(offset: number, columns: readonly Column[] = this.columns): Parameters {
    const parameters: Parameters = {};
    for (let i = 0; i < columns.length; i++) parameters[columns[i].name] = columns[i].at(offset) ?? undefined;
    return parameters;
  }

  #columnOf(axis: Axis): Column {
    if (!("formula" in axis) || axis.formula === undefined) return this.#sourceOf(axis);
    const given = "inventory" in axis ? this.#sourceOf(axis) : undefined;
    const expression = parseExpression(axis.formula);
    const inputs = expression.names.map((name) => this.column(name) as Column);
    const reads = unique(inputs.flatMap((input) => [input, ...input.reads]));
    const over = this.dimensionsOf(given ? [given, ...inputs] : inputs);
    const scope: Scope = (name) => (this.column(name) as Column).at;
    const valueAt = expression.bind(scope);
    const isSampled = reads.some((input) => "drawn" in input.axis);
    const evaluated = (offset: number): Value => {
      const value = finiteOrNull(valueAt(offset));
      return typeof value === "number" && !isSampled ? significant(value, FORMULA_DIGITS) : value;
    };
    const at = memoized(over, given ? (offset) => given.at(offset) ?? evaluated(offset) : evaluated);
    const isNull = (offset: number): boolean =>
      givesNull(expression.term, scope, offset, (name) => this.column(name)?.givesNull?.(offset) ?? false);
    return { name: axis.name, axis, over, reads, at, givesNull: isNull };
  }

  /** A column that is no formula. It changes along one dimension at most. */
  #sourceOf(axis: Axis): Column {
    const leader = ("follows" in axis && axis.follows) || axis.name;
    const dimension = this.dimensions.find(({ name }) => name === leader) as Dimension;
    const common = { name: axis.name, axis, over: dimension.length > 1 ? [dimension] : [], reads: [] };
    if ("count" in axis) return { ...common, at: (offset) => indexOn(dimension, offset) + 1 };
    if ("drawn" in axis) {
      const [shareAt, quantile] = [sharesOf(axis, dimension.length), quantileFunction(axis.drawn)];
      return { ...common, at: memoized(common.over, (offset) => quantile(shareAt(indexOn(dimension, offset)))) };
    }
    const { values } =
      "values" in axis ? axis : (this.#inventory.find(({ name }) => name === axis.name) as InventoryColumn);
    return { ...common, listed: values, at: (offset) => values[indexOn(dimension, offset)] };
  }
}

/** Whether the job lists the column's values. Otherwise they are computed, sampled, or from the inventory. */
export const isListed = ({ axis }: Column): boolean => "values" in axis;
