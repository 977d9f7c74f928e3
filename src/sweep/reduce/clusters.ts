import { compareText, groupBy, unique } from "../../common/collections.ts";
import { sum } from "../../common/numbers.ts";
import type { Input } from "../job/job.ts";

export interface Clusters {
  /** Each input's cluster. Those of a stratum are numbered in a run. */
  readonly numberOf: ReadonlyMap<Input, number>;
  /** The number of clusters in each stratum. */
  readonly strata: readonly number[];
}

/** Each suite is a stratum, but suites that share a cluster are not independent, and make one together. */
function strataOf(inputs: readonly Input[]): Input[][] {
  let strata: Input[][] = [];
  for (const suite of groupBy(inputs, (input) => input.suite).values()) {
    const own = new Set(suite.map((input) => input.cluster));
    const joined = strata.filter((stratum) => stratum.some((input) => own.has(input.cluster)));
    strata = [...strata.filter((stratum) => !joined.includes(stratum)), joined.flat().concat(suite)];
  }
  return strata;
}

/** A stratum of more than `most` clusters has them dealt into that many larger ones. */
export function numberClusters(inputs: readonly Input[], most: number): Clusters {
  const numberOf = new Map<Input, number>();
  const strata: number[] = [];
  for (const members of strataOf(inputs)) {
    const first = sum(strata);
    const names = unique(members.map((input) => input.cluster)).sort(compareText);
    const numbers = new Map(names.map((name, i) => [name, first + (i % most)]));
    for (const input of members) numberOf.set(input, numbers.get(input.cluster) as number);
    strata.push(Math.min(names.length, most));
  }
  return { numberOf, strata };
}
