// Group-by with partial aggregates. Each batch of cases gives one Group for each key, and the batches are then merged.
// finish.ts makes the tables from the merged groups.

import type { Value } from "../../common/values.ts";
import {
  type DataFrame,
  evaluate,
  finiteOrNull,
  groupRows,
  lazyFrame,
  numbersOf,
  splitByColumns,
} from "../data-frame.ts";
import type { Expression } from "../formulas/expression.ts";
import { isBlank } from "../formulas/values.ts";
import {
  addCounts,
  allOk,
  type CaseCounts,
  countCases,
  isEligible,
  MISSING_LIMIT,
  type RowMetadata,
} from "../row-metadata.ts";
import { COLLAPSED, FAILED } from "../statuses.ts";
import { addInfinite, type InfiniteCounts, type Part, type Statistic } from "./statistic.ts";

/** The partial aggregate of the rows that share a key. The fields' names are part of the stored sums. */
export interface Group {
  readonly key: readonly Value[];
  /** The numbers of rows that were used, and that were left out. */
  readonly count: number;
  readonly left: number;
  /** Rows whose true value is unknown: a failure, a blank limit, or a collapse that cannot count as infinite. */
  readonly unknown: number;
  /** Rows whose true value a collapse makes infinite. Missing if there are none. */
  readonly infinite?: InfiniteCounts;
  /** Whether a collapsed case was used. */
  readonly holdsCollapse: boolean;
  /** Whether one was used with a value of its own, and not with the statistic's `ifCollapsed`. */
  readonly holdsCollapseValue: boolean;
  readonly tally: CaseCounts;
  readonly state: unknown;
  /** For each cluster of records, in order: its number, and then its `Statistic.sums`. */
  readonly clusters: readonly number[];
  /** The length of one entry in `clusters`. */
  readonly stride: number;
}

/** By the JSON of each key. */
export type Groups = Map<string, Group>;

/** Whether excluding this row hides a collapse, a failure, or a structure whose limit is not given. */
function hidesOutcome({ statuses, exclusions, countsOf }: RowMetadata, row: number): boolean {
  if (exclusions?.[row] === MISSING_LIMIT) return true;
  if (!countsOf) return statuses[row] === COLLAPSED || statuses[row] === FAILED;
  return countsOf(row).some(({ collapsed, withoutLimit, unassessed }) => collapsed + withoutLimit + unassessed > 0);
}

/** A frame with the values of a statistic's formulas. */
interface Evaluated {
  readonly frame: DataFrame;
  readonly inputs: readonly Float64Array[];
  /** The same array as `inputs`, unless the frame has `ofAllCases`. */
  readonly ofAllCases: readonly Float64Array[];
  readonly labels: readonly (readonly Value[])[];
}

/** A batch is one of many that are merged, or else holds all the rows of its groups. */
export type Share =
  | {
      readonly cluster?: number;
      /** Set for a further pass. Only these groups are wanted, by the JSON of their keys. */
      readonly guesses?: ReadonlyMap<string, unknown>;
    }
  | "whole"
  | "whole resample";

interface SortedRows {
  readonly entered: number[];
  readonly left: number[];
  readonly unbounded: InfiniteCounts;
  readonly infinite: InfiniteCounts;
  readonly unknown: number;
  readonly holdsCollapseValue: boolean;
}

/** Failed rows, and those without a finite value or a label, are left out. */
function sortRows(
  rows: readonly number[],
  { frame, inputs, ofAllCases, labels }: Evaluated,
  statistic: Statistic,
): SortedRows {
  const { meta } = frame;
  const entered: number[] = [];
  const left: number[] = [];
  const unbounded = { below: 0, above: 0 };
  const infinite = { below: 0, above: 0 };
  const ifCollapsed = meta.countsOf ? undefined : statistic.ifCollapsed;
  let unknown = 0;
  let holdsCollapseValue = false;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const allowed = isEligible(meta, row);
    const isCollapse = allowed && meta.statuses[row] === COLLAPSED;
    holdsCollapseValue ||= isCollapse && Number.isFinite(inputs[0]?.[row]);
    if (isCollapse && ifCollapsed !== undefined && Number.isNaN(inputs[0][row])) {
      inputs[0][row] = ifCollapsed;
      unbounded.above++;
    }
    let usable = allowed;
    for (let k = 0; k < inputs.length; k++) usable &&= Number.isFinite(inputs[k][row]);
    for (let k = 0; k < labels.length; k++) usable &&= !isBlank(labels[k][row]);
    (usable ? entered : left).push(row);
    if (isCollapse && !usable) {
      unbounded.below += Number(inputs[0][row] === -Infinity);
      unbounded.above += Number(inputs[0][row] === Infinity);
    }
    // A row of an earlier table may be a statistic of survivors, whose true value is in `ofAllCases`.
    const isOfSurvivors = ofAllCases !== inputs && ofAllCases.some((column, k) => column[row] !== inputs[k][row]);
    if (usable && !isOfSurvivors) continue;
    const ofAll = isCollapse && statistic.valuesIfInfinite ? ofAllCases[0][row] : 0;
    if (Math.abs(ofAll) === Infinity) infinite[ofAll > 0 ? "above" : "below"]++;
    const isRanked = Math.abs(ofAll) === Infinity && ofAll === inputs[0][row];
    if (!isRanked) unknown += Number(usable || hidesOutcome(meta, row));
  }
  return { entered, left, unbounded, infinite, unknown, holdsCollapseValue };
}

