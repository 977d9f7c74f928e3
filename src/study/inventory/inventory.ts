// An inventory's file as typed columns. One that is named for a parameter sets it, and any other is carried along.

import type * as z from "zod";
import type { AnyAnalysis } from "../../analyses/types.ts";
import { InputError } from "../../common/errors.ts";
import { GRAVITY } from "../../common/numbers.ts";
import { parseWith } from "../../common/parse.ts";
import { isSameUnit, parseUnit } from "../../common/units.ts";
import type { Value } from "../../common/values.ts";
import { quoted } from "../../common/words.ts";
import type { HeadedColumn, HeadedTable } from "../../files/headed-table/headed-table.ts";
import {
  checkShownUnits,
  conversionOf,
  isBlankMark,
  notANumber,
  numberReaderOf,
  percentDoubts,
  thousandsDoubts,
} from "../../files/headed-table/typed-cells.ts";
import type { Conversion } from "../../files/si.ts";
import { plainForms } from "../../files/text/encoding.ts";
import type { InventoryColumn } from "../../sweep/job/job.ts";
import { namesInFormulas, wordsInTables } from "../axes/formula-names.ts";
import { PROPERTY_UNITS } from "../inputs.ts";
import type { LoadedStudy } from "../load/load.ts";
import { inventoryFileOf } from "../load/schema.ts";
import { carriedColumn, nameColumns } from "./carried-columns.ts";
import { inventoryRemarks } from "./diagnostics.ts";
import { inventoryTable } from "./table.ts";
import { usesOf } from "./uses.ts";

/** The axis that numbers an inventory's rows, from 1. */
export const ROW_AXIS = "inventoryRow";

export interface Inventory {
  readonly columns: readonly InventoryColumn[];
  /** Where a row stands in the user's file, given its index. */
  place(row: number): string;
  /** For each column that is kept as text, the error if a formula takes it for a number. */
  readonly asNumbers: ReadonlyMap<string, string>;
  /** By name, the columns whose numbers were converted: their headings, and the factors to their SI units. */
  readonly conversions: ReadonlyMap<string, Conversion & { readonly title: string }>;
  readonly warnings: readonly string[];
  readonly notices: readonly string[];
}

/** As a job holds it, once it has been read and checked. */
export const storedInventory = (columns: readonly InventoryColumn[]): Inventory => ({
  columns,
  place: (row) => `row ${row + 1} of the inventory`,
  asNumbers: new Map(),
  conversions: new Map(),
  warnings: [],
  notices: [],
});

const placeIn = ({ path, lines }: HeadedTable, row: number): string => `${path}:${lines[row]}`;

function checkUnit(table: HeadedTable, column: HeadedColumn, wanted: string): void {
  const { title, name, bracket } = column;
  const unit = conversionOf(column)?.unit;
  const isRatio = wanted === "" && (unit === "" || unit === "g");
  if (
    bracket === undefined ||
    bracket === wanted ||
    isRatio ||
    (unit && isSameUnit(parseUnit(unit), parseUnit(wanted)))
  )
    return;
  throw new InputError(
    `${table.path}: the heading ${quoted(title)} gives ${quoted(bracket)}${unit === undefined ? ", which is not a known unit" : ""}, and ${name} ${wanted ? `is in ${wanted}` : "has no unit"}; convert the column, or rename it and give ${name} as a formula of it`,
  );
}

/** A cell stands for the first of a number, its text, and a word such as TRUE or Takeda, that its parameter takes. */
function parameterColumn(table: HeadedTable, column: HeadedColumn, schema: z.ZodType): Value[] {
  const numberIn = numberReaderOf(table, column);
  return column.cells.map((cell, row) => {
    if (isBlankMark(cell)) return null;
    const number = numberIn(cell);
    if (!Number.isNaN(number) && schema.safeParse(number).success) return number;
    const word = plainForms(cell).toLowerCase();
    const truth = ["true", "yes", "1"].includes(word) ? [true] : ["false", "no", "0"].includes(word) ? [false] : [];
    const taken = [cell, word, ...truth].find((each) => schema.safeParse(each).success);
    if (taken !== undefined) return taken;
    if (
      Number.isNaN(number) &&
      schema.def.type !== "union" &&
      [0.5, 1, 100].some((each) => schema.safeParse(each).success)
    )
      throw new InputError(`${placeIn(table, row)}: ${notANumber(column.name, cell)}`);
    return parseWith(schema, Number.isNaN(number) ? cell : number, () => placeIn(table, row), [column.name]) as Value;
  });
}

