// An inventory's file as typed columns. A column named after a parameter sets it. Any other is carried.

import type * as z from "zod";
import { FURTHER_COLUMNS, RECORD_COLUMNS } from "../../analyses/columns.ts";
import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { GRAVITY } from "../../common/numbers.ts";
import { parseWith } from "../../common/parse.ts";
import { isSameUnit, parseUnit } from "../../common/units.ts";
import type { Value } from "../../common/values.ts";
import { quoted } from "../../common/words.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import type { HeadedColumn, HeadedTable } from "../../files/headed-table/headed-table.ts";
import { readHeadedTable, type WantedColumns } from "../../files/headed-table/headed-table.ts";
import { spellingKey } from "../../files/headed-table/heading.ts";
import {
  carriedColumn,
  checkFormatUnits,
  conversionOf,
  isBlankMark,
  notANumber,
  numberReaderOf,
  percentWarnings,
  thousandsWarnings,
} from "../../files/headed-table/typed-cells.ts";
import type { Conversion } from "../../files/si.ts";
import { sizeIn, splitTrailingUnit } from "../../files/si.ts";
import { normalizeText } from "../../files/text/encoding.ts";
import { parseNumber } from "../../files/text/number.ts";
import type { InventoryColumn } from "../../sweep/job/job.ts";
import type { StudyWithAnalysis } from "../context.ts";
import { PROPERTY_UNITS } from "../inputs.ts";
import { type InventoryFile, inventoryFileOf } from "../load/schema.ts";
import { nameColumns } from "./carried-columns.ts";
import { columnWarnings, inventorySummary } from "./column-warnings.ts";
import { japaneseTerm, japaneseTermsFor } from "./japanese-terms.ts";
import { type Usage, usageOf } from "./uses.ts";

/** The axis that numbers an inventory's rows, from 1. */
export const ROW_AXIS = "inventoryRow";

export interface Inventory {
  readonly columns: readonly InventoryColumn[];
  /** A row's file and line. */
  place(row: number): string;
  /** The columns that were converted to SI, by name. */
  readonly conversions: ReadonlyMap<string, Conversion & { readonly title: string }>;
  readonly warnings: readonly Diagnostic[];
  readonly summary?: Diagnostic;
}

/** From a stored job, which was checked when it was made. */
export const storedInventory = (columns: readonly InventoryColumn[]): Inventory => ({
  columns,
  place: (row) => `row ${row + 1} of the inventory`,
  conversions: new Map(),
  warnings: [],
});

/** A Japanese term, or a name with its unit after it, as period_s. Neither overrides the study's own parameter. */
function synonymsFor({ study, analysis }: Usage, numbers: readonly string[]): WantedColumns["synonymOf"] {
  const unset = Object.keys(analysis.parameters).filter((name) => !Object.hasOwn(study.parameters, name));
  return (heading) => {
    const { stem = "", bracket = "" } = splitTrailingUnit(heading) ?? {};
    const fits = (name: string): boolean =>
      unset.includes(name)
        ? Boolean(analysis.units?.[name] && sizeIn(bracket, analysis.units[name]))
        : bracket.length > 1;
    const name = [...unset, ...numbers].find((each) => spellingKey(each) === spellingKey(stem) && fits(each));
    return name === undefined ? japaneseTerm(heading, unset) : { name, bracket };
  };
}

const reservedNames = ({ study, analysis }: Usage): string[] => [
  ...Object.keys({
    ...analysis.parameters,
    ...study.parameters,
    ...study.measures,
    ...RECORD_COLUMNS,
    ...FURTHER_COLUMNS,
  }),
  ...Object.keys(typeof analysis.outputs.of === "function" ? (analysis.columns ?? {}) : analysis.outputs),
  ...Object.values(study.tables).flatMap((spec) => Object.keys({ ...spec.with, ...spec.columns })),
  ...["record", "suite", "case", "sample", "status", "reason"],
];

/** A column that sets `period` under the heading 固有周期 is given under both names, if a formula reads 固有周期. */
async function inventoryTable({ file, sheet, columns = {} }: InventoryFile, usage: Usage): Promise<HeadedTable> {
  const { study, analysis, uses, inFormulas, numeric } = usage;
  const parameters = Object.keys(analysis.parameters).reverse();
  // The heading ID may stand for a table's id, but Status must not become the run's own status.
  const taken = reservedNames(usage);
  const isFree = (name: string): boolean => !taken.includes(name);
  const read = unique([...inFormulas, ...uses.map(({ name }) => name).filter(isFree)]);
  const table = await readHeadedTable(file, {
    names: unique([...parameters, ...read, ...japaneseTermsFor(Object.keys(study.parameters))]),
    numbers: [...parameters, ...numeric],
    synonymOf: synonymsFor(usage, numeric.filter(isFree)),
    columns,
    sheet,
  });
  const copies = table.columns.flatMap(({ typedName, ...column }) => {
    const isRead = typedName !== undefined && read.includes(typedName);
    if (!isRead || table.columns.some(({ name }) => name === typedName)) return [];
    // A formula that reads period_ms expects milliseconds.
    const isInName = splitTrailingUnit(column.stem)?.bracket === column.bracket;
    return { ...column, name: typedName, bracket: isInName ? undefined : column.bracket };
  });
  return { ...table, columns: [...table.columns, ...copies] };
}

const placeIn = ({ path, lines }: HeadedTable, row: number): string => `${path}:${lines[row]}`;

