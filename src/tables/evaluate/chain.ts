// Runs the pooled steps in order. A formula of one may read an earlier one, as TABLE.COLUMN.

import type { Value } from "../../common/values.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { type DataFrame, joinNotes, lazyFrame, matchRows } from "../data-frame.ts";
import type { Step } from "../spec/steps.ts";
import { COLLAPSED } from "../statuses.ts";
import { withOutputColumns } from "./apply.ts";

export type Finished = ReadonlyMap<string, DataFrame>;

export type RowsOfStep = (step: Step, source: DataFrame | undefined, finished: Finished) => DataFrame;

function withLookups(step: Step, frame: DataFrame, steps: readonly Step[], finished: Finished): DataFrame {
  if (step.lookedUp.length === 0) return frame;
  const earlier = (table: string): DataFrame => finished.get(table) as DataFrame;
  const matchesIn = (table: string): (number | undefined)[] =>
    matchRows(frame, earlier(table), steps.find(({ name }) => name === table)?.keys ?? []);
  // A value that is looked up may leave out collapses, although the row that shows it does not.
  const notes = (): Value[] => {
    const texts = Array.from(frame.column("note"));
    for (const table of step.lookedUp) {
      const { statuses } = earlier(table).meta;
      const note = noteText(message("survivors-only", { isOwn: false, table }));
      for (const [row, match] of matchesIn(table).entries())
        if (match !== undefined && statuses[match] === COLLAPSED) texts[row] = joinNotes(texts[row], note);
    }
    return texts;
  };
  const columnsFrom = (view: (frame: DataFrame) => DataFrame) => (name: string) => {
    if (name === "note") return notes();
    const [table, column] = name.split(".");
    if (column === undefined) return view(frame).column(name);
    const values = view(earlier(table)).column(column);
    return matchesIn(table).map((row) => (row === undefined ? null : values[row]));
  };
  const [shown, ofAllCases] = [columnsFrom((each) => each), columnsFrom((each) => each.ofAllCases ?? each)];
  const excludesCases = [frame, ...step.lookedUp.map(earlier)].some((each) => each.ofAllCases);
  return lazyFrame(frame.meta, shown, excludesCases ? lazyFrame(frame.meta, ofAllCases) : undefined);
}

/**
 * `rowsOf` makes a step's own rows. It is given the step's source if that is a pooled table too. `amend` gets those
 * rows with the step's `columns`.
 */
export function runChain(
  steps: readonly Step[],
  rowsOf: RowsOfStep,
  amend: (step: Step, frame: DataFrame, finished: Finished) => DataFrame = (_, frame) => frame,
): Finished {
  const finished = new Map<string, DataFrame>();
  for (const step of steps) {
    const rows = rowsOf(step, finished.get(step.source.name), finished);
    finished.set(step.name, amend(step, withOutputColumns(step, withLookups(step, rows, steps, finished)), finished));
  }
  return finished;
}
