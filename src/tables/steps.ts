// Checks a study's tables against its columns, and turns them into steps.

import { unique } from "../common/collections.ts";
import { InputError, within } from "../common/errors.ts";
import { LIMITS } from "../common/limits.ts";
import { clamp, sum } from "../common/numbers.ts";
import type { Scalar } from "../common/values.ts";
import { grouped, suggest } from "../common/words.ts";
import { caseColumns, inputColumns, inputValue } from "../sweep/case-frame.ts";
import type { Job } from "../sweep/job.ts";
import type { Plan } from "../sweep/plan.ts";
import type { Statistic } from "./aggregate.ts";
import { boundsInCases, boundsInStep } from "./column-bounds.ts";
import type { Bounds } from "./formulas/bounds.ts";
import { type Expression, parseExpression } from "./formulas/expression.ts";
import type { Formulas } from "./formulas/operations.ts";
import { fit } from "./kinds/fit.ts";
import type { Ratio } from "./kinds/ratio.ts";
import { summary } from "./kinds/summarize.ts";
import type { TableSpec } from "./spec.ts";

/** What tables are told of their field. */
export interface Vocabulary {
  readonly formulas: Formulas;
  /** The outputs that are infinite in a case that collapsed. */
  readonly unbounded: readonly string[];
  /** The range of an output, or of an input's property. */
  boundsOf(job: Job, column: string): Bounds;
}

/** What a step can read: the cases, or an earlier step. */
export interface Source {
  readonly name: string;
  /** Pooled tables join records and are held in memory. The others belong to one record at a time, and stream. */
  readonly pooled: boolean;
  readonly keys: readonly string[];
  /** As written. */
  readonly columns: readonly string[];
  readonly readable: readonly string[];
  /** Of the cases: the outputs that a collapse makes infinite. */
  readonly unbounded: readonly string[];
  boundsOf(column: string): Bounds;
}

export interface Step extends Source {
  readonly source: Source;
  readonly spec: TableSpec;
  readonly inputColumns: ReadonlyMap<string, Expression>;
  readonly where: Expression | undefined;
  readonly outputColumns: ReadonlyMap<string, Expression>;
  /** The earlier tables that those columns read. */
  readonly lookedUp: readonly string[];
  readonly action: { readonly statistic: Statistic } | Ratio;
  /** An upper estimate, for pooled tables. */
  readonly rows: number;
}

export const CASES = "cases";
/** Values kept for percentiles, over all the groups of a table. */
const PERCENTILE_BUDGET = 2_000_000;

export const intervalColumns = (estimates: readonly string[]): string[] => [
  ...estimates.flatMap((name) => [`${name}Low`, `${name}High`]),
  "clusters",
];

function estimateRows(plan: Plan, by: readonly string[]): number {
  const properties = by.filter((name) => inputColumns(plan).includes(name) && !plan.parameterNames.includes(name));
  const combinations = new Set(
    plan.job.inputs.map((input) => JSON.stringify(properties.map((name) => inputValue(input, name)))),
  ).size;
  const unknown = by.filter((name) => !properties.includes(name) && !plan.keyColumns.includes(name)).length;
  const perRecord = plan.job.variants.map(({ axes }) =>
    axes.reduce((rows, axis) => (by.includes(axis.name) && !axis.follows ? rows * axis.values.length : rows), 1),
  );
  return Math.min(plan.total, sum(perRecord) * combinations * (1 + 7 * unknown));
}

function checkBaseline(plan: Plan, source: Source, baseline: Readonly<Record<string, Scalar>>): void {
  for (const [name, value] of Object.entries(baseline)) {
    if (!source.keys.includes(name) || name === "record")
      throw new InputError(
        `the baseline ${name} is not an axis of ${source.name}; ${suggest(name, source.keys.slice(Number(!source.pooled)))}`,
      );
    const values = plan.valuesOf(name);
    if (values.length > 0 && !values.includes(value))
      throw new InputError(
        `the baseline ${name} = ${value} is not among its values (${unique(values).slice(0, 20).join(", ")}); add it to the axis`,
      );
  }
}

