// The sums of a least-squares problem [X y], which parts of its rows can merge. Their size depends on the numbers of
// groups and clusters, and not on the number of rows.

import { groupBy } from "../../common/collections.ts";
import { log } from "../../common/elementary.ts";
import { InputError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { grouped } from "../../common/words.ts";
import { type CoMoments, coMomentsOf, mergedCoMoments } from "../../stats/co-moments.ts";
import { rFactor, transposed } from "../../stats/least-squares.ts";
import { GroupedSums } from "../../stats/random-intercept.ts";
import { splitByColumns } from "../data-frame.ts";
import type { FitRows } from "./fit-spec.ts";

/** The rows of one cluster that have the same values of `random` and `crossValidate`. A null stands for all. */
export interface Cell {
  readonly cluster: number | null;
  readonly group: Value;
  readonly fold: Value;
  readonly moments: CoMoments;
}

export interface Regression {
  /** The R factor of the weighted rows. Two parts merge by factoring their stacked R factors. */
  readonly triangle: number[][];
  readonly observed: CoMoments;
  readonly logWeights: number;
  readonly negative: number;
  /** Empty for a fit with no `random` or `crossValidate`. */
  readonly cells: readonly Cell[];
}

function cellsOf(columns: readonly number[][], { weights, groups, folds, cluster }: FitRows): Cell[] {
  if (!groups && !folds) return [];
  const labels = [groups, folds].filter((each) => each !== undefined);
  return splitByColumns(labels, [...columns[0].keys()]).map((rows) => ({
    cluster: (groups && cluster) ?? null,
    group: groups?.[rows[0]] ?? null,
    fold: folds?.[rows[0]] ?? null,
    moments: coMomentsOf(columns, weights, rows),
  }));
}

/** `columns` are those of [X y] for these rows. */
export function regressionOf(columns: readonly number[][], rows: FitRows): Regression {
  const { weights, observed, negative } = rows;
  const roots = weights?.map(Math.sqrt);
  return {
    triangle: rFactor(roots ? columns.map((column) => column.map((value, row) => value * roots[row])) : columns),
    observed: coMomentsOf([observed], weights),
    logWeights: sum(weights?.map((weight) => log(weight)) ?? []),
    negative,
    cells: cellsOf(columns, rows),
  };
}

/** Joins the cells that have the same name. */
export function joinedCells(cells: readonly Cell[], nameOf: (cell: Cell) => unknown): Cell[] {
  return [...groupBy(cells, nameOf).values()].map((alike) =>
    alike.length === 1 ? alike[0] : { ...alike[0], moments: mergedCoMoments(alike.map(({ moments }) => moments)) },
  );
}

export function mergeRegressions(a: Regression, b: Regression): Regression {
  const cells = joinedCells(a.cells.concat(b.cells), ({ cluster, group, fold }) =>
    JSON.stringify([cluster, group, fold]),
  );
  if (cells.length > LIMITS.tableRows)
    throw new InputError(
      `a fit's random and crossValidate make over ${grouped(LIMITS.tableRows)} combinations with the earthquakes, the limit; choose columns that have fewer values`,
    );
  return {
    triangle: rFactor(transposed([...a.triangle, ...b.triangle])),
    observed: mergedCoMoments([a.observed, b.observed]),
    logWeights: a.logWeights + b.logWeights,
    negative: a.negative + b.negative,
    cells,
  };
}

/** A cell for each value of `random`. */
export const groupsIn = ({ cells }: Regression): Cell[] => joinedCells(cells, ({ group }) => group);

export const groupedSumsOf = (regression: Regression): GroupedSums =>
  groupsIn(regression).reduce((sums, { moments }) => sums.add(moments), new GroupedSums(regression.triangle.length));
