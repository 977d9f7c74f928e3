// What `--frame` adds to design capacity and design response. It is loaded only for that flag.

import { modelWarnings, unusedPath } from "../analyses/frame/advice.ts";
import { messageOf, within } from "../common/errors.ts";
import { significant } from "../common/numbers.ts";
import { at, type Diagnostic, hasCode, warning } from "../diagnostics/diagnostic.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { assemble, type FrameOptions } from "../structures/frame/assemble.ts";
import { EARLY_END_CODES } from "../structures/frame/early-end.ts";
import { readFrame } from "../structures/frame/frame-file.ts";
import { dynamicsOf } from "../structures/frame/history/dynamics.ts";
import { frameHistory } from "../structures/frame/history/histories.ts";
import { type FramePushover, pushFrame } from "../structures/frame/push-frame.ts";

export interface PushedFrame extends FramePushover {
  /** The displacement at which a hinge reaches its ultimate rotation, or else Infinity. */
  readonly hingeLimit: number;
  readonly assumptions: readonly Diagnostic[];
  readonly modelWarnings: readonly Diagnostic[];
  /** A design method replaces the frame by an oscillator. This warns if the frame itself goes past `limit`. */
  checkHistory(motion: Motion, limit: number, isUltimate: boolean): Diagnostic[];
}

export async function pushFrameFile(path: string, ultimate?: number, options?: FrameOptions): Promise<PushedFrame> {
  const model = await readFrame(path);
  const pushed = within(path, () => pushFrame({ ...model, pushoverPath: undefined }, ultimate, options));
  const assumptions = pushed.diagnostics.filter((each) => !hasCode(each, ...EARLY_END_CODES));
  const ofLinks = model.links.length > 0 ? [warning("design-with-links")] : [];
  return {
    ...pushed,
    hingeLimit: pushed.reachedUltimate ? pushed.curve[pushed.curve.length - 1].displacement : Infinity,
    assumptions: assumptions.map((assumption) => at(path, warning("pushover-assumption", { assumption }))),
    modelWarnings: [...modelWarnings(model, options), ...unusedPath([model]), ...ofLinks].map((each) => at(path, each)),
    checkHistory(motion, limit, isUltimate) {
      try {
        const { collapse, peakDisplacement: peak } = frameHistory(dynamicsOf(assemble(model, options)), motion);
        if (collapse) return [warning("frame-history-collapses", { part: collapse.name })];
        return peak > limit ? [warning("frame-history-exceeds", { peak: significant(peak, 3), isUltimate })] : [];
      } catch (error) {
        return [warning("frame-history-failed", { cause: messageOf(error) })];
      }
    },
  };
}
