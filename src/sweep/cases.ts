import { InputError } from "../common/errors.ts";
import { suggest } from "../common/words.ts";
import { type Expression, parseExpression } from "../tables/formulas/expression.ts";
import type { Analysis, Case } from "./analysis.ts";
import type { Grid, Parameters } from "./plan.ts";

export type AnyCase = Case<Parameters, unknown>;

/** In a structure, text that starts with "=" is a formula of the study's parameters. */
function mapFormulas(
  template: unknown,
  replace: (text: string, path: (string | number)[]) => unknown,
  path: (string | number)[] = [],
): unknown {
  if (typeof template === "string") return template.startsWith("=") ? replace(template.slice(1), path) : template;
  if (Array.isArray(template)) return template.map((item, i) => mapFormulas(item, replace, [...path, i]));
  if (template === null || typeof template !== "object") return template;
  return Object.fromEntries(
    Object.entries(template).map(([key, item]) => [key, mapFormulas(item, replace, [...path, key])]),
  );
}

export function formulasIn(template: unknown): { text: string; path: (string | number)[] }[] {
  const found: { text: string; path: (string | number)[] }[] = [];
  mapFormulas(template, (text, path) => found.push({ text, path }));
  return found;
}

/** A structure with its formulas worked out for one case. */
export function fillStructure(
  template: unknown,
  parameters: Parameters,
  parsed: Map<string, Expression> = new Map(),
): unknown {
  return mapFormulas(template, (text) => {
    const expression = parsed.get(text) ?? parseExpression(text);
    parsed.set(text, expression);
    return expression.bind((name) => {
      if (!Object.hasOwn(parameters, name))
        throw new InputError(`there is no parameter ${name}; ${suggest(name, Object.keys(parameters))}`);
      return () => parameters[name] ?? null;
    })(0);
  });
}

/** Makes a grid's cases on demand. Neighbours that have the same structure share one object. */
export function caseMaker(analysis: Analysis<never>, grid: Grid): (offset: number) => AnyCase {
  const { structure: template } = grid.variant;
  const schema = analysis.structure;
  if (!schema) return (offset) => ({ parameters: grid.at(offset), structure: undefined });
  const parsed = new Map(formulasIn(template).map(({ text }) => [text, parseExpression(text)]));
  const names = [...parsed.values()].flatMap((expression) => expression.names);
  let last: { key: string; structure: unknown } | undefined;
  return (offset) => {
    const parameters = grid.at(offset);
    const key = JSON.stringify(names.map((name) => parameters[name]));
    if (last?.key !== key) {
      const result = schema.safeParse(fillStructure(template, parameters, parsed));
      if (!result.success)
        throw new InputError(`structure.${result.error.issues[0].path.join(".")} ${result.error.issues[0].message}`);
      last = { key, structure: result.data };
    }
    return { parameters, structure: last.structure };
  };
}

export const defaultsOf = (analysis: Analysis<never>): Parameters =>
  Object.fromEntries(Object.entries(analysis.parameters).map(([name, each]) => [name, each.safeParse(undefined).data]));
