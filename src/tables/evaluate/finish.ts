// Makes the pooled tables from a whole run's merged groups: first the point estimates, then their bootstrap standard
// errors, and then the tables again with intervals, which a later table may read.

import type { Value } from "../../common/values.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { allCasesOverrides, type DataFrame, finiteOrNull, matchRows, rowsOf, type Table } from "../data-frame.ts";
import { type ClusterSet, ClusterSets } from "../intervals/cluster-sets.ts";
import { withIntervals } from "../intervals/intervals.ts";
import type { PointEstimates } from "../intervals/resampler.ts";
import { type Resampling, type StandardErrors, standardErrors } from "../intervals/standard-errors.ts";
import type { Step } from "../spec/steps.ts";
import { emptyGroup, type Group, type Groups, withMissingStructure } from "./aggregate.ts";
import { applyStep, groupFrame, sortedGroups } from "./apply.ts";
import { type Finished, type RowsOfStep, runChain } from "./chain.ts";
import type { Statistic } from "./statistic.ts";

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

export function pointEstimates(
  allSteps: readonly Step[],
  merged: ReadonlyMap<string, Groups>,
  rowKeysOf: (step: Step) => RowKeys,
): PointEstimates & { readonly rowsOf: RowsOfStep } {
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
  const rowsOf: RowsOfStep = (step, source, finished) =>
    source ? applyStep(step, source, { tableOf: (name) => finished.get(name) }) : (overRecords.get(step) as DataFrame);
  return { steps, groups, rowsOf, frames: runChain(steps, rowsOf) };
}

/** The tables with their intervals, and the clusters behind each row's own estimates and behind its `columns`. */
export function framesWithIntervals(
  points: ReturnType<typeof pointEstimates>,
  resampling: Resampling,
  errors: StandardErrors = standardErrors(points, resampling),
): { frames: Finished; setsOf(step: Step, estimate: string): readonly ClusterSet[] } {
  const { steps } = points;
  const clusterSets = new ClusterSets(resampling.strata, points.groups);
  const known = new Map<string, readonly ClusterSet[]>();
  const adding = (step: Step, frame: DataFrame, estimates: readonly string[], sets: readonly ClusterSet[]) => {
    for (const name of estimates) known.set(`${step.name}.${name}`, sets);
    return withIntervals(step, frame, estimates, {
      steps,
      errors,
      sets,
      explainBlanks: resampling.replicates > 0 && resampling.hasRecords,
    });
  };
  const withOwn: RowsOfStep = (step, source, finished) => {
    const frame = points.rowsOf(step, source, finished);
    const own = step.estimates.filter((name) => !step.outputColumns.has(name));
    if (step.statistic) return adding(step, frame, own, clusterSets.of(step, frame, source, errors(step, own[0])));
    return own.length > 0 ? adding(step, frame, own, clusterSets.ofRows(frame)) : frame;
  };
  const frames = runChain(steps, withOwn, (step, frame, finished) => {
    const derived = step.estimates.filter((name) => step.outputColumns.has(name));
    if (derived.length === 0) return frame;
    const others = steps
      .filter(({ name }) => step.lookedUp.includes(name))
      .map(
        ({ name, keys }) =>
          [finished.get(name) as DataFrame, matchRows(frame, finished.get(name) as DataFrame, keys)] as const,
      );
    return adding(step, frame, derived, clusterSets.ofRows(frame, others));
  });
  return { frames, setsOf: (step, estimate) => known.get(`${step.name}.${estimate}`) ?? [] };
}

export function finishTables(points: ReturnType<typeof pointEstimates>, resampling: Resampling): Table[] {
  const { frames } = framesWithIntervals(points, resampling);
  const hasIntervals = resampling.replicates > 0 && resampling.strata.some((size) => size > 1);
  return points.steps.map((step) => {
    const note = (hasIntervals && noteText(...step.intervalNotes)) || undefined;
    return { ...tableOf(step, frames.get(step.name) as DataFrame), note };
  });
}

export function tableOf(step: Step, frame: DataFrame, columns: readonly string[] = step.columns): Table {
  const { name, keys, estimates } = step;
  const others = step.fit ? step.readable.filter((column) => !columns.includes(column)) : step.statistic?.hidden;
  const hidden =
    others && Object.fromEntries(others.map((column) => [column, Array.from(frame.column(column), finiteOrNull)]));
  return {
    name,
    keys,
    estimates,
    columns,
    rows: rowsOf(frame, columns),
    hidden,
    ofAllCases: allCasesOverrides(frame, columns),
  };
}
