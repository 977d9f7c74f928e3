// Applies one step to rows that are all in memory.

import type { Value } from "../../common/values.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { compareKeys, type DataFrame, filtered, joinNotes, lazyFrame, tabulate, withColumns } from "../data-frame.ts";
import { operationOf, RELATIONS, type Term, termsIn } from "../formulas/syntax.ts";
import { areSame } from "../formulas/values.ts";
import { metadataOfGroups, SURVIVORS } from "../row-metadata.ts";
import type { Step } from "../spec/steps.ts";
import { COLLAPSED } from "../statuses.ts";
import type { Source } from "../step-types/step-type.ts";
import { accumulate, type Group, type Groups } from "./aggregate.ts";
import { withMissingInputs } from "./missing-inputs.ts";
import type { Statistic } from "./statistic.ts";

/** In each case that collapsed, makes some outputs infinite and others blank. */
export function withCollapses(
  cases: DataFrame,
  { unbounded, blankIfCollapsed = [] }: Pick<Source, "unbounded" | "blankIfCollapsed">,
): DataFrame {
  const { statuses } = cases.meta;
  if (unbounded.length + blankIfCollapsed.length === 0 || !statuses.includes(COLLAPSED)) return cases;
  return lazyFrame(cases.meta, (name) => {
    const [column, isUnbounded] = [cases.column(name), unbounded.includes(name)];
    if (!isUnbounded && !blankIfCollapsed.includes(name)) return column;
    // If the stored value is negative, +∞ could pass a check such as x > -0.02. So it is blank.
    const inCollapse = (value: Value): number =>
      (isUnbounded && !(Number(value) < 0)) || value === Infinity ? Infinity : Number.NaN;
    return tabulate(cases.length, (row) => (statuses[row] === COLLAPSED ? inCollapse(column[row]) : column[row]));
  });
}

/** The rows that a step reads, after its `with` and `where`. */
export function inputOf(step: Step, source: DataFrame): DataFrame {
  const rows = withColumns(withCollapses(source, step.source), step.inputColumns);
  return filtered(withMissingInputs(rows, step.expandedFormulas()), step.where);
}

export const sortedGroups = ({ ranks }: Step, groups: Groups): Group[] =>
  [...groups.values()].sort((a, b) => compareKeys(a.key, b.key, ranks));

/** The fits that fail are seldom a random sample, so the rest may be biased. */
function failedFitsNote({ source }: Step, { left }: Group): Message | undefined {
  if (left === 0 || !(source as Partial<Step>).statistic?.mayNotConverge) return undefined;
  return message("fits-excluded", { count: left, table: source.name });
}

const infiniteCount = ({ infinite }: Group): number => (infinite ? infinite.below + infinite.above : 0);

/** Makes `DataFrame.ofAllCases`. */
function frameOfAllCases(shown: DataFrame, groups: readonly Group[], statistic: Statistic): DataFrame | undefined {
  if (!groups.some(({ unknown, infinite }) => unknown > 0 || infinite)) return undefined;
  return lazyFrame(shown.meta, (name) => {
    const values = shown.column(name);
    // Infinite values are counted, so `count > 0` of the cases beyond a limit is true of a collapse.
    if (name === "count") return groups.map((group) => group.count + Math.min(group.left, infiniteCount(group)));
    if (!statistic.columns.includes(name) || name === "excluded" || name === "jumps") return values;
    return groups.map(
      ({ unknown, infinite }, row) =>
        (infinite && statistic.valuesIfInfinite?.(infinite)[name]) ?? (unknown > 0 ? Number.NaN : values[row]),
    );
  });
}

/** Whether a formula does arithmetic on a value that a collapse makes infinite. A comparison is safe. */
function calculatesWithInfinite(term: Term): boolean {
  if ("name" in term) return term.description?.ifCollapsed.startsWith("infinite") ?? false;
  if ("value" in term || [...RELATIONS, "bin"].includes(operationOf(term))) return false;
  return term.operands.some(calculatesWithInfinite);
}

const readsUnstated = (term: Term): boolean =>
  termsIn(term).some((each) => "name" in each && each.description?.ifCollapsed === "unstated");

