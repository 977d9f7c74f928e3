// The three analyses of a plane frame.

import * as z from "zod";
import { messageOf } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { dampingFromAmplitudeRatio, MEMBER_DAMPING, SOIL_DAMPING } from "../../design/damping-formulas.ts";
import { designResponse } from "../../design/response.ts";
import type { Motion } from "../../dynamics/oscillator.ts";
import * as schemas from "../../dynamics/schemas.ts";
import { assemble, type Frame, type FrameOptions } from "../../structures/frame/assemble.ts";
import { amplitudeRatios, dampingsOf } from "../../structures/frame/foundation-share.ts";
import { frameHistory } from "../../structures/frame/history.ts";
import { isHorizontal, modesThrough } from "../../structures/frame/modes.ts";
import { depthsOf } from "../../structures/frame/piles.ts";
import { pushover } from "../../structures/frame/pushover.ts";
import { type FrameModel, frameSchema } from "../../structures/frame/schema.ts";
import type { Case, Outcome } from "../../sweep/analysis.ts";
import { joinReasons } from "../../sweep/cautions.ts";
import { CUT_SHORT } from "../cut-short.ts";
import type { OwnAnalysis } from "../types.ts";
import { historyAdvice, modesAdvice, pushoverAdvice } from "./advice.ts";

const frameShape = {
  soilDamping: schemas.dampingRatio.default(SOIL_DAMPING),
  memberDamping: schemas.dampingRatio.default(MEMBER_DAMPING),
  soilFactor: z.number().positive().default(1).describe("Multiplies every soil spring's stiffness"),
  memberFactor: z.number().positive().default(1).describe("Multiplies every member's stiffness"),
};

type ParametersOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

const frameOf = ({ parameters, structure }: Case<FrameOptions, FrameModel>): Frame => assemble(structure, parameters);
const nodesIn = ({ nodes, piles }: FrameModel): number =>
  piles.reduce((count, pile) => count + depthsOf(pile).length - 1, Object.keys(nodes).length);
const common = { structure: frameSchema, check: (each: Case<FrameOptions, FrameModel>): void => void frameOf(each) };

const modesShape = { ...frameShape, mode: z.int().min(1).max(20).default(1).describe("Which horizontal mode") };

/** A longer mode that moves less mass than counts, and yet moves the top by this share of the chosen one's. */
const NOTABLE = 0.1;

function modeOutcome(frame: Frame, mode: number): Outcome {
  const modes = modesThrough(frame, mode);
  const found = modes.filter(isHorizontal)[mode - 1];
  if (!found) return { status: "failed", reason: `the frame has no horizontal mode ${mode}` };
  const { period, effectiveMassRatio, modalDamping, shape } = found;
  const values = { period, frequency: 1 / period, effectiveMassRatio, modalDamping };
  const passed = modes.find((each) => !isHorizontal(each) && each.topShare > NOTABLE * found.topShare);
  const skipped =
    passed &&
    `a longer mode of ${significant(passed.period, 3)} s moves under 1% of the mass sideways, and is not counted`;
  if (!frame.hasFooting) return { status: "ok", values, reason: skipped };

  const ratios = amplitudeRatios(frame, shape);
  const { soilDamping, memberDamping } = dampingsOf(frame, shape);
  const shortcutDamping = dampingFromAmplitudeRatio(ratios.amplitudeRatio, soilDamping, memberDamping);
  const outside = Math.abs(ratios.amplitudeRatio - 0.5) > 0.5 + 1e-9;
  return {
    status: "ok",
    values: { ...values, ...ratios, shortcutDamping, shortcutError: shortcutDamping - modalDamping },
    reason: joinReasons(skipped, outside && "amplitudeRatio is outside 0 to 1, where the shortcut does not hold"),
  };
}

export const frameModes: OwnAnalysis<ParametersOf<typeof modesShape>, FrameModel> = {
  ...common,
  name: "frame-modes",
  parameters: modesShape,
  advice: modesAdvice,
  records: "none",
  outputs: {
    period: "s",
    frequency: "Hz",
    effectiveMassRatio: "",
    modalDamping: "",
    amplitudeRatio: "",
    amplitudeRatioWithRotation: "",
    shortcutDamping: "",
    shortcutError: "",
  },
  cost: ({ structure }) => 1.7e-4 * nodesIn(structure),
  solve: (cases) => cases.map((each) => modeOutcome(frameOf(each), each.parameters.mode)),
};

const pushoverOutputs = { yieldCoefficient: "", yieldDisplacement: "m", period: "s", amplitudeRatio: "" };

