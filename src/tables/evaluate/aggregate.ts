import type { Value } from "../../common/values.ts";
import type { Message } from "../../diagnostics/diagnostic.ts";
import { type Frame, groupRows, numbersOf, present } from "../data-frame.ts";
import type { Bounds } from "../formulas/bounds.ts";
import type { Expression } from "../formulas/expression.ts";
import type { MaybeUnit } from "../formulas/units.ts";
import { addTallies, LACKS_LIMIT, type Lineage, mayEnter, plainLineage, type Tally, tallyOf } from "../lineage.ts";
import { COLLAPSED, FAILED } from "../statuses.ts";

/** How many collapses gave a value of −∞, and of +∞. They have a rank, but enter no sum. */
export interface Unbounded {
  readonly below: number;
  readonly above: number;
}

/** Undefined if there are none, as in nearly every cell. */
export function addUnbounded(a: Unbounded | undefined, b?: Unbounded): Unbounded | undefined {
  const [below, above] = [(a?.below ?? 0) + (b?.below ?? 0), (a?.above ?? 0) + (b?.above ?? 0)];
  return below + above > 0 ? { below, above } : undefined;
}

/** A statistic of a group of rows that can be built in parts and merged. Its state is plain JSON. */
export interface Statistic<State = unknown> {
  /** What it reads from each row. */
  readonly inputs: readonly Expression[];
  /** A formula of its inputs and its estimates, if it fits one. */
  readonly model?: Expression;
  /** Its own columns, from `count`, `excluded` and `jumps` on as they are to be written. */
  readonly columns: readonly string[];
  readonly estimates: readonly string[];
  /** The estimates that are standard deviations, and those whose logarithm is a mean. */
  readonly spreads?: readonly string[];
  readonly geometric?: readonly string[];
  /** What its first input is taken to be where a collapse leaves that blank. `of` is told how often, as `above`. */
  readonly ifCollapsed?: number;
  /** Set if it is found by a search, which may fail. */
  readonly mayNotConverge?: boolean;
  /** The note on a group that lost a collapse, if the usual one would not be true. */
  readonly survivors?: Message;
  /** The range of one of its columns, if its first input has this range. */
  boundsOf?(column: string, input: Bounds): Bounds;
  /** The unit of one of its columns, from that of its last input, which is its subject, and those of all. */
  unitOf(column: string, subject: MaybeUnit, inputs: readonly MaybeUnit[]): MaybeUnit;
  /** From one array for each input. The rows are all of one cluster, if one is given. */
  of(values: readonly number[][], unbounded: Unbounded, cluster?: number): State;
  merge(a: State, b: State): State;
  /** Values by column. A note says why some are missing. */
  finish(state: State): Record<string, Value>;
  /** If it ranks collapses: those of its values that so many infinite ones settle, whatever the others are. */
  withCollapses?(infinite: Unbounded): Record<string, number>;
  /** Totals that add up over clusters. */
  sums?(values: readonly number[][]): number[];
  /** Writes the estimates that such totals give, each to one row of its column. */
  estimate?(sums: Float64Array, into: readonly Float64Array[], row: number): void;
  /** In their place, for a state that keeps its clusters apart: the estimates under some weights, or none. */
  resampler?(state: State): (weights: Float64Array) => readonly number[];
}

export interface Cell {
  readonly key: readonly Value[];
  /** The rows that entered. */
  readonly count: number;
  /** And those that did not. */
  readonly left: number;
  /** Rows whose true value is not known: they failed, collapsed and have no rank, or have no limit; or they rest on such cases. */
  readonly unknown: number;
  /** Rows whose true value a collapse makes infinite. Missing if there are none. */
  readonly infinite?: Unbounded;
  /** Whether a case that collapsed is among those that entered. */
  readonly holdsCollapse: boolean;
  readonly tally: Tally;
  readonly state: unknown;
  /** For each cluster that has rows here, in order: its number, then its sums. */
  readonly clusters: readonly number[];
  /** The length of one cluster's entry. */
  readonly stride: number;
}

/** By the JSON of each key. */
export type Cells = Map<string, Cell>;

/** Of a row that is left out: whether that leaves a verdict open. A value that does not exist is no loss. */
function isLoss({ statuses, barred, talliesOf }: Lineage, row: number): boolean {
  if (barred?.[row] === LACKS_LIMIT) return true;
  if (!talliesOf) return statuses[row] === COLLAPSED || statuses[row] === FAILED;
  return talliesOf(row).some(({ collapsed, withoutLimit, unassessed }) => collapsed + withoutLimit + unassessed > 0);
}

