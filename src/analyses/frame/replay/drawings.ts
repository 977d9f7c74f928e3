// The drawings of a frame that `inspect` writes.

import type { FrameDrawing, YieldMark } from "../../../charts/frame/drawing.ts";
import { display } from "../../../common/display.ts";
import { significant } from "../../../common/numbers.ts";
import { neverYields } from "../../../dynamics/hysteresis/properties.ts";
import type { Frame } from "../../../structures/frame/frame.ts";
import { valueAt } from "../../../structures/frame/linear-form.ts";
import { type FrameMode, horizontalModes } from "../../../structures/frame/modes.ts";
import type { FrameModel } from "../../../structures/frame/schema.ts";

const MODES_DRAWN = 3;

export const sentences = (...texts: (string | false | undefined)[]): string => texts.filter(Boolean).join(". ");

function modelDrawing(model: FrameModel, frame: Frame): FrameDrawing {
  const subtitle = sentences(
    `The top is the node ${model.top}${model.footing === undefined ? "" : `, and the footing is ${model.footing}`}`,
    frame.model.members.some(({ massPerLength }) => massPerLength > 0) && "The mass of members and piles is not marked",
  );
  return { title: "The model", subtitle, model, frame };
}

function modeDrawing(model: FrameModel, frame: Frame, mode: FrameMode, number: number): FrameDrawing {
  const { shape, period, effectiveMassRatio: ratio } = mode;
  const sign = valueAt(frame.top, shape) < 0 ? -1 : 1;
  const subtitle = sentences(
    `The effective mass is ${display((ratio * frame.mass) / 1000)} t, or ${significant(100 * ratio, 3)}% of the whole`,
    frame.parts.some(({ contactStiffness }) => contactStiffness) && "Gaps are open",
    frame.parts.some(({ damper }) => damper) && "Dampers carry nothing",
  );
  const title = `Horizontal mode ${number}, with a period of ${display(period)} s`;
  return { title, subtitle, model, frame, displacements: shape.map((value) => sign * value), isMode: true };
}

/** `first` is the number of the first of `modes`. */
export function modelAndModes(
  model: FrameModel,
  frame: Frame,
  modes: readonly FrameMode[] = horizontalModes(frame, MODES_DRAWN),
  first = 1,
): Record<string, () => FrameDrawing> {
  const drawings = { model: () => modelDrawing(model, frame) } as Record<string, () => FrameDrawing>;
  for (const [i, mode] of modes.entries())
    drawings[`mode-${first + i}`] = () => modeDrawing(model, frame, mode, first + i);
  return drawings;
}

export interface DeformedState {
  /** Ends the title. */
  readonly when: string;
  readonly subtitle: string;
  readonly displacements: Float64Array;
  readonly yielded: readonly YieldMark[];
}

export function deformedDrawing(model: FrameModel, frame: Frame, { when, ...state }: DeformedState): FrameDrawing {
  const orders = state.yielded.map(({ order }) => order);
  const subtitle = sentences(
    state.subtitle,
    model.gravity && "The shape includes the displacements under the weights",
    orders.length === 0 && "Nothing yields",
    new Set(orders).size < orders.length && "Parts that yield together share a number",
    frame.parts.some(({ yielding }) => yielding && neverYields(yielding.model)) &&
      "A part whose model is elastic has no number, whatever its force",
  );
  return { ...state, title: `Deformed shape ${when}`, subtitle, model, frame };
}