export const framePushover: OwnAnalysis<ParametersOf<typeof frameShape>, FrameModel> = {
  ...common,
  name: "frame-pushover",
  parameters: frameShape,
  advice: pushoverAdvice,
  records: "none",
  outputs: { ...pushoverOutputs, peakCoefficient: "", ultimateDisplacement: "m" },
  check: (each) => void pushover(frameOf(each)),
  cost: ({ structure }) => 8e-4 * nodesIn(structure),
  solve: (cases) =>
    cases.map((each) => {
      const { curve, reachedUltimate, warnings, yieldCoefficient, yieldDisplacement, period, amplitudeRatio } =
        pushover(frameOf(each));
      const peakCoefficient = Math.max(...curve.map((point) => point.coefficient));
      return {
        status: "ok",
        values: {
          yieldCoefficient,
          yieldDisplacement,
          period,
          amplitudeRatio,
          peakCoefficient,
          ultimateDisplacement: reachedUltimate ? curve[curve.length - 1].displacement : undefined,
        },
        reason: joinReasons(...warnings),
      };
    }),
};

/** About how long a frame takes to settle. */
const SETTLING_SECONDS = 5;

const historyShape = {
  freeVibration: schemas.freeVibration,
  step: schemas.positive("seconds").min(1e-6).optional(),
  ...frameShape,
};
export type FrameHistoryParameters = ParametersOf<typeof historyShape>;

const SOFTENS = "the frame softens after yield, and the three simplified displacements take it to harden";

/** The nonlinear spectrum method for the same frame and record, or why it does not apply. */
function simplified(frame: Frame, motion: Motion): { values?: Record<string, number>; reasons: readonly string[] } {
  try {
    const { period, yieldCoefficient, yieldDisplacement, amplitudeRatio, soilDamping, memberDamping, ...pushed } =
      pushover(frame);
    const warnings = pushed.softens ? [...pushed.warnings, SOFTENS] : pushed.warnings;
    const design = designResponse(motion, { period, yieldCoefficient, amplitudeRatio, soilDamping, memberDamping });
    const estimates = {
      standardDisplacement: design.standard.displacement,
      correctedDisplacement: design.corrected.displacement,
      directDisplacement: design.direct.displacement,
    };
    const extrapolated = design.warnings.filter((warning) => warning.includes("fitted range"));
    return {
      values: { period, yieldCoefficient, yieldDisplacement, amplitudeRatio, ...estimates },
      reasons: [...warnings, ...extrapolated.map((warning) => `for correctedDisplacement, ${warning.split(";")[0]}`)],
    };
  } catch (error) {
    return { reasons: [`no simplified result: ${messageOf(error)}`] };
  }
}

function historyOutcome(frame: Frame, motion: Motion, parameters: FrameHistoryParameters): Outcome {
  const history = frameHistory(frame, motion, parameters);
  const { collapsed, cutShort, nearestUltimate, ultimateRatio, dampingMisfit, ...peaks } = history;
  if (collapsed) {
    const values = { [collapsed.kind === "hinge" ? "peakHingeRotation" : "soilDuctility"]: Infinity };
    return { status: "collapsed", values, reason: `${collapsed.name} lost all its strength` };
  }
  const { values, reasons } = simplified(frame, motion);
  const reason = joinReasons(
    ultimateRatio >= 1 &&
      `${nearestUltimate?.name} passed its ultimateRotation ${significant(ultimateRatio, 3)} times over, and was kept at full strength`,
    cutShort && CUT_SHORT[parameters.freeVibration === "auto" ? "never" : cutShort],
    dampingMisfit,
    ...reasons,
  );
  // Without a footing there is no displacement of it to give.
  const peakFootingDisplacement =
    frame.hasFooting || !frame.parts.some(({ kind }) => kind === "soil") ? peaks.peakFootingDisplacement : undefined;
  return { status: "ok", values: { ...peaks, peakFootingDisplacement, ...values }, reason };
}

export const frameTimeHistory: OwnAnalysis<FrameHistoryParameters, FrameModel> = {
  ...common,
  name: "frame-history",
  parameters: historyShape,
  advice: historyAdvice,
  units: { freeVibration: "s", step: "s" },
  outputs: {
    peakDisplacement: "m",
    endDisplacement: "m",
    peakFootingDisplacement: "m",
    peakHingeRotation: "rad",
    soilDuctility: "",
    ...pushoverOutputs,
    standardDisplacement: "m",
    correctedDisplacement: "m",
    directDisplacement: "m",
  },
  cost: ({ parameters, structure }, { samples, dt }) =>
    0.05 +
    ((samples * dt + Math.max(SETTLING_SECONDS, Number(parameters.freeVibration) || 0)) /
      Math.min(dt, parameters.step ?? 0.005)) *
      3e-6 *
      nodesIn(structure),
  solve: (cases, motion) => cases.map((each) => historyOutcome(frameOf(each), motion, each.parameters)),
};