/** One row for each group. `other` gives any column that the statistic does not. */
export function groupFrame(
  step: Step,
  groups: readonly Group[],
  statistic: Statistic,
  other: (name: string) => Value = () => null,
): DataFrame {
  // By column, since an object for each row would double the memory of a long table.
  const finished = new Map(
    [...statistic.columns, ...(statistic.hidden ?? []), "note"].map((name) => [name, [] as Value[]]),
  );
  for (const { state } of groups) {
    const values = statistic.finish(state);
    for (const [name, column] of finished) column.push(values[name] ?? null);
  }
  const notes = finished.get("note") as Value[];
  // As in capacity / peakDisplacement, which is 0 for a collapse.
  const mayHideCollapses =
    groups.some((group) => group.holdsCollapse) && step.expandedFormulas().inputs.some(calculatesWithInfinite);
  const usesPluginValue =
    groups.some((group) => group.holdsCollapseValue) && step.expandedFormulas().inputs.some(readsUnstated);
  const noteOf = (group: Group, row: number): Value => {
    const { tally, holdsCollapse } = group;
    const exclusions = noteText(
      tally.collapsed > 0 && (holdsCollapse ? message("some-collapses-excluded") : (statistic.survivors ?? SURVIVORS)),
      holdsCollapse && mayHideCollapses && message("collapses-as-numbers"),
      holdsCollapse && group.holdsCollapseValue && usesPluginValue && message("collapses-as-given"),
      tally.withoutLimit > 0 && message("blank-limit"),
      failedFitsNote(step, group),
      group.left > 0 && statistic.ifExcluded,
    );
    return joinNotes(exclusions, group.count + group.left === 0 ? noteText(message("no-case-passes")) : notes[row]);
  };
  const shown = lazyFrame(metadataOfGroups(groups.map((group) => group.tally)), (name) => {
    const key = step.keys.indexOf(name);
    if (key >= 0) return groups.map((group) => group.key[key]);
    if (name === "count") return groups.map((group) => group.count);
    if (name === "excluded" || name === "jumps") return groups.map((group) => group.tally[name]);
    if (name === "note") return groups.map(noteOf);
    return finished.get(name) ?? new Array<Value>(groups.length).fill(other(name));
  });
  return { ...shown, ofAllCases: frameOfAllCases(shown, groups, statistic) };
}

export interface Surroundings {
  /** The finished table of a fit, for its residuals. */
  tableOf(name: string): DataFrame | undefined;
  /** As in `groupFrame`. */
  readonly other?: (name: string) => Value;
  readonly isResample?: boolean;
}

/** A step's own rows, before any `columns` are added. */
export function applyStep(step: Step, source: DataFrame, { tableOf, other, isResample }: Surroundings): DataFrame {
  const input = inputOf(step, source);
  if (step.statistic) {
    const groups = accumulate(input, step.by, step.statistic, isResample ? "whole resample" : "whole");
    return groupFrame(step, sortedGroups(step, groups), step.statistic, other);
  }
  const fit = step.fit && tableOf(step.fit.name);
  return {
    ...step.transform.apply(input, fit),
    ofAllCases: input.ofAllCases && step.transform.apply(input.ofAllCases, fit),
  };
}

/** Adds a step's `columns`, and a note where excluded cases changed the result of a comparison. */
export function withOutputColumns(step: Step, own: DataFrame): DataFrame {
  const result = withColumns(own, step.outputColumns);
  if (!own.ofAllCases || step.outputColumns.size === 0) return result;
  const ofSurvivors = withColumns({ ...own, ofAllCases: undefined }, step.outputColumns);
  const differs = (row: number): boolean =>
    [...step.outputColumns.keys()].some((name) => !areSame(result.column(name)[row], ofSurvivors.column(name)[row]));
  const compared = noteText(message("excluded-compared"));
  const noted = (): Value[] =>
    Array.from(result.column("note"), (note, row) => joinNotes(note, differs(row) && compared));
  const isNote = (name: string): boolean => name === "note" && !step.outputColumns.has(name);
  return lazyFrame(result.meta, (name) => (isNote(name) ? noted() : result.column(name)), result.ofAllCases);
}