function compileStep(
  name: string,
  spec: TableSpec,
  plan: Plan,
  sources: ReadonlyMap<string, Source>,
  formulas: Formulas,
): Step {
  const source = sources.get(spec.from ?? CASES);
  if (!source)
    throw new InputError(
      `from: ${spec.from} is not an earlier table; ${suggest(spec.from ?? "", [...sources.keys()])}`,
    );
  const known = (column: string, readable: readonly string[], keys?: readonly string[]): void => {
    const [table, field] = column.split(".");
    if (field === undefined) {
      if (!readable.includes(column))
        throw new InputError(`there is no column ${column}; ${suggest(column, readable)}`);
      return;
    }
    const other = sources.get(table);
    if (!keys || !other?.pooled)
      throw new InputError(
        `${column}: only the columns of a table that pools records can look up, and only in an earlier such table`,
      );
    known(field, other.readable);
    for (const key of other.keys)
      if (!keys.includes(key)) throw new InputError(`${column} needs ${key} in this table's by`);
  };
  const parse = (text: string | number, readable: readonly string[], keys?: readonly string[]): Expression => {
    const expression = parseExpression(text, formulas);
    for (const column of expression.names) known(column, readable, keys);
    return expression;
  };
  /** Each added column may read those before it. */
  const parseAdded = (
    added: TableSpec["with"],
    readable: string[],
    keys?: readonly string[],
  ): Map<string, Expression> =>
    new Map(
      Object.entries(added ?? {}).map(([column, text]) => {
        if (readable.includes(column)) throw new InputError(`there is a column ${column} already; choose another name`);
        const expression = parse(text, readable, keys);
        readable.push(column);
        return [column, expression];
      }),
    );

  const input = [...source.readable];
  const added = parseAdded(spec.with, input);
  const where = spec.where === undefined ? undefined : parse(spec.where, input);
  const by = spec.by ?? [];
  for (const column of by) known(column, input);
  const pooled = source.pooled || (spec.ratio === undefined && !by.includes("record"));
  const rows = estimateRows(plan, pooled ? by : by.filter((column) => column !== "record"));
  if (pooled && rows > LIMITS.tableRows) {
    throw new InputError(
      `it would have about ${grouped(rows)} rows, and the limit is ${grouped(LIMITS.tableRows)}; group by fewer columns, or use cases.csv`,
    );
  }

  let action: Step["action"];
  let own: string[];
  if (spec.ratio !== undefined) {
    const baseline = spec.baseline ?? {};
    checkBaseline(plan, source, baseline);
    const followers = plan.job.variants.flatMap(({ axes }) =>
      axes.filter((axis) => axis.follows && axis.follows in baseline).map((axis) => axis.name),
    );
    action = {
      ratio: parse(spec.ratio, input),
      baseline,
      within: source.keys.filter((key) => !(key in baseline) && !followers.includes(key)),
      remarks:
        source.columns.includes("excluded") && source.name !== CASES
          ? ["excluded", "note"].filter((column) => !added.has(column) && !Object.hasOwn(spec.columns ?? {}, column))
          : [],
    };
    own = ["value", "baseline", "ratio"];
  } else {
    const terms = new Map(Object.entries(spec.terms ?? {}).map(([term, text]) => [term, parse(text, input)]));
    const capacity = clamp(Math.floor(PERCENTILE_BUDGET / rows), 32, 200_000);
    const statistic: Statistic =
      spec.fit === undefined
        ? summary(parse(spec.summarize ?? "", input), spec.percentiles ?? [], capacity)
        : fit(parse(spec.fit, input), terms);
    action = { statistic };
    own = [...statistic.columns, ...(pooled ? intervalColumns(statistic.estimates) : [])];
  }
  const keys = "ratio" in action ? source.keys : by;
  const readable = unique([
    ...("ratio" in action ? input : []),
    ...keys,
    ...own,
    ...(pooled ? [] : inputColumns(plan)),
  ]);
  const outputColumns = parseAdded(spec.columns, readable, pooled ? keys : undefined);
  const columns = [...keys, ...own, ...outputColumns.keys(), ...("ratio" in action ? action.remarks : ["note"])];
  const twice = columns.find((column, i) => columns.indexOf(column) !== i);
  if (twice) throw new InputError(`it would have two columns named ${twice}; rename one`);
  const step: Step = {
    name,
    pooled,
    keys,
    columns,
    readable,
    source,
    spec,
    inputColumns: added,
    where,
    outputColumns,
    lookedUp: unique(
      [...outputColumns.values()].flatMap(({ names }) => names.flatMap((each) => each.split(".").slice(0, -1))),
    ),
    unbounded: [],
    action,
    rows,
    boundsOf: (column) => boundsInStep(step, column),
  };
  return step;
}

/** `place` says where a table stands in the user's file. */
export function compileSteps(
  plan: Plan,
  vocabulary: Vocabulary,
  place: (table: string) => string = (table) => `table ${table}`,
): Step[] {
  const columns = caseColumns(plan);
  const cases: Source = {
    name: CASES,
    pooled: false,
    keys: plan.keyColumns,
    columns,
    readable: unique([...columns, "case", ...inputColumns(plan)]),
    unbounded: vocabulary.unbounded.filter((name) => plan.job.outputs.includes(name)),
    boundsOf: (column) => boundsInCases(plan, vocabulary, column),
  };
  const sources = new Map([[CASES, cases]]);
  return Object.entries(plan.job.tables).map(([name, spec]) =>
    within(place(name), () => {
      const step = compileStep(name, spec, plan, sources, vocabulary.formulas);
      const perRecord = sum(plan.grids.map((grid) => grid.size));
      if (!step.pooled && perRecord > LIMITS.casesPerRecord) {
        throw new InputError(
          `it works within each record, which has ${grouped(perRecord)} cases, and the limit for that is ${grouped(LIMITS.casesPerRecord)}; split the study`,
        );
      }
      sources.set(name, step);
      return step;
    }),
  );
}
