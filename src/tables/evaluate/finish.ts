// Makes the pooled tables from a whole run's merged groups: first the point estimates, then their bootstrap standard
// errors, and then the tables again with intervals, which a later table may read.

import type { Value } from "../../common/values.ts";
import { allCasesOverrides, type DataFrame, rowsOf, type Table } from "../data-frame.ts";
import { ClusterSets } from "../intervals/cluster-sets.ts";
import { withIntervals } from "../intervals/intervals.ts";
import { type Resampling, standardErrors } from "../intervals/standard-errors.ts";
import type { Step } from "../spec/steps.ts";
import { emptyGroup, type Group, type Groups, type Statistic, withMissingStructure } from "./aggregate.ts";
import { applyStep, groupFrame, residualColumns, residualFrame, sortedGroups } from "./apply.ts";
import { runChain } from "./chain.ts";

type PartialKey = readonly (Value | undefined)[];

/** The keys that an inventory's structures give in a table. An undefined part matches any value. */
export interface RowKeys {
  /** The table must have a row for each of these. */
  readonly expected: readonly PartialKey[];
  /** The keys of the structures that have no record. */
  readonly withoutRecords: readonly PartialKey[];
}

/** Adds an empty group for each expected key that has none, and marks the groups that lack a structure. */
function withEveryRow(groups: Groups, { expected, withoutRecords }: RowKeys, statistic: Statistic): Groups {
  const pattern = expected.at(0) ?? withoutRecords.at(0);
  if (!pattern) return groups;
  const nameOf = (key: PartialKey): string =>
    JSON.stringify(key.map((value, i) => (pattern[i] === undefined ? null : value)));
  const [found, incomplete] = [[...groups.values()].map(({ key }) => key), withoutRecords].map(
    (keys) => new Set(keys.map(nameOf)),
  );
  const all: Groups = new Map();
  for (const [name, group] of groups)
    all.set(name, incomplete.has(nameOf(group.key)) ? withMissingStructure(group) : group);
  for (const name of expected.map(nameOf)) if (!found.has(name)) all.set(name, emptyGroup(JSON.parse(name), statistic));
  return all;
}

export function finishTables(
  allSteps: readonly Step[],
  merged: ReadonlyMap<string, Groups>,
  resampling: Resampling,
  rowKeysOf: (step: Step) => RowKeys,
): Table[] {
  const steps = allSteps.filter((step) => step.pooled);
  const groups = new Map<string, Group[]>();
  const overRecords = new Map<Step, DataFrame>();
  for (const step of steps) {
    const own = merged.get(step.name);
    if (!own || !step.statistic) continue;
    const sorted = sortedGroups(step, withEveryRow(own, rowKeysOf(step), step.statistic));
    groups.set(step.name, sorted);
    overRecords.set(step, groupFrame(step, sorted, step.statistic));
  }
  const rowsOfStep = (step: Step, source: DataFrame | undefined): DataFrame =>
    source ? applyStep(step, source) : (overRecords.get(step) as DataFrame);
  const errors = standardErrors(steps, runChain(steps, rowsOfStep), groups, resampling);

  const clusterSets = new ClusterSets(resampling.strata, groups);
  const frames = runChain(steps, (step, source) => {
    const frame = rowsOfStep(step, source);
    if (!step.statistic) return frame;
    const own = errors.get(step) as number[][];
    return withIntervals(step, frame, clusterSets.of(step, frame, source, own[0]), own, resampling.replicates > 0);
  });

  return steps.flatMap((step) => {
    const frame = frames.get(step.name) as DataFrame;
    const { name, keys, statistic, columns } = step;
    const estimates = statistic?.estimates ?? [];
    const tables: Table[] = [
      { name, keys, estimates, columns, rows: rowsOf(frame, columns), ofAllCases: allCasesOverrides(frame, columns) },
    ];
    if (step.residuals && step.source.pooled) {
      const columns = residualColumns(step);
      const rows = rowsOf(residualFrame(step, frames.get(step.source.name) as DataFrame, frame), columns);
      tables.push({ name: `${step.name}-residuals`, keys: step.source.keys, estimates: [], columns, rows });
    }
    return tables;
  });
}
