import type { AnyAnalysis } from "../../analyses/types.ts";
import { unique } from "../../common/collections.ts";
import { namesIn } from "../../common/column-names.ts";
import { within } from "../../common/errors.ts";
import type { Path } from "../../common/parse.ts";
import { formulasIn } from "../../sweep/job/cases.ts";
import type { Axis } from "../../sweep/job/job.ts";
import { parseExpression } from "../../tables/formulas/expression.ts";
import type { StudyWithAnalysis } from "../context.ts";
import { type AxisSpec, sectionsOf } from "../load/schema.ts";

/** A parameter's formula, if it has one. If a plugin's parameter takes any text, "= x" stays text. */
export function formulaOf(name: string, spec: AxisSpec, { parameters }: AnyAnalysis): string | undefined {
  if (typeof spec !== "string" || !/^\s*=/.test(spec)) return undefined;
  return Object.hasOwn(parameters, name) && parameters[name].safeParse(spec).success
    ? undefined
    : spec.trim().slice(1).trim();
}

export const formulaOn = (axis: Axis): string | undefined => ("formula" in axis ? axis.formula : undefined);

export const formulasOfStudy = ({ study, analysis }: StudyWithAnalysis): { text: string; at: Path }[] =>
  sectionsOf(study).flatMap(({ section: { parameters = {}, structure }, at }) => [
    ...Object.entries(parameters).flatMap(([name, spec]) => {
      const text = formulaOf(name, spec, analysis);
      return text === undefined ? [] : { text, at: [...at, "parameters", name] };
    }),
    ...formulasIn(structure).map(({ text, path }) => ({ text, at: [...at, "structure", ...path] })),
  ]);

export const namesInFormulas = (context: StudyWithAnalysis): string[] =>
  unique(
    formulasOfStudy(context).flatMap(({ text, at }) => within(context.locate(at), () => parseExpression(text).names)),
  );

/** Every word in the tables and figures: a superset of the columns that they read. */
export const wordsInTables = ({ study }: StudyWithAnalysis): string[] =>
  unique(namesIn(JSON.stringify([Object.values(study.tables), study.figures, study.measures])));
