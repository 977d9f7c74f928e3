// Checks a study's tables against its columns, and turns them into steps.

import { unique } from "../../common/collections.ts";
import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import type { Value } from "../../common/values.ts";
import { grouped, suggest } from "../../common/words.ts";
import type { Message } from "../../diagnostics/diagnostic.ts";
import type { Ranks } from "../data-frame.ts";
import { given, output } from "../description.ts";
import type { ExpandedFormulas } from "../evaluate/missing-inputs.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import { resampledOf } from "../evaluate/statistic.ts";
import { type Bounds, boundsOf, UNBOUNDED } from "../formulas/bounds.ts";
import { expanded } from "../formulas/expand.ts";
import type { Expression } from "../formulas/expression.ts";
import type { Formulas } from "../formulas/operations.ts";
import type { Term } from "../formulas/syntax.ts";
import type { Cases, Context, Grouping, Source, Transform } from "../step-types/step-type.ts";
import {
  derivedEstimates,
  endsOf,
  FIXED,
  hasRoomForInterval,
  notResampled,
  RESAMPLED,
  type Sampling,
  samplingOfFormula,
} from "./sampling.ts";
import { type KnownTables, Scope } from "./scope.ts";
import { stepTypeOf, type TableSpec } from "./spec.ts";

interface Common extends Source {
  readonly source: Source;
  readonly spec: TableSpec;
  /** The keys that its input rows have too. */
  readonly by: readonly string[];
  readonly inputColumns: ReadonlyMap<string, Expression>;
  readonly where: Expression | undefined;
  readonly outputColumns: ReadonlyMap<string, Expression>;
  /** The earlier tables that `outputColumns` read. */
  readonly lookedUp: readonly string[];
  readonly residuals?: Transform;
  /** Set for a table of residuals. */
  readonly fit?: GroupingStep;
  /** The columns that have an interval, in NAMELow and NAMEHigh: the step's own, and then those under `columns`. */
  readonly estimates: readonly string[];
  /** Why other numbers under `columns` have none. */
  readonly intervalNotes: readonly Message[];
  /** An upper estimate, for pooled tables. */
  readonly rows: number;
  readonly ranks: Ranks;
  expandedFormulas(): ExpandedFormulas;
}

export type GroupingStep = Common & { readonly statistic: Statistic; readonly transform?: undefined };
export type Step = GroupingStep | (Common & { readonly transform: Transform; readonly statistic?: undefined });

export const CASES = "cases";

/** A step's own columns: its keys, its results with their intervals, and those that are written last. */
function layoutOf(action: Grouping | Transform, { source, by, added, pooled }: Context) {
  const isGrouping = "statistic" in action;
  const { columns, estimates } = isGrouping ? action.statistic : action;
  const parts = isGrouping ? action.statistic.parts : undefined;
  const keys = isGrouping ? [...by, ...(parts ? [parts.key] : [])] : source.keys;
  const withInterval = pooled
    ? estimates.filter((name) => hasRoomForInterval(name, [...keys, ...columns, ...added]))
    : [];
  const clusters = pooled && isGrouping ? ["clusters"] : [];
  const own = [...columns, ...withInterval.flatMap(endsOf), ...clusters];
  return { keys, parts, own, withInterval, last: isGrouping ? ["note"] : action.lastColumns };
}

function boundsIn(step: Step, column: string): Bounds {
  const inInput = (name: string): Bounds => {
    const added = step.inputColumns.get(name);
    return added ? boundsOf(added.term, inInput) : step.source.boundsOf(name);
  };
  const added = step.outputColumns.get(column);
  if (added) return boundsOf(added.term, (name) => (name.includes(".") ? UNBOUNDED : boundsIn(step, name)));
  const own = step.statistic ?? step.transform;
  if (!own.columns.includes(column)) return inInput(column);
  return own.boundsOf?.(column, boundsOf(own.inputs[0].term, inInput)) ?? UNBOUNDED;
}

/** Expands a formula of a step's input rows, through the columns that this step and earlier ones add. */
export const expandedInput = (step: Step, term: Term): Term =>
  expanded(term, (name) => {
    const added = step.inputColumns.get(name);
    return added ? expandedInput(step, added.term) : step.source.originOf(name);
  });

