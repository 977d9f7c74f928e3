import { type Moments, mergeMoments, momentsOf, standardDeviation } from "../../stats/moments.ts";
import { type Digest, digestOf, mergeDigests, percentile } from "../../stats/quantiles.ts";
import type { Expression } from "../expression.ts";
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
    of: ([values]) => ({
      moments: momentsOf(values),
      digest: names.length > 0 ? digestOf(values, capacity) : undefined,
    }),
    merge: (a, b) => ({
      moments: mergeMoments(a.moments, b.moments),
      digest: a.digest && b.digest && mergeDigests(a.digest, b.digest, capacity),
    }),
    finish({ moments, digest }) {
      if (moments.count === 0) return { note: "every case of the group is excluded" };
      const { mean, min, max } = moments;
      const percentiles = names.map((name, i) => [name, percentile(digest as Digest, percents[i])]);
      const note =
        moments.count === 1 ? "a group of one has no sd" : digest?.weights ? "percentiles are approximate" : null;
      return { mean, sd: standardDeviation(moments), min, max, note, ...Object.fromEntries(percentiles) };
    },
    sums: ([values]) => [values.length, values.reduce((a, b) => a + b, 0), values.reduce((a, b) => a + b * b, 0)],
    estimate: (sums) => [
      sums[1] / sums[0],
      Math.sqrt(Math.max(0, sums[2] - (sums[1] * sums[1]) / sums[0]) / (sums[0] - 1)),
    ],
  };
}
