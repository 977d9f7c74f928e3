// Applies one step to rows that are all at hand.

import type { Value } from "../common/values.ts";
import { counted } from "../common/words.ts";
import { accumulate, type Cell, type Cells, type Statistic } from "./aggregate.ts";
import { compareKeys, type Frame, filtered, lazyFrame, matchRows, noteOf, tabulate, withColumns } from "./frame.ts";
import { lineageOfGroups, SOME_COLLAPSES, SURVIVORS } from "./lineage.ts";
import { COLLAPSED } from "./statuses.ts";
import type { Step } from "./steps.ts";

/** The cases as formulas see them: these outputs are infinite where a case collapsed. */
export function withCollapses(cases: Frame, unbounded: readonly string[]): Frame {
  const { statuses } = cases.lineage;
  if (unbounded.length === 0 || !statuses.includes(COLLAPSED)) return cases;
  return lazyFrame(cases.lineage, (name) => {
    const column = cases.column(name);
    if (!unbounded.includes(name)) return column;
    return tabulate(cases.length, (row) => (statuses[row] === COLLAPSED ? Infinity : column[row]));
  });
}

/** The rows that a step reads. */
export const inputOf = (step: Step, source: Frame): Frame =>
  filtered(withColumns(withCollapses(source, step.source.unbounded), step.inputColumns), step.where);

export const sortedCells = (cells: Cells): Cell[] => [...cells.values()].sort((a, b) => compareKeys(a.key, b.key));

/** The fits that fail are seldom a fair sample of all. */
function lostFits({ source }: Step, { left }: Cell): string | undefined {
  if (left === 0 || !(source as Partial<Step>).statistic?.mayNotConverge) return undefined;
  return `it leaves out ${counted(left, "fit")} of ${source.name} that gave no value, and so may be biased; that table's note says why`;
}

/** One row for each cell. `other` gives any column that the statistic does not. */
export function cellFrame(
  step: Step,
  cells: readonly Cell[],
  statistic: Statistic,
  other: (name: string) => Value = () => null,
): Frame {
  // By column, since an object for each row would double the memory of a long table.
  const finished = new Map([...statistic.columns, "note"].map((name) => [name, [] as Value[]]));
  for (const { state } of cells) {
    const values = statistic.finish(state);
    for (const [name, column] of finished) column.push(values[name] ?? null);
  }
  const notes = finished.get("note") as Value[];
  const survivors = statistic.survivors ?? SURVIVORS;
  return lazyFrame(lineageOfGroups(cells.map((cell) => cell.tally)), (name) => {
    const key = step.keys.indexOf(name);
    if (key >= 0) return cells.map((cell) => cell.key[key]);
    if (name === "count") return cells.map((cell) => cell.count);
    if (name === "excluded" || name === "jumps") return cells.map((cell) => cell.tally[name]);
    if (name === "note")
      return cells.map((cell, i) =>
        noteOf(
          cell.tally.collapsed > 0 && (cell.holdsCollapse ? SOME_COLLAPSES : survivors),
          lostFits(step, cell),
          notes[i],
        ),
      );
    return finished.get(name) ?? new Array<Value>(cells.length).fill(other(name));
  });
}

/** A step's own rows, before any `columns` are added. */
export function applyStep(step: Step, source: Frame, other?: (name: string) => Value): Frame {
  const input = inputOf(step, source);
  if (step.transform) return step.transform.apply(input);
  return cellFrame(step, sortedCells(accumulate(input, step.keys, step.statistic)), step.statistic, other);
}

type Earlier = (name: string) => { frame: Frame; keys: readonly string[] };

/** A value that is looked up may be of survivors, though the row that shows it lost no case. */
function notesWithLookups(frame: Frame, tables: readonly string[], earlier: Earlier): Value[] {
  const notes = Array.from(frame.column("note"));
  for (const table of tables) {
    const other = earlier(table);
    matchRows(frame, other.frame, other.keys).forEach((match, row) => {
      if (match === undefined || other.frame.lineage.statuses[match] !== COLLAPSED) return;
      notes[row] = noteOf(
        notes[row],
        `what is looked up in ${table} excludes collapsed cases, and describes the survivors`,
      );
    });
  }
  return notes;
}

/** Adds a step's `columns`, in which TABLE.COLUMN reads from the earlier table. */
export function withOutputColumns(step: Step, frame: Frame, earlier: Earlier): Frame {
  const withLookups = lazyFrame(frame.lineage, (name) => {
    const [table, column] = name.split(".");
    if (name === "note" && step.lookedUp.length > 0) return notesWithLookups(frame, step.lookedUp, earlier);
    if (column === undefined) return frame.column(name);
    const other = earlier(table);
    const values = other.frame.column(column);
    return matchRows(frame, other.frame, other.keys).map((row) => (row === undefined ? null : values[row]));
  });
  return withColumns(withLookups, step.outputColumns);
}

export const RESIDUAL_COLUMNS = ["observed", "fitted", "residual"] as const;

/** For a step that has residuals. */
export const residualFrame = (step: Step, source: Frame, result: Frame): Frame =>
  step.residuals?.(inputOf(step, source), result) as Frame;
