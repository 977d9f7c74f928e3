import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { decodeMotion } from "../motion/record.ts";
import type { Job } from "../sweep/job/job.ts";
import type { Vocabulary } from "../sweep/job/table-steps.ts";
import type { Domain } from "../sweep/worker/worker.ts";
import { type Description, given, output } from "../tables/description.ts";
import { shearBuilding } from "./building/shear-building.ts";
import { descriptionIn, FURTHER_COLUMNS, RECORD_COLUMNS } from "./columns.ts";
import { formulas } from "./formulas.ts";
import { frameTimeHistory } from "./frame/history.ts";
import { frameModes } from "./frame/modes.ts";
import { framePushover } from "./frame/pushover.ts";
import { scaleFactor } from "./intensity.ts";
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

/** An output's name means the same in every analysis that has it. */
export const builtInOutput = (name: string): Description | undefined =>
  builtInAnalyses.map(({ columns = {} }) => descriptionIn(columns, name)).find(Boolean);

/**
 * A plugin gives its outputs' units alone. One that is named as a built-in output is taken to share its direction,
 * and to be infinite in a collapse if that is. Nothing is assumed of its range.
 */
function ofPlugin(unit: string, column: string): Description {
  const alike = builtInOutput(column);
  const isInfinite = alike?.ifCollapsed === "infinite";
  return output(unit, alike?.sign === "direction" ? "direction" : "signed", isInfinite ? "infinite" : "kept");
}

function describe({ analysis, outputs, units }: Job, column: string): Description {
  if (!outputs.includes(column))
    return descriptionIn({ ...RECORD_COLUMNS, ...FURTHER_COLUMNS }, column) ?? given("", "size", "unchanged");
  const columns = builtInAnalyses.find(({ name }) => name === analysis.name)?.columns;
  return (columns && descriptionIn({ scaleFactor, ...columns }, column)) ?? ofPlugin(units?.[column] ?? "", column);
}

/** What the table language is told of earthquakes. */
export const vocabulary: Vocabulary = {
  formulas,
  describe,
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
