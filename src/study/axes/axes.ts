// From what a study says of each parameter to one variant's axes.

import * as z from "zod";
import type { AnyAnalysis } from "../../analyses/types.ts";
import { unique } from "../../common/collections.ts";
import { InputError, within } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import type { Scalar, Value } from "../../common/values.ts";
import { counted, nearestTo, suggest } from "../../common/words.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import type { Distribution } from "../../stats/distributions.ts";
import { type Column, Grid, offsetsOver } from "../../sweep/job/grid.ts";
import type { Axis, InventoryColumn } from "../../sweep/job/job.ts";
import { parseExpression } from "../../tables/formulas/expression.ts";
import { type Inventory, ROW_AXIS } from "../inventory/inventory.ts";
import type { LoadedStudy } from "../load/load.ts";
import { inventoryFileOf } from "../load/schema.ts";
import { formulaOf, namesRead, wordsOfTables } from "./formula-names.ts";
import { type Given, listedAxis } from "./listed-axis.ts";
import { drawnAxis, SAMPLE_AXIS } from "./sampled-axis.ts";

export interface Setting {
  readonly loaded: LoadedStudy;
  readonly analysis: AnyAnalysis;
  readonly inventory: Inventory | undefined;
  readonly warnings: string[];
}

const ANY_VALUE = z.union([z.number(), z.string(), z.boolean()]);

const schemaOf = ({ parameters }: AnyAnalysis, name: string): z.ZodType =>
  Object.hasOwn(parameters, name) ? parameters[name] : ANY_VALUE;

function givenAxis(name: string, { spec, at }: Given, { loaded: { study, locate }, analysis }: Setting): Axis {
  const [schema, formula] = [schemaOf(analysis, name), formulaOf(name, spec, analysis)];
  if (formula !== undefined) return { name, formula };
  if (typeof spec === "object" && "distribution" in spec)
    return within(locate(at), () => drawnAxis(name, schema, spec as Distribution, study.samples));
  return listedAxis(name, schema, { spec, at }, locate);
}

/** A column gives way to a variant. What the study itself gives, if that is one value or a formula, fills its blanks. */
function columnAxis({ name, values }: InventoryColumn, given: Given | undefined, setting: Setting): Axis {
  const { loaded, analysis, inventory, warnings } = setting;
  const column = { name, follows: ROW_AXIS, inventory: true } as const;
  const blank = values.indexOf(null);
  if (given?.at[0] === "variants") {
    warnings.push(`${loaded.locate(given.at)}: in this variant, ${name} replaces the inventory's column.`);
    return givenAxis(name, given, setting);
  }
  if (given && blank >= 0 && typeof given.spec !== "object") {
    const own = givenAxis(name, given, setting);
    const blanks = counted(values.filter((value) => value === null).length, "row");
    warnings.push(
      `${inventory?.place(blank)}: ${name} is blank in ${blanks}, where the study's ${given.spec} is taken.`,
    );
    return {
      ...column,
      formula: "values" in own ? JSON.stringify(own.values[0]) : formulaOf(name, given.spec, analysis),
    };
  }
  if (given) warnings.push(`${loaded.locate(given.at)}: ${noEffect(name, "the inventory has a column of that name")}`);
  const without = Object.hasOwn(analysis.parameters, name) ? analysis.parameters[name].safeParse(undefined) : undefined;
  if (blank >= 0 && without && (!without.success || without.data !== undefined))
    throw new InputError(
      `${inventory?.place(blank)}: ${name} is blank; fill it in, remove the row, or give one ${name} under parameters for all such cells`,
    );
  return column;
}

/** Refuses a formula that reads what is not there, or itself. */
function checkFormulas(axes: readonly Axis[], given: ReadonlyMap<string, Given>, { loaded }: Setting): void {
  const names = axes.map(({ name }) => name);
  const sound = new Set<string>();
  const visit = (name: string, path: readonly string[]): void => {
    const axis = axes[names.indexOf(name)];
    if (sound.has(name) || !("formula" in axis) || axis.formula === undefined) return;
    const place = loaded.locate(given.get(name)?.at ?? ["parameters"]);
    if (path.includes(name))
      throw new InputError(
        `${place}: the formula of ${name} is circular (${[...path.slice(path.indexOf(name)), name].join(" reads ")}); give one of them a value, or another name`,
      );
    for (const read of parseExpression(axis.formula).names) {
      if (!names.includes(read))
        throw new InputError(
          `${place}: the formula of ${name} reads ${read}, which is no parameter or inventory column; ${suggest(
            read,
            names.filter((each) => each !== name),
          )}`,
        );
      visit(read, [...path, name]);
    }
    sound.add(name);
  };
  for (const name of names) visit(name, []);
}

type Rule = NonNullable<AnyAnalysis["defaults"]>[string];

