import * as z from "zod";
import { clamp, sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { dot } from "../../stats/least-squares.ts";
import { type Moments, mergeMoments, momentsOf, standardDeviation } from "../../stats/moments.ts";
import { type Digest, digestOf, mergeDigests, percentile } from "../../stats/quantiles.ts";
import { addInfinite, type InfiniteCounts } from "../evaluate/statistic.ts";
import { NOT_NEGATIVE } from "../formulas/bounds.ts";
import type { Expression } from "../formulas/expression.ts";
import { type Summary, withLognormal } from "./lognormal.ts";
import { formula, type StepType } from "./step-type.ts";

interface State {
  readonly moments: Moments;
  readonly digest?: Digest;
  /** Missing if there are none, as in nearly every group. */
  readonly unbounded?: InfiniteCounts;
}

/** Values kept for percentiles, over all the groups of a table. */
const PERCENTILE_BUDGET = 2_000_000;

const NONE: InfiniteCounts = { below: 0, above: 0 };

const infiniteMean = ({ below, above }: InfiniteCounts): number =>
  (above > 0 ? Infinity : 0) + (below > 0 ? -Infinity : 0);

/** Collapses rank beyond every other value. If every case of a group collapsed, its mean is infinite. */
function valuesOf(
  { moments, digest, unbounded = NONE }: State,
  percentiles: ReadonlyMap<string, number>,
): Record<string, Value> {
  const { below, above } = unbounded;
  const { count } = moments;
  if (count + below + above === 0) return { note: noteText(message("all-excluded")) };
  const ifAllCollapsed = infiniteMean(unbounded);
  const values: Record<string, Value> = {
    mean: count > 0 ? moments.mean : ifAllCollapsed,
    sd: standardDeviation(moments),
    min: count > 0 ? moments.min : ifAllCollapsed,
    max: count > 0 ? moments.max : ifAllCollapsed,
  };
  if (below > 0) values.min = -Infinity;
  if (above > 0) values.max = Infinity;
  for (const [name, percent] of percentiles) values[name] = percentile(digest as Digest, percent, below, above);
  values.note = noteText(
    count === 0 && message("all-excluded"),
    count === 1 && message("group-of-one"),
    count > 0 && below + above > 0 && message("rank-on-collapse"),
    digest?.weights && message("approximate-percentiles"),
  );
  return values;
}

/** Percentiles are exact for groups of up to `capacity` values. */
function summary(value: Expression, percents: readonly number[], capacity: number): Summary<State> {
  const names = percents.map((percent) => `p${String(percent).replace(".", "_")}`);
  const percentiles = new Map(names.map((name, i) => [name, percents[i]]));
  return {
    inputs: [value],
    columns: ["count", "excluded", "mean", "sd", "min", "max", ...names, "jumps"],
    estimates: ["mean", "sd"],
    deviations: ["sd"],
    survivors: names.length > 0 ? message("survivors-ranked") : undefined,
    boundsOf(column, input) {
      // The largest sd is that of two values, one at each end.
      if (column === "sd") return { low: 0, high: (input.high - input.low) * Math.SQRT1_2 };
      return ["count", "excluded", "jumps"].includes(column) ? NOT_NEGATIVE : input;
    },
    unitOf: (_, subject) => subject,
    of: (values, { unbounded }) => ({
      unbounded: addInfinite(unbounded),
      moments: momentsOf(values[0]),
      digest: names.length > 0 ? digestOf(values[0], capacity) : undefined,
    }),
    merge: (a, b) => ({
      unbounded: addInfinite(a.unbounded, b.unbounded),
      moments: mergeMoments(a.moments, b.moments),
      digest: a.digest && b.digest && mergeDigests(a.digest, b.digest, capacity),
    }),
    finish: (state) => valuesOf(state, percentiles),
    valuesIfInfinite: (infinite) => ({
      mean: infiniteMean(infinite),
      sd: Infinity,
      ...(infinite.above > 0 && { max: Infinity }),
      ...(infinite.below > 0 && { min: -Infinity }),
    }),
    sums: (values) => [values[0].length, sum(values[0]), dot(values[0], values[0])],
    estimate(sums, into, row) {
      into[0][row] = sums[1] / sums[0];
      into[1][row] = Math.sqrt(Math.max(0, sums[2] - (sums[1] * sums[1]) / sums[0]) / (sums[0] - 1));
    },
  };
}

const shape = {
  summarize: formula
    .optional()
    .describe("The column or formula whose count, mean, standard deviation, minimum and maximum are computed"),
  percentiles: z
    .array(z.number().min(0).max(100))
    .optional()
    .describe("Percentiles to add. For example, [16, 50, 84] adds the columns p16, p50 and p84"),
  distribution: z
    .enum(["lognormal"])
    .optional()
    .describe("Adds median (the geometric mean) and dispersion (the standard deviation of the natural logarithm)"),
};

export const summarize: StepType<typeof shape> = {
  shape,
  describe: (spec) => String(spec.summarize),
  compile({ summarize: value = "", percentiles = [], distribution }, { parse, rows }) {
    const capacity = clamp(Math.floor(PERCENTILE_BUDGET / rows), 32, 200_000);
    const plain = summary(parse(value), percentiles, capacity);
    return { statistic: distribution ? withLognormal(plain) : plain };
  },
};
