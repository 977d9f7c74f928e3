import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { decodeMotion } from "../motion/record.ts";
import type { Job } from "../sweep/job/job.ts";
import type { Vocabulary } from "../sweep/job/table-steps.ts";
import type { Domain } from "../sweep/worker/worker.ts";
import { type Description, given, output } from "../tables/description.ts";
import { parseTerm } from "../tables/formulas/syntax.ts";
import { shearBuilding } from "./building/shear-building.ts";
import { descriptionIn, FURTHER_COLUMNS, isOfNamedPart, LABEL, RECORD_COLUMNS } from "./columns.ts";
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
import { isSpectral, measureGetter } from "./record-measures.ts";
import { isSolver } from "./solver/version.ts";
import type { AnyAnalysis, AnyBuiltIn } from "./types.ts";

export const builtInAnalyses: readonly AnyBuiltIn[] = [
  elasticSpectrum,
  constantStrength,
  constantStrengthRatio,
  constantDuctility,
  limitIntensity,
  shearBuilding,
  frameModes,
  framePushover,
  frameTimeHistory,
];

/** Undefined for a plugin's job. */
export const builtInAnalysisOf = ({ analysis }: Job): AnyAnalysis | undefined =>
  builtInAnalyses.find(({ name }) => name === analysis.name);

/** An output's name means the same in every analysis that has it, unless it holds a name that the user chose. */
export const builtInOutput = (name: string): Description | undefined =>
  isOfNamedPart(name)
    ? undefined
    : builtInAnalyses.map(({ columns = {} }) => descriptionIn(columns, name)).find(Boolean);

/** A plugin gives only a unit. Direction and value in a collapse follow the built-in output of that name, if any. */
function describePluginOutput(unit: string, column: string): Description {
  const alike = builtInOutput(column);
  const isInfinite = alike?.ifCollapsed === "infinite";
  return output(unit, alike?.sign === "direction" ? "direction" : "signed", isInfinite ? "infinite" : "unstated");
}

const INPUT_COLUMNS = { ...RECORD_COLUMNS, ...FURTHER_COLUMNS };

export function describeColumn(job: Job, column: string): Description {
  const measure = job.measures?.find(({ name }) => name === column);
  if (measure)
    return output(job.units[column] ?? "", isSpectral(parseTerm(measure.formula)) ? "size" : "signed", "kept");
  if (!job.outputs.includes(column))
    return descriptionIn(INPUT_COLUMNS, column) ?? given(job.units?.[column] ?? "", "signed", "unchanged");
  const columns = builtInAnalysisOf(job)?.columns;
  if (column === "scaleFactor" && (columns || isSolver(job.analysis))) return scaleFactor;
  const builtIn = columns && descriptionIn(columns, column);
  const unit = job.units?.[column] ?? "";
  // The unit of a named part's result depends on the part.
  if (builtIn && isOfNamedPart(column)) return { ...builtIn, unit };
  const described = builtIn ?? describePluginOutput(unit, column);
  return { ...described, ifCollapsed: job.ifCollapsed?.[column] ?? described.ifCollapsed };
}

const isReplaceable = ({ outputs }: Job, column: string): boolean =>
  outputs.includes(column) ? column === "displacementRatio" : !Object.hasOwn(INPUT_COLUMNS, column);

/** The earthquake-specific functions and columns of the table language. */
export const vocabulary: Vocabulary = { formulas, describe: describeColumn, isReplaceable };

export const motionOf = (bytes: Uint8Array | undefined): Motion =>
  bytes ? decodeMotion(bytes) : { dt: 1, acceleration: new Float64Array() };

export const domainWith = (plugins: readonly AnyAnalysis[] = []): Domain<Motion> => ({
  analyses: [...builtInAnalyses, ...plugins],
  vocabulary,
  decodeInput: motionOf,
  measure(job, formula, motion, scope) {
    const isParameter = (name: string): boolean =>
      job.variants.some(({ axes }) => axes.some((axis) => axis.name === name));
    const describe = (name: string): Description => (isParameter(name) ? LABEL : describeColumn(job, name));
    return measureGetter(formula, motion, scope, job.outputs.includes("scaleFactor") ? describe : undefined);
  },
});