/** Placeholders for a step's keys and results. Units, ranges, signs and scaling are all checked elsewhere. */
const [KEY, RESULT] = [given("", "signed", "unchanged"), output("", "signed", "blank")];

function originIn(step: Step, cases: Cases, name: string): Term {
  const added = step.outputColumns.get(name);
  if (added) return expanded(added.term, step.originOf);
  if (step.statistic && step.keys.includes(name)) return { name, description: KEY };
  if (name.includes(".") || (step.columns.includes(name) && !step.keys.includes(name)))
    return { name, description: RESULT };
  return step.transform ? expandedInput(step, { name }) : cases.originOf(name);
}

function compileStep(name: string, spec: TableSpec, study: KnownTables): Step {
  const { cases, sources } = study;
  const { from = CASES, by = [] } = spec;
  const [source, type] = [sources.get(from), stepTypeOf(spec)];
  if (!source) throw new InputError(`from: ${from} is not an earlier table; ${suggest(from, [...sources.keys()])}`);

  const added = Object.keys({ ...spec.with, ...spec.columns });
  const named = [...added, ...Object.keys(spec.start ?? {})];
  const isKept = (column: string): boolean =>
    !(named.includes(column) && [...cases.replaceable, ...source.replaceable].includes(column));
  const input = new Scope(source.readable.filter(isKept), study);
  const inputColumns = input.add(spec.with);
  const where = spec.where === undefined ? undefined : input.parse(spec.where);
  for (const column of by) input.check(column);
  const pooled = source.pooled || (!type.insteadOfBy && !by.includes("record"));
  const rows = cases.groupsBy(pooled ? by : by.filter((column) => column !== "record"));
  if (pooled && rows > LIMITS.tableRows)
    throw new InputError(
      `it would have about ${grouped(rows)} rows, and the limit is ${grouped(LIMITS.tableRows)}; group by fewer columns, or use cases.csv`,
    );

  const context = { cases, source, by, rows, added, pooled, parse: input.parse };
  const action = type.compile(spec, context);
  if ("statistic" in action === Boolean(type.insteadOfBy))
    throw new Error("a step type has insteadOfBy if it keeps its rows, and only then");
  const { keys, parts, own, withInterval, last } = layoutOf(action, context);
  const passed = "statistic" in action ? [] : input.names;
  const output = pooled
    ? new Scope([...passed, ...keys, ...own], study, keys)
    : new Scope([...passed, ...keys, ...own, ...cases.inputColumns.filter(isKept)], study);
  const outputColumns = output.add(spec.columns);
  const result = "statistic" in action ? action.statistic : action;
  const inResult = (column: string): Sampling => {
    const [table, field] = column.split(".");
    const formula = outputColumns.get(column);
    if (formula) return samplingOfFormula(formula, inResult);
    if (field !== undefined) return (sources.get(table) as Source).samplingOf(field);
    if (keys.includes(column)) return FIXED;
    if (!own.includes(column)) return passed.includes(column) ? inInput(column) : notResampled(column);
    return resampledOf(result).includes(column) ? RESAMPLED : notResampled(column);
  };
  const inInput = (column: string): Sampling => {
    const formula = inputColumns.get(column);
    return formula ? samplingOfFormula(formula, inInput) : source.samplingOf(column);
  };
  const derived = derivedEstimates(pooled ? [...outputColumns.keys()] : [], inResult, output.names);
  const ofFormulas = [...outputColumns.keys()].flatMap((column) =>
    derived.estimates.includes(column) ? [column, ...endsOf(column)] : column,
  );
  const columns = [...keys, ...own, ...ofFormulas, ...last];
  const estimates = [...withInterval, ...derived.estimates];
  const twice = columns.find((column, i) => columns.indexOf(column) !== i);
  if (twice) throw new InputError(`it would have two columns named ${twice}; rename one`);
  if (!pooled && cases.perRecord > LIMITS.casesPerRecord)
    throw new InputError(
      `it works within each record, which has ${grouped(cases.perRecord)} cases, and the limit for that is ${grouped(LIMITS.casesPerRecord)}; split the study`,
    );

  const read = [...outputColumns.values()].flatMap(({ names }) => names);
  const ranksOf = (key: string) =>
    key === parts?.key ? new Map<Value, number>(parts.values.map((value, rank) => [value, rank])) : source.ranksOf(key);
  let expandedFormulas: ExpandedFormulas | undefined;
  const step: Step = {
    ...("statistic" in action ? action : { transform: action }),
    name,
    pooled,
    keys,
    columns,
    readable: unique([...output.names, ...ofFormulas]),
    replaceable: [
      ...estimates.flatMap(endsOf),
      ...(result.replaceable ?? []),
      ...(passed.length > 0 ? source.replaceable : []),
    ],
    estimates,
    intervalNotes: derived.notes,
    samplingOf: inResult,
    source,
    spec,
    by,
    inputColumns,
    where,
    outputColumns,
    lookedUp: unique(read.flatMap((column) => column.split(".").slice(0, -1))),
    unbounded: [],
    rows: "statistic" in action ? rows * (parts?.values.length ?? 1) : ((source as Partial<Step>).rows ?? rows),
    ranks: keys.map((key) => (inputColumns.has(key) ? undefined : ranksOf(key))),
    ranksOf: (column) => (step.statistic && !keys.includes(column) ? undefined : ranksOf(column)),
    expandedFormulas() {
      expandedFormulas ??= {
        where: where && expandedInput(step, where.term),
        inputs: [...result.inputs, ...(step.statistic?.labels ?? [])].map(({ term }) => expandedInput(step, term)),
        formulas: study.formulas,
        hasBlankCells: cases.hasBlankCells,
      };
      return expandedFormulas;
    },
    boundsOf: (column) => boundsIn(step, column),
    originOf: (column) => originIn(step, cases, column),
  };
  return step;
}

