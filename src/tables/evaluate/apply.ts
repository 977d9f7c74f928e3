// Applies one step to rows that are all at hand.

import type { Value } from "../../common/values.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { compareKeys, type Frame, filtered, joinNotes, lazyFrame, tabulate, withColumns } from "../data-frame.ts";
import { operationOf, RELATIONS, type Term } from "../formulas/syntax.ts";
import { areSame } from "../formulas/values.ts";
import { lineageOfGroups, SURVIVORS } from "../lineage.ts";
import type { Step } from "../spec/steps.ts";
import { COLLAPSED } from "../statuses.ts";
import { accumulate, type Cell, type Cells, type Statistic } from "./aggregate.ts";
import { withMissingInputs } from "./missing-inputs.ts";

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
export function inputOf(step: Step, source: Frame): Frame {
  const rows = withColumns(withCollapses(source, step.source.unbounded), step.inputColumns);
  return filtered(withMissingInputs(rows, step.needs()), step.where);
}

export const sortedCells = ({ ranks }: Step, cells: Cells): Cell[] =>
  [...cells.values()].sort((a, b) => compareKeys(a.key, b.key, ranks));

/** The fits that fail are seldom a fair sample of all. */
function lostFits({ source }: Step, { left }: Cell): Message | undefined {
  if (left === 0 || !(source as Partial<Step>).statistic?.mayNotConverge) return undefined;
  return message("fits-excluded", { count: left, table: source.name });
}

const infiniteCount = ({ infinite }: Cell): number => (infinite ? infinite.below + infinite.above : 0);

/** See `Frame.ofAllCases`. */
function frameOfAllCases(shown: Frame, cells: readonly Cell[], statistic: Statistic): Frame | undefined {
  if (!cells.some(({ unknown, infinite }) => unknown > 0 || infinite)) return undefined;
  return lazyFrame(shown.lineage, (name) => {
    const values = shown.column(name);
    // The collapses that rank are counted, as in `count > 0` of the cases that pass a limit.
    if (name === "count") return cells.map((cell) => cell.count + Math.min(cell.left, infiniteCount(cell)));
    if (!statistic.columns.includes(name) || name === "excluded" || name === "jumps") return values;
    return cells.map(
      ({ unknown, infinite }, row) =>
        (infinite && statistic.withCollapses?.(infinite)[name]) ?? (unknown > 0 ? Number.NaN : values[row]),
    );
  });
}

/** Whether a formula calculates with a value that a collapse makes infinite. To compare one is to allow for that. */
function calculatesWithInfinite(term: Term): boolean {
  if ("name" in term) return term.description?.ifCollapsed.startsWith("infinite") ?? false;
  if ("value" in term || [...RELATIONS, "bin"].includes(operationOf(term))) return false;
  return term.operands.some(calculatesWithInfinite);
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
  // As in capacity / peakDisplacement, which is 0 for a collapse.
  const mayHideCollapses = cells.some((cell) => cell.holdsCollapse) && step.needs().inputs.some(calculatesWithInfinite);
  const noteOf = (cell: Cell, row: number): Value => {
    const { tally, holdsCollapse } = cell;
    const exclusions = noteText(
      tally.collapsed > 0 && (holdsCollapse ? message("some-collapses-excluded") : (statistic.survivors ?? SURVIVORS)),
      holdsCollapse && mayHideCollapses && message("collapses-as-numbers"),
      tally.withoutLimit > 0 && message("blank-limit"),
      lostFits(step, cell),
    );
    return joinNotes(exclusions, cell.count + cell.left === 0 ? noteText(message("no-case-passes")) : notes[row]);
  };
  const shown = lazyFrame(lineageOfGroups(cells.map((cell) => cell.tally)), (name) => {
    const key = step.keys.indexOf(name);
    if (key >= 0) return cells.map((cell) => cell.key[key]);
    if (name === "count") return cells.map((cell) => cell.count);
    if (name === "excluded" || name === "jumps") return cells.map((cell) => cell.tally[name]);
    if (name === "note") return cells.map(noteOf);
    return finished.get(name) ?? new Array<Value>(cells.length).fill(other(name));
  });
  return { ...shown, ofAllCases: frameOfAllCases(shown, cells, statistic) };
}

/** A step's own rows, before any `columns` are added. */
export function applyStep(step: Step, source: Frame, other?: (name: string) => Value): Frame {
  const input = inputOf(step, source);
  if (step.transform)
    return { ...step.transform.apply(input), ofAllCases: input.ofAllCases && step.transform.apply(input.ofAllCases) };
  return cellFrame(step, sortedCells(step, accumulate(input, step.keys, step.statistic)), step.statistic, other);
}

/** Adds a step's `columns`, in which TABLE.COLUMN reads from the earlier table. */
export function withOutputColumns(step: Step, own: Frame): Frame {
  const result = withColumns(own, step.outputColumns);
  if (!own.ofAllCases || step.outputColumns.size === 0) return result;
  const ofSurvivors = withColumns({ ...own, ofAllCases: undefined }, step.outputColumns);
  const differs = (row: number): boolean =>
    [...step.outputColumns.keys()].some((name) => !areSame(result.column(name)[row], ofSurvivors.column(name)[row]));
  const compared = noteText(message("excluded-compared"));
  const noted = (): Value[] =>
    Array.from(result.column("note"), (note, row) => joinNotes(note, differs(row) && compared));
  const isNote = (name: string): boolean => name === "note" && !step.outputColumns.has(name);
  return lazyFrame(result.lineage, (name) => (isNote(name) ? noted() : result.column(name)), result.ofAllCases);
}

export const residualColumns = ({ source }: Step): string[] => [...source.keys, "observed", "fitted", "residual"];

/** For a step that has residuals. */
export const residualFrame = (step: Step, source: Frame, result: Frame): Frame =>
  step.residuals?.(inputOf(step, source), result) as Frame;