/** Failed rows, and those without a finite value, are counted as excluded. */
function cellOf(
  rows: readonly number[],
  key: readonly Value[],
  lineage: Lineage,
  inputs: readonly Float64Array[],
  ofAllCases: readonly Float64Array[],
  statistic: Statistic,
  cluster?: number,
): Cell {
  const values = inputs.map((): number[] => []);
  const entered: number[] = [];
  const left: number[] = [];
  const unbounded = { below: 0, above: 0 };
  const infinite = { below: 0, above: 0 };
  const ifCollapsed = lineage.talliesOf ? undefined : statistic.ifCollapsed;
  let unknown = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const allowed = mayEnter(lineage, row);
    const isCollapse = allowed && lineage.statuses[row] === COLLAPSED;
    if (isCollapse && ifCollapsed !== undefined && Number.isNaN(inputs[0][row])) {
      inputs[0][row] = ifCollapsed;
      unbounded.above++;
    }
    let usable = allowed;
    for (let k = 0; k < inputs.length; k++) usable &&= Number.isFinite(inputs[k][row]);
    (usable ? entered : left).push(row);
    if (usable) for (let k = 0; k < inputs.length; k++) values[k].push(inputs[k][row]);
    else if (isCollapse) {
      unbounded.below += Number(inputs[0][row] === -Infinity);
      unbounded.above += Number(inputs[0][row] === Infinity);
    }
    const isPartial = ofAllCases !== inputs && ofAllCases.some((column, k) => column[row] !== inputs[k][row]);
    if (usable && !isPartial) continue;
    const whole = isCollapse && statistic.withCollapses ? ofAllCases[0][row] : 0;
    if (Math.abs(whole) === Infinity) infinite[whole > 0 ? "above" : "below"]++;
    const isRanked = Math.abs(whole) === Infinity && whole === inputs[0][row];
    if (!isRanked) unknown += Number(usable || isLoss(lineage, row));
  }
  const count = entered.length;
  const clusters = cluster === undefined || count === 0 ? [] : [cluster].concat(statistic.sums?.(values) ?? []);
  const state = statistic.of(values, unbounded, cluster);
  return {
    key,
    count,
    left: left.length,
    unknown,
    infinite: addUnbounded(infinite),
    holdsCollapse: !lineage.talliesOf && entered.some((row) => lineage.statuses[row] === COLLAPSED),
    tally: tallyOf(lineage, entered, left),
    state,
    clusters,
    stride: clusters.length,
  };
}

export function emptyCell(key: readonly Value[], statistic: Statistic): Cell {
  const inputs = statistic.inputs.map(() => new Float64Array());
  return withUnassessed(cellOf([], key, plainLineage(0), inputs, inputs, statistic));
}

/** For a group in which a structure has no case at all. */
export const withUnassessed = (cell: Cell): Cell => ({
  ...cell,
  unknown: cell.unknown + 1,
  tally: { ...cell.tally, unassessed: cell.tally.unassessed + 1 },
});

export function accumulate(frame: Frame, by: readonly string[], statistic: Statistic, cluster?: number): Cells {
  const inputs = statistic.inputs.map((input) => numbersOf(input, frame));
  const { ofAllCases } = frame;
  const whole = ofAllCases ? statistic.inputs.map((input) => numbersOf(input, ofAllCases)) : inputs;
  const keys = by.map((name) => frame.column(name));
  const cells: Cells = new Map();
  for (const rows of groupRows(frame, by)) {
    const key = keys.map((column) => present(column[rows[0]]));
    add(cells, JSON.stringify(key), cellOf(rows, key, frame.lineage, inputs, whole, statistic, cluster), statistic);
  }
  return cells;
}

function mergeClusters(a: readonly number[], b: readonly number[], stride: number): number[] {
  const merged: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const cluster = Math.min(a[i] ?? Infinity, b[j] ?? Infinity);
    const [inA, inB] = [a[i] === cluster, b[j] === cluster];
    merged.push(cluster);
    for (let k = 1; k < stride; k++) merged.push((inA ? a[i + k] : 0) + (inB ? b[j + k] : 0));
    if (inA) i += stride;
    if (inB) j += stride;
  }
  // A copy has no spare capacity, which counts when there are many cells.
  return merged.slice();
}

function mergeTwo(a: Cell, b: Cell, statistic: Statistic): Cell {
  const stride = Math.max(a.stride, b.stride);
  return {
    key: b.key,
    count: a.count + b.count,
    left: a.left + b.left,
    unknown: a.unknown + b.unknown,
    infinite: addUnbounded(a.infinite, b.infinite),
    holdsCollapse: a.holdsCollapse || b.holdsCollapse,
    tally: addTallies(a.tally, b.tally),
    state: statistic.merge(a.state, b.state),
    clusters: mergeClusters(a.clusters, b.clusters, stride),
    stride,
  };
}

function add(cells: Cells, name: string, cell: Cell, statistic: Statistic): void {
  const known = cells.get(name);
  cells.set(name, known ? mergeTwo(known, cell, statistic) : cell);
}

/** Adds `later` into `earlier`. */
export function mergeCells(earlier: Cells, later: Cells, statistic: Statistic): Cells {
  for (const [name, cell] of later) add(earlier, name, cell, statistic);
  return earlier;
}
