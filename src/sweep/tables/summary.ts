import { sum } from "../../common/numbers.ts";
import { dot } from "../../stats/least-squares.ts";
import { type Moments, mergeMoments, momentsOf, standardDeviation } from "../../stats/moments.ts";
import { type Digest, digestOf, mergeDigests, percentile } from "../../stats/quantiles.ts";
import type { Expression, Value } from "../expression.ts";
import type { Statistic } from "./aggregate.ts";

interface State {
  readonly moments: Moments;
  readonly digest?: Digest;
}

/** Percentiles are exact for groups of up to `capacity` values. */
export function summary(value: Expression, percents: readonly number[], capacity: number): Statistic<State> {
  const names = percents.map((percent) => `p${String(percent).replace(".", "_")}`);
  return {
    inputs: [value],
    columns: ["count", "excluded", "mean", "sd", "min", "max", ...names, "jumps"],
    estimates: ["mean", "sd"],
    of: (values) => ({
      moments: momentsOf(values[0]),
      digest: names.length > 0 ? digestOf(values[0], capacity) : undefined,
    }),
    merge: (a, b) => ({
      moments: mergeMoments(a.moments, b.moments),
      digest: a.digest && b.digest && mergeDigests(a.digest, b.digest, capacity),
    }),
    finish({ moments, digest }) {
      if (moments.count === 0) return { note: "every case of the group is excluded" };
      const { mean, min, max } = moments;
      const note =
        moments.count === 1 ? "a group of one has no sd" : digest?.weights ? "percentiles are approximate" : null;
      const values: Record<string, Value> = { mean, sd: standardDeviation(moments), min, max, note };
      for (let i = 0; i < names.length; i++) values[names[i]] = percentile(digest as Digest, percents[i]);
      return values;
    },
    sums: (values) => [values[0].length, sum(values[0]), dot(values[0], values[0])],
    estimate(sums, into, row) {
      into[0][row] = sums[1] / sums[0];
      into[1][row] = Math.sqrt(Math.max(0, sums[2] - (sums[1] * sums[1]) / sums[0]) / (sums[0] - 1));
    },
  };
}
