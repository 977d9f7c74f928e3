import type * as z from "zod";
import { InputError, messageOf } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import type { Scalar } from "../../common/values.ts";
import { suggest } from "../../common/words.ts";
import { type Expression, parseExpression } from "../../tables/formulas/expression.ts";
import type { Analysis, Case } from "./analysis.ts";
import { type Column, type Grid, isListed, type Parameters } from "./grid.ts";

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

/** A structure with its formulas evaluated for one case. */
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
        throw new InputError(
          `there is no parameter ${name} (give it under parameters, or in an inventory); ${suggest(name, Object.keys(parameters))}`,
        );
      return () => parameters[name] ?? null;
    })(0);
  });
}

const namesIn = (template: unknown): string[] =>
  formulasIn(template).flatMap(({ text }) => parseExpression(text).names);

/** Names that the structure's formulas use for the study's own parameters. See `Analysis.yielding`. */
export const shadowedParameters = (template: unknown, { yielding = [] }: Analysis<never>): string[] =>
  yielding.filter((name) => namesIn(template).includes(name));

export const without = <T>(all: Readonly<Record<string, T>>, names: readonly string[]): Record<string, T> =>
  Object.fromEntries(Object.entries(all).filter(([name]) => !names.includes(name)));

/** The columns that a case's outcome may depend on: the analysis's parameters, and what its structure's formulas read. */
export function solvedColumns(analysis: Analysis<never>, grid: Grid): Column[] {
  const read = namesIn(grid.variant.structure);
  return grid.columns.filter(({ name }) => Object.hasOwn(analysis.parameters, name) || read.includes(name));
}

/** A parameter's value in one case is outside its range. */
export class BadParameter extends InputError {
  readonly parameter: string;

  constructor(parameter: string, message: string) {
    super(message);
    this.parameter = parameter;
  }
}

function noValue(name: string, canBeLeftOut: boolean): BadParameter {
  const advice = canBeLeftOut
    ? " (to leave it out on purpose, let the formula give null, as in isBlank(x) ? null : x)"
    : "";
  return new BadParameter(
    name,
    `${name} has no value, since its formula reads a blank or text, or cannot be worked out${advice}`,
  );
}

/** A parameter may be blank only on purpose, and only if it has no default, which would replace it silently. */
function checked(
  name: string,
  schema: z.ZodType,
  value: Scalar | undefined,
  isDeliberate: boolean,
): Scalar | undefined {
  const result = schema.safeParse(value);
  if (value === undefined) {
    const canBeLeftOut = result.success && result.data === undefined;
    if (canBeLeftOut && isDeliberate) return undefined;
    throw isDeliberate && result.success
      ? new BadParameter(
          name,
          `${name} cannot be left out; in place of null, give a value such as its default, ${result.data}`,
        )
      : noValue(name, canBeLeftOut);
  }
  if (result.success) return result.data as Scalar;
  try {
    return parseWith(schema, value, undefined, [name]) as Scalar;
  } catch (error) {
    throw new BadParameter(name, messageOf(error));
  }
}

/** Listed values were checked when the job was made. Computed and sampled ones are checked here, case by case. */
function parameterMaker(analysis: Analysis<never>, grid: Grid): (offset: number) => Parameters {
  const columns = solvedColumns(analysis, grid);
  const unchecked = columns.filter((column) => !isListed(column) && Object.hasOwn(analysis.parameters, column.name));
  return (offset) => {
    const parameters = grid.at(offset, columns);
    for (const { name, givesNull } of unchecked) {
      const value = parameters[name];
      const hasFailed = value === undefined && givesNull?.(offset) === false && !analysis.ignores?.(name, parameters);
      parameters[name] = checked(name, analysis.parameters[name], value, !hasFailed);
    }
    return parameters;
  };
}

/** Makes a grid's cases on demand. Neighbours that have the same structure share one object. */
export function caseMaker(analysis: Analysis<never>, grid: Grid): (offset: number) => AnyCase {
  const { structure: template } = grid.variant;
  const schema = analysis.structure;
  const kept = shadowedParameters(template, analysis);
  const parametersAt = parameterMaker({ ...analysis, parameters: without(analysis.parameters, kept) }, grid);
  if (!schema) return (offset) => ({ parameters: parametersAt(offset), structure: undefined });
  const parsed = new Map(formulasIn(template).map(({ text }) => [text, parseExpression(text)]));
  const names = [...parsed.values()].flatMap((expression) => expression.names);
  let last: { key: string; structure: unknown } | undefined;
  return (offset) => {
    const parameters = parametersAt(offset);
    const key = JSON.stringify(names.map((name) => parameters[name]));
    if (last?.key !== key) {
      const filled = fillStructure(template, parameters, parsed);
      last = { key, structure: parseWith(schema, filled, (path) => ["structure", ...path.slice(0, -1)].join(".")) };
    }
    return { parameters: kept.length > 0 ? without(parameters, kept) : parameters, structure: last.structure };
  };
}

export const defaultsOf = (analysis: Analysis<never>): Parameters =>
  Object.fromEntries(Object.entries(analysis.parameters).map(([name, each]) => [name, each.safeParse(undefined).data]));
