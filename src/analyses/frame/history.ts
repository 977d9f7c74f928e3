import { linesOf, WIDE } from "../../charts/chart.ts";
import { unique } from "../../common/collections.ts";
import { messageOf } from "../../common/errors.ts";
import { significant, square } from "../../common/numbers.ts";
import type { OutOfRange } from "../../design/coefficients.ts";
import { designResponse } from "../../design/response.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import { hasStandardLoops } from "../../dynamics/hysteresis/properties.ts";
import * as schemas from "../../dynamics/schemas.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { type Frame, partName } from "../../structures/frame/assemble.ts";
import { isSoil } from "../../structures/frame/foundation-share.ts";
import { frameHistory } from "../../structures/frame/history.ts";
import { pushover } from "../../structures/frame/pushover.ts";
import { leadingModes } from "../../structures/frame/rayleigh.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { Case, Outcome } from "../../sweep/job/analysis.ts";
import { output } from "../../tables/description.ts";
import { describedOutputs } from "../columns.ts";
import { CUT_SHORT } from "../cut-short.ts";
import { checkIntensity, intensityShape, type Scaler, scalerOf, scaling } from "../intensity.ts";
import type { BuiltInAnalysis, Replay } from "../types.ts";
import { historyAdvice } from "./advice.ts";
import {
  everyFrame,
  frameOf,
  frameShape,
  nodeCount,
  nodesAcross,
  type ParametersOf,
  pushoverOutputs,
} from "./cases.ts";

/** About how long a frame takes to settle, for the estimate of cost. */
const SETTLING_SECONDS = 5;

const historyShape = {
  freeVibration: schemas.freeVibration,
  step: schemas
    .positive("seconds")
    .min(1e-6)
    .optional()
    .describe("The longest time step. By default it is chosen from the frame's period and damping"),
  ...intensityShape,
  ...frameShape,
};
type FrameHistoryParameters = ParametersOf<typeof historyShape>;

/** The nonlinear spectrum method is for peak-oriented or fuller loops that do not deteriorate. */
const unlikeRules = ({ parts }: Frame): Message[] =>
  unique(parts.flatMap(({ yielding }) => (yielding && !hasStandardLoops(yielding.model) ? yielding.model : []))).map(
    (model) => message("loop-replaced", { model }),
  );

/** The factor on the record. Its spectral measures are taken at the period of the frame's leading mode. */
const recordScale = (frame: Frame, parameters: FrameHistoryParameters, scaler: Scaler): number =>
  scaler(parameters, () => leadingModes(frame)[0].period);

/** The nonlinear spectrum method for the same frame and record, or why it does not apply. */
function simplified(
  frame: Frame,
  motion: Motion,
  scale: number,
): { values?: Record<string, number>; reasons: readonly (Message | false)[] } {
  try {
    const { period, yieldCoefficient, yieldDisplacement, amplitudeRatio, soilDamping, memberDamping, ...pushed } =
      pushover(frame);
    const design = designResponse(motion, {
      period,
      yieldCoefficient: yieldCoefficient / scale,
      amplitudeRatio,
      soilDamping,
      memberDamping,
    });
    const estimates = {
      standardDisplacement: scale * design.standard.displacement,
      correctedDisplacement: scale * design.corrected.displacement,
      directDisplacement: scale * design.direct.displacement,
    };
    const extrapolated = design.diagnostics
      .filter(({ code }) => code === "formula-extrapolated")
      .map(({ values }) => message("correction-extrapolated", values as OutOfRange));
    return {
      values: { period, yieldCoefficient, yieldDisplacement, amplitudeRatio, ...estimates },
      reasons: [
        ...pushed.assumptions,
        pushed.softens && message("frame-softens"),
        ...unlikeRules(frame),
        ...extrapolated,
      ],
    };
  } catch (error) {
    return { reasons: [message("no-simplified-result", { cause: messageOf(error) })] };
  }
}

