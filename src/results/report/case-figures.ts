// The figures that read the cases, within a budget of memory.

import type { FigureSpec } from "../../charts/figure-schema.ts";
import { sum } from "../../common/numbers.ts";
import type { FrameOf } from "../../sweep/reduce/reducer.ts";
import { CASES } from "../../tables/spec/steps.ts";
import type { CaseConsumer } from "../export/consumers.ts";
import type { FigureData } from "./figure-data.ts";

/** The total for all the figures that share one pass over the cases. */
const MOST_POINTS = 100_000;

/**
 * The figures share the pass that writes cases.csv while their points fit. After that the largest is evicted, and
 * later gets its own pass. Many large figures therefore cost time, and not memory.
 */
export class CaseFigures implements CaseConsumer {
  readonly #held = new Map<FigureSpec, FigureData>();
  readonly #create: (spec: FigureSpec) => FigureData;
  readonly #isStreamed: (spec: FigureSpec) => boolean;

  /** A streamed figure's table has rows for each case or record. `create` fills any other figure at once. */
  constructor(
    specs: readonly FigureSpec[],
    create: (spec: FigureSpec) => FigureData,
    isStreamed: (spec: FigureSpec) => boolean,
  ) {
    this.#create = create;
    this.#isStreamed = isStreamed;
    for (const spec of specs.filter((each) => this.#readsCases(each))) {
      this.#held.set(spec, create(spec));
      this.#evict();
    }
  }

  #readsCases(spec: FigureSpec): boolean {
    return this.#isStreamed(spec) || spec.behind !== undefined;
  }

  #feed(figure: FigureData, frameOf: FrameOf): void {
    if (this.#isStreamed(figure.spec)) figure.add(frameOf(figure.spec.table));
    figure.behind?.add(frameOf(CASES));
  }

  #evict(): void {
    while (sum([...this.#held.values()].map(({ points }) => points)) > MOST_POINTS) {
      const largest = [...this.#held.values()].reduce((a, b) => (b.points >= a.points ? b : a));
      this.#held.delete(largest.spec);
    }
  }

  add(frameOf: FrameOf): void {
    for (const figure of this.#held.values()) {
      this.#feed(figure, frameOf);
      this.#evict();
    }
  }

  /** Hands over a figure with all its points. `pass` streams every case to a consumer. */
  async take(spec: FigureSpec, pass: (consumer: CaseConsumer) => Promise<void>): Promise<FigureData> {
    const held = this.#held.get(spec);
    this.#held.delete(spec);
    if (held) return held;
    const figure = this.#create(spec);
    if (this.#readsCases(spec)) await pass({ add: (frameOf) => this.#feed(figure, frameOf) });
    return figure;
  }
}
