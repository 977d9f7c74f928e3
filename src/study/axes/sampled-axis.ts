import type * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { type Distribution, quantileOf } from "../../stats/distributions.ts";
import type { Axis } from "../../sweep/job/job.ts";
import type { Study } from "../load/schema.ts";

/** The axis that numbers the samples, from 1. */
export const SAMPLE_AXIS = "sample";

/** The least and the greatest value that can be drawn. */
export const supportOf = (drawn: Distribution): number[] => [0, 1].map(quantileOf(drawn));

/** Refuses a distribution that can leave its parameter's range, whether or not these samples would. */
export function sampledAxis(name: string, schema: z.ZodType, drawn: Distribution, samples: Study["samples"]): Axis {
  if (!samples)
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
  return { name, follows: SAMPLE_AXIS, drawn, seed: samples.seed };
}
