// The results of the parts that the user has named.

import { groupBy } from "../../common/collections.ts";
import type { Part } from "./frame.ts";

export interface Extremes {
  readonly largest: number;
  readonly smallest: number;
  /** The largest size of the force. */
  readonly peakForce: number;
}

export interface PartResult {
  /** Its index in the list of parts. Of a member's hinges, it is the one that turns most. */
  readonly index: number;
  readonly peak: number;
  readonly force: number;
  /** Missing for a part that cannot yield. */
  readonly ductility?: number;
}

export const peakOf = ({ largest, smallest }: Omit<Extremes, "peakForce">): number => Math.max(largest, -smallest);

export const ductilityOf = ({ yielding }: Part, { largest, smallest }: Extremes): number | undefined =>
  yielding && Math.max(yielding.ductilityAt(largest), yielding.ductilityAt(smallest));

/** The indices of the parts that have each name. */
export function namedIn(parts: readonly Part[]): Map<string, number[]> {
  const named = [...parts.keys()].filter((index) => parts[index].label !== undefined);
  return groupBy(named, (index) => parts[index].label as string);
}

export function partResults(parts: readonly Part[], extremesOf: (index: number) => Extremes): Map<string, PartResult> {
  const results = new Map<string, PartResult>();
  for (const [label, indices] of namedIn(parts)) {
    const index = indices.reduce((a, b) => (peakOf(extremesOf(b)) > peakOf(extremesOf(a)) ? b : a));
    // The hinge that turns less may be the weaker one, so force and ductility are the larger of the two.
    const ductilities = indices.flatMap((each) => ductilityOf(parts[each], extremesOf(each)) ?? []);
    results.set(label, {
      index,
      peak: peakOf(extremesOf(index)),
      force: Math.max(...indices.map((each) => extremesOf(each).peakForce)),
      ductility: ductilities.length > 0 ? Math.max(...ductilities) : undefined,
    });
  }
  return results;
}
