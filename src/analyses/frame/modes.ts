import * as z from "zod";
import { groupBy } from "../../common/collections.ts";
import { significant } from "../../common/numbers.ts";
import { dampingFromAmplitudeRatio } from "../../design/damping-formulas.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import { amplitudeRatios, meanDampings, strainEnergyOf } from "../../structures/frame/foundation-share.ts";
import { type Frame, partName } from "../../structures/frame/frame.ts";
import { horizontalModes, isHorizontal, modesThrough } from "../../structures/frame/modes.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { Case, Outcome } from "../../sweep/job/analysis.ts";
import { output } from "../../tables/description.ts";
import { describedOutputs } from "../columns.ts";
import type { BuiltInAnalysis, Replay } from "../types.ts";
import { modesAdvice } from "./advice.ts";
import { everyFrame, frameOf, frameShape, type ParametersOf } from "./cases.ts";
import { nodeCount } from "./cost.ts";
import { modelAndModes } from "./replay/drawings.ts";

const modesShape = {
  ...frameShape,
  mode: z
    .int()
    .min(1)
    .max(20)
    .default(1)
    .describe("The number of the horizontal mode, counted from the longest period"),
};

/** A skipped mode is reported if it moves the top by this fraction of what the chosen mode does. */
const SIGNIFICANT_MODE = 0.1;

function modeOutcome(frame: Frame, mode: number): Outcome {
  const modes = modesThrough(frame, mode);
  const found = modes.filter(isHorizontal)[mode - 1];
  if (!found) return { status: "failed", reason: reasonText(message("no-such-mode", { mode })) };
  const { period, effectiveMassRatio, modalDamping, shape } = found;
  const values = { period, frequency: 1 / period, effectiveMassRatio, modalDamping };
  const skippedMode = modes.find(
    (each) => !isHorizontal(each) && each.topDisplacement > SIGNIFICANT_MODE * found.topDisplacement,
  );
  const skipped = skippedMode && message("mode-skipped", { period: significant(skippedMode.period, 3) });
  if (!frame.hasFooting) return { status: "ok", values, reason: reasonText(skipped) };

  const ratios = amplitudeRatios(frame, shape);
  const { soilDamping, memberDamping } = meanDampings(frame, shape, period);
  const shortcutDamping = dampingFromAmplitudeRatio(ratios.amplitudeRatio, soilDamping, memberDamping);
  const outside = Math.abs(ratios.amplitudeRatio - 0.5) > 0.5 + 1e-9;
  return {
    status: "ok",
    values: { ...values, ...ratios, shortcutDamping, shortcutError: shortcutDamping - modalDamping },
    reason: reasonText(skipped, outside && message("amplitude-ratio-outside")),
  };
}

function replay(each: Case<ParametersOf<typeof modesShape>, FrameModel>): Replay {
  const frame = frameOf(each);
  const number = each.parameters.mode;
  const mode = horizontalModes(frame, number)[number - 1];
  const { shape, period } = mode;
  const shareOf = (parts: Frame["parts"]): number => strainEnergyOf(parts, shape) / strainEnergyOf(frame.parts, shape);
  const energy = [...groupBy(frame.parts, (part) => partName(part.name))].map(([part, parts]) => ({
    part,
    damping: parts[0].damping,
    strainEnergyShare: shareOf(parts),
  }));
  const points = [...groupBy(frame.parts, (part) => part.kind)].map(([x, parts]) => ({ x, y: shareOf(parts) }));
  const chart = {
    title: "Where the mode's strain energy is",
    xTitle: "Kind of part",
    yTitle: "Share of strain energy",
    series: [{ name: "Share", points }],
  };
  const drawings = modelAndModes(each.structure, frame, [mode], number);
  return { tables: { energy }, charts: { energy: chart }, drawings, replayed: { period } };
}

export const frameModes: BuiltInAnalysis<ParametersOf<typeof modesShape>, FrameModel> = {
  ...everyFrame,
  name: "frame-modes",
  version: "3",
  description: "Computes the period and the damping of one horizontal mode of a plane frame.",
  method:
    "The modes of a linear plane frame on soil springs, under gravity if the model has it. Modal damping weights each part's damping by its strain energy.",
  parameters: modesShape,
  advice: modesAdvice,
  records: "none",
  ...describedOutputs({
    period: output("s", "size", "kept", "The mode's period"),
    frequency: output("Hz", "size", "kept", "The mode's frequency"),
    effectiveMassRatio: output(
      "",
      "fraction",
      "kept",
      "The mode's effective horizontal mass divided by the total mass",
    ),
    modalDamping: output(
      "",
      "fraction",
      "kept",
      "The mean of the parts' damping ratios, weighted by their strain energy. A linear dashpot counts too, unless it is inSeries",
    ),
    amplitudeRatio: output(
      "",
      "signed",
      "kept",
      "The displacement of the footing divided by that of the top, without the part that the footing's rotation causes",
    ),
    amplitudeRatioWithRotation: output(
      "",
      "signed",
      "kept",
      "The displacement of the footing divided by the whole displacement of the top",
    ),
    shortcutDamping: output(
      "",
      "signed",
      "kept",
      "The damping ratio estimated from the amplitude ratio α: α × soil damping + (1 − α) × member damping",
    ),
    shortcutError: output("", "signed", "kept", "The difference shortcutDamping − modalDamping"),
  }),
  figures: ["period", "effectiveMassRatio", "modalDamping", "amplitudeRatio"],
  replay,
  cost: ({ structure }) => 1e-4 * nodeCount(structure),
  solve: (cases) => cases.map((each) => modeOutcome(frameOf(each), each.parameters.mode)),
};
