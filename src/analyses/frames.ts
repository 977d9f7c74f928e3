// The three analyses of a plane frame.

import * as z from "zod";
import { messageOf } from "../common/errors.ts";
import { dampingFromAmplitudeRatio, MEMBER_DAMPING, SOIL_DAMPING } from "../design/damping-formulas.ts";
import { designResponse } from "../design/response.ts";
import type { Motion } from "../dynamics/oscillator.ts";
import * as schemas from "../dynamics/schemas.ts";
import { assemble, type Frame, type FrameOptions } from "../structures/frame/assemble.ts";
import { frameHistory } from "../structures/frame/history.ts";
import { amplitudeRatios, horizontalModes } from "../structures/frame/modes.ts";
import { pushover } from "../structures/frame/pushover.ts";
import { type FrameModel, frameSchema } from "../structures/frame/schema.ts";
import type { Case } from "../sweep/analysis.ts";
import type { SeismicAnalysis } from "./types.ts";

const frameShape = {
  soilDamping: schemas.dampingRatio.default(SOIL_DAMPING),
  memberDamping: schemas.dampingRatio.default(MEMBER_DAMPING),
  soilFactor: z.number().positive().default(1).describe("Multiplies every soil spring's stiffness"),
  memberFactor: z.number().positive().default(1).describe("Multiplies every member's stiffness"),
};

type ParametersOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

const frameOf = ({ parameters, structure }: Case<FrameOptions, FrameModel>): Frame => assemble(structure, parameters);
const nodesIn = ({ nodes, piles }: FrameModel): number =>
  piles.reduce((count, pile) => count + pile.segments, Object.keys(nodes).length);
const common = { structure: frameSchema, check: (each: Case<FrameOptions, FrameModel>): void => void frameOf(each) };

const modesShape = { ...frameShape, mode: z.int().min(1).max(20).default(1).describe("Which horizontal mode") };

export const frameModes: SeismicAnalysis<ParametersOf<typeof modesShape>, FrameModel> = {
  ...common,
  name: "frame-modes",
  parameters: modesShape,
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
  solve: (cases) =>
    cases.map((each) => {
      const { mode, soilDamping, memberDamping } = each.parameters;
      const frame = frameOf(each);
      const found = horizontalModes(frame, mode)[mode - 1];
      if (!found) return { status: "failed", reason: `the frame has no horizontal mode ${mode}` };
      const { period, effectiveMassRatio, modalDamping } = found;
      const values = { period, frequency: 1 / period, effectiveMassRatio, modalDamping };
      if (each.structure.footing === undefined) return { status: "ok", values };
      const ratios = amplitudeRatios(frame, found.shape);
      const shortcutDamping = dampingFromAmplitudeRatio(ratios.amplitudeRatio, soilDamping, memberDamping);
      return {
        status: "ok",
        values: { ...values, ...ratios, shortcutDamping, shortcutError: shortcutDamping - modalDamping },
      };
    }),
};

const pushoverOutputs = { yieldCoefficient: "", yieldDisplacement: "m", period: "s", amplitudeRatio: "" };

export const framePushover: SeismicAnalysis<ParametersOf<typeof frameShape>, FrameModel> = {
  ...common,
  name: "frame-pushover",
  parameters: frameShape,
  records: "none",
  outputs: { ...pushoverOutputs, peakCoefficient: "", ultimateDisplacement: "m" },
  check: (each) => void pushover(frameOf(each)),
  cost: ({ structure }) => 8e-4 * nodesIn(structure),
  solve: (cases) =>
    cases.map((each) => {
      const { curve, reachedUltimate, yieldedAt: _, ...values } = pushover(frameOf(each));
      const peakCoefficient = Math.max(...curve.map((point) => point.coefficient));
      return {
        status: "ok",
        values: {
          ...values,
          peakCoefficient,
          ultimateDisplacement: reachedUltimate ? curve[curve.length - 1].displacement : undefined,
        },
      };
    }),
};

const historyShape = {
  freeVibration: z.number().min(0).max(3600).default(0),
  step: schemas.positive("seconds").min(1e-6).optional(),
  ...frameShape,
};
export type FrameHistoryParameters = ParametersOf<typeof historyShape>;

/** The nonlinear spectrum method for the same frame and record, or why it does not apply. */
function simplified(
  frame: Frame,
  motion: Motion,
  { soilDamping, memberDamping }: FrameHistoryParameters,
): { values?: Record<string, number>; reason?: string } {
  try {
    const { period, yieldCoefficient, yieldDisplacement, amplitudeRatio } = pushover(frame);
    const { standard, corrected, direct } = designResponse(motion, {
      period,
      yieldCoefficient,
      amplitudeRatio,
      soilDamping,
      memberDamping,
    });
    const estimates = {
      standardDisplacement: standard.displacement,
      correctedDisplacement: corrected.displacement,
      directDisplacement: direct.displacement,
    };
    return { values: { period, yieldCoefficient, yieldDisplacement, amplitudeRatio, ...estimates } };
  } catch (error) {
    return { reason: `no simplified result: ${messageOf(error)}` };
  }
}

export const frameTimeHistory: SeismicAnalysis<FrameHistoryParameters, FrameModel> = {
  ...common,
  name: "frame-history",
  parameters: historyShape,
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
    ((samples * dt + parameters.freeVibration) / Math.min(dt, parameters.step ?? 0.005)) * 3e-6 * nodesIn(structure),
  solve: (cases, motion) =>
    cases.map((each) => {
      const frame = frameOf(each);
      const { collapsed, ...peaks } = frameHistory(frame, motion, each.parameters);
      if (collapsed) return { status: "collapsed", reason: `${collapsed} lost all its strength` };
      const { values, reason } = simplified(frame, motion, each.parameters);
      return { status: "ok", values: { ...peaks, ...values }, reason };
    }),
};
