import { haveSameMembers, unique } from "../common/collections.ts";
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
  if (!haveSameMembers(a.keys, b.keys)) return [];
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
      const exceeds = interval === null ? null : Math.abs(change) > interval;
      return [{ key, coefficient, a: first, b: second, change, interval, exceeds }];
    });
  });
}

const PAPERS = Object.entries(PUBLISHED_TABLES).map(([name, { keys, values, rows }]): [string, Side] => [
  name,
  { keys, estimates: values, rows, exact: true },
]);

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
  for (const [label, { rows, exact }] of Object.entries({ A: a, B: b })) {
    const alone = rows.length - compared;
    if (alone > 0)
      notes.push(`${name}: ${alone} of the ${rows.length} rows of ${label} have nothing to be compared with.`);
    if (!exact && survivorsWarning(rows).length > 0)
      notes.push(`${name}: cases of ${label} collapsed, and its values describe the survivors alone.`);
  }
  return notes;
}

async function opened(side: string | RunResult): Promise<RunResult | undefined> {
  if (side === "published") return undefined;
  return typeof side === "string" ? readRun(side) : side;
}

const OF_TWO_RUNS =
  "The interval takes the runs as independent. If they share records it is too wide, so a change that exceeds it still stands.";
const OF_A_PAPER = "The interval is the run's alone: the papers give none for their values.";

/** Sets two runs' tables side by side. Either may be "published", for the papers' values. */
export async function compareRuns(a: string | RunResult, b: string | RunResult): Promise<Comparison> {
  const runs = [await opened(a), await opened(b)];
  const areRuns = runs.every(Boolean);
  const [first, second] = runs.map((run) => new Map<string, Side>(run ? Object.entries(run.tables) : PAPERS));
  const [nameA, nameB] = runs.map((run) => run?.folder ?? "published");
  const tables = new Map<string, Change[]>();
  const notes: string[] = [];
  for (const name of unique([...first.keys(), ...second.keys()])) {
    const [inA, inB] = [first.get(name), second.get(name)];
    const changes = inA && inB ? changesBetween(inA, inB) : [];
    if (changes.length > 0) tables.set(name, changes);
    // The papers have few tables, so one that they lack needs no word.
    if (areRuns || (inA && inB)) notes.push(...notesOn(name, inA, inB, changes));
  }
  if (tables.size === 0) {
    const listed = [first, second].map((side) => [...side.keys()].join(", ") || "none").join("; against ");
    const problem = `${nameA} and ${nameB} have no table with the same name, grouping and rows (${listed})`;
    throw new InputError([problem, ...notes.filter((note) => note.includes("not compared:"))].join("\n"));
  }
  const sourceOf = (name: string): string => `${PUBLISHED_TABLES[name].source}: ${PUBLISHED_TABLES[name].remark}`;
  notes.push(...(areRuns ? [OF_TWO_RUNS] : [OF_A_PAPER, ...[...tables.keys()].map(sourceOf)]));
  notes.push(...unique(runs.flatMap((run) => run?.resampling ?? [])));
  const synthetic = runs.some((run) => run?.synthetic);
  return { a: nameA, b: nameB, synthetic, tables: Object.fromEntries(tables), notes };
}
