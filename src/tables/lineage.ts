// What stands behind a table's rows, so that a case which one step leaves out is still counted in every later one.

import { message } from "../diagnostics/diagnostic.ts";
import { COLLAPSED, FAILED, JUMP } from "./statuses.ts";

/** Counts of cases. */
export interface Tally {
  /** Those that entered. */
  readonly cases: number;
  readonly jumps: number;
  readonly excluded: number;
  /** Of the excluded: those that would have entered but for their collapse, and those that have no limit. */
  readonly collapsed: number;
  readonly withoutLimit: number;
  /** What else keeps a verdict open: other collapses and failures that are excluded, and rows that have no case. */
  readonly unassessed: number;
}

export interface Lineage {
  /** Indices into STATUSES. A row that rests on others is `collapsed` if a collapse was left out of it. */
  readonly statuses: Uint8Array;
  /** Marks the rows that may not enter, with one of the reasons below. They stay, to be counted as excluded. */
  readonly barred?: Uint8Array;
  /** For rows that are groups of cases: the row's own tally, then those of the baselines that divided it. */
  talliesOf?(row: number): readonly Tally[];
}

/**
 * Why a row may not enter. Its `where` is blank; or a value that is known before it is solved is, such as its record's
 * magnitude; or that value is one of the inventory's, such as its limit, and the statistic itself needs it.
 */
export const [UNDECIDED, LACKS_INPUT, LACKS_LIMIT] = [1, 2, 3];

export const SURVIVORS = message("survivors-only", { isOwn: true, table: undefined });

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
  withoutLimit: a.withoutLimit + b.withoutLimit,
  unassessed: a.unassessed + b.unassessed,
});

/** The cases behind some rows, of which `entered` gave a value and `left` did not. */
export function tallyOf(
  { statuses, barred, talliesOf }: Lineage,
  entered: readonly number[],
  left: readonly number[],
): Tally {
  const tally = { cases: 0, jumps: 0, excluded: 0, collapsed: 0, withoutLimit: 0, unassessed: 0 };
  if (!talliesOf) {
    for (const row of entered) tally.jumps += Number(statuses[row] === JUMP);
    for (const row of left) {
      const reason = barred?.[row] ?? 0;
      if (reason === LACKS_LIMIT) tally.withoutLimit++;
      else if (statuses[row] === COLLAPSED && reason !== LACKS_INPUT) tally.collapsed++;
      else if (statuses[row] === COLLAPSED || statuses[row] === FAILED) tally.unassessed++;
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
  for (const row of left) {
    const [{ cases, excluded }] = talliesOf(row);
    tally.excluded += cases;
    if (barred?.[row] === LACKS_LIMIT) tally.withoutLimit += cases + excluded;
  }
  // Several rows may share a baseline, whose cases count once.
  const seen = new Set<Tally>();
  for (const row of entered.concat(left)) {
    for (const each of talliesOf(row)) {
      if (each.excluded + each.unassessed === 0 || seen.has(each)) continue;
      seen.add(each);
      tally.excluded += each.excluded;
      tally.collapsed += each.collapsed;
      tally.withoutLimit += each.withoutLimit;
      tally.unassessed += each.unassessed;
    }
  }
  return tally;
}
