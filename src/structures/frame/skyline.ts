import type { LinearForm } from "./linear-form.ts";

/** An order that keeps the matrix's profile small, however the nodes are numbered (George and Liu 1981). */
function reverseCuthillMcKee(size: number, forms: readonly LinearForm[]): number[] {
  const neighbours = Array.from({ length: size }, () => new Set<number>());
  for (const { indices } of forms) for (const a of indices) for (const b of indices) neighbours[a].add(b);
  const breadthFirst = (start: number): number[] => {
    const reached = new Set([start]);
    for (const index of reached)
      for (const next of [...neighbours[index]].sort((a, b) => neighbours[a].size - neighbours[b].size || a - b))
        reached.add(next);
    return [...reached];
  };
  const order = new Set<number>();
  // Each connected component starts from the far end of a first search.
  for (let index = 0; index < size; index++)
    if (!order.has(index)) for (const each of breadthFirst(breadthFirst(index).at(-1) as number)) order.add(each);
  return [...order].reverse();
}

/** A symmetric matrix Σ k b bᵀ in skyline storage: each row from its first non-zero entry (Bathe 1996, section 8.2). */
export class Skyline {
  readonly #order: readonly number[];
  readonly #place: Int32Array;
  readonly #first: Int32Array;
  /** Entry (row, column) is at origin[row] + column. */
  readonly #origin: Int32Array;
  readonly #values: Float64Array;
  readonly #work: Float64Array;

  constructor(size: number, forms: readonly LinearForm[]) {
    this.#order = reverseCuthillMcKee(size, forms);
    this.#place = new Int32Array(size);
    for (const [place, index] of this.#order.entries()) this.#place[index] = place;
    this.#first = Int32Array.from({ length: size }, (_, row) => row);
    for (const { indices } of forms) {
      const places = indices.map((index) => this.#place[index]);
      for (const row of places) this.#first[row] = Math.min(this.#first[row], ...places);
    }
    let total = 0;
    this.#origin = this.#first.map((first, row) => {
      total += row - first + 1;
      return total - 1 - row;
    });
    this.#values = new Float64Array(total);
    this.#work = new Float64Array(size);
  }

  get entries(): number {
    return this.#values.length;
  }

  clear(): void {
    this.#values.fill(0);
  }

  add({ indices, weights }: LinearForm, stiffness: number): void {
    for (let a = 0; a < indices.length; a++) {
      const row = this.#place[indices[a]];
      for (let b = 0; b < indices.length; b++) {
        const column = this.#place[indices[b]];
        if (column <= row) this.#values[this.#origin[row] + column] += stiffness * weights[a] * weights[b];
      }
    }
  }

  /** LDLᵀ factorization in place. If the matrix is singular, it returns a degree of freedom that has no stiffness. */
  factor(): number | undefined {
    const [values, origin, first] = [this.#values, this.#origin, this.#first];
    for (let row = 0; row < first.length; row++) {
      const at = origin[row];
      for (let column = first[row] + 1; column < row; column++) {
        let rest = values[at + column];
        for (let k = Math.max(first[row], first[column]); k < column; k++)
          rest -= values[at + k] * values[origin[column] + k];
        values[at + column] = rest;
      }
      const diagonal = values[at + row];
      for (let column = first[row]; column < row; column++) {
        const scaled = values[at + column] / values[origin[column] + column];
        values[at + row] -= scaled * values[at + column];
        values[at + column] = scaled;
      }
      if (!(values[at + row] > 1e-13 * diagonal)) return this.#order[row];
    }
    return undefined;
  }

  solve(load: Float64Array): Float64Array {
    const [values, origin, first, x] = [this.#values, this.#origin, this.#first, this.#work];
    for (let row = 0; row < x.length; row++) {
      let rest = load[this.#order[row]];
      for (let column = first[row]; column < row; column++) rest -= values[origin[row] + column] * x[column];
      x[row] = rest;
    }
    for (let row = 0; row < x.length; row++) x[row] /= values[origin[row] + row];
    const solution = new Float64Array(x.length);
    for (let row = x.length - 1; row >= 0; row--) {
      for (let column = first[row]; column < row; column++) x[column] -= values[origin[row] + column] * x[row];
      solution[this.#order[row]] = x[row];
    }
    return solution;
  }
}
