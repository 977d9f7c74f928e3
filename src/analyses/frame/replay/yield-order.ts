// The order in which a frame's parts first yield.

import type { YieldMark } from "../../../charts/frame/drawing.ts";
import type { CurvePoint } from "../../../design/idealise.ts";
import { textOf } from "../../../diagnostics/diagnostic.ts";
import { yieldRatio } from "../../../structures/frame/equilibrium.ts";
import { canYield, type Frame, type Part } from "../../../structures/frame/frame.ts";
import { Pusher, type PushObserver } from "../../../structures/frame/pusher.ts";
import type { Replay } from "../../types.ts";

type Table = NonNullable<Replay["tables"]>[string];

/** `When` has the columns that tell when a part yields. */
export class YieldOrder<When extends object> {
  readonly marks: (YieldMark & { readonly when: When })[] = [];
  #counts = { soil: 0, others: 0 };

  /** These parts yield together. Soil springs are counted apart, so that the first hinge or link is always 1. */
  add(parts: readonly Part[], when: When): void {
    const counts = this.#counts;
    if (parts.some(({ kind }) => kind === "soil")) counts.soil++;
    if (parts.some(({ kind }) => kind !== "soil")) counts.others++;
    for (const part of parts)
      this.marks.push({ part, when, order: part.kind === "soil" ? `S${counts.soil}` : counts.others });
  }

  /** `columns` head the table even if nothing yields. */
  table(...columns: (keyof When & string)[]): Table {
    if (this.marks.length === 0) return { columns: ["order", "kind", "part", ...columns], length: 0, rows: () => {} };
    return this.marks.map(({ order, part, when }) => ({ order, kind: part.kind, part: textOf(part.name), ...when }));
  }
}

/** A yield is located to within this many halvings of a step of the pushover. */
const HALVINGS = 10;

/**
 * Many hinges may yield in one step of a pushover. Interpolation cannot order them, because a hinge turns far faster once
 * it has yielded. So a second pusher follows one step behind, and bisects the step.
 */
export function pushoverYielding(frame: Frame): { order: YieldOrder<CurvePoint>; observe: PushObserver } {
  const order = new YieldOrder<CurvePoint>();
  const behind = new Pusher(frame);
  let waiting = frame.parts.filter(canYield);
  const split = (parts: readonly Part[], displacements: Float64Array): Part[][] =>
    [true, false].map((wanted) => parts.filter((part) => yieldRatio(part, displacements) >= 1 === wanted));
  const locate = (parts: readonly Part[], from: number, to: CurvePoint, halvings: number): void => {
    if (parts.length === 0) return;
    const middle = halvings < HALVINGS ? behind.tryAt((from + to.displacement) / 2) : undefined;
    if (!middle) {
      order.add(parts, { displacement: to.displacement, coefficient: to.coefficient });
      return;
    }
    const [before, after] = split(parts, middle.trial);
    locate(before, from, middle, halvings + 1);
    locate(after, middle.displacement, to, halvings + 1);
  };
  const observe: PushObserver = (point, { displacements }) => {
    if (waiting.length === 0 || displacements === frame.rest) return;
    const [yielded, others] = split(waiting, displacements);
    locate(yielded, behind.last.displacement, point, 0);
    waiting = others;
    behind.commit({ ...point, trial: displacements });
  };
  return { order, observe };
}
