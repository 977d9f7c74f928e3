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
export interface Given<Spec = AxisSpec> {
  readonly spec: Spec;
  readonly at: Path;
}

type Listed = Exclude<AxisSpec, { distribution: unknown }>;

/** An operator beside a name, but not in a unit such as m/s. */
const LIKE_A_FORMULA = /\d\s*[*/^]\s*[a-z]|[a-z]\s*[*/^]\s*\d|[a-z]\(/i;

function valuesOf({ spec, at }: Given<Listed>, locate: Locate): Scalar[] {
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

/** A fixed value, a list or a range. */
export function listedAxis(name: string, schema: z.ZodType, given: Given<Listed>, locate: Locate): ListedAxis {
  const values = valuesOf(given, locate).map((value, i) => {
    if (typeof value === "string" && /^\s*=/.test(value) && !schema.safeParse(value).success)
      throw new InputError(
        `${locate(given.at)}: a formula of ${name} cannot stand in a list; put it in quotes alone, and use variants to set several side by side`,
      );
    if (typeof value === "string" && LIKE_A_FORMULA.test(value) && !schema.safeParse(value).success)
      throw new InputError(
        `${locate(given.at)}: ${name} ${quoted(value)} is text; a formula starts with =, as in "= 0.04 / period"`,
      );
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
