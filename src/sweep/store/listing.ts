// Lists a store in order, one page of names at a time, so that memory does not grow with the run.

import { MOST_CASES_IN_A_SHARD } from "../schedule/shards.ts";
import { parseRangeName, type Range, rangeName, withoutNested } from "./ranges.ts";
import type { Store } from "./store.ts";

export class Listing {
  readonly #store: Store;
  #after: string;
  #more = true;
  #ahead: string[] = [];

  constructor(store: Store, after: string) {
    this.#store = store;
    this.#after = after;
  }

  /** The names that sort before `limit`, and that no earlier call gave. */
  async before(limit: string): Promise<string[]> {
    while (this.#more && this.#after < limit) {
      const { names, more } = await this.#store.listAfter("", this.#after);
      this.#ahead = this.#ahead.concat(names);
      [this.#after, this.#more] = [names.at(-1) ?? this.#after, more];
    }
    const end = this.#ahead.findIndex((name) => name >= limit);
    return this.#ahead.splice(0, end < 0 ? Infinity : end);
  }
}

/** A shard may exceed the limit by the length of a shared axis. */
const LONGEST_SHARD = MOST_CASES_IN_A_SHARD + 1000;

const firstNameAt = (start: number): string => rangeName({ start, end: 0 });

/** Gives the stored shards that overlap a range. Ranges must be asked for in order. */
export function shardFinder(shards: Store): (range: Range) => Promise<Range[]> {
  let listing: Listing | undefined;
  let held: Range[] = [];
  return async ({ start, end }) => {
    listing ??= new Listing(shards, firstNameAt(Math.max(0, start - LONGEST_SHARD)));
    const next = (await listing.before(firstNameAt(end))).flatMap((name) => parseRangeName(name) ?? []);
    held = withoutNested(held.concat(next)).filter((range) => range.end > start);
    return held;
  };
}
