// A symmetric matrix Σ k b bᵀ and its factors L D Lᵀ, in compressed columns (Davis 2006, chapters 4 and 7).

import type { LinearForm } from "./linear-form.ts";

/** Where the factor L has entries. Rows and columns are numbered in the order of elimination. */
export interface Sparsity {
  /** The degree of freedom of each column. */
  readonly order: Int32Array;
  /** The column of each degree of freedom. */
  readonly place: Int32Array;
  /** A column's entries below the diagonal are from `start[column]` up to `start[column + 1]`. */
  readonly start: Int32Array;
  /** Of each entry, rising within a column. */
  readonly rows: Int32Array;
}

/** Eliminates by minimum degree (Tinney and Walker 1967), which keeps L small however the nodes are numbered. */
export function sparsityOf(size: number, forms: readonly LinearForm[]): Sparsity {
  const neighbours = Array.from({ length: size }, () => new Set<number>());
  const connect = (indices: readonly number[]): void => {
    for (const a of indices) for (const b of indices) if (a !== b) neighbours[a].add(b);
  };
  for (const { indices } of forms) connect(indices);
  const degrees = Float64Array.from(neighbours, (each) => each.size);
  // A column's level is the length of the longest chain of columns that it must wait for.
  const levels = new Int32Array(size);
  const columns: { index: number; below: number[] }[] = [];
  while (columns.length < size) {
    let next = 0;
    for (let index = 1; index < size; index++) if (degrees[index] < degrees[next]) next = index;
    const below = [...neighbours[next]];
    connect(below);
    for (const index of below) {
      neighbours[index].delete(next);
      degrees[index] = neighbours[index].size;
      levels[index] = Math.max(levels[index], levels[next] + 1);
    }
    degrees[next] = Infinity;
    columns.push({ index: next, below });
  }
  // In this equivalent order, neighbouring columns are independent, so the processor can overlap them.
  columns.sort((a, b) => levels[a.index] - levels[b.index] || a.below.length - b.below.length);

  const [place, start] = [new Int32Array(size), new Int32Array(size + 1)];
  for (const [column, { index, below }] of columns.entries()) {
    place[index] = column;
    start[column + 1] = start[column] + below.length;
  }
  const rows = columns.flatMap(({ below }) => below.map((index) => place[index]).sort((a, b) => a - b));
  return { order: Int32Array.from(columns, ({ index }) => index), place, start, rows: Int32Array.from(rows) };
}

export class SparseMatrix {
  readonly sparsity: Sparsity;
  /** The matrix's diagonal, and D once it is factored. */
  readonly diagonal: Float64Array;
  /** The matrix's entries below the diagonal, and those of L once it is factored. */
  readonly lower: Float64Array;
  readonly #work: Float64Array;

  constructor(sparsity: Sparsity) {
    this.sparsity = sparsity;
    this.diagonal = new Float64Array(sparsity.order.length);
    this.lower = new Float64Array(sparsity.rows.length);
    this.#work = new Float64Array(sparsity.order.length);
  }

  clear(): void {
    this.diagonal.fill(0);
    this.lower.fill(0);
  }

  /** The form must be one of those that the sparsity was made for, or have only some of its degrees of freedom. */
  add({ indices, weights }: LinearForm, stiffness: number): void {
    const { place, start, rows } = this.sparsity;
    for (let a = 0; a < indices.length; a++) {
      const column = place[indices[a]];
      this.diagonal[column] += stiffness * weights[a] * weights[a];
      for (let b = 0; b < indices.length; b++) {
        const row = place[indices[b]];
        if (row > column) this.lower[rows.indexOf(row, start[column])] += stiffness * weights[a] * weights[b];
      }
    }
  }

  /** Factors in place. If the matrix is not positive definite, it returns a degree of freedom that has no stiffness. */
  factor(): number | undefined {
    const { diagonal, lower } = this;
    const { order, start, rows } = this.sparsity;
    this.#work.set(diagonal);
    for (let column = 0; column < order.length; column++) {
      const pivot = diagonal[column];
      if (!(pivot > 1e-13 * Math.abs(this.#work[column]))) return order[column];
      const end = start[column + 1];
      for (let a = start[column]; a < end; a++) {
        const scaled = lower[a] / pivot;
        diagonal[rows[a]] -= scaled * lower[a];
        for (let b = a + 1, target = start[rows[a]]; b < end; b++) {
          while (rows[target] < rows[b]) target++;
          lower[target] -= scaled * lower[b];
        }
        lower[a] = scaled;
      }
    }
    return undefined;
  }

  solve(load: Float64Array): Float64Array {
    const { diagonal, lower } = this;
    const { order, start, rows } = this.sparsity;
    const x = this.#work;
    for (let column = 0; column < x.length; column++) x[column] = load[order[column]];
    for (let column = 0; column < x.length; column++)
      for (let a = start[column]; a < start[column + 1]; a++) x[rows[a]] -= lower[a] * x[column];
    const solution = new Float64Array(x.length);
    for (let column = x.length - 1; column >= 0; column--) {
      let value = x[column] / diagonal[column];
      for (let a = start[column]; a < start[column + 1]; a++) value -= lower[a] * x[rows[a]];
      x[column] = value;
      solution[order[column]] = value;
    }
    return solution;
  }
}
