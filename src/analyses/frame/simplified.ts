// The part of a frame-history row that comes from the pushover and the nonlinear spectrum method.

import { unique } from "../../common/collections.ts";
import { messageOf } from "../../common/errors.ts";
import type { OutOfRange } from "../../design/coefficients.ts";
import { SpectrumMethod } from "../../design/response.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { hasStandardLoops } from "../../dynamics/hysteresis/properties.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { type Frame, hasLinks } from "../../structures/frame/frame.ts";
import { canSoften, type Pushover, pushover } from "../../structures/frame/pushover.ts";
import { output } from "../../tables/description.ts";

export const ESTIMATE_COLUMNS = {
  standardDisplacement: output(
    "m",
    "size",
    "blank",
    "The estimate of the peak from the required yield spectrum, at the railway standard's damping. A frame with links has none of the three estimates",
  ),
  correctedDisplacement: output(
    "m",
    "size",
    "blank",
    "The same estimate, with the spectrum corrected to the frame's damping",
  ),
  directDisplacement: output(
    "m",
    "size",
    "blank",
    "The peak displacement of the one oscillator that replaces the frame",
  ),
};

export interface Simplified {
  readonly values?: Record<string, number>;
  readonly reasons: readonly (Message | false)[];
}

/** The nonlinear spectrum method is for peak-oriented or fuller loops that do not deteriorate. */
const unlikeRules = ({ parts }: Frame): Message[] =>
  unique(parts.flatMap(({ yielding }) => (yielding && !hasStandardLoops(yielding.model) ? yielding.model : []))).map(
    (model) => message("loop-replaced", { model }),
  );

const pushovers = new WeakMap<Frame, Pushover>();

/** The curve after yield is needed only to tell whether the estimates are for a frame that softens. */
function pushoverOf(frame: Frame): Pushover {
  const pushed = pushovers.get(frame) ?? pushover(frame, { untilYield: hasLinks(frame) || !canSoften(frame) });
  pushovers.set(frame, pushed);
  return pushed;
}

/** Gives the results for each scale of the record, or why there are none. */
export function simplifiedResults(frame: Frame, motion: Motion): (scale: number) => Simplified {
  // No oscillator stands for bearings, gaps or dampers, so such a frame gets its yield point alone, if it has one.
  if (hasLinks(frame) && !frame.parts.some(({ yielding }) => yielding)) return () => ({ reasons: [] });
  let method: SpectrumMethod | undefined;
  return (scale) => {
    try {
      const { period, yieldCoefficient, yieldDisplacement, amplitudeRatio, soilDamping, memberDamping, ...pushed } =
        pushoverOf(frame);
      const yieldPoint = { period, yieldCoefficient, yieldDisplacement, amplitudeRatio };
      if (hasLinks(frame)) return { values: yieldPoint, reasons: pushed.assumptions };
      method ??= new SpectrumMethod(motion, { period, amplitudeRatio, soilDamping, memberDamping });
      const { standard, corrected, direct, warnings } = method.peaksAt(yieldCoefficient / scale);
      const extrapolated = warnings
        .filter(({ code }) => code === "formula-extrapolated")
        .map(({ values }) => message("correction-extrapolated", values as OutOfRange));
      return {
        values: {
          ...yieldPoint,
          standardDisplacement: scale * standard.displacement,
          correctedDisplacement: scale * corrected.displacement,
          directDisplacement: scale * direct.displacement,
        },
        reasons: [
          ...pushed.assumptions,
          pushed.softens && message("frame-softens"),
          ...unlikeRules(frame),
          ...extrapolated,
        ],
      };
    } catch (error) {
      return {
        reasons: [message(hasLinks(frame) ? "no-yield-point" : "no-simplified-result", { cause: messageOf(error) })],
      };
    }
  };
}
