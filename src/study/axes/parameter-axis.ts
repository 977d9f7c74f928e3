// One parameter as an axis: a value, a list, a range, a distribution or a formula.

import type * as z from "zod";
import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { logSpaced, significant } from "../../common/numbers.ts";
import { type Locate, type Path, parseWith } from "../../common/parse.ts";
import type { Scalar } from "../../common/values.ts";
import { quoted } from "../../common/words.ts";
import { parseNumber } from "../../files/text/number.ts";
import { type Distribution, quantileFunction } from "../../stats/distributions.ts";
import type { Axis } from "../../sweep/job/job.ts";
import { scalar } from "../../tables/step-types/step-type.ts";
import type { AxisSpec } from "../load/schema.ts";
import { formulaOf } from "./formula-names.ts";
import type { ParameterSpec, VariantContext } from "./variant-context.ts";

type Listed = Exclude<AxisSpec, { distribution: unknown }>;

/** An operator beside a name, but not in a unit such as m/s. */
const LIKE_A_FORMULA = /\d\s*[*/^]\s*[a-z]|[a-z]\s*[*/^]\s*\d|[a-z]\(/i;

function valuesOf(spec: Listed, path: Path, locate: Locate): Scalar[] {
  if (typeof spec !== "object" || Array.isArray(spec)) return [spec].flat();
  const { from, to, step } = spec;
  const count = spec.count ?? Math.floor(Math.abs(to - from) / (step as number) + 1e-9) + 1;
  if (count > LIMITS.axisValues)
    throw new InputError(
      `${locate(path)}: ${path.at(-1)} would have ${count} values, and the limit is ${LIMITS.axisValues}; use a larger step`,
    );
  if (spec.spacing === "log") return logSpaced(from, to, count);
  const increment = step === undefined ? (to - from) / (count - 1) : Math.sign(to - from) * step;
  return Array.from({ length: count }, (_, i) =>
    Math.abs(from + i * increment) < Math.abs(increment) * 1e-9 ? 0 : significant(from + i * increment, 12),
  );
}

function listedAxis(name: string, schema: z.ZodType, spec: Listed, path: Path, locate: Locate): Axis {
  /** Text that the parameter does not take may be a number in quotes, or a misplaced formula. */
  const fromText = (text: string): Scalar => {
    if (/^\s*=/.test(text))
      throw new InputError(
        `${locate(path)}: a formula of ${name} cannot stand in a list; put it in quotes alone, and use variants to set several side by side`,
      );
    if (LIKE_A_FORMULA.test(text))
      throw new InputError(
        `${locate(path)}: ${name} ${quoted(text)} is text; a formula starts with =, as in "= 0.04 / period"`,
      );
    const number = parseNumber(text.trim());
    return Number.isNaN(number) ? text : number;
  };
  const values = valuesOf(spec, path, locate).map((each, i) => {
    const value = typeof each === "string" && !schema.safeParse(each).success ? fromText(each) : each;
    return parseWith(schema, value, locate, Array.isArray(spec) ? [...path, i] : path) as Scalar;
  });
  const seen = new Set<Scalar>();
  const twice = values.find((value) => seen.size === seen.add(value).size);
  if (twice !== undefined)
    throw new InputError(
      `${locate(path)}: ${name} has the value ${twice} twice, which would count its cases twice; remove one`,
    );
  return { name, values };
}

/** The axis that numbers the samples, from 1. */
export const SAMPLE_AXIS = "sample";

export const supportOf = (drawn: Distribution): number[] => [0, 1].map(quantileFunction(drawn));

/** Refuses a distribution that can leave its parameter's range, whether or not these samples would. */
function sampledAxis(name: string, schema: z.ZodType, drawn: Distribution, seed: number | undefined): Axis {
  if (seed === undefined)
    throw new InputError(
      `${name} is a distribution, and the study has no samples; add samples: { count: 1000, seed: 1 }`,
    );
  const ends = supportOf(drawn);
  if (!(ends[0] < ends[1] && ends.every(Number.isFinite)))
    throw new InputError(
      `${name} has nothing to draw: its min and max lie too far out, or its scatter is too small or too large; check them`,
    );
  for (const [i, end] of ends.entries()) {
    const issue = schema.safeParse(end).error?.issues[0];
    if (!issue) continue;
    if (issue.code === "invalid_type" || issue.code === "invalid_value")
      throw new InputError(
        `${name} does not take every number, and so cannot be drawn; list its values, or make it a formula of something drawn`,
      );
    const key = issue.code === "too_big" || (issue.code !== "too_small" && i === 1) ? "max" : "min";
    const limit = issue.code === "too_big" ? issue.maximum : issue.code === "too_small" ? issue.minimum : undefined;
    const range =
      limit === undefined ? "outside its range" : `and its range ${key === "min" ? "starts" : "ends"} at ${limit}`;
    const fix = drawn[key] === undefined ? `truncate it with ${key}` : `move its ${key} within the range`;
    throw new InputError(
      `${name} can be drawn as ${key === "min" ? "low" : "high"} as ${significant(end, 3)}, ${range}; ${fix}, or check its values`,
    );
  }
  return { name, follows: SAMPLE_AXIS, drawn, seed };
}

export function parameterAxis(name: string, { spec, path }: ParameterSpec, context: VariantContext): Axis {
  const { study, locate, analysis } = context;
  const formula = formulaOf(name, spec, analysis);
  if (formula !== undefined) return { name, formula };
  const schema = Object.hasOwn(analysis.parameters, name) ? analysis.parameters[name] : scalar;
  if (typeof spec === "object" && "distribution" in spec)
    return within(locate(path), () => sampledAxis(name, schema, spec as Distribution, study.samples?.seed));
  return listedAxis(name, schema, spec, path, locate);
}
