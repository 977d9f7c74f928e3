import { z } from "zod";
import { hysteresisOf } from "../../src/dynamics/hysteresis/parameters.ts";

export const rule = (model, more = {}) => ({
  ...more,
  ...hysteresisOf({ model, postYieldRatio: 0, unloadingExponent: 0, ...more }),
});

/** Runs an analysis on some parameters, with its defaults. */
export function solve(analysis, list, motion, structure) {
  const parsed = structure && analysis.structure.parse(structure);
  return analysis.solve(
    list.map((parameters) => ({ parameters: z.object(analysis.parameters).parse(parameters), structure: parsed })),
    motion,
  );
}

/** A row of the OpenSees reference files, as parameters. */
export const fromOpenSees = (row) => ({
  model: row.model === "Steel01" ? "bilinear" : "clough",
  postYieldRatio: row.r,
  unloadingExponent: row.beta,
});

/** Values for the rules that have parameters with no default. Probes rest on these, so they must not be edited. */
export const NEEDED = {
  imk: {
    cappingDuctility: 4,
    postCappingRatio: -0.15,
    residualStrengthRatio: 0.2,
    ultimateDuctility: 15,
    energyCapacity: 120,
    pinchForce: 0.4,
    pinchDisplacement: 0.5,
  },
  flag: { flagHeight: 0.6 },
  "bouc-wen": { sharpness: 2.5 },
};
