// A drawing of a frame, as data. An analysis imports only these types, so its workers load no drawing code.

import type { Frame, Part } from "../../structures/frame/frame.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";

export interface YieldMark {
  readonly part: Part;
  /** Its place in the order of yielding. Soil springs are counted apart, as "S1", "S2" and so on. */
  readonly order: number | string;
  /** Whether it yields only after the state that is drawn. */
  readonly isLater?: boolean;
}

export interface FrameDrawing {
  readonly title: string;
  readonly subtitle?: string;
  /** As the user gave it, with its piles whole. */
  readonly model: FrameModel;
  readonly frame: Frame;
  /** Of the degrees of freedom. Without them, the model itself is drawn. */
  readonly displacements?: Float64Array;
  /** Whether the size of the displacements is arbitrary. */
  readonly isMode?: boolean;
  readonly yielded?: readonly YieldMark[];
}
