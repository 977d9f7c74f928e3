// The changes between two tables, and whether each is more than chance would give.

import { haveSameMembers } from "../../common/collections.ts";
import { square } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { studentT } from "../../stats/intervals.ts";
import { FEWEST_EARTHQUAKES } from "../../study/inputs.ts";
import { cellKey } from "../../study/tables/published.ts";
import type { ResultTable, Row } from "../tables/table-info.ts";

export interface Change {
  readonly key: Readonly<Record<string, Value>>;
  readonly coefficient: string;
  readonly a: number;
  readonly b: number;
  /** A minus B. */
  readonly change: number;
  /** The half width of the change's own 95% interval. Null if a run has no interval. */
  readonly interval: number | null;
  readonly exceeds: boolean | null;
  /** The same for a wider interval. There is a 95% chance that those of all the changes hold together. */
  readonly simultaneousInterval: number | null;
  readonly exceedsSimultaneous: boolean | null;
}

/** A change before it is judged. */
export interface Cell extends Pick<Change, "key" | "coefficient" | "a" | "b"> {
  readonly rows: readonly [inA: number, inB: number];
  /** The half width of its 95% interval, or NaN, and the degrees of freedom of that. */
  readonly width: number;
  readonly degrees: number;
}

export type Side = Pick<ResultTable, "keys" | "estimates" | "rows"> &
  Partial<ResultTable> & { readonly exact?: boolean };

/** The half width of a value's interval, on the side towards another value. */
function halfWidth(side: Side, row: Row, name: string, towards: number): number {
  if (side.exact) return 0;
  const value = row[name] as number;
  const end = row[`${name}${towards < value ? "Low" : "High"}`];
  return typeof end === "number" ? Math.abs(end - value) : Number.NaN;
}

/** A table of ratios or rates does not count its clusters, and is taken to have as few as give a usable interval. */
const clustersOf = ({ exact }: Side, { clusters }: Row): number =>
  exact ? Infinity : Number(clusters ?? FEWEST_EARTHQUAKES);

/** Each has the interval that the two values' own intervals give if they are independent. */
export function cellsBetween(a: Side, b: Side): Cell[] {
  if (!haveSameMembers(a.keys, b.keys)) return [];
  const isPublished = a.exact || b.exact;
  const keyOf = (row: Row): string =>
    isPublished ? cellKey(a.keys, row) : JSON.stringify(a.keys.map((key) => row[key]));
  const others = new Map(b.rows.map((row, index) => [keyOf(row), index]));
  return a.rows.flatMap((row, inA) => {
    const inB = others.get(keyOf(row));
    if (inB === undefined) return [];
    const other = b.rows[inB];
    const degrees = Math.max(1, Math.min(clustersOf(a, row), clustersOf(b, other)) - 1);
    return (b.exact ? b : a).estimates.flatMap((coefficient): Cell[] => {
      const [first, second] = [row[coefficient], other[coefficient]];
      if (typeof first !== "number" || typeof second !== "number") return [];
      const width = Math.sqrt(
        square(halfWidth(a, row, coefficient, second)) + square(halfWidth(b, other, coefficient, first)),
      );
      const key = Object.fromEntries(a.keys.map((name) => [name, row[name]]));
      return [{ key, coefficient, a: first, b: second, rows: [inA, inB], width, degrees }];
    });
  });
}

/** Tables are rounded to twelve digits, and a smaller change than this is no change. */
const ROUNDING = 1e-9;

/** By Bonferroni's inequality, which holds however the cells are correlated. `count` is the number that can move by chance. */
export function judged({ key, coefficient, a, b, width, degrees }: Cell, count: number): Change {
  const change = a - b;
  const wider = (width * studentT(degrees, 1 - 0.05 / Math.max(1, count))) / studentT(degrees);
  const [interval, simultaneousInterval] = [width, wider].map((each) => (Number.isNaN(each) ? null : each));
  const passes = (limit: number | null): boolean | null =>
    limit === null ? null : Math.abs(change) > limit + ROUNDING * Math.max(Math.abs(a), Math.abs(b));
  return {
    key,
    coefficient,
    a,
    b,
    change,
    interval,
    exceeds: passes(interval),
    simultaneousInterval,
    exceedsSimultaneous: passes(simultaneousInterval),
  };
}
