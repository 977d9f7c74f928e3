// The formulas among a study's parameters and structures, and the names that they read.

import type { AnyAnalysis } from "../../analyses/types.ts";
import { unique } from "../../common/collections.ts";
import { namesIn } from "../../common/column-names.ts";
import { within } from "../../common/errors.ts";
import type { Path } from "../../common/parse.ts";
import { formulasIn } from "../../sweep/job/cases.ts";
import { parseExpression } from "../../tables/formulas/expression.ts";
import type { LoadedStudy } from "../load/load.ts";
import type { AxisSpec } from "../load/schema.ts";

/** A parameter's formula, if it is one. A plugin's parameter that takes any text takes such text as it is. */
export function formulaOf(name: string, spec: AxisSpec, { parameters }: AnyAnalysis): string | undefined {
  if (typeof spec !== "string" || !/^\s*=/.test(spec)) return undefined;
  return Object.hasOwn(parameters, name) && parameters[name].safeParse(spec).success
    ? undefined
    : spec.trim().slice(1).trim();
}

/** Over the study and all its variants. */
export function formulasOfStudy({ study }: LoadedStudy, analysis: AnyAnalysis): { text: string; at: Path }[] {
  const holders = [
    { ...study, at: [] as Path },
    ...(study.variants ?? []).map((each, i) => ({ ...each, at: ["variants", i] })),
  ];
  const formulas = holders.flatMap(({ parameters = {}, structure, at }) => [
    ...Object.entries(parameters).map(([name, spec]) => ({
      text: formulaOf(name, spec, analysis),
      at: [...at, "parameters", name],
    })),
    ...formulasIn(structure).map(({ text, path }) => ({ text, at: [...at, "structure", ...path] })),
  ]);
  return formulas.flatMap(({ text, at }) => (text === undefined ? [] : { text, at }));
}

export const namesRead = (loaded: LoadedStudy, analysis: AnyAnalysis): string[] =>
  unique(
    formulasOfStudy(loaded, analysis).flatMap(({ text, at }) =>
      within(loaded.locate(at), () => parseExpression(text).names),
    ),
  );

/** Every word of the tables and figures, among which are the columns that they read. */
export const wordsOfTables = ({ study }: LoadedStudy): string[] =>
  unique(namesIn(JSON.stringify([Object.values(study.tables), study.figures])));
