// Columns of numbers at each step of an analysis, in bounded memory.

import type { Point } from "../../../charts/chart.ts";
import type { RowStream, Stream } from "../../../common/row-stream.ts";

export interface StepColumn<State> {
  readonly name: string;
  read(state: State): number;
}

/** About 64 MB. */
const MOST_VALUES_KEPT = 8_000_000;

/** As many neighbouring columns as fit are kept. To read others, the analysis is solved again. */
export class Steps<State> {
  readonly #solve: Stream<State>;
  readonly #length: number;
  readonly #columns: readonly StepColumn<State>[];
  /** How many columns fit. */
  readonly #width: number;
  #values: Float64Array | undefined;
  #kept: readonly StepColumn<State>[] = [];

  /** `solve` visits `length` states, the same ones every time. */
  constructor(solve: Stream<State>, length: number, columns: readonly StepColumn<State>[], most = MOST_VALUES_KEPT) {
    this.#solve = solve;
    this.#length = length;
    this.#columns = columns;
    this.#width = Math.min(columns.length, Math.floor(most / length));
  }

  table(columns: readonly StepColumn<State>[]): RowStream {
    return { columns: columns.map(({ name }) => name), length: this.#length, rows: this.#rows(columns) };
  }

  /** A point that repeats the one before is left out. */
  line(x: StepColumn<State>, y: StepColumn<State>): Stream<Point> {
    return (visit) => {
      let last: readonly number[] = [];
      this.#rows([x, y])((row) => {
        if (row[0] !== last[0] || row[1] !== last[1]) visit({ x: row[0], y: row[1] });
        last = row;
      });
    };
  }

  #rows(columns: readonly StepColumn<State>[]): Stream<number[]> {
    return (visit) => {
      const values = this.#keep(columns);
      if (!values) return this.#solve((state) => visit(columns.map(({ read }) => read(state))));
      const starts = columns.map((column) => this.#kept.indexOf(column) * this.#length);
      for (let step = 0; step < this.#length; step++) visit(starts.map((start) => values[start + step]));
    };
  }

  /** Undefined if these columns do not fit. */
  #keep(wanted: readonly StepColumn<State>[]): Float64Array | undefined {
    if (wanted.every((column) => this.#kept.includes(column))) return this.#values;
    const first = Math.min(this.#columns.indexOf(wanted[0]), this.#columns.length - this.#width);
    const kept = this.#columns.slice(first, first + this.#width);
    if (!wanted.every((column) => kept.includes(column))) return undefined;
    const values = this.#values ?? new Float64Array(this.#width * this.#length);
    let step = 0;
    this.#solve((state) => {
      for (let i = 0; i < kept.length; i++) values[i * this.#length + step] = kept[i].read(state);
      step++;
    });
    [this.#kept, this.#values] = [kept, values];
    return values;
  }
}
