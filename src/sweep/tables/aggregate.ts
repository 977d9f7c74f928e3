import { FIRST_EXCLUDED } from "../analysis.ts";
import { type Expression, toNumber, type Value } from "../expression.ts";
import { evaluate, type Frame, groupRows, present } from "./frame.ts";

/** A statistic of a group of rows that can be built in parts and merged. Its state is plain JSON. */
export interface Statistic<State = unknown> {
  /** What it reads from each row. */
  readonly inputs: readonly Expression[];
  /** Its own columns, from `count`, `excluded` and `jumps` on as they are to be written. */
  readonly columns: readonly string[];
  readonly estimates: readonly string[];
  /** From one array for each input. */
  of(values: readonly number[][]): State;
  merge(a: State, b: State): State;
  /** Values by column. A note says why some are missing. */
  finish(state: State): Record<string, Value>;
  /** Totals that add up over clusters, and the estimates that they give. */
  sums(values: readonly number[][]): number[];
  estimate(sums: Float64Array): number[];
}

export interface Cell {
  readonly key: readonly Value[];
  readonly count: number;
  readonly excluded: number;
  readonly jumps: number;
  readonly state: unknown;
  /** For each cluster that has rows here, in order: its number, then its sums. */
  readonly clusters: readonly number[];
  /** The length of one cluster's entry. */
  readonly stride: number;
}

/** By the JSON of each key. */
export type Cells = Map<string, Cell>;

/** Collapsed and failed rows, and those without a value, are counted as excluded. */
export function accumulate(frame: Frame, by: readonly string[], statistic: Statistic, cluster?: number): Cells {
  const inputs = statistic.inputs.map((input) => evaluate(input, frame).map(toNumber));
  const keys = by.map((name) => frame.column(name));
  const cells: Cells = new Map();
  for (const rows of groupRows(frame, by)) {
    const used = rows.filter(
      (row) => frame.statuses[row] < FIRST_EXCLUDED && inputs.every((input) => Number.isFinite(input[row])),
    );
    const values = inputs.map((input) => used.map((row) => input[row]));
    const clusters = cluster === undefined || used.length === 0 ? [] : [cluster, ...statistic.sums(values)];
    const key = keys.map((column) => present(column[rows[0]]));
    const jumps = used.reduce((total, row) => total + frame.statuses[row], 0);
    add(
      cells,
      JSON.stringify(key),
      {
        key,
        count: used.length,
        excluded: rows.length - used.length,
        jumps,
        state: statistic.of(values),
        clusters,
        stride: clusters.length,
      },
      statistic,
    );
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

function add(cells: Cells, name: string, cell: Cell, statistic: Statistic): void {
  const known = cells.get(name);
  const stride = Math.max(known?.stride ?? 0, cell.stride);
  cells.set(
    name,
    known
      ? {
          key: cell.key,
          count: known.count + cell.count,
          excluded: known.excluded + cell.excluded,
          jumps: known.jumps + cell.jumps,
          state: statistic.merge(known.state, cell.state),
          clusters: mergeClusters(known.clusters, cell.clusters, stride),
          stride,
        }
      : cell,
  );
}

/** Adds `later` into `earlier`. */
export function mergeCells(earlier: Cells, later: Cells, statistic: Statistic): Cells {
  for (const [name, cell] of later) add(earlier, name, cell, statistic);
  return earlier;
}

/** A cell's estimates with each cluster counted as often as `weights` says. */
export function resampleCell({ clusters, stride }: Cell, weights: Float64Array, statistic: Statistic): number[] {
  if (stride === 0) return statistic.estimates.map(() => Number.NaN);
  const sums = new Float64Array(stride - 1);
  for (let k = 1; k < stride; k++) {
    let total = 0;
    for (let at = 0; at < clusters.length; at += stride) total += weights[clusters[at] | 0] * clusters[at + k];
    sums[k - 1] = total;
  }
  return statistic.estimate(sums);
}
