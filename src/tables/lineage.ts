// What stands behind a table's rows, so that a case which one step leaves out is still counted in every later one.

import { COLLAPSED, FAILED, JUMP } from "./statuses.ts";

/** Counts of cases. */
export interface Tally {
  /** Those that entered. */
  readonly cases: number;
  readonly jumps: number;
  readonly excluded: number;
  /** Of the excluded: those that would have entered but for that. */
  readonly collapsed: number;
  readonly failed: number;
}

export interface Lineage {
  /** Indices into STATUSES. A row that rests on others is `collapsed` if a collapse was left out of it. */
  readonly statuses: Uint8Array;
  /** Marks the rows that may not enter, as UNDECIDED or LACKS_INPUT. They stay, to be counted as excluded. */
  readonly barred?: Uint8Array;
  /** For rows that are groups of cases: the row's own tally, then those of the baselines that divided it. */
  talliesOf?(row: number): readonly Tally[];
}

/** A row's `where` is blank; or a value that is no outcome is, such as its limit, and would be whatever the outcome. */
export const [UNDECIDED, LACKS_INPUT] = [1, 2];

export const SURVIVORS = "collapsed cases are excluded, so means, shares and fits describe the survivors alone";

export const SOME_COLLAPSES = "collapsed cases enter, but some of them are among those that a blank excludes";

export const plainLineage = (length: number): Lineage => ({ statuses: new Uint8Array(length) });

export const lineageOfGroups = (groups: readonly Tally[]): Lineage => ({
  statuses: Uint8Array.from(groups, ({ collapsed }) => (collapsed > 0 ? COLLAPSED : 0)),
  talliesOf: (row) => [groups[row]],
});

export const mayEnter = ({ statuses, barred }: Lineage, row: number): boolean =>
  statuses[row] !== FAILED && !barred?.[row];

export const addTallies = (a: Tally, b: Tally): Tally => ({
  cases: a.cases + b.cases,
  jumps: a.jumps + b.jumps,
  excluded: a.excluded + b.excluded,
  collapsed: a.collapsed + b.collapsed,
  failed: a.failed + b.failed,
});

/** The cases behind some rows, of which `entered` gave a value and `left` did not. */
export function tallyOf(
  { statuses, barred, talliesOf }: Lineage,
  entered: readonly number[],
  left: readonly number[],
): Tally {
  const tally = { cases: 0, jumps: 0, excluded: 0, collapsed: 0, failed: 0 };
  if (!talliesOf) {
    for (const row of entered) tally.jumps += Number(statuses[row] === JUMP);
    for (const row of left) {
      if (barred?.[row] === LACKS_INPUT) continue;
      tally.collapsed += Number(statuses[row] === COLLAPSED);
      tally.failed += Number(statuses[row] === FAILED);
    }
    tally.cases = entered.length;
    tally.excluded = left.length;
    return tally;
  }
  for (const row of entered) {
    const [own] = talliesOf(row);
    tally.cases += own.cases;
    tally.jumps += own.jumps;
  }
  for (const row of left) tally.excluded += talliesOf(row)[0].cases;
  // Several rows may share a baseline, whose cases count once.
  const seen = new Set<Tally>();
  for (const row of entered.concat(left)) {
    for (const each of talliesOf(row)) {
      if (each.excluded === 0 || seen.has(each)) continue;
      seen.add(each);
      tally.excluded += each.excluded;
      tally.collapsed += each.collapsed;
      tally.failed += each.failed;
    }
  }
  return tally;
}
