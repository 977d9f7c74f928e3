// Finds the clusters of inputs that two jobs share, so that a comparison can resample them together.

import { compareText, groupBy, unique } from "../../common/collections.ts";
import type { Input } from "../job/job.ts";
import { strataOf } from "./clusters.ts";

/** The inputs of each of two jobs. */
type Both = readonly (readonly Input[])[];

/** Each input's cluster, by a name that means the same in both jobs. Clusters that share a key become one. */
export function withJointClusters(both: Both, keysOf: (input: Input, side: number) => readonly string[]): Input[][] {
  // A union–find, in which the least name of a set is its root.
  const parents = new Map<string, string>();
  const rootOf = (name: string): string => {
    let root = name;
    while (parents.has(root)) root = parents.get(root) as string;
    if (root !== name) parents.set(name, root);
    return root;
  };
  const ownName = ({ cluster }: Input, side: number): string => `${side} ${cluster}`;
  for (const [side, inputs] of both.entries())
    for (const input of inputs)
      for (const key of keysOf(input, side)) {
        const [root, other] = [ownName(input, side), `key ${key}`].map(rootOf).sort(compareText);
        if (root !== other) parents.set(other, root);
      }
  return both.map((inputs, side) => inputs.map((input) => ({ ...input, cluster: rootOf(ownName(input, side)) })));
}

/** The clusters that are in the same stratum of each job, or are both missing from it. A missing stratum is −1. */
export function clusterClasses(both: Both): { strata: number[]; names: string[] }[] {
  const stratumOf = both.map(
    (inputs) =>
      new Map(strataOf(inputs).flatMap((members, stratum) => members.map(({ cluster }) => [cluster, stratum]))),
  );
  const strataIn = (name: string): number[] => stratumOf.map((each) => each.get(name) ?? -1);
  const names = unique(both.flat().map(({ cluster }) => cluster)).sort(compareText);
  return [...groupBy(names, (name) => strataIn(name).join()).values()].map((own) => ({
    strata: strataIn(own[0]),
    names: own,
  }));
}

/** If a stratum has more than `most` clusters, the same number of them are merged into each, within their classes. */
export function withFewerClusters(both: Both, most: number): Input[][] {
  const sizes = both.flatMap(strataOf).map((members) => new Set(members.map(({ cluster }) => cluster)).size);
  const each = Math.ceil(Math.max(...sizes) / most);
  const merged = new Map(
    clusterClasses(both).flatMap(({ names }) =>
      names.map((name, i) => [name, names[i % Math.ceil(names.length / each)]]),
    ),
  );
  return both.map((inputs) => inputs.map((input) => ({ ...input, cluster: merged.get(input.cluster) as string })));
}
