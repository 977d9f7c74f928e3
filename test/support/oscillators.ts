import { z } from "zod";
import { hysteresisOf } from "../../src/dynamics/hysteresis/parameters.ts";
import { ductilityOf } from "../../src/dynamics/sdof/oscillator.ts";
import { peakDisplacement } from "../../src/dynamics/sdof/plain-solver.ts";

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

/** Every rule that yields, and the variants that the coarse solver treats differently. */
export const VARIETIES = Object.entries({
  bilinear: { model: "bilinear" },
  clough: { model: "clough" },
  takeda: { model: "takeda", unloadingExponent: 0.5 },
  "takeda with inner loops": { model: "takeda", unloadingExponent: 0.4, innerLoops: true },
  "takeda with tangent damping": { model: "takeda", unloadingExponent: 0.4, dampingModel: "tangent" },
  "takeda-trilinear": { model: "takeda-trilinear", unloadingExponent: 0.4 },
  imk: { model: "imk", ...NEEDED.imk, pinchForce: undefined, pinchDisplacement: undefined },
  "pinched imk": { model: "imk", ...NEEDED.imk },
  flag: { model: "flag", ...NEEDED.flag },
  "bouc-wen": { model: "bouc-wen", ...NEEDED["bouc-wen"] },
});

/** The first strength that reaches a ductility on the plain solver, coming down from `from` in steps of 0.5%. */
export function scannedStrength(timeline, oscillator, ductility, from) {
  const trial = { oscillator, yieldForce: from };
  while (ductilityOf(trial, peakDisplacement(trial, timeline)) < ductility) trial.yieldForce *= 0.995;
  return trial.yieldForce;
}
