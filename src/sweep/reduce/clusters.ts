import { compareText, groupBy, unique } from "../../common/collections.ts";
import { sum } from "../../common/numbers.ts";
import type { Input } from "../job/job.ts";

export interface Clusters {
  /** The number of each input's cluster. The clusters of a stratum have consecutive numbers. */
  readonly numberOf: ReadonlyMap<Input, number>;
  /** The number of clusters in each stratum. */
  readonly strata: readonly number[];
}

/** Each suite of records is a stratum. Suites that share a cluster are not independent, so they are joined into one. */
export function strataOf(inputs: readonly Input[]): Input[][] {
  let strata: Input[][] = [];
  for (const suite of groupBy(inputs, (input) => input.suite).values()) {
    const own = new Set(suite.map((input) => input.cluster));
    const joined = strata.filter((stratum) => stratum.some((input) => own.has(input.cluster)));
    strata = [...strata.filter((stratum) => !joined.includes(stratum)), joined.flat().concat(suite)];
  }
  return strata;
}

/**
 * Numbers the clusters for the stratified cluster bootstrap. A stratum of more than `most` has them merged,
 * round-robin, into that many.
 */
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
