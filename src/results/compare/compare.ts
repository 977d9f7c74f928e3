import { existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import { AVERAGE } from "../../analyses/intensity.ts";
import { haveSameMembers, unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { nearestTo } from "../../common/words.ts";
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
} from "../../diagnostics/diagnostic.ts";
import { resamplingIn, warningsOfRun } from "../../diagnostics/stored.ts";
import { findFolder } from "../../run-folder/folder.ts";
import { RUN_FILES } from "../../run-folder/upgrade.ts";
import { paperFor } from "../../study/load/papers.ts";
import { cellKey } from "../../study/tables/published.ts";
import { readRun } from "../read-run.ts";
import type { RunResult } from "../result.ts";
import { publishedOf, sourceNote, unmatchedNotes } from "../tables/published.ts";
import type { Row } from "../tables/table-info.ts";
import { distinctNotes } from "../tables/table-info.ts";
import { type Cell, type Change, cellsBetween, judged, type Side } from "./changes.ts";
import { withDifferences } from "./differences.ts";
import { type Pairing, type Sharing, withPairedIntervals } from "./pairing.ts";

export interface Comparison {
  readonly a: string;
  readonly b: string;
  readonly synthetic: boolean;
  /** `paired` if the runs share earthquakes or recordings, and those were resampled together. */
  readonly kind: "paired" | "independent" | "published";
  readonly shared?: Sharing;
  /** Whether any change exceeds its simultaneous interval. Null if none has an interval. */
  readonly changed: boolean | null;
  readonly tables: Readonly<Record<string, readonly Change[]>>;
  readonly notes: readonly string[];
  /** The same notes, with their codes and values. */
  readonly diagnostics: readonly Reported[];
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

function notesOn(table: string, a: Side | undefined, b: Side | undefined, changes: readonly Cell[]): Diagnostic[] {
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

function verdictOn(changes: readonly Change[]): { changed: boolean | null; verdict: Diagnostic } {
  const count = changes.filter(({ exceedsSimultaneous }) => exceedsSimultaneous).length;
  const all = changes.filter(({ exceedsSimultaneous }) => exceedsSimultaneous !== null).length;
  const without = changes.length - all || undefined;
  if (all === 0) return { changed: null, verdict: notice("compare-no-verdict") };
  return {
    changed: count > 0,
    verdict:
      count > 0 ? notice("compare-changed", { count, all, without }) : notice("compare-unchanged", { all, without }),
  };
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
  const tables = new Map<string, Cell[]>();
  for (const [name, pair] of pairs) {
    const [inA, inB] = first ? pair : pair.toReversed();
    const changes = inA && inB ? cellsBetween(inA, inB) : [];
    if (changes.length > 0) tables.set(name, changes);
    notes.push(...notesOn(name, inA, inB, changes));
  }
  if (tables.size === 0) {
    const problem = first && second ? nothingShared(first, second) : nothingPublished(own.folder, pairs);
    const reasons = [...notes.filter((note) => hasCode(note, "compare-skipped")), ...sources];
    throw new InputError([problem, ...reasons.map(lineOf)].join("\n"));
  }
  const differences = await withDifferences(first && second ? [first, second] : [own], tables);
  notes.push(...differences.notes);
  const pairing: Pairing =
    first && second
      ? await withPairedIntervals([first, second], differences.cells)
      : { cells: tables, notes: [notice("compare-as-exact"), ...sources] };
  const count = [...pairing.cells.values()].flat().filter(({ width }) => width > 0).length;
  const changes = Object.fromEntries(
    [...pairing.cells].map(([name, cells]) => [name, cells.map((cell) => judged(cell, count))]),
  );
  const { changed, verdict } = verdictOn(Object.values(changes).flat());
  notes.push(...pairing.notes);
  notes.push(...unique(runs.flatMap((run) => run?.resampling ?? [])).flatMap(resamplingIn));
  const [inFirst, inSecond] = runs.map((run) => measureOf(run?.fixed ?? {}));
  if (inFirst && inSecond && inFirst !== inSecond)
    notes.unshift(warning("compare-intensities", { a: inFirst, b: inSecond }));
  notes.push(...runs.flatMap((run) => (run ? warningsOfRun(run.folder, run.diagnostics) : [])));
  notes.push(verdict);
  const synthetic = runs.some((run) => run?.synthetic);
  const { shared } = pairing;
  const kind = !(first && second) ? "published" : shared?.both ? "paired" : "independent";
  const noted = { notes: notes.map(lineOf), diagnostics: notes.map(reported) };
  return { a: nameA, b: nameB, synthetic, kind, shared, changed, tables: changes, ...noted };
}