/** A default that goes with another parameter, such as the model. `own` is an inventory's column, whose blanks it fills. */
function defaultAxis(name: string, rule: Rule, leader: Column, own: Axis | undefined): Axis | undefined {
  const defaultFor = (value: Value): Value => rule.value(value as Scalar) ?? null;
  if ("values" in leader.axis && !own) {
    const values = leader.axis.values.map(defaultFor);
    if (values.every((value) => value === null)) return undefined;
    return values.length > 1 ? { name, values, follows: leader.name } : { name, values };
  }
  const choices = unique(Array.from(offsetsOver(leader.over, 1_000_000), leader.at));
  const defaults = unique(choices.map((choice) => (choice === null ? null : defaultFor(choice))));
  if (defaults.length === 1 && defaults[0] === null) return own;
  if (defaults.length === 1 && !own) return { name, values: defaults };
  const tests = choices.map(
    (choice) => `${leader.name} == ${JSON.stringify(choice)} ? ${JSON.stringify(defaultFor(choice))} : `,
  );
  return { ...own, name, formula: `${tests.join("")}null` } as Axis;
}

/** The user's own parameters. Each must be read by a formula, or if it adds no cases, by a table. */
function freeAxes(given: ReadonlyMap<string, Given>, taken: readonly string[], setting: Setting): Axis[] {
  const { loaded, analysis } = setting;
  const [known, read] = [Object.keys(analysis.parameters), namesRead(loaded, analysis)];
  return [...given].flatMap(([name, each]) => {
    if (known.includes(name) || taken.includes(name)) return [];
    const axis = givenAxis(name, each, setting);
    const isForTables =
      !("values" in axis && axis.values.length > 1) && wordsOfTables(loaded).includes(name) && !nearestTo(name, known);
    if (read.includes(name) || isForTables) return axis;
    throw new InputError(
      `${loaded.locate(each.at)}: ${name} is not a parameter of ${analysis.name}${nearestTo(name, known) ? "" : ", and no formula reads it"}; ${suggest(name, unique([...known, ...read]))}`,
    );
  });
}

/** The inventory's rows, the samples, the user's own parameters, and then the analysis's in its order, with defaults. */
export function axesOf(given: ReadonlyMap<string, Given>, setting: Setting): Axis[] {
  const { loaded, analysis, inventory } = setting;
  const columns = inventory?.columns ?? [];
  const ofColumns = new Map(
    columns.map((column) => [column.name, columnAxis(column, given.get(column.name), setting)]),
  );
  const carried = [...ofColumns.values()].filter(({ name }) => !Object.hasOwn(analysis.parameters, name));
  const free = freeAxes(given, [...ofColumns.keys()], setting);
  const own = new Map<string, Axis | undefined>();
  for (const [name, schema] of Object.entries(analysis.parameters)) {
    const each = given.get(name);
    own.set(name, ofColumns.get(name) ?? (each && givenAxis(name, each, setting)));
    if (own.get(name) || own.get(analysis.defaults?.[name]?.follows ?? "")) continue;
    if (inventory && !schema.safeParse(undefined).success)
      throw new InputError(
        `${loaded.locate(["parameters"])}: ${name} is missing; add it, or say which column of the inventory gives it, as { file: FILE, columns: { ${name}: HEADING } } (it has ${[...ofColumns.keys()].join(", ")})`,
      );
    const value = parseWith(schema, undefined, loaded.locate, ["parameters", name]);
    if (value !== undefined) own.set(name, { name, values: [value] });
  }

  const all = (): Axis[] => {
    const rest = [...free, ...own.values()].filter((axis) => axis !== undefined);
    const isDrawn = [...carried, ...rest].some((axis) => "drawn" in axis);
    return [
      ...(inventory ? [{ name: ROW_AXIS, count: columns[0].values.length }] : []),
      ...carried,
      ...(isDrawn ? [{ name: SAMPLE_AXIS, count: loaded.study.samples?.count ?? 1 }] : []),
      ...rest,
    ];
  };
  checkNames(
    all().map(({ name }) => name),
    setting,
  );
  checkFormulas(all(), given, setting);
  const grid = new Grid({ axes: all() }, columns);
  for (const [name, rule] of Object.entries(analysis.defaults ?? {})) {
    const [axis, leader] = [own.get(name), grid.column(rule.follows)];
    const hasBlanks = axis && "inventory" in axis && !axis.formula && grid.column(name)?.listed?.includes(null);
    if (leader && (!axis || hasBlanks)) own.set(name, defaultAxis(name, rule, leader, axis));
  }
  return all();
}

/** Refuses a name that stands twice among the columns of cases.csv. */
export function checkNames(names: readonly string[], { loaded, inventory }: Setting): void {
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice === undefined) return;
  if (inventory?.columns.some(({ name }) => name === twice))
    throw new InputError(
      `${inventoryFileOf(loaded.study)?.file}: the run makes a column ${twice} of its own; give the inventory's another heading, such as own${twice[0].toUpperCase()}${twice.slice(1)}`,
    );
  throw new InputError(
    `${loaded.locate(["parameters", twice])}: ${twice} would name two columns of cases.csv; rename the parameter or the output`,
  );
}
