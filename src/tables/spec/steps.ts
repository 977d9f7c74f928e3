// Checks a study's tables against its columns, and turns them into steps.

import { unique } from "../../common/collections.ts";
import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { grouped, suggest } from "../../common/words.ts";
import type { Ranks } from "../data-frame.ts";
import { given, output } from "../description.ts";
import type { Statistic } from "../evaluate/aggregate.ts";
import type { ExpandedFormulas } from "../evaluate/missing-inputs.ts";
import { type Bounds, boundsOf, UNBOUNDED } from "../formulas/bounds.ts";
import { expanded } from "../formulas/expand.ts";
import { type Expression, parseExpression } from "../formulas/expression.ts";
import type { Formulas } from "../formulas/operations.ts";
import type { Term } from "../formulas/syntax.ts";
import type { Cases, Grouping, Named, Source, Transform } from "../step-types/step-type.ts";
import { stepTypeOf, type TableSpec } from "./spec.ts";

interface Common extends Source {
  readonly source: Source;
  readonly spec: TableSpec;
  readonly inputColumns: ReadonlyMap<string, Expression>;
  readonly where: Expression | undefined;
  readonly outputColumns: ReadonlyMap<string, Expression>;
  /** The earlier tables that `outputColumns` read. */
  readonly lookedUp: readonly string[];
  readonly residuals?: Grouping["residuals"];
  /** An upper estimate, for pooled tables. */
  readonly rows: number;
  readonly ranks: Ranks;
  expandedFormulas(): ExpandedFormulas;
}

export type GroupingStep = Common & { readonly statistic: Statistic; readonly transform?: undefined };
export type Step = GroupingStep | (Common & { readonly transform: Transform; readonly statistic?: undefined });

export const CASES = "cases";

const intervalColumns = (estimates: readonly string[]): string[] => [
  ...estimates.flatMap((name) => [`${name}Low`, `${name}High`]),
  "clusters",
];

/** The columns that a formula may read. With `keys`, it may also look up TABLE.COLUMN. */
class Scope {
  readonly names: string[];
  readonly #study: Study;
  readonly #keys: readonly string[] | undefined;

  constructor(names: readonly string[], study: Study, keys?: readonly string[]) {
    this.names = unique(names);
    this.#study = study;
    this.#keys = keys;
  }

  check(column: string, names: readonly string[] = this.names): void {
    const [table, field] = column.split(".");
    if (field === undefined) {
      if (!names.includes(column)) throw new InputError(`there is no column ${column}; ${suggest(column, names)}`);
      return;
    }
    const other = this.#study.sources.get(table);
    if (!this.#keys || !other?.pooled)
      throw new InputError(
        `${column}: only the columns of a table that pools records can look up, and only in an earlier such table`,
      );
    this.check(field, other.readable);
    for (const key of other.keys)
      if (!this.#keys.includes(key)) throw new InputError(`${column} needs ${key} in this table's by`);
  }

  #checkUnused(name: string): void {
    if (this.names.includes(name)) throw new InputError(`there is a column ${name} already; choose another name`);
  }

  parse = (text: string | number, own: readonly string[] = []): Expression => {
    const expression = parseExpression(text, this.#study.formulas);
    for (const name of own) this.#checkUnused(name);
    for (const column of expression.names) this.check(column, [...this.names, ...own]);
    return expression;
  };

  /** Each added column may read those before it. */
  add(columns: Named = {}): Map<string, Expression> {
    const added = new Map<string, Expression>();
    for (const [column, text] of Object.entries(columns)) {
      this.#checkUnused(column);
      added.set(column, this.parse(text));
      this.names.push(column);
    }
    return added;
  }
}

interface Study {
  readonly cases: Cases;
  readonly sources: ReadonlyMap<string, Source>;
  readonly formulas: Formulas;
}

/** A step's columns: its keys, its results, and those that are written last. */
function layoutOf(action: Grouping | Transform, source: Source, by: readonly string[], pooled: boolean) {
  if (!("statistic" in action)) return { keys: source.keys, own: action.columns, last: action.lastColumns };
  const { columns, estimates } = action.statistic;
  return { keys: by, own: pooled ? [...columns, ...intervalColumns(estimates)] : columns, last: ["note"] };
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

function compileStep(name: string, spec: TableSpec, study: Study): Step {
  const { cases, sources } = study;
  const { from = CASES, by = [] } = spec;
  const [source, type] = [sources.get(from), stepTypeOf(spec)];
  if (!source) throw new InputError(`from: ${from} is not an earlier table; ${suggest(from, [...sources.keys()])}`);

  const added = Object.keys({ ...spec.with, ...spec.columns });
  const named = [...added, ...Object.keys(spec.start ?? {})];
  const isKept = (column: string): boolean => !(named.includes(column) && cases.replaceable.includes(column));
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

  const action = type.compile(spec, { cases, source, by, rows, added, pooled, parse: input.parse });
  if ("statistic" in action === Boolean(type.insteadOfBy))
    throw new Error("a step type has insteadOfBy if it keeps its rows, and only then");
  const { keys, own, last } = layoutOf(action, source, by, pooled);
  const passed = "statistic" in action ? [] : input.names;
  const output = pooled
    ? new Scope([...passed, ...keys, ...own], study, keys)
    : new Scope([...passed, ...keys, ...own, ...cases.inputColumns.filter(isKept)], study);
  const outputColumns = output.add(spec.columns);
  const columns = [...keys, ...own, ...outputColumns.keys(), ...last];
  const twice = columns.find((column, i) => columns.indexOf(column) !== i);
  if (twice) throw new InputError(`it would have two columns named ${twice}; rename one`);
  if (!pooled && cases.perRecord > LIMITS.casesPerRecord)
    throw new InputError(
      `it works within each record, which has ${grouped(cases.perRecord)} cases, and the limit for that is ${grouped(LIMITS.casesPerRecord)}; split the study`,
    );

  const read = [...outputColumns.values()].flatMap(({ names }) => names);
  let expandedFormulas: ExpandedFormulas | undefined;
  const step: Step = {
    ...("statistic" in action ? action : { transform: action }),
    name,
    pooled,
    keys,
    columns,
    readable: output.names,
    source,
    spec,
    inputColumns,
    where,
    outputColumns,
    lookedUp: unique(read.flatMap((column) => column.split(".").slice(0, -1))),
    unbounded: [],
    rows,
    ranks: keys.map((key) => (inputColumns.has(key) ? undefined : source.ranksOf(key))),
    ranksOf: (column) => (step.statistic && !keys.includes(column) ? undefined : source.ranksOf(column)),
    expandedFormulas() {
      expandedFormulas ??= {
        where: where && expandedInput(step, where.term),
        inputs: (step.statistic ?? step.transform).inputs.map(({ term }) => expandedInput(step, term)),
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

/** `place` gives a table's file and line, for errors. */
export function compileSteps(
  specs: Readonly<Record<string, TableSpec>>,
  cases: Cases,
  formulas: Formulas,
  place: (table: string) => string,
): Step[] {
  const sources = new Map<string, Source>([[CASES, cases]]);
  return Object.entries(specs).map(([name, spec]) => {
    const step = within(place(name), () => compileStep(name, spec, { cases, sources, formulas }));
    sources.set(name, step);
    return step;
  });
}
