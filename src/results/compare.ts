import { unique } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { square } from "../common/numbers.ts";
import type { Value } from "../common/values.ts";
import { survivorsWarning } from "../design/coefficients.ts";
import { PUBLISHED_TABLES } from "../design/published.ts";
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

type Side = Pick<ResultTable, "keys" | "estimates" | "rows" | "misnomer"> & {
  readonly exact?: boolean;
  readonly quantity?: string;
};

/** How far a value's interval reaches towards another value. */
function reach(side: Side, row: Side["rows"][number], name: string, towards: number): number {
  if (side.exact) return 0;
  const value = row[name] as number;
  const end = row[`${name}${towards < value ? "Low" : "High"}`];
  return typeof end === "number" ? Math.abs(end - value) : Number.NaN;
}

function changesBetween(a: Side, b: Side): Change[] {
  if (a.keys.toSorted().join() !== b.keys.toSorted().join()) return [];
  if ((a.exact || b.exact) && (a.misnomer ?? b.misnomer)) return [];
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

const unspaced = (text: string | undefined): string | undefined => text?.replace(/\s/g, "");

/** What a reader must know of a pair of tables, or of one that has no partner. */
function notesOn(name: string, a: Side | undefined, b: Side | undefined, changes: readonly Change[]): string[] {
  if (!a || !b) return [`${name} is in ${a ? "A" : "B"} alone, and is not compared.`];
  const misnomer = (a.exact || b.exact) && (a.misnomer ?? b.misnomer);
  if (misnomer) return [`${name} is not compared: ${misnomer}.`];
  if (changes.length === 0)
    return a.estimates.length > 0 ? [`${name} is not compared: the two share no grouping, row or value.`] : [];
  const notes: string[] = [];
  if (!a.exact && !b.exact && unspaced(a.quantity) !== unspaced(b.quantity))
    notes.push(`Warning: ${name} holds ${a.quantity} in A, but ${b.quantity} in B.`);
  const compared = new Set(changes.map(({ key }) => JSON.stringify(key))).size;
  for (const [label, { rows, exact }] of [
    ["A", a],
    ["B", b],
  ] as const) {
    if (rows.length > compared)
      notes.push(
        `${name}: ${rows.length - compared} of the ${rows.length} rows of ${label} have nothing to be compared with.`,
      );
    if (!exact && survivorsWarning(rows).length > 0)
      notes.push(`${name}: cases of ${label} collapsed, and its values describe the survivors alone.`);
  }
  return notes;
}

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
  const own = (side: typeof first, name: string): Side | undefined =>
    Object.hasOwn(side, name) ? side[name] : undefined;
  const names = unique([...Object.keys(first), ...Object.keys(second)]);
  // The papers have few tables, so one that they lack needs no word.
  const remarks = names
    .filter((name) => runs.every(Boolean) || (own(first, name) && own(second, name)))
    .flatMap((name) => notesOn(name, own(first, name), own(second, name), new Map(tables).get(name) ?? []));
  if (tables.length === 0) {
    const listed = [first, second].map((side) => Object.keys(side).join(", ") || "none");
    throw new InputError(
      `${nameA} and ${nameB} have no table with the same name, grouping and rows (${listed.join("; against ")})${remarks
        .filter((note) => note.includes("not compared:"))
        .map((note) => `\n${note}`)
        .join("")}`,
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
    notes: [...remarks, ...notes, ...new Set(runs.flatMap((run) => run?.resampling ?? []))],
  };
}
