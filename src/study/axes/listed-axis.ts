import type * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { logSpaced, significant } from "../../common/numbers.ts";
import { type Locate, type Path, parseWith } from "../../common/parse.ts";
import type { Scalar } from "../../common/values.ts";
import { quoted } from "../../common/words.ts";
import { parseNumber } from "../../files/text/number.ts";
import type { ListedAxis } from "../../sweep/job/job.ts";
import type { AxisSpec } from "../load/schema.ts";

/** A parameter as the study gives it, and where. */
export interface ParameterSpec<Spec = AxisSpec> {
  readonly spec: Spec;
  readonly path: Path;
}

type Listed = Exclude<AxisSpec, { distribution: unknown }>;

/** An operator beside a name, but not in a unit such as m/s. */
const LIKE_A_FORMULA = /\d\s*[*/^]\s*[a-z]|[a-z]\s*[*/^]\s*\d|[a-z]\(/i;

function valuesOf({ spec, path }: ParameterSpec<Listed>, locate: Locate): Scalar[] {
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

/** A fixed value, a list or a range. */
export function listedAxis(name: string, schema: z.ZodType, given: ParameterSpec<Listed>, locate: Locate): ListedAxis {
  const { spec, path } = given;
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
  const values = valuesOf(given, locate).map((each, i) => {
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
