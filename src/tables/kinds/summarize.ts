import { sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { dot } from "../../stats/least-squares.ts";
import { type Moments, mergeMoments, momentsOf, standardDeviation } from "../../stats/moments.ts";
import { type Digest, digestOf, mergeDigests, percentile } from "../../stats/quantiles.ts";
import type { Statistic, Unbounded } from "../aggregate.ts";
import { NOT_NEGATIVE } from "../formulas/bounds.ts";
import type { Expression } from "../formulas/expression.ts";

interface State {
  readonly moments: Moments;
  readonly digest?: Digest;
  /** Left out where there are none, as in nearly every cell. */
  readonly unbounded?: Unbounded;
}

const NONE: Unbounded = { below: 0, above: 0 };

const orNothing = (counts: Unbounded): Unbounded | undefined => (counts.below + counts.above > 0 ? counts : undefined);

/** Collapses rank beyond every other value. A group of nothing else has collapsed as a whole, and its mean is infinite. */
function valuesOf(
  { moments, digest, unbounded = NONE }: State,
  percentiles: ReadonlyMap<string, number>,
): Record<string, Value> {
  const { below, above } = unbounded;
  const { count } = moments;
  if (count + below + above === 0) return { note: "every case of the group is excluded" };
  const wholly = (above > 0 ? Infinity : 0) + (below > 0 ? -Infinity : 0);
  const values: Record<string, Value> = {
    mean: count > 0 ? moments.mean : wholly,
    sd: standardDeviation(moments),
    min: count > 0 ? moments.min : wholly,
    max: count > 0 ? moments.max : wholly,
  };
  if (below > 0) values.min = -Infinity;
  if (above > 0) values.max = Infinity;
  for (const [name, percent] of percentiles) values[name] = percentile(digest as Digest, percent, below, above);
  const notes = [
    count === 0 && "every case of the group is excluded",
    count === 1 && "a group of one has no sd",
    count > 0 && below + above > 0 && "an extreme or a percentile that falls on a collapse is blank",
    digest?.weights && "percentiles are approximate",
  ];
  values.note = notes.filter(Boolean).join("; ") || null;
  return values;
}

/** Percentiles are exact for groups of up to `capacity` values. */
export function summary(value: Expression, percents: readonly number[], capacity: number): Statistic<State> {
  const names = percents.map((percent) => `p${String(percent).replace(".", "_")}`);
  const percentiles = new Map(names.map((name, i) => [name, percents[i]]));
  return {
    inputs: [value],
    columns: ["count", "excluded", "mean", "sd", "min", "max", ...names, "jumps"],
    estimates: ["mean", "sd"],
    spread: "sd",
    boundsOf(column, input) {
      // The largest sd is that of two values, one at each end.
      if (column === "sd") return { low: 0, high: (input.high - input.low) * Math.SQRT1_2 };
      return ["count", "excluded", "jumps"].includes(column) ? NOT_NEGATIVE : input;
    },
    of: (values, unbounded) => ({
      unbounded: orNothing(unbounded),
      moments: momentsOf(values[0]),
      digest: names.length > 0 ? digestOf(values[0], capacity) : undefined,
    }),
    merge: (a, b) => ({
      unbounded: orNothing({
        below: (a.unbounded?.below ?? 0) + (b.unbounded?.below ?? 0),
        above: (a.unbounded?.above ?? 0) + (b.unbounded?.above ?? 0),
      }),
      moments: mergeMoments(a.moments, b.moments),
      digest: a.digest && b.digest && mergeDigests(a.digest, b.digest, capacity),
    }),
    finish: (state) => valuesOf(state, percentiles),
    sums: (values) => [values[0].length, sum(values[0]), dot(values[0], values[0])],
    estimate(sums, into, row) {
      into[0][row] = sums[1] / sums[0];
      into[1][row] = Math.sqrt(Math.max(0, sums[2] - (sums[1] * sums[1]) / sums[0]) / (sums[0] - 1));
    },
  };
}
