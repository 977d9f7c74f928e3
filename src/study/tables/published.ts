// Checks a table's published values. A file of them is read into rows, so that a stored study does not need the file.

import { basename } from "node:path";
import { vocabulary } from "../../analyses/domain.ts";
import { InputError, within } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { isSameUnit, parseUnit, unitText } from "../../common/units.ts";
import type { Value } from "../../common/values.ts";
import { quoted, suggest } from "../../common/words.ts";
import { at, type Diagnostic, hasCode, suggestion, warning } from "../../diagnostics/diagnostic.ts";
import { type HeadedColumn, type HeadedTable, readHeadedTable } from "../../files/headed-table/headed-table.ts";
import {
  checkFormatUnits,
  conversionOf,
  isBlankMark,
  notANumber,
  numberReaderOf,
  percentWarnings,
  thousandsWarnings,
} from "../../files/headed-table/typed-cells.ts";
import { inBaseUnits, toSi } from "../../files/si.ts";
import { parseNumber } from "../../files/text/number.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { type Expression, parseExpression } from "../../tables/formulas/expression.ts";
import type { MaybeUnit } from "../../tables/formulas/units.ts";
import type { PublishedSpec } from "../../tables/spec/display-spec.ts";
import type { Step } from "../../tables/spec/steps.ts";
import type { TableUnits } from "../../tables/spec/units.ts";
import { knownValues } from "../checks/formulas.ts";
import { japaneseTerm } from "../inventory/japanese-terms.ts";

type Row = Readonly<Record<string, Value>>;

interface PublishedContext {
  readonly plan: Plan;
  readonly units: TableUnits;
  readonly warnings: Diagnostic[];
  /** The file and line of a key under `published`. */
  place(...path: (string | number)[]): string;
}

/** Identifies a table's cell by its keys. The number 1 and the text "1" are the same. */
export const cellKey = (keys: readonly string[], row: Row): string =>
  JSON.stringify(
    keys.map((key) => (typeof row[key] === "number" ? Number(row[key].toPrecision(10)) : row[key]) ?? "").map(String),
  );

export const publishedFormula = (text: string | number): Expression =>
  parseExpression(String(text).replace(/^\s*=/, ""), vocabulary.formulas);

const valueColumns = ({ columns, keys }: Step): string[] =>
  columns.filter((name) => !keys.includes(name) && name !== "note");

const usualValues = (step: Step): string => step.statistic?.estimates.join(" or ") ?? valueColumns(step)[0];

/** Converts a column's numbers to `unit`. A heading without a unit is taken to be in `unit` already. */
function readerIn(
  unit: MaybeUnit,
  table: HeadedTable,
  column: HeadedColumn,
  warnings: Diagnostic[],
): (cell: string) => number {
  const { title, cells, bracket } = column;
  const wanted = unit && toSi(unitText(unit));
  const given = bracket === undefined ? wanted : conversionOf(column);
  if (!unit || !wanted || !given) {
    const isOwn = unit && bracket !== undefined && isSameUnit(parseUnit(bracket), unit);
    if ((bracket !== undefined && !isOwn) || cells.some((cell) => cell.endsWith("%")))
      warnings.push(at(table.path, warning("published-unit-ignored", { title, hasUnit: Boolean(unit) })));
    return (cell) => table.number(cell.replace(/\s*%$/, ""));
  }
  if (!isSameUnit(inBaseUnits(parseUnit(given.unit)), inBaseUnits(parseUnit(wanted.unit))))
    throw new InputError(
      `${table.path}: ${quoted(title)} is in ${bracket}, and the table's ${unit.size > 0 ? `is in ${unitText(unit)}` : "has no unit"}; convert the column, or mend its heading`,
    );
  if (given.factor !== wanted.factor) warnings.push(...percentWarnings(table, column));
  const inSi = numberReaderOf(table, { ...column, bracket: bracket ?? unitText(unit) });
  return (cell) => (wanted.factor === 1 ? inSi(cell) : significant(inSi(cell) / wanted.factor, 14));
}

