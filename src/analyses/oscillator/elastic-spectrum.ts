import * as z from "zod";
import { reasonText } from "../../diagnostics/stored.ts";
import * as schemas from "../../dynamics/schemas.ts";
import { ELASTIC_STEPS_PER_PERIOD, elasticResponse } from "../../dynamics/sdof/elastic-response.ts";
import { periodsOf } from "../../motion/processing/suitability.ts";
import { output } from "../../tables/description.ts";
import { describedOutputs } from "../columns.ts";
import { CUT_SHORT } from "../cut-short.ts";
import type { BuiltInAnalysis } from "../types.ts";
import { oscillatorUnits } from "./cases.ts";
import { replayOscillator } from "./replay.ts";

const shape = {
  peaksAt: z
    .enum(["any-time", "samples"])
    .default("any-time")
    .describe(
      "With any-time, the true peaks are found. With samples, peaks are read only at the record's samples, as PEER does",
    ),
  freeVibration: schemas.freeVibration,
  period: schemas.period.describe("The natural period"),
  damping: schemas.dampingRatio.default(0.05).describe("The viscous damping ratio. For 5%, write 0.05"),
};

export const elasticSpectrum: BuiltInAnalysis<z.output<z.ZodObject<typeof shape>>> = {
  name: "elastic-spectrum",
  version: "1",
  description: "Computes the peak response of a linear oscillator to each record.",
  method: "The exact response of a linear oscillator to acceleration that is linear between samples.",
  parameters: shape,
  advice: { warnings: () => [], periods: ({ parameters }) => periodsOf([parameters.period], false) },
  units: oscillatorUnits,
  ...describedOutputs({
    sd: output("m", "size", "kept", "The peak displacement relative to the ground"),
    sv: output("m/s", "size", "kept", "The peak velocity relative to the ground"),
    sa: output("m/s²", "size", "kept", "The peak absolute acceleration"),
    psa: output("m/s²", "size", "kept", "The pseudo-acceleration, ω² × sd"),
    inputEnergy: output("m²/s²", "size", "kept", "The energy that the ground motion puts in, per unit mass"),
  }),
  figures: ["sd", "sv", "sa", "inputEnergy"],
  replay: replayOscillator,
  cost: ({ parameters }, { samples, dt }) =>
    2e-6 + 1.4e-8 * samples * Math.ceil((ELASTIC_STEPS_PER_PERIOD * dt) / parameters.period),
  solve: (cases, motion) =>
    cases.map(({ parameters: { period, damping, ...options } }) => {
      const { cutShort, ...values } = elasticResponse(motion, period, damping, options);
      return { status: "ok", values, reason: cutShort ? reasonText(CUT_SHORT.peak) : undefined };
    }),
};
