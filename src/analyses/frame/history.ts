import { mapByGroup } from "../../common/collections.ts";
import { significant } from "../../common/numbers.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import * as schemas from "../../dynamics/schemas.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { isSoil } from "../../structures/frame/foundation-share.ts";
import type { FrameDynamics } from "../../structures/frame/history/dynamics.ts";
import { frameHistories, type SolvedHistory } from "../../structures/frame/history/histories.ts";
import type { Collapse } from "../../structures/frame/history/state.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { Case, Outcome } from "../../sweep/job/analysis.ts";
import { output, unitsOf } from "../../tables/description.ts";
import { CUT_SHORT } from "../cut-short.ts";
import { checkIntensity, intensityShape, type Scaler, scalerOf, scaling } from "../intensity.ts";
import type { BuiltInAnalysis } from "../types.ts";
import { historyAdvice } from "./advice.ts";
import { everyFrame, frameShape, type ParametersOf, pushoverOutputs } from "./cases.ts";
import { historySeconds } from "./cost.ts";
import { replayHistory } from "./history-replay.ts";
import { collapsedValues, NAMED_COLUMNS, namedOutputs, namedValues } from "./named-outputs.ts";
import { frameKey, sharedDynamics } from "./shared-dynamics.ts";
import { ESTIMATE_COLUMNS, type Simplified, simplifiedResults } from "./simplified.ts";

const historyShape = {
  freeVibration: schemas.freeVibration,
  step: schemas
    .positive("seconds")
    .min(1e-6)
    .optional()
    .describe("The longest time step. By default it is chosen from the frame's periods, damping and gaps"),
  ...intensityShape,
  ...frameShape,
};
type FrameHistoryParameters = ParametersOf<typeof historyShape>;

type HistoryCase = Case<FrameHistoryParameters, FrameModel>;

const COLUMNS = {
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
};

const PART_COLUMNS = {
  ...NAMED_COLUMNS,
  residual_NAME: output(
    "m",
    "direction",
    "blank",
    "Its deformation at rest, or at the end of a stated freeVibration. Its sign gives the direction",
  ),
};

/** A record's spectral measures are taken at the period of the frame's leading mode. */
const withScale = (parameters: FrameHistoryParameters, { modes }: FrameDynamics, scaler: Scaler) => ({
  ...parameters,
  scale: scaler(parameters, () => modes[0].period),
});

function collapsedOutcome({ frame }: FrameDynamics, { name, part }: Collapse, scaleFactor: number): Outcome {
  const values: Record<string, number> = { ...collapsedValues(frame.model), scaleFactor };
  const turnsWithoutLimit = part ? part.kind === "hinge" : frame.parts.some(({ kind }) => kind === "hinge");
  if (turnsWithoutLimit) values.peakHingeRotation = Infinity;
  if (part?.kind === "soil") values.soilDuctility = Infinity;
  return {
    status: "collapsed",
    values,
    reason: reasonText(message(part ? "part-collapsed" : "frame-fell", { part: name })),
  };
}

function solvedOutcome(
  { frame, damping }: FrameDynamics,
  { cutShort, nearestUltimate, ultimateRatio, parts, collapse, neededPlainSolver, ...peaks }: SolvedHistory,
  { freeVibration, scale }: ReturnType<typeof withScale>,
  simplified: Simplified,
): Outcome {
  const reason = reasonText(
    ultimateRatio >= 1 &&
      message("past-ultimate-rotation", { part: nearestUltimate?.name, ratio: significant(ultimateRatio, 3) }),
    cutShort && CUT_SHORT[freeVibration === "auto" ? "never" : cutShort],
    damping.misfit,
    neededPlainSolver && message("plain-solver-used"),
    ...simplified.reasons,
  );
  // Without a footing there is no displacement of it to give.
  const peakFootingDisplacement =
    frame.hasFooting || !frame.parts.some(isSoil) ? peaks.peakFootingDisplacement : undefined;
  const values = { ...peaks, peakFootingDisplacement, ...simplified.values, ...namedValues(parts), scaleFactor: scale };
  return { status: "ok", values, reason };
}

function solveOneFrame(cases: readonly HistoryCase[], motion: Motion, scaler: Scaler): Outcome[] {
  const dynamics = sharedDynamics(cases[0]);
  const options = cases.map(({ parameters }) => withScale(parameters, dynamics, scaler));
  const simplifiedAt = simplifiedResults(dynamics.frame, motion);
  return frameHistories(dynamics, motion, options).map((history, i) =>
    history.collapse
      ? collapsedOutcome(dynamics, history.collapse, options[i].scale)
      : solvedOutcome(dynamics, history, options[i], simplifiedAt(options[i].scale)),
  );
}

export const frameTimeHistory: BuiltInAnalysis<FrameHistoryParameters, FrameModel> = {
  ...everyFrame,
  name: "frame-history",
  version: "3",
  description:
    "Computes the nonlinear response of a plane frame or a bridge to each record, and three simplified estimates of its peak.",
  method:
    "A plane frame with plastic hinges, yielding soil and links, integrated by Newmark's average acceleration. If the model has gravity, its weights are held, with P–Δ.",
  parameters: historyShape,
  advice: historyAdvice,
  units: { freeVibration: "s", step: "s" },
  columns: { ...COLUMNS, ...ESTIMATE_COLUMNS, ...PART_COLUMNS },
  outputs: {
    of: (model) => ({
      ...unitsOf(COLUMNS),
      ...(model.links.length === 0 && unitsOf(ESTIMATE_COLUMNS)),
      ...namedOutputs(model, PART_COLUMNS),
    }),
  },
  ...scaling,
  check(each, hasRecord) {
    everyFrame.check(each);
    checkIntensity(each.parameters, hasRecord);
  },
  replay(each, motion) {
    const dynamics = sharedDynamics(each);
    return replayHistory(each.structure, dynamics, motion, withScale(each.parameters, dynamics, scalerOf(motion)));
  },
  cost: ({ parameters, structure }, size) => historySeconds(structure, parameters, size),
  solve(cases, motion) {
    const scaler = scalerOf(motion);
    return mapByGroup(cases, frameKey, (group) => solveOneFrame(group, motion, scaler));
  },
};
