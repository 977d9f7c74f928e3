// The figures that read the cases. Together they hold about as many points as one large figure does.

import type { FigureSpec } from "../../charts/figure-schema.ts";
import { sum } from "../../common/numbers.ts";
import type { FrameOf } from "../../sweep/reduce/reducer.ts";
import { CASES } from "../../tables/spec/steps.ts";
import type { Sink } from "../export/sinks.ts";
import type { FigureData } from "./figure-data.ts";

/** Over all the figures that share one pass over the cases. */
const MOST_POINTS = 100_000;

/**
 * The figures share the pass that writes cases.csv, for as long as their points fit. Past that, the largest is let
 * go, and later has a pass of its own. So many large figures cost time, and not memory.
 */
export class CaseFigures implements Sink {
  readonly #held = new Map<FigureSpec, FigureData>();
  readonly #begin: (spec: FigureSpec) => FigureData;
  readonly #isStreamed: (spec: FigureSpec) => boolean;

  /** A streamed figure's table has rows for each case or record. `begin` gives any other its rows at once. */
  constructor(
    specs: readonly FigureSpec[],
    begin: (spec: FigureSpec) => FigureData,
    isStreamed: (spec: FigureSpec) => boolean,
  ) {
    this.#begin = begin;
    this.#isStreamed = isStreamed;
    for (const spec of specs.filter((each) => this.#readsCases(each))) {
      this.#held.set(spec, begin(spec));
      this.#makeRoom();
    }
  }

  #readsCases(spec: FigureSpec): boolean {
    return this.#isStreamed(spec) || spec.behind !== undefined;
  }

  #show(figure: FigureData, frameOf: FrameOf): void {
    if (this.#isStreamed(figure.spec)) figure.add(frameOf(figure.spec.table));
    figure.behind?.add(frameOf(CASES));
  }

  #makeRoom(): void {
    while (sum([...this.#held.values()].map(({ points }) => points)) > MOST_POINTS) {
      const largest = [...this.#held.values()].reduce((a, b) => (b.points >= a.points ? b : a));
      this.#held.delete(largest.spec);
    }
  }

  add(frameOf: FrameOf): void {
    for (const figure of this.#held.values()) {
      this.#show(figure, frameOf);
      this.#makeRoom();
    }
  }

  /** A figure with all its points, which is no longer held here. `pass` shows a sink every case. */
  async take(spec: FigureSpec, pass: (sink: Sink) => Promise<void>): Promise<FigureData> {
    const held = this.#held.get(spec);
    this.#held.delete(spec);
    if (held) return held;
    const figure = this.#begin(spec);
    if (this.#readsCases(spec)) await pass({ add: (frameOf) => this.#show(figure, frameOf) });
    return figure;
  }
}