function checkUnit(table: HeadedTable, column: HeadedColumn, wanted: string): void {
  const { title, name, bracket } = column;
  const unit = conversionOf(column)?.unit;
  const isRatio = wanted === "" && (unit === "" || unit === "g");
  const isSame = bracket === wanted || (unit && isSameUnit(parseUnit(unit), parseUnit(wanted)));
  if (bracket === undefined || isRatio || isSame) return;
  throw new InputError(
    `${table.path}: the heading ${quoted(title)} gives ${quoted(bracket)}${unit === undefined ? ", which is not a known unit" : ""}, and ${name} ${wanted ? `is in ${wanted}` : "has no unit"}; convert the column, or rename it and give ${name} as a formula of it`,
  );
}

/** Tries each cell as a number, as text, and as a word such as TRUE or Takeda, until the schema accepts it. */
function parameterColumn(table: HeadedTable, column: HeadedColumn, schema: z.ZodType): Value[] {
  const numberIn = numberReaderOf(table, column);
  const accepts = (value: Value): boolean => schema.safeParse(value).success;
  return column.cells.map((cell, row) => {
    if (isBlankMark(cell)) return null;
    const number = numberIn(cell);
    if (!Number.isNaN(number) && accepts(number)) return number;
    const word = normalizeText(cell).toLowerCase();
    const truth = ["true", "yes", "1"].includes(word) ? [true] : ["false", "no", "0"].includes(word) ? [false] : [];
    const taken = [cell, word, ...truth].find(accepts);
    if (taken !== undefined) return taken;
    const isNumeric = schema.def.type !== "union" && [0.5, 1, 100].some(accepts);
    if (isNumeric && Number.isNaN(number))
      throw new InputError(`${placeIn(table, row)}: ${notANumber(column.name, cell)}`);
    return parseWith(schema, Number.isNaN(number) ? cell : number, () => placeIn(table, row), [column.name]) as Value;
  });
}

/** The unit is checked later, against the measure. Here g is an acceleration, not a fraction of the weight. */
function intensityColumn(table: HeadedTable, column: HeadedColumn, schema: z.ZodType): InventoryColumn {
  const unit = conversionOf(column)?.unit ?? column.bracket;
  const values = parameterColumn(table, column, schema);
  if (unit !== "g") return { name: column.name, unit, values };
  return { name: column.name, unit: "m/s²", values: values.map((value) => value && GRAVITY * Number(value)) };
}

export async function readInventory(context: StudyWithAnalysis): Promise<Inventory | undefined> {
  const { study, analysis, settings } = context;
  const source = inventoryFileOf(study);
  if (!source) return undefined;
  const usage = usageOf(context);
  const table = await inventoryTable(source, usage);
  const isCarried = ({ name }: HeadedColumn): boolean => !Object.hasOwn(analysis.parameters, name);
  const names = nameColumns(table.columns.filter(isCarried), usage);
  const read = [...usage.inFormulas, ...usage.inTables];
  const warnings = [...table.warnings];
  const textColumns = new Map<string, { error: string; cells: readonly string[] }>();

  const columns = table.columns.flatMap((column): InventoryColumn | [] => {
    const { name, title, bracket, cells } = column;
    if (settings.includes(name)) {
      warnings.push(warning("set-replaces-column", { name, title, path: table.path }));
      return [];
    }
    const isParameter = !isCarried(column);
    if (isParameter || (read.includes(name) && !names.includes(column))) {
      checkFormatUnits(table, column);
      warnings.push(...percentWarnings(table, column), ...thousandsWarnings(table, column));
    }
    if (isParameter && name === "intensity" && analysis.scales)
      return intensityColumn(table, column, analysis.parameters[name]);
    if (isParameter) {
      checkUnit(table, column, analysis.units?.[name] ?? "");
      return { name, values: parameterColumn(table, column, analysis.parameters[name]) };
    }
    if (column.unitFault) return { name, values: cells.map((cell) => cell || null) };
    const { values, textRow } = carriedColumn(table, column, names.includes(column));
    if (textRow === undefined) return { name, unit: conversionOf(column)?.unit ?? bracket, values };
    textColumns.set(name, { error: `${placeIn(table, textRow)}: ${notANumber(name, cells[textRow])}`, cells });
    return { name, values };
  });
  if (columns.length === 0)
    throw new InputError(`${table.path}: --set replaces its every column; leave out one of the two`);
  // One stray cell makes a column text, and a formula on it would be blank.
  for (const { name, kind, formula } of usage.uses) {
    const text = textColumns.get(name);
    const hasNumbers = kind === "ordered" && text?.cells.some((cell) => !Number.isNaN(parseNumber(cell)));
    if (text && (kind === "calculated" || hasNumbers))
      throw new InputError(`${text.error}. The formula ${quoted(formula)} needs a number`);
  }
  const conversions = new Map<string, Conversion & { title: string }>();
  for (const column of table.columns) {
    const conversion = conversionOf(column);
    if (conversion && conversion.factor !== 1) conversions.set(column.name, { ...conversion, title: column.title });
  }
  return {
    columns,
    place: (row) => placeIn(table, row),
    conversions,
    warnings: [...warnings, ...columnWarnings(table, columns, usage)],
    summary: inventorySummary(table, columns, usage),
  };
}

/** A column without a unit must not inherit that of the record's property which it hides. */
export const carriedUnits = (inventory: Inventory | undefined): Record<string, string> =>
  Object.fromEntries(
    (inventory?.columns ?? []).flatMap(({ name, unit }) =>
      unit !== undefined || Object.hasOwn(PROPERTY_UNITS, name) ? [[name, unit ?? ""]] : [],
    ),
  );
