// Each row's status and case counts. With them, a case that one step excludes is counted in every later step.

import { message } from "../diagnostics/diagnostic.ts";
import { COLLAPSED, FAILED, JUMP } from "./statuses.ts";

/** The fields' names are part of the stored sums. */
export interface CaseCounts {
  /** The cases that the statistic used. */
  readonly cases: number;
  readonly jumps: number;
  readonly excluded: number;
  /** Of the excluded cases: how many only because they collapsed, and how many for a blank limit. */
  readonly collapsed: number;
  readonly withoutLimit: number;
  /** Other cases of unknown outcome: excluded collapses and failures, and structures that have no case. */
  readonly unassessed: number;
}

export interface RowMetadata {
  /** Indices into STATUSES. The row of a group is `collapsed` if the group excluded a collapse. */
  readonly statuses: Uint8Array;
  /** Why a row is excluded from statistics: one of the constants below, or 0. The row stays, to be counted. */
  readonly exclusions?: Uint8Array;
  /** Set if the rows are groups of cases: a row's own counts, and then those of its baselines if it is a ratio. */
  countsOf?(row: number): readonly CaseCounts[];
  /** Set in a resample that repeats rows: a row's cluster, and which of that cluster's draws it is, from 0. */
  drawOf?(row: number): readonly [cluster: number, draw: number];
}

/**
 * The row's `where` is blank; an input is blank, such as its record's magnitude; or the statistic needs a blank
 * cell of the inventory, such as the structure's limit.
 */
export const [BLANK_WHERE, MISSING_INPUT, MISSING_LIMIT] = [1, 2, 3];

export const SURVIVORS = message("survivors-only", { isOwn: true, table: undefined });

export const allOk = (length: number): RowMetadata => ({ statuses: new Uint8Array(length) });

export const metadataOfGroups = (groups: readonly CaseCounts[]): RowMetadata => ({
  statuses: Uint8Array.from(groups, ({ collapsed }) => (collapsed > 0 ? COLLAPSED : 0)),
  countsOf: (row) => [groups[row]],
});

export const isEligible = ({ statuses, exclusions }: RowMetadata, row: number): boolean =>
  statuses[row] !== FAILED && !exclusions?.[row];

export const addCounts = (a: CaseCounts, b: CaseCounts): CaseCounts => ({
  cases: a.cases + b.cases,
  jumps: a.jumps + b.jumps,
  excluded: a.excluded + b.excluded,
  collapsed: a.collapsed + b.collapsed,
  withoutLimit: a.withoutLimit + b.withoutLimit,
  unassessed: a.unassessed + b.unassessed,
});

/** Counts the cases of one group's rows. */
export function countCases(
  { statuses, exclusions, countsOf }: RowMetadata,
  usedRows: readonly number[],
  excludedRows: readonly number[],
): CaseCounts {
  const counts = { cases: 0, jumps: 0, excluded: 0, collapsed: 0, withoutLimit: 0, unassessed: 0 };
  if (!countsOf) {
    for (const row of usedRows) counts.jumps += Number(statuses[row] === JUMP);
    for (const row of excludedRows) {
      const reason = exclusions?.[row] ?? 0;
      if (reason === MISSING_LIMIT) counts.withoutLimit++;
      else if (statuses[row] === COLLAPSED && reason !== MISSING_INPUT) counts.collapsed++;
      else if (statuses[row] === COLLAPSED || statuses[row] === FAILED) counts.unassessed++;
    }
    counts.cases = usedRows.length;
    counts.excluded = excludedRows.length;
    return counts;
  }
  for (const row of usedRows) {
    const [own] = countsOf(row);
    counts.cases += own.cases;
    counts.jumps += own.jumps;
  }
  for (const row of excludedRows) {
    const [{ cases, excluded }] = countsOf(row);
    counts.excluded += cases;
    if (exclusions?.[row] === MISSING_LIMIT) counts.withoutLimit += cases + excluded;
  }
  // Several rows may share a baseline, whose cases count once.
  const seen = new Set<CaseCounts>();
  for (const row of usedRows.concat(excludedRows)) {
    for (const each of countsOf(row)) {
      if (each.excluded + each.unassessed === 0 || seen.has(each)) continue;
      seen.add(each);
      counts.excluded += each.excluded;
      counts.collapsed += each.collapsed;
      counts.withoutLimit += each.withoutLimit;
      counts.unassessed += each.unassessed;
    }
  }
  return counts;
}
