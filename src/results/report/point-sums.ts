import type { Value } from "../../common/values.ts";

export interface PointKey {
  readonly series: Value;
  /** The value that orders a line's points. For a dot, its index among the drawn rows. */
  readonly along: Value;
  readonly category: string | undefined;
  readonly name: string | undefined;
}

/** More than the points of any figure, so that two indices pack into one key. */
const MOST_ALONG = 1 << 20;

function numberIn(numbers: Map<Value, number>, value: Value): number {
  if (!numbers.has(value)) numbers.set(value, numbers.size);
  return numbers.get(value) as number;
}

/**
 * A panel's points, numbered in order of arrival. Each is the mean of the rows that have its series and `along`.
 * They are stored by column, since an object for each takes far more memory.
 */
export class PointSums {
  readonly series: Value[] = [];
  readonly alongs: Value[] = [];
  readonly categories: PointKey["category"][] = [];
  readonly names: PointKey["name"][] = [];
  readonly #width: number;
  /** By point and then column: the sum, and the number of rows in it. */
  readonly #sums: number[] = [];
  readonly #counts: number[] = [];
  readonly #seriesNumbers = new Map<Value, number>();
  readonly #alongNumbers = new Map<Value, number>();
  readonly #byKey = new Map<number, number>();

  /** `width` is the number of columns. */
  constructor(width: number) {
    this.#width = width;
  }

  get size(): number {
    return this.series.length;
  }

  all(): number[] {
    return [...this.series.keys()];
  }

  find(series: Value, along: Value): number | undefined {
    const [first, second] = [this.#seriesNumbers.get(series), this.#alongNumbers.get(along)];
    return first === undefined || second === undefined ? undefined : this.#byKey.get(first * MOST_ALONG + second);
  }

  /** Adds a point, and returns its number. */
  open({ series, along, category, name }: PointKey): number {
    const id = this.size;
    this.#byKey.set(numberIn(this.#seriesNumbers, series) * MOST_ALONG + numberIn(this.#alongNumbers, along), id);
    this.series.push(series);
    this.alongs.push(along);
    this.categories.push(category);
    this.names.push(name);
    for (let column = 0; column < this.#width; column++) {
      this.#sums.push(0);
      this.#counts.push(0);
    }
    return id;
  }

  add(id: number, column: number, sum: number, count = 1): void {
    this.#sums[id * this.#width + column] += sum;
    this.#counts[id * this.#width + column] += count;
  }

  count(id: number, column: number): number {
    return this.#counts[id * this.#width + column];
  }

  /** NaN if no row gave a value. */
  mean(id: number, column: number): number {
    return this.#sums[id * this.#width + column] / this.count(id, column);
  }

  only(kept: readonly number[]): PointSums {
    const fewer = new PointSums(this.#width);
    for (const id of kept) {
      const [series, along] = [this.series[id], this.alongs[id]];
      const copy = fewer.open({ series, along, category: this.categories[id], name: this.names[id] });
      for (let column = 0; column < this.#width; column++)
        fewer.add(copy, column, this.#sums[id * this.#width + column], this.count(id, column));
    }
    return fewer;
  }
}