function historyOutcome(frame: Frame, motion: Motion, parameters: FrameHistoryParameters, scaler: Scaler): Outcome {
  const scale = recordScale(frame, parameters, scaler);
  const history = frameHistory(frame, motion, { ...parameters, scale });
  const { collapsed, cutShort, nearestUltimate, ultimateRatio, dampingMisfit, ...peaks } = history;
  if (collapsed) {
    const values = {
      [collapsed.kind === "hinge" ? "peakHingeRotation" : "soilDuctility"]: Infinity,
      scaleFactor: scale,
    };
    return { status: "collapsed", values, reason: reasonText(message("part-collapsed", { part: collapsed.name })) };
  }
  const { values, reasons } = simplified(frame, motion, scale);
  const reason = reasonText(
    ultimateRatio >= 1 &&
      message("past-ultimate-rotation", { part: nearestUltimate?.name, ratio: significant(ultimateRatio, 3) }),
    cutShort && CUT_SHORT[parameters.freeVibration === "auto" ? "never" : cutShort],
    dampingMisfit,
    ...reasons,
  );
  // Without a footing there is no displacement of it to give.
  const peakFootingDisplacement =
    frame.hasFooting || !frame.parts.some(isSoil) ? peaks.peakFootingDisplacement : undefined;
  return { status: "ok", values: { ...peaks, peakFootingDisplacement, ...values, scaleFactor: scale }, reason };
}

function replay(each: Case<FrameHistoryParameters, FrameModel>, motion: Motion): Replay {
  const history: Record<"time" | "ground" | "top" | "footing", number>[] = [];
  const observe = (time: number, ground: number, top: number, footing: number): number =>
    history.push({ time, ground, top, footing });
  const frame = frameOf(each);
  const scale = recordScale(frame, each.parameters, scalerOf(motion));
  const { peakDisplacement, collapsed } = frameHistory(frame, motion, { ...each.parameters, scale, observe });
  const chart = {
    ...WIDE,
    title: "Time history",
    subtitle: collapsed && `It ends where ${partName(collapsed.name)} loses all its strength`,
    xTitle: "Time (s)",
    yTitle: "Displacement (m)",
    series: linesOf(history, "time", { Top: "top", Footing: "footing" }),
  };
  return {
    tables: { history },
    charts: { history: chart },
    replayed: { peakDisplacement: collapsed ? Infinity : peakDisplacement },
  };
}

export const frameTimeHistory: BuiltInAnalysis<FrameHistoryParameters, FrameModel> = {
  ...everyFrame,
  name: "frame-history",
  version: "2",
  description:
    "Computes the nonlinear response of a plane frame to each record, and three simplified estimates of its peak.",
  method:
    "A plane frame with plastic hinges and yielding soil, integrated by Newmark's average acceleration with Rayleigh damping, without gravity.",
  parameters: historyShape,
  advice: historyAdvice,
  units: { freeVibration: "s", step: "s" },
  ...describedOutputs({
    peakDisplacement: output("m", "size", "infinite", "The peak horizontal displacement of the top"),
    endDisplacement: output(
      "m",
      "direction",
      "blank",
      "The displacement of the top at rest, or at the end of a stated freeVibration. Its sign gives the direction",
    ),
    peakFootingDisplacement: output("m", "size", "blank", "The peak horizontal displacement of the footing"),
    peakHingeRotation: output("rad", "size", "infiniteIfCause", "The largest rotation of any hinge"),
    soilDuctility: output("", "size", "infiniteIfCause", "The largest ductility of any soil spring"),
    ...pushoverOutputs,
    standardDisplacement: output(
      "m",
      "size",
      "blank",
      "The estimate of the peak from the required yield spectrum, at the railway standard's damping",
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
  }),
  ...scaling,
  check(each, hasRecord) {
    everyFrame.check(each);
    checkIntensity(each.parameters, hasRecord);
  },
  replay,
  cost({ parameters, structure }, { samples, dt }) {
    const seconds = samples * dt + Math.max(SETTLING_SECONDS, Number(parameters.freeVibration) || 0);
    const steps = seconds / Math.min(dt, parameters.step ?? 0.005);
    return 0.05 + steps * 3e-6 * nodeCount(structure) * (1 + square(nodesAcross(structure) / 4.5));
  },
  solve(cases, motion) {
    const scaler = scalerOf(motion);
    return cases.map((each) => historyOutcome(frameOf(each), motion, each.parameters, scaler));
  },
};
