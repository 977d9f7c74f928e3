import { unique } from "../../common/collections.ts";
import { display } from "../../common/display.ts";
import { InputError } from "../../common/errors.ts";
import type { Value } from "../../common/values.ts";
import { grouped, quoted, suggest } from "../../common/words.ts";
import { type Column, type Dimension, type Grid, offsetsOver } from "../../sweep/job/grid.ts";
import type { Plan } from "../../sweep/job/plan.ts";

export interface CaseChoice {
  /** A row of cases.csv, from 1, not counting its heading. */
  readonly row?: number;
  readonly record?: string;
  /** Each NAME=VALUE. */
  readonly set?: readonly string[];
}

/** Keeps the choices that have the wanted value. A number may be given to the four digits that are shown. */
function pick<T>(name: string, wanted: string | undefined, choices: readonly T[], valueIn: (choice: T) => Value): T[] {
  const exact = choices.filter(
    (choice) => wanted === undefined || String(valueIn(choice)) === wanted || valueIn(choice) === Number(wanted),
  );
  const matching = exact.length > 0 ? exact : choices.filter((choice) => display(valueIn(choice)) === wanted);
  const values = unique((matching.length > 0 ? matching : choices).map((choice) => display(valueIn(choice))));
  if (matching.length > 0 && values.length === 1) return matching;
  const listed = `${values.slice(0, 12).join(", ")}${values.length > 12 ? ", ..." : ""}`;
  const flag = name === "record" ? "--record ID" : `--set ${name}=VALUE`;
  throw new InputError(
    wanted === undefined
      ? `say which ${name} with ${flag}, or give --row; choose from ${listed}`
      : `no case has ${name} ${quoted(wanted)}; choose from ${listed}`,
  );
}

/** A row of an inventory may be named by any of its columns. */
function offsetOn(dimension: Dimension, grid: Grid, wanted: ReadonlyMap<string, string>): number {
  const { name, length, stride } = dimension;
  const own = grid.column(name) as Column;
  const number = Number(wanted.get(name));
  if ("count" in own.axis && wanted.has(name)) {
    if (Number.isInteger(number) && number >= 1 && number <= length) return (number - 1) * stride;
    throw new InputError(`--set ${name}=${wanted.get(name)}: they are numbered from 1 to ${grouped(length)}`);
  }
  const naming = grid.columns.filter(
    ({ axis }) => "inventory" in axis && axis.follows === name && wanted.has(axis.name),
  );
  if ("count" in own.axis && naming.length === 0 && length > 1)
    throw new InputError(`say which ${name} with --set ${name}=NUMBER, from 1 to ${grouped(length)}, or give --row`);
  let offsets = [...offsetsOver([dimension])];
  for (const column of naming) offsets = pick(column.name, wanted.get(column.name), offsets, column.at);
  return pick(name, wanted.get(name), offsets, own.at)[0];
}

export const parseSetting = (text: string): [name: string, value: string] => [
  text.split("=")[0],
  text.slice(text.indexOf("=") + 1),
];

/** The number of the one case that a choice names. */
export function findCase(plan: Plan, { row, record, set = [] }: CaseChoice): number {
  if (row !== undefined) {
    if (Number.isInteger(row) && row >= 1 && row <= plan.total) return row - 1;
    throw new InputError(`--row ${row}: the rows are 1 to ${grouped(plan.total)}`);
  }
  const wanted = new Map(set.map(parseSetting));
  for (const name of wanted.keys())
    if (!plan.keyColumns.includes(name))
      throw new InputError(`--set ${name}: the run has no such parameter; ${suggest(name, plan.keyColumns)}`);
  let blocks = pick("record", record ?? wanted.get("record"), plan.blocks, (block) => block.input.id);
  blocks = pick("suite", wanted.get("suite"), blocks, (block) => block.input.suite ?? null);
  const [{ grid, start }] = pick("case", wanted.get("case"), blocks, (block) => block.grid.variant.label ?? null);
  return grid.dimensions.reduce((index, dimension) => index + offsetOn(dimension, grid, wanted), start);
}
