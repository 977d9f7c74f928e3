import type { Motion } from "../dynamics/oscillator.ts";
import { decodeMotion } from "../motion/record.ts";
import type { Job } from "../sweep/job.ts";
import type { Vocabulary } from "../sweep/plan-steps.ts";
import type { Domain } from "../sweep/worker.ts";
import { type Bounds, NOT_NEGATIVE, UNBOUNDED } from "../tables/formulas/bounds.ts";
import { shearBuilding } from "./building/shear-building.ts";
import { formulas } from "./formulas.ts";
import { frameTimeHistory } from "./frame/history.ts";
import { frameModes } from "./frame/modes.ts";
import { framePushover } from "./frame/pushover.ts";
import { constantDuctility } from "./oscillator/constant-ductility.ts";
import { constantStrength } from "./oscillator/constant-strength.ts";
import { constantStrengthRatio } from "./oscillator/constant-strength-ratio.ts";
import { elasticSpectrum } from "./oscillator/elastic-spectrum.ts";
import { limitIntensity } from "./oscillator/limit-intensity.ts";
import { type AnyAnalysis, erased } from "./types.ts";

export const builtInAnalyses: readonly AnyAnalysis[] = [
  erased(elasticSpectrum),
  erased(constantStrength),
  erased(constantStrengthRatio),
  erased(constantDuctility),
  erased(limitIntensity),
  erased(shearBuilding),
  erased(frameModes),
  erased(framePushover),
  erased(frameTimeHistory),
];

/** Of records. */
const PROPERTY_RANGES = { signed: /^(?:magnitude|jmaIntensity)$/, fractions: /^peakPower$/ };

function boundsOf({ analysis, outputs }: Job, column: string): Bounds {
  // Nothing is known of a plugin's outputs.
  const ranges = outputs.includes(column)
    ? builtInAnalyses.find(({ name }) => name === analysis.name)?.ranges
    : PROPERTY_RANGES;
  if (!ranges || ranges.signed?.test(column)) return UNBOUNDED;
  return ranges.fractions?.test(column) ? { low: 0, high: 1 } : NOT_NEGATIVE;
}

/** What the table language is told of earthquakes. */
export const vocabulary: Vocabulary = {
  formulas,
  boundsOf,
  unbounded: ["peakDisplacement", "achievedDuctility", "peakDuctility", "roofDisplacement"],
  yielding: ["displacementRatio"],
};

export const motionOf = (bytes: Uint8Array | undefined): Motion =>
  bytes ? decodeMotion(bytes) : { dt: 1, acceleration: new Float64Array() };

export function domainWith(plugins: readonly AnyAnalysis[] = []): Domain<Motion> {
  return {
    analyses: [...builtInAnalyses, ...plugins],
    vocabulary,
    decodeInput: motionOf,
  };
}
