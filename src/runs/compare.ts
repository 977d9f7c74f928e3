import { InputError } from "../common/errors.ts";
import { square } from "../common/numbers.ts";
import { PUBLISHED_TABLES } from "../design/published.ts";
import type { Value } from "../sweep/expression.ts";
import { readRun } from "./reduce-run.ts";
import type { ResultTable, RunResult } from "./result.ts";

export interface Change {
  readonly key: Readonly<Record<string, Value>>;
  readonly coefficient: string;
  readonly a: number;
  readonly b: number;
  /** A minus B. */
  readonly change: number;
  /** How far the change's 95% interval reaches towards zero. Null if a run has none. */
  readonly interval: number | null;
  readonly exceeds: boolean | null;
}

export interface Comparison {
  readonly a: string;
  readonly b: string;
  readonly synthetic: boolean;
  readonly tables: Readonly<Record<string, readonly Change[]>>;
  readonly notes: readonly string[];
}

type Side = Pick<ResultTable, "keys" | "estimates" | "rows"> & { readonly exact?: boolean };

/** How far a value's interval reaches towards another value. */
function reach(side: Side, row: Side["rows"][number], name: string, towards: number): number {
  if (side.exact) return 0;
  const value = row[name] as number;
  const end = row[`${name}${towards < value ? "Low" : "High"}`];
  return typeof end === "number" ? Math.abs(end - value) : Number.NaN;
}

function changesBetween(a: Side, b: Side): Change[] {
  if (a.keys.toSorted().join() !== b.keys.toSorted().join()) return [];
  const keyOf = (row: Side["rows"][number]): string => JSON.stringify(a.keys.map((key) => row[key]));
  const others = new Map(b.rows.map((row) => [keyOf(row), row]));
  return a.rows.flatMap((row) => {
    const other = others.get(keyOf(row));
    return a.estimates.flatMap((coefficient): Change[] => {
      const [first, second] = [row[coefficient], other?.[coefficient]];
      if (!other || typeof first !== "number" || typeof second !== "number") return [];
      const width = Math.sqrt(square(reach(a, row, coefficient, second)) + square(reach(b, other, coefficient, first)));
      const [change, interval] = [first - second, Number.isNaN(width) ? null : width];
      const key = Object.fromEntries(a.keys.map((name) => [name, row[name]]));
      return [
        {
          key,
          coefficient,
          a: first,
          b: second,
          change,
          interval,
          exceeds: interval === null ? null : Math.abs(change) > interval,
        },
      ];
    });
  });
}

const publishedSides = (): Record<string, Side> =>
  Object.fromEntries(
    Object.entries(PUBLISHED_TABLES).map(([name, { keys, values, rows }]) => [
      name,
      { keys, estimates: values, rows, exact: true },
    ]),
  );

/** Sets two runs' tables side by side. Either may be "published", for the papers' values. */
export async function compareRuns(a: string | RunResult, b: string | RunResult): Promise<Comparison> {
  const open = async (side: string | RunResult): Promise<RunResult | undefined> =>
    side === "published" ? undefined : typeof side === "string" ? readRun(side) : side;
  const runs = [await open(a), await open(b)];
  const [first, second] = runs.map((run): Readonly<Record<string, Side>> => run?.tables ?? publishedSides());
  const [nameA, nameB] = runs.map((run) => run?.folder ?? "published");
  const tables = Object.keys(first)
    .filter((name) => Object.hasOwn(second, name))
    .map((name) => [name, changesBetween(first[name], second[name])] as const)
    .filter(([, changes]) => changes.length > 0);
  if (tables.length === 0) {
    const listed = [first, second].map((side) => Object.keys(side).join(", ") || "none");
    throw new InputError(
      `${nameA} and ${nameB} have no table with the same name, grouping and rows (${listed.join("; against ")})`,
    );
  }
  const notes = runs.every(Boolean)
    ? [
        "The interval takes the runs as independent. If they share records it is too wide, so a change that exceeds it still stands.",
      ]
    : [
        "The interval is the run's alone: the papers give none for their values.",
        ...tables.map(([name]) => `${PUBLISHED_TABLES[name].source}: ${PUBLISHED_TABLES[name].remark}`),
      ];
  return {
    a: nameA,
    b: nameB,
    synthetic: runs.some((run) => run?.synthetic),
    tables: Object.fromEntries(tables),
    notes: [...notes, ...new Set(runs.flatMap((run) => run?.resampling ?? []))],
  };
}