/** Its unit goes with its measure, and is held to that later. Here g is an acceleration, and no share of the weight. */
function intensityColumn(table: HeadedTable, column: HeadedColumn, schema: z.ZodType): InventoryColumn {
  const unit = conversionOf(column)?.unit ?? column.bracket;
  const values = parameterColumn(table, column, schema);
  if (unit !== "g") return { name: column.name, unit, values };
  return { name: column.name, unit: "m/s²", values: values.map((value) => value && GRAVITY * Number(value)) };
}

/** Undefined if the study has none. */
export async function readInventory(loaded: LoadedStudy, analysis: AnyAnalysis): Promise<Inventory | undefined> {
  const source = inventoryFileOf(loaded.study);
  if (!source) return undefined;
  const uses = usesOf(loaded, analysis);
  const table = await inventoryTable(source, loaded, analysis, uses);
  const isCarried = ({ name }: HeadedColumn): boolean => !Object.hasOwn(analysis.parameters, name);
  const names = nameColumns(table.columns.filter(isCarried), uses);
  const read = [...namesInFormulas(loaded, analysis), ...wordsInTables(loaded)];
  const warnings = [...table.warnings];
  const asNumbers = new Map<string, string>();

  const columns = table.columns.flatMap((column): InventoryColumn | [] => {
    const { name, bracket, cells } = column;
    if (loaded.settings.includes(name)) {
      warnings.push(`--set ${name} replaces the column ${quoted(column.title)} of ${table.path}.`);
      return [];
    }
    const isParameter = !isCarried(column);
    if (isParameter || (read.includes(name) && !names.includes(column))) {
      checkShownUnits(table, column);
      warnings.push(...percentDoubts(table, column), ...thousandsDoubts(table, column));
    }
    if (isParameter && name === "intensity" && analysis.scales)
      return intensityColumn(table, column, analysis.parameters[name]);
    if (isParameter) {
      checkUnit(table, column, analysis.units?.[name] ?? "");
      return { name, values: parameterColumn(table, column, analysis.parameters[name]) };
    }
    if (column.unitFault) return { name, values: cells.map((cell) => cell || null) };
    const { values, text } = carriedColumn(table, column, names.includes(column));
    if (text === undefined) return { name, unit: conversionOf(column)?.unit ?? bracket, values };
    asNumbers.set(name, `${placeIn(table, text)}: ${notANumber(name, cells[text])}`);
    return { name, values };
  });
  if (columns.length === 0)
    throw new InputError(`${table.path}: --set replaces its every column; leave out one of the two`);
  const conversions = table.columns.flatMap((column) => {
    const conversion = conversionOf(column);
    return conversion && conversion.factor !== 1
      ? [[column.name, { ...conversion, title: column.title }] as const]
      : [];
  });
  const remarks = inventoryRemarks(table, columns, loaded, analysis, uses);
  return {
    columns,
    place: (row) => placeIn(table, row),
    asNumbers,
    conversions: new Map(conversions),
    warnings: [...warnings, ...remarks.warnings],
    notices: remarks.notices,
  };
}

/** Of a column that gives none, the unit of a record's property of the same name is struck out. */
export const carriedUnits = (inventory: Inventory | undefined): Record<string, string> =>
  Object.fromEntries(
    (inventory?.columns ?? []).flatMap(({ name, unit }) =>
      unit !== undefined || Object.hasOwn(PROPERTY_UNITS, name) ? [[name, unit ?? ""]] : [],
    ),
  );
