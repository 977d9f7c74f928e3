import type { Value } from "../../common/values.ts";

export interface PlaceKey {
  readonly series: Value;
  /** What a line runs along. Of a dot, its number among the rows that are drawn. */
  readonly along: Value;
  readonly category: string | undefined;
  readonly name: string | undefined;
}

/** More than a figure has of places, and so of values of `along`. */
const MOST_ALONG = 1 << 20;

function numberIn(numbers: Map<Value, number>, value: Value): number {
  if (!numbers.has(value)) numbers.set(value, numbers.size);
  return numbers.get(value) as number;
}

/**
 * A panel's places, numbered as they come. Each is one dot, or one point of a line, which is the mean of the rows that
 * fall there. They are held by column, since an object for each takes far more memory.
 */
export class Places {
  readonly series: Value[] = [];
  readonly alongs: Value[] = [];
  readonly categories: PlaceKey["category"][] = [];
  readonly names: PlaceKey["name"][] = [];
  readonly #width: number;
  /** For each place and then each column: the sum, and how many rows gave it. */
  readonly #sums: number[] = [];
  readonly #counts: number[] = [];
  readonly #seriesNumbers = new Map<Value, number>();
  readonly #alongNumbers = new Map<Value, number>();
  readonly #byKey = new Map<number, number>();

  /** `width` is the number of columns that a place sums. */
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

  /** Returns the new place. */
  open({ series, along, category, name }: PlaceKey): number {
    const place = this.size;
    this.#byKey.set(numberIn(this.#seriesNumbers, series) * MOST_ALONG + numberIn(this.#alongNumbers, along), place);
    this.series.push(series);
    this.alongs.push(along);
    this.categories.push(category);
    this.names.push(name);
    for (let column = 0; column < this.#width; column++) {
      this.#sums.push(0);
      this.#counts.push(0);
    }
    return place;
  }

  add(place: number, column: number, sum: number, count = 1): void {
    this.#sums[place * this.#width + column] += sum;
    this.#counts[place * this.#width + column] += count;
  }

  count(place: number, column: number): number {
    return this.#counts[place * this.#width + column];
  }

  /** NaN if no row gave a value. */
  mean(place: number, column: number): number {
    return this.#sums[place * this.#width + column] / this.count(place, column);
  }

  only(kept: readonly number[]): Places {
    const fewer = new Places(this.#width);
    for (const place of kept) {
      const [series, along] = [this.series[place], this.alongs[place]];
      const copy = fewer.open({ series, along, category: this.categories[place], name: this.names[place] });
      for (let column = 0; column < this.#width; column++)
        fewer.add(copy, column, this.#sums[place * this.#width + column], this.count(place, column));
    }
    return fewer;
  }
}