/** A fit's input rows again, with their residuals. Every fit has it, and it is written if the study asks for it. */
function residualStep(fit: GroupingStep, transform: Transform, cases: Cases): Step {
  const { source, inputColumns } = fit;
  const isOwn = (column: string): boolean => transform.columns.includes(column);
  const inInput = (column: string): Sampling => {
    const formula = inputColumns.get(column);
    return formula ? samplingOfFormula(formula, inInput) : source.samplingOf(column);
  };
  const step: Step = {
    ...{ source, inputColumns, transform, fit, where: fit.where, expandedFormulas: fit.expandedFormulas },
    name: `${fit.name}-residuals`,
    by: [],
    spec: { save: fit.spec.residuals === true },
    pooled: source.pooled,
    keys: source.keys,
    columns: [...source.keys, ...transform.columns],
    readable: unique([...source.readable, ...inputColumns.keys(), ...transform.columns]),
    replaceable: source.replaceable,
    outputColumns: new Map(),
    lookedUp: [],
    estimates: [],
    intervalNotes: [],
    unbounded: [],
    rows: (source as Partial<Step>).rows ?? 1,
    ranks: source.keys.map(source.ranksOf),
    ranksOf: source.ranksOf,
    samplingOf: (column) => (isOwn(column) ? RESAMPLED : inInput(column)),
    boundsOf: (column) => boundsIn(step, column),
    originOf: (column) => originIn(step, cases, column),
  };
  return step;
}

/** The pooled fits whose residuals a step reads, if its rows are streamed. They must be finished first. */
export function fitsAwaited(step: Step): GroupingStep[] {
  if (step.source.pooled) return [];
  const earlier = "source" in step.source ? fitsAwaited(step.source as Step) : [];
  return step.fit?.pooled ? [...earlier, step.fit] : earlier;
}

/** `place` gives a table's file and line, for errors. */
export function compileSteps(
  specs: Readonly<Record<string, TableSpec>>,
  cases: Cases,
  formulas: Formulas,
  place: (table: string) => string,
): Step[] {
  const sources = new Map<string, Source>([[CASES, cases]]);
  return Object.entries(specs).flatMap(([name, spec]) => {
    const step = within(place(name), () => compileStep(name, spec, { cases, sources, formulas }));
    const steps = step.statistic && step.residuals ? [step, residualStep(step, step.residuals, cases)] : [step];
    for (const each of steps) sources.set(each.name, each);
    return steps;
  });
}
