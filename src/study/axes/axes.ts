// Builds one variant's axes from its parameters and the inventory's columns.

import type { AnyAnalysis } from "../../analyses/types.ts";
import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import type { Scalar, Value } from "../../common/values.ts";
import { nearestTo, suggest } from "../../common/words.ts";
import { at, message, warning } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { type Column, Grid, offsetsOver } from "../../sweep/job/grid.ts";
import type { Axis, InventoryColumn } from "../../sweep/job/job.ts";
import { parseExpression } from "../../tables/formulas/expression.ts";
import { type Inventory, ROW_AXIS } from "../inventory/inventory.ts";
import type { LoadedStudy } from "../load/load.ts";
import { inventoryFileOf } from "../load/schema.ts";
import { formulaOn, namesInFormulas, wordsInTables } from "./formula-names.ts";
import { parameterAxis, SAMPLE_AXIS } from "./parameter-axis.ts";
import type { VariantContext } from "./variant-context.ts";

/** A variant's parameter replaces the column. The study's single value or formula fills its blank cells. */
function columnAxis({ name, values }: InventoryColumn, context: VariantContext): Axis {
  const { locate, analysis, inventory, warnings } = context;
  const given = context.given.get(name);
  const column = { name, follows: ROW_AXIS, inventory: true } as const;
  const blank = values.indexOf(null);
  if (given?.path[0] === "variants") {
    warnings.push(at(locate(given.path), warning("variant-replaces-column", { name })));
    return parameterAxis(name, given, context);
  }
  if (inventory && given && blank >= 0 && typeof given.spec !== "object") {
    const own = parameterAxis(name, given, context);
    const count = values.filter((value) => value === null).length;
    warnings.push(at(inventory.place(blank), warning("blank-cells-filled", { name, count, value: given.spec })));
    return { ...column, formula: "values" in own ? JSON.stringify(own.values[0]) : formulaOn(own) };
  }
  if (given) warnings.push(at(locate(given.path), noEffect(name, message("set-by-inventory"))));
  const omitted = Object.hasOwn(analysis.parameters, name) ? analysis.parameters[name].safeParse(undefined) : undefined;
  if (blank >= 0 && omitted && (!omitted.success || omitted.data !== undefined))
    throw new InputError(
      `${inventory?.place(blank)}: ${name} is blank; fill it in, remove the row, or give one ${name} under parameters for all such cells`,
    );
  return column;
}

/** Refuses unknown names and cycles, by depth-first search. */
function checkFormulas(axes: readonly Axis[], { locate, given }: VariantContext): void {
  const names = axes.map(({ name }) => name);
  const checked = new Set<string>();
  const visit = (name: string, path: readonly string[]): void => {
    const formula = formulaOn(axes[names.indexOf(name)]);
    if (checked.has(name) || formula === undefined) return;
    const place = locate(given.get(name)?.path ?? ["parameters"]);
    if (path.includes(name))
      throw new InputError(
        `${place}: the formula of ${name} is circular (${[...path.slice(path.indexOf(name)), name].join(" reads ")}); give one of them a value, or another name`,
      );
    const others = names.filter((each) => each !== name);
    for (const read of parseExpression(formula).names) {
      if (!names.includes(read))
        throw new InputError(
          `${place}: the formula of ${name} reads ${read}, which is no parameter or inventory column; ${suggest(read, others)}`,
        );
      visit(read, [...path, name]);
    }
    checked.add(name);
  };
  for (const name of names) visit(name, []);
}

type DependentDefault = NonNullable<AnyAnalysis["defaults"]>[string];

/** A default that depends on `leader`, such as the model. It fills the blanks of `own`, an inventory's column. */
function defaultAxis(name: string, rule: DependentDefault, leader: Column, own: Axis | undefined): Axis | undefined {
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

/** The user's own parameters. A formula must read each; a table will do for one that adds no cases. */
function userAxes(taken: readonly string[], context: VariantContext): Axis[] {
  const { locate, analysis, given } = context;
  const [known, read] = [Object.keys(analysis.parameters), namesInFormulas(context)];
  return [...given].flatMap(([name, each]) => {
    if (known.includes(name) || taken.includes(name)) return [];
    const axis = parameterAxis(name, each, context);
    const addsCases = "values" in axis && axis.values.length > 1;
    const isForTables = !addsCases && wordsInTables(context).includes(name) && !nearestTo(name, known);
    if (read.includes(name) || isForTables) return axis;
    throw new InputError(
      `${locate(each.path)}: ${name} is not a parameter of ${analysis.name}${nearestTo(name, known) ? "" : ", and no formula reads it"}; ${suggest(name, unique([...known, ...read]))}`,
    );
  });
}

/** The inventory's rows, the samples, the user's own parameters, and then the analysis's in its order, with defaults. */
export function axesOf(context: VariantContext): Axis[] {
  const { study, locate, analysis, inventory, given } = context;
  const columns = inventory?.columns ?? [];
  const columnAxes = new Map(columns.map((column) => [column.name, columnAxis(column, context)]));
  const carried = [...columnAxes.values()].filter(({ name }) => !Object.hasOwn(analysis.parameters, name));
  const free = userAxes([...columnAxes.keys()], context);
  const own = new Map<string, Axis | undefined>();
  for (const [name, schema] of Object.entries(analysis.parameters)) {
    const each = given.get(name);
    own.set(name, columnAxes.get(name) ?? (each && parameterAxis(name, each, context)));
    if (own.get(name) || own.get(analysis.defaults?.[name]?.follows ?? "")) continue;
    if (inventory && !schema.safeParse(undefined).success)
      throw new InputError(
        `${locate(["parameters"])}: ${name} is missing; add it, or say which column of the inventory gives it, as { file: FILE, columns: { ${name}: HEADING } } (it has ${[...columnAxes.keys()].join(", ")})`,
      );
    const value = parseWith(schema, undefined, locate, ["parameters", name]);
    if (value !== undefined) own.set(name, { name, values: [value] });
  }

  const all = (): Axis[] => {
    const rest = [...free, ...own.values()].filter((axis) => axis !== undefined);
    const isDrawn = [...carried, ...rest].some((axis) => "drawn" in axis);
    return [
      ...(inventory ? [{ name: ROW_AXIS, count: columns[0].values.length }] : []),
      ...carried,
      ...(isDrawn ? [{ name: SAMPLE_AXIS, count: study.samples?.count ?? 1 }] : []),
      ...rest,
    ];
  };
  const names = all().map(({ name }) => name);
  checkNames(names, context, inventory);
  checkFormulas(all(), context);
  const grid = new Grid({ axes: all() }, columns);
  for (const [name, rule] of Object.entries(analysis.defaults ?? {})) {
    const [axis, leader] = [own.get(name), grid.column(rule.follows)];
    const hasBlanks = axis && "inventory" in axis && !axis.formula && grid.column(name)?.listed?.includes(null);
    if (leader && (!axis || hasBlanks)) own.set(name, defaultAxis(name, rule, leader, axis));
  }
  return all();
}

/** Refuses a duplicate among the columns of cases.csv. */
export function checkNames(names: readonly string[], { study, locate }: LoadedStudy, inventory?: Inventory): void {
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice === undefined) return;
  if (inventory?.columns.some(({ name }) => name === twice))
    throw new InputError(
      `${inventoryFileOf(study)?.file}: the run makes a column ${twice} of its own; give the inventory's another heading, such as own${twice[0].toUpperCase()}${twice.slice(1)}`,
    );
  throw new InputError(
    `${locate(["parameters", twice])}: ${twice} would name two columns of cases.csv; rename the parameter or the output`,
  );
}
