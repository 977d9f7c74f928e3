import type { Range } from "./ranges.ts";
import { ResultReader, type ResultSource, type Results } from "./results.ts";

/** Reads cases in order while they are still being solved, so that reducing need not wait for the last shard. */
export class TailingReader {
  /** The stored ranges from the first case up to the first gap. */
  readonly #ranges: Range[] = [];
  readonly #reader: ResultReader;
  readonly #pending: Range[];
  #ended = false;
  #wake = (): void => {};

  constructor(source: ResultSource) {
    this.#pending = source.ranges.toReversed();
    this.#reader = new ResultReader({ ...source, ranges: this.#ranges });
  }

  get #covered(): number {
    return this.#ranges.at(-1)?.end ?? 0;
  }

  add(range: Range): void {
    // The list is in descending order, and new ranges belong near its end.
    this.#pending.splice(this.#pending.findLastIndex((other) => other.start > range.start) + 1, 0, range);
    this.#wake();
  }

  /** Nothing more will be stored, so a read that still waits fails. */
  end(): void {
    this.#ended = true;
    this.#wake();
  }

  async read(range: Range): Promise<Results> {
    for (;;) {
      while ((this.#pending.at(-1)?.start ?? Infinity) <= this.#covered) {
        const next = this.#pending.pop() as Range;
        if (next.end > this.#covered) this.#ranges.push(next);
      }
      if (this.#covered >= range.end || this.#ended) return this.#reader.read(range);
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }
}
