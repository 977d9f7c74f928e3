import * as z from "zod";
import type { AnyAnalysis } from "../analyses/types.ts";
import { InputError } from "../common/errors.ts";
import { LIMITS } from "../common/limits.ts";
import { logSpaced, significant } from "../common/numbers.ts";
import { type Locate, type Path, parseWith } from "../common/parse.ts";
import type { Scalar } from "../common/values.ts";
import { suggest } from "../common/words.ts";
import { parseNumber } from "../files/number.ts";
import type { Axis } from "../sweep/job.ts";
import type { AxisSpec } from "./schema.ts";

/** A parameter as the study gives it, and where. */
export interface Given {
  readonly spec: AxisSpec;
  readonly at: Path;
}

function valuesOf({ spec, at }: Given, locate: Locate): Scalar[] {
  if (typeof spec !== "object" || Array.isArray(spec)) return [spec].flat();
  const { from, to, step } = spec;
  const count = spec.count ?? Math.floor(Math.abs(to - from) / (step as number) + 1e-9) + 1;
  if (count > LIMITS.axisValues)
    throw new InputError(
      `${locate(at)}: ${at.at(-1)} would have ${count} values, and the limit is ${LIMITS.axisValues}; use a larger step`,
    );
  if (spec.spacing === "log") return logSpaced(from, to, count);
  const rise = step === undefined ? (to - from) / (count - 1) : Math.sign(to - from) * step;
  return Array.from({ length: count }, (_, i) =>
    Math.abs(from + i * rise) < Math.abs(rise) * 1e-9 ? 0 : significant(from + i * rise, 12),
  );
}

function axisOf(name: string, schema: z.ZodType, given: Given, locate: Locate): Axis {
  const values = valuesOf(given, locate).map((value, i) => {
    // A number in quotes is still that number, unless the parameter takes text.
    const number =
      typeof value === "string" && !schema.safeParse(value).success ? parseNumber(value.trim()) : Number.NaN;
    return parseWith(
      schema,
      Number.isNaN(number) ? value : number,
      locate,
      Array.isArray(given.spec) ? [...given.at, i] : given.at,
    ) as Scalar;
  });
  const seen = new Set<Scalar>();
  const twice = values.find((value) => seen.size === seen.add(value).size);
  if (twice !== undefined)
    throw new InputError(
      `${locate(given.at)}: ${name} has the value ${twice} twice, which would count its cases twice; remove one`,
    );
  return { name, values };
}

/** The axes in the analysis's order, with defaults. `free` are the names that a structure's formulas read. */
export function axesOf(
  analysis: AnyAnalysis,
  given: ReadonlyMap<string, Given>,
  free: readonly string[],
  locate: Locate,
): Axis[] {
  const known = Object.keys(analysis.parameters);
  const axes: Axis[] = [];
  for (const [name, each] of given) {
    if (known.includes(name)) continue;
    if (!free.includes(name))
      throw new InputError(
        `${locate(each.at)}: ${name} is not a parameter of ${analysis.name}; ${suggest(name, [...known, ...free])}`,
      );
    axes.push(axisOf(name, z.union([z.number(), z.string(), z.boolean()]), each, locate));
  }
  for (const [name, schema] of Object.entries(analysis.parameters)) {
    const [each, rule] = [given.get(name), analysis.defaults?.[name]];
    const leader = axes.find((axis) => axis.name === rule?.follows);
    if (each) axes.push(axisOf(name, schema, each, locate));
    else if (rule && leader) {
      const values = leader.values.map((value) => rule.value(value as Scalar) ?? null);
      if (values.some((value) => value !== null))
        axes.push(values.length > 1 ? { name, values, follows: leader.name } : { name, values });
    } else {
      const value = parseWith(schema, undefined, locate, ["parameters", name]);
      if (value !== undefined) axes.push({ name, values: [value] });
    }
  }
  return axes;
}
