import { existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import { AVERAGE } from "../analyses/intensity.ts";
import { haveSameMembers, unique } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { square, sum } from "../common/numbers.ts";
import type { Value } from "../common/values.ts";
import { nearestTo } from "../common/words.ts";
import {
  type Diagnostic,
  hasCode,
  lineOf,
  type Message,
  message,
  notice,
  type Reported,
  reported,
  warning,
} from "../diagnostics/diagnostic.ts";
import { resamplingIn, warningsOfRun } from "../diagnostics/stored.ts";
import { findFolder } from "../run-folder/folder.ts";
import { RUN_FILES } from "../run-folder/upgrade.ts";
import { paperFor } from "../study/load/papers.ts";
import { cellKey } from "../study/tables/published.ts";
import { readRun } from "./read-run.ts";
import type { RunResult } from "./result.ts";
import { publishedOf, sourceNote, unmatchedNotes } from "./tables/published.ts";
import type { ResultTable, Row } from "./tables/table-info.ts";
import { distinctNotes } from "./tables/table-info.ts";

export interface Change {
  readonly key: Readonly<Record<string, Value>>;
  readonly coefficient: string;
  readonly a: number;
  readonly b: number;
  /** A minus B. */
  readonly change: number;
  /** The half width of the change's 95% interval, on the side towards zero. Null if a run has no interval. */
  readonly interval: number | null;
  readonly exceeds: boolean | null;
}

export interface Comparison {
  readonly a: string;
  readonly b: string;
  readonly synthetic: boolean;
  readonly tables: Readonly<Record<string, readonly Change[]>>;
  readonly notes: readonly string[];
  /** The same notes, with their codes and values. */
  readonly diagnostics: readonly Reported[];
}

type Side = Pick<ResultTable, "keys" | "estimates" | "rows"> & Partial<ResultTable> & { readonly exact?: boolean };

/** The half width of a value's interval, on the side towards another value. */
function halfWidth(side: Side, row: Row, name: string, towards: number): number {
  if (side.exact) return 0;
  const value = row[name] as number;
  const end = row[`${name}${towards < value ? "Low" : "High"}`];
  return typeof end === "number" ? Math.abs(end - value) : Number.NaN;
}

function changesBetween(a: Side, b: Side): Change[] {
  if (!haveSameMembers(a.keys, b.keys)) return [];
  const isPublished = a.exact || b.exact;
  const keyOf = (row: Row): string =>
    isPublished ? cellKey(a.keys, row) : JSON.stringify(a.keys.map((key) => row[key]));
  const others = new Map(b.rows.map((row) => [keyOf(row), row]));
  return a.rows.flatMap((row) => {
    const other = others.get(keyOf(row));
    return (b.exact ? b : a).estimates.flatMap((coefficient): Change[] => {
      const [first, second] = [row[coefficient], other?.[coefficient]];
      if (!other || typeof first !== "number" || typeof second !== "number") return [];
      const width = Math.sqrt(
        square(halfWidth(a, row, coefficient, second)) + square(halfWidth(b, other, coefficient, first)),
      );
      const [change, interval] = [first - second, Number.isNaN(width) ? null : width];
      const key = Object.fromEntries(a.keys.map((name) => [name, row[name]]));
      const exceeds = interval === null ? null : Math.abs(change) > interval;
      return [{ key, coefficient, a: first, b: second, change, interval, exceeds }];
    });
  });
}

const cellsOf = ({ rows, estimates }: Side): number =>
  sum(rows.map((row) => estimates.filter((name) => typeof row[name] === "number").length));

const NO_UNIT = message("without-unit");

const unspaced = (text: string | undefined): string | undefined => text?.replace(/\s/g, "");

/** Why two tables give no change. If they share rows, one side's values are blank, and its notes give the cause. */
function whyUncompared(a: Side, b: Side): Message {
  const sharedRows = (own: Side, other: Side): Row[] => {
    const keys = new Set(other.rows.map((row) => cellKey(own.keys, row)));
    return own.rows.filter((row) => keys.has(cellKey(own.keys, row)));
  };
  const rows = haveSameMembers(a.keys, b.keys) ? [...sharedRows(a, b), ...sharedRows(b, a)] : [];
  const sharesValue = a.exact || b.exact || a.estimates.some((name) => b.estimates.includes(name));
  if (rows.length === 0 || !sharesValue) return message("nothing-shared");
  return message("shared-rows-blank", { notes: distinctNotes(rows) });
}

function notesOn(table: string, a: Side | undefined, b: Side | undefined, changes: readonly Change[]): Diagnostic[] {
  if (!a || !b) return [notice("compare-one-side", { table, side: a ? "A" : "B" })];
  if (changes.length === 0)
    return a.estimates.length > 0 || b.exact ? [notice("compare-skipped", { table, why: whyUncompared(a, b) })] : [];
  const notes: Diagnostic[] = [];
  if (a.exact || b.exact) {
    const count = cellsOf(a.exact ? a : b) - changes.length;
    if (count > 0) notes.push(notice("compare-missing-cells", { table, count }));
  } else {
    if (unspaced(a.quantity) !== unspaced(b.quantity))
      notes.push(warning("compare-quantities", { table, a: a.quantity, b: b.quantity }));
    if (typeof a.unit === "string" && typeof b.unit === "string" && a.unit !== b.unit)
      notes.push(warning("compare-units", { table, a: a.unit || NO_UNIT, b: b.unit || NO_UNIT }));
  }
  const compared = new Set(changes.map(({ key }) => JSON.stringify(key))).size;
  for (const [side, { rows, exact }] of Object.entries({ A: a, B: b })) {
    if (exact) continue;
    const count = rows.length - compared;
    if (count > 0) notes.push(notice("compare-unmatched-rows", { table, count, rows: rows.length, side }));
    if (distinctNotes(rows).some((note) => hasCode(note, "survivors-only", "survivors-ranked")))
      notes.push(notice("compare-survivors", { table, side }));
  }
  return notes;
}

type Pairs = Map<string, readonly [Side | undefined, Side | undefined]>;

/** Pairs each table with its published values. A run that names none uses the papers', for tables of the same name. */
function publishedPairs(run: RunResult, notes: Diagnostic[]): Pairs {
  const pairs: Pairs = new Map();
  const hasOwn = Object.values(run.tables).some(({ published }) => published);
  for (const [name, table] of Object.entries(run.tables)) {
    const paper = hasOwn ? {} : paperFor(name, table);
    if (paper.mismatch) notes.push(notice("compare-skipped", { table: name, why: paper.mismatch }));
    const published = paper.published ? publishedOf(table, paper.published, {}) : table.published;
    if (!published) continue;
    pairs.set(name, [table, { keys: table.keys, estimates: published.values, rows: published.rows, exact: true }]);
    for (const note of [sourceNote(published), ...unmatchedNotes({ ...table, published })])
      notes.push(notice("compare-published", { table: name, note }));
  }
  return pairs;
}

/** Undefined for the word published. */
async function runNamed(name: string): Promise<RunResult | undefined> {
  if (name === "published") return undefined;
  if (existsSync(name) && statSync(name).isFile() && !RUN_FILES.includes(basename(name)))
    throw new InputError(
      `${name}: this is a file, and not a run's folder. To compare with its values, give the table published: { file: ${name} }, apply that with quakesweep reduce --study, and compare the run with published`,
    );
  if (!existsSync(name) && !findFolder(name) && nearestTo(name, ["published"]))
    throw new InputError(`${name}: there is no such run's folder; did you mean published?`);
  return readRun(name);
}

function nothingShared(a: RunResult, b: RunResult): string {
  const listed = [a, b].map(({ tables }) => Object.keys(tables).join(", ") || "none").join("; against ");
  return `${a.folder} and ${b.folder} have no table with the same name, grouping and rows (${listed})`;
}

function nothingPublished(folder: string, pairs: Pairs): string {
  if (pairs.size > 0) return `${folder} has published values, but none can be compared with a value of its own`;
  return `${folder} has no table with published values for its rows; give one its published, and apply that with quakesweep reduce --study`;
}

function measureOf({ intensityMeasure, averageFrom, averageTo }: RunResult["fixed"]): Value | undefined {
  if (intensityMeasure !== "averagePsa") return intensityMeasure;
  return `averagePsa from ${averageFrom ?? AVERAGE.from} T to ${averageTo ?? AVERAGE.to} T`;
}

/** Sets two runs' tables side by side. Either may be "published", for the values that the other's study names. */
export async function compareRuns(a: string | RunResult, b: string | RunResult): Promise<Comparison> {
  const runs: (RunResult | undefined)[] = [];
  for (const side of [a, b]) runs.push(typeof side === "string" ? await runNamed(side) : side);
  const [first, second] = runs;
  const [nameA, nameB] = runs.map((run) => run?.folder ?? "published");
  const own = first ?? second;
  if (!own) throw new InputError("published needs a run to be compared with; give its folder");
  const [notes, sources]: Diagnostic[][] = [[], []];
  const names = runs.map((run) => Object.keys(run?.tables ?? {}));
  const tableOf = ({ tables }: RunResult, name: string): Side | undefined =>
    Object.hasOwn(tables, name) ? tables[name] : undefined;
  const pairs: Pairs =
    first && second
      ? new Map(unique(names.flat()).map((name) => [name, [tableOf(first, name), tableOf(second, name)]]))
      : publishedPairs(own, sources);
  const tables = new Map<string, Change[]>();
  for (const [name, pair] of pairs) {
    const [inA, inB] = first ? pair : pair.toReversed();
    const changes = inA && inB ? changesBetween(inA, inB) : [];
    if (changes.length > 0) tables.set(name, changes);
    notes.push(...notesOn(name, inA, inB, changes));
  }
  if (tables.size === 0) {
    const problem = first && second ? nothingShared(first, second) : nothingPublished(own.folder, pairs);
    const reasons = [...notes.filter((note) => hasCode(note, "compare-skipped")), ...sources];
    throw new InputError([problem, ...reasons.map(lineOf)].join("\n"));
  }
  notes.push(notice(first && second ? "compare-as-independent" : "compare-as-exact"), ...sources);
  notes.push(...unique(runs.flatMap((run) => run?.resampling ?? [])).flatMap(resamplingIn));
  const [inFirst, inSecond] = runs.map((run) => measureOf(run?.fixed ?? {}));
  if (inFirst && inSecond && inFirst !== inSecond)
    notes.unshift(warning("compare-intensities", { a: inFirst, b: inSecond }));
  notes.push(...runs.flatMap((run) => (run ? warningsOfRun(run.folder, run.diagnostics) : [])));
  const synthetic = runs.some((run) => run?.synthetic);
  const noted = { notes: notes.map(lineOf), diagnostics: notes.map(reported) };
  return { a: nameA, b: nameB, synthetic, tables: Object.fromEntries(tables), ...noted };
}