function groupOf(
  rows: readonly number[],
  key: readonly Value[],
  evaluated: Evaluated,
  statistic: Statistic,
  share: Share,
): Group {
  const {
    frame: { meta },
    inputs,
  } = evaluated;
  const { entered, left, unbounded, infinite, unknown, holdsCollapseValue } = sortRows(rows, evaluated, statistic);
  const values = inputs.map((): number[] => []);
  for (let k = 0; k < inputs.length; k++)
    for (let i = 0; i < entered.length; i++) values[k].push(inputs[k][entered[i]]);
  const labels = evaluated.labels.map((column) => entered.map((row) => column[row]));
  const { cluster, guesses } = typeof share === "object" ? share : {};
  const batch = { unbounded, labels, cluster, isResample: share === "whole resample" };
  let state = statistic.of(values, batch, guesses?.get(JSON.stringify(key)));
  while (typeof share !== "object") {
    const guess = statistic.next?.(state);
    if (guess === undefined) break;
    state = statistic.of(values, batch, guess);
  }
  const count = entered.length;
  const clusters = cluster === undefined || count === 0 ? [] : [cluster].concat(statistic.sums?.(values, state) ?? []);
  return {
    key,
    count,
    left: left.length,
    unknown,
    infinite: addInfinite(infinite),
    holdsCollapse: !meta.countsOf && entered.some((row) => meta.statuses[row] === COLLAPSED),
    holdsCollapseValue,
    tally: countCases(meta, entered, left),
    state,
    clusters,
    stride: clusters.length,
  };
}

export function emptyGroup(key: readonly Value[], statistic: Statistic): Group {
  const [evaluated] = evaluatedParts(
    lazyFrame(allOk(0), () => []),
    statistic,
  );
  return withMissingStructure(groupOf([], key, evaluated, statistic, "whole"));
}

/** Marks a group as incomplete, because one of its structures has no case at all. */
export const withMissingStructure = (group: Group): Group => ({
  ...group,
  unknown: group.unknown + 1,
  tally: { ...group.tally, unassessed: group.tally.unassessed + 1 },
});

/** In a resample, a group that lies within one cluster is a new group each time that the cluster is drawn. */
function labelsOf(label: Expression, frame: DataFrame): Value[] {
  const [values, { drawOf }] = [evaluate(label, frame).map(finiteOrNull), frame.meta];
  if (!drawOf) return values;
  for (const rows of splitByColumns([values], [...values.keys()]))
    if (rows.every((row) => drawOf(row)[0] === drawOf(rows[0])[0] && !isBlank(values[row])))
      for (const row of rows) values[row] = `${values[row]} ${drawOf(row)[1]}`;
  return values;
}

function evaluatedParts(whole: DataFrame, statistic: Statistic): Evaluated[] {
  const partsIn = (frame: DataFrame): Part[] => {
    const inputs = statistic.inputs.map((input) => numbersOf(input, frame));
    return statistic.parts?.of(frame, inputs) ?? [{ frame, inputs }];
  };
  const ofAllCases = whole.ofAllCases && partsIn(whole.ofAllCases);
  return partsIn(whole).map(({ frame, inputs }, i) => {
    const labels = statistic.labels?.map((label) => labelsOf(label, frame)) ?? [];
    return { frame, inputs, ofAllCases: ofAllCases?.[i].inputs ?? inputs, labels };
  });
}

export function accumulate(whole: DataFrame, by: readonly string[], statistic: Statistic, share: Share): Groups {
  const groups: Groups = new Map();
  for (const [part, evaluated] of evaluatedParts(whole, statistic).entries()) {
    const keys = by.map((name) => evaluated.frame.column(name));
    // Every blank is one key, whether it is null, NaN or infinite.
    const found = new Map<string, { key: Value[]; rows: number[] }>();
    for (const rows of groupRows(evaluated.frame, by)) {
      const key = keys.map((column) => finiteOrNull(column[rows[0]]));
      if (statistic.parts) key.push(statistic.parts.values[part]);
      const name = JSON.stringify(key);
      found.set(name, { key, rows: found.get(name)?.rows.concat(rows) ?? rows });
    }
    for (const [name, { key, rows }] of found)
      if (typeof share !== "object" || !share.guesses || share.guesses.has(name))
        groups.set(name, groupOf(rows, key, evaluated, statistic, share));
  }
  return groups;
}

function mergeClusters(a: readonly number[], b: readonly number[], stride: number): number[] {
  const merged: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const cluster = Math.min(a[i] ?? Infinity, b[j] ?? Infinity);
    const [inA, inB] = [a[i] === cluster, b[j] === cluster];
    merged.push(cluster);
    for (let k = 1; k < stride; k++) merged.push((inA ? a[i + k] : 0) + (inB ? b[j + k] : 0));
    if (inA) i += stride;
    if (inB) j += stride;
  }
  // A copy has no spare capacity, which counts when there are many groups.
  return merged.slice();
}

function mergeTwo(a: Group, b: Group, statistic: Statistic): Group {
  const stride = Math.max(a.stride, b.stride);
  return {
    key: b.key,
    count: a.count + b.count,
    left: a.left + b.left,
    unknown: a.unknown + b.unknown,
    infinite: addInfinite(a.infinite, b.infinite),
    holdsCollapse: a.holdsCollapse || b.holdsCollapse,
    holdsCollapseValue: a.holdsCollapseValue || b.holdsCollapseValue,
    tally: addCounts(a.tally, b.tally),
    state: statistic.merge(a.state, b.state),
    clusters: mergeClusters(a.clusters, b.clusters, stride),
    stride,
  };
}

/** Adds `later` into `earlier`. */
export function mergeGroups(earlier: Groups, later: Groups, statistic: Statistic): Groups {
  for (const [name, group] of later) {
    const known = earlier.get(name);
    earlier.set(name, known ? mergeTwo(known, group, statistic) : group);
  }
  return earlier;
}