/** Reads a key with the type that the run gives it. Text in a numeric key gives NaN. */
function keyReader(name: string, numberIn: (cell: string) => number, plan: Plan): (cell: string) => Value {
  const known = new Set(knownValues(plan, name));
  const isNumeric = known.size > 0 && [...known].every((value) => typeof value === "number");
  return (cell) => {
    // The product's own CSV files guard some text with an apostrophe.
    const text = known.has(cell) ? cell : cell.replace(/^'(?=[=+\-@])/, "");
    if (known.has(text)) return text;
    if (isNumeric || !Number.isNaN(numberIn(cell))) return numberIn(cell);
    return /^(?:true|false)$/i.test(cell) ? cell.toLowerCase() === "true" : text || null;
  };
}

async function rowsOfFile(step: Step, file: string, sheet: string | undefined, context: PublishedContext) {
  const { plan, units, warnings } = context;
  const values = valueColumns(step);
  const names = [...step.keys, ...values];
  const table = await readHeadedTable(file, {
    names,
    numbers: values,
    synonymOf: (stem) => japaneseTerm(stem, names),
    sheet,
    likelySheet: step.name,
  });
  warnings.push(...table.warnings);
  const missing = step.keys.find((key) => !table.columns.some(({ name }) => name === key));
  if (missing)
    throw new InputError(
      `${file}: it has no column ${missing}; give a row for each cell of ${step.name}, under ${[...step.keys, values.find((name) => step.statistic?.estimates.includes(name)) ?? values[0]].join(", ")}`,
    );
  const others = table.columns.filter(({ name }) => !step.keys.includes(name));
  if (others.length > 0 && !others.some(({ name }) => values.includes(name)))
    throw new InputError(
      `${file}: the table ${step.name} has no column ${quoted(others[0].title)}; change that heading to the statistic that it holds, such as ${usualValues(step)}`,
    );
  const read = table.columns.flatMap((given) => {
    const { name, title, cells } = given;
    if (["note", "input"].includes(name) && !names.includes(name)) return [];
    if (!names.includes(name)) {
      const fix = suggestion(name, values);
      const isQuestion = hasCode(fix, "did-you-mean");
      warnings.push(at(file, warning("published-column-ignored", { title, table: step.name, fix, isQuestion })));
      return [];
    }
    checkFormatUnits(table, given);
    const numberIn = readerIn(units.of(step.name, name), table, given, warnings);
    warnings.push(...thousandsWarnings(table, given));
    const own = cells.map(
      step.keys.includes(name)
        ? keyReader(name, numberIn, plan)
        : (cell) => (isBlankMark(cell) ? null : numberIn(cell)),
    );
    const bad = own.findIndex(Number.isNaN);
    if (bad >= 0) throw new InputError(`${file}:${table.lines[bad]}: ${notANumber(name, cells[bad])}`);
    return { name, values: own };
  });
  const rows: Row[] = table.lines.map((_, row) =>
    Object.fromEntries(read.map((column) => [column.name, column.values[row]])),
  );
  return { rows, placeOf: (row: number): string => `${file}:${table.lines[row]}` };
}

/** Maps a number to a text key that spells it differently, such as 1.1 to "1.10". */
function ambiguousNumbers(plan: Plan, key: string): Map<Value, string> {
  const texts = (knownValues(plan, key) ?? []).filter((value) => typeof value === "string");
  const ambiguous = texts.filter((text) => ![text, "NaN"].includes(String(parseNumber(text))));
  return new Map(ambiguous.map((text) => [parseNumber(text), text]));
}

function checkRows(
  step: Step,
  rows: readonly Row[],
  { plan, warnings }: PublishedContext,
  placeOf: (row: number) => string,
): void {
  const spellings = step.keys.map((key) => ambiguousNumbers(plan, key));
  const values = valueColumns(step);
  const seen = new Set<string>();
  for (const [i, row] of rows.entries()) {
    const fault = (text: string): InputError => new InputError(`${placeOf(i)}: ${text}`);
    for (const [name, value] of Object.entries(row).filter(([each]) => !step.keys.includes(each))) {
      if (!values.includes(name))
        throw fault(`${step.name} has no column ${name}; ${suggest(name, [...step.keys, ...values])}`);
      if (value !== null && typeof value !== "number") throw fault(notANumber(name, String(value)));
    }
    const missing = step.keys.find((key) => !Object.hasOwn(row, key));
    if (missing) throw fault(`this row has no ${missing}, and ${step.name} is by ${step.keys.join(" and ")}; add it`);
    for (const [k, key] of step.keys.entries()) {
      const text = spellings[k].get(row[key]);
      if (text)
        throw fault(
          `${key} is text, and the number ${row[key]} may or may not be ${quoted(text)}; write it as the run does, in quotes`,
        );
    }
    if (seen.size === seen.add(cellKey(step.keys, row)).size)
      throw fault(
        `an earlier row is for the same ${step.keys.join(" and ") || "cell"}; keep one, or add what sets them apart to the table's by`,
      );
  }
  if (!rows.some((row) => values.some((name) => typeof row[name] === "number")))
    throw new InputError(`${placeOf(0)}: no value of ${step.name} is given; add a column such as ${usualValues(step)}`);
  warnings.push(...negativeWarnings(step, rows, placeOf));
}

/** A column's bounds cover standard deviations, counts and the statistics of sizes. A fit's columns have no bounds. */
const isNeverNegative = ({ boundsOf, statistic }: Step, name: string): boolean =>
  boundsOf(name).low >= 0 ||
  name === "residualSd" ||
  Boolean(statistic?.estimates.some((each) => name === `${each}Se`));

/** Names the first of each column. It is no error, since a stored run that has one must still open. */
const negativeWarnings = (step: Step, rows: readonly Row[], placeOf: (row: number) => string): Diagnostic[] =>
  valueColumns(step).flatMap((name) => {
    const row = rows.findIndex((each) => Number(each[name]) < 0);
    if (row < 0 || !isNeverNegative(step, name)) return [];
    return at(placeOf(row), warning("published-negative", { name, value: rows[row][name], table: step.name }));
  });

/** A formula may read the table's columns and the fixed parameters. */
function checkFormulas(
  step: Step,
  formulas: NonNullable<PublishedSpec["formulas"]>,
  { plan, place }: PublishedContext,
): void {
  if (Object.keys(formulas).length === 0)
    throw new InputError(`${place("formulas")}: formulas is empty; give one, such as { mean: 1 / period }`);
  for (const [column, text] of Object.entries(formulas)) {
    within(place("formulas", column), () => {
      if (!valueColumns(step).includes(column))
        throw new InputError(`${step.name} has no value ${column}; ${suggest(column, valueColumns(step))}`);
      const unknown = publishedFormula(text).names.find(
        (name) => !step.columns.includes(name) && plan.fixedValueOf(name) === undefined,
      );
      if (unknown === undefined) return;
      const fix = plan.parameterNames.includes(unknown)
        ? "it varies, so add it to the table's by"
        : suggest(unknown, step.columns);
      throw new InputError(`the published ${column} reads ${unknown}, which ${step.name} does not have; ${fix}`);
    });
  }
}

export async function resolvePublished(
  step: Step,
  spec: PublishedSpec,
  context: PublishedContext,
): Promise<PublishedSpec> {
  const { file, sheet, ...rest } = spec;
  if (spec.formulas) checkFormulas(step, spec.formulas, context);
  if (spec.rows) checkRows(step, spec.rows, context, (row) => context.place("rows", row));
  if (file === undefined) return spec;
  const { rows, placeOf } = await rowsOfFile(step, file, sheet, context);
  checkRows(step, rows, context, placeOf);
  return { rows, source: basename(file), ...rest };
}
