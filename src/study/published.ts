// A table's published values, checked against it. A file is read into rows, so that a stored study needs it no more.

import { basename } from "node:path";
import { vocabulary } from "../analyses/domain.ts";
import { InputError, within } from "../common/errors.ts";
import { isSameUnit, parseUnit, unitText } from "../common/units.ts";
import type { Value } from "../common/values.ts";
import { quoted, suggest } from "../common/words.ts";
import { type HeadedColumn, type HeadedTable, readHeadedTable } from "../files/headed-table.ts";
import { conversionOf, isBlankMark, notANumber, numberReaderOf, percentDoubt } from "../files/typed-cells.ts";
import type { Plan } from "../sweep/plan.ts";
import { type Expression, parseExpression } from "../tables/formulas/expression.ts";
import type { MaybeUnit } from "../tables/formulas/units.ts";
import type { PublishedSpec } from "../tables/shown-spec.ts";
import type { Step } from "../tables/steps.ts";
import type { TableUnits } from "../tables/units.ts";
import { knownValues } from "./check-formulas.ts";

type Row = Readonly<Record<string, Value>>;

export interface PublishedContext {
  readonly plan: Plan;
  readonly units: TableUnits;
  readonly warnings: string[];
  /** Where a key under `published` stands in the study. */
  place(...path: (string | number)[]): string;
}

/** The same for two rows that are one cell of a table. A number and the text that spells it are one. */
export const cellKey = (keys: readonly string[], row: Row): string =>
  JSON.stringify(
    keys.map((key) => (typeof row[key] === "number" ? Number(row[key].toPrecision(10)) : row[key]) ?? "").map(String),
  );

export const publishedFormula = (text: string | number): Expression =>
  parseExpression(String(text).replace(/^\s*=/, ""), vocabulary.formulas);

const valueColumns = ({ columns, keys }: Step): string[] =>
  columns.filter((name) => !keys.includes(name) && name !== "note");

/** A heading in the table's own unit is taken as it is, and any other is converted to SI, which the table must be in. */
function inUnitOf(table: HeadedTable, column: HeadedColumn, unit: MaybeUnit, warnings: string[]): HeadedColumn {
  const { bracket, title } = column;
  if (bracket === undefined) return column;
  if (unit && isSameUnit(parseUnit(bracket), unit)) return { ...column, bracket: undefined };
  const si = conversionOf(column)?.unit;
  if (si === undefined || !unit) {
    warnings.push(
      `${table.path}: ${quoted(title)} is taken as it is, since ${unit ? "that is no known unit" : "the table's unit is not known"}.`,
    );
    return { ...column, bracket: undefined };
  }
  if (!isSameUnit(parseUnit(si === "g" ? "" : si), unit))
    throw new InputError(
      `${table.path}: ${quoted(title)} is in ${bracket}, and the table's ${unit.size > 0 ? `is in ${unitText(unit)}` : "has no unit"}; convert the column, or mend its heading`,
    );
  warnings.push(...[percentDoubt(table, column) ?? []].flat());
  return column;
}

/** A key is text wherever the run's is. */
function keyReader(table: HeadedTable, column: HeadedColumn, plan: Plan): (cell: string) => Value {
  const known = new Set(knownValues(plan, column.name));
  const numberIn = numberReaderOf(table, column);
  return (cell) => {
    // The product's own CSV files guard some text with an apostrophe.
    const text = known.has(cell) ? cell : cell.replace(/^'(?=[=+\-@])/, "");
    if (known.has(text)) return text;
    if (/^(?:true|false)$/i.test(cell)) return cell.toLowerCase() === "true";
    return Number.isNaN(numberIn(cell)) ? text || null : numberIn(cell);
  };
}

async function rowsOfFile(
  step: Step,
  file: string,
  sheet: string | undefined,
  { plan, units, warnings }: PublishedContext,
) {
  const values = valueColumns(step);
  const table = await readHeadedTable(file, { names: [...step.keys, ...values], sheet, likelySheet: step.name });
  warnings.push(...table.warnings);
  const names = table.columns.map(({ name }) => name);
  const missing = step.keys.find((key) => !names.includes(key));
  if (missing)
    throw new InputError(
      `${file}: it has no column ${missing}; give a row for each cell of ${step.name}, under ${[...step.keys, values.find((name) => step.statistic?.estimates.includes(name)) ?? values[0]].join(", ")}`,
    );
  const read = table.columns.flatMap((given) => {
    const { name, title, cells } = given;
    if (!step.keys.includes(name) && !values.includes(name)) {
      if (!["note", "input"].includes(name))
        warnings.push(
          `${file}: its column ${quoted(title)} is not in ${step.name}, and is not read; ${suggest(name, values)}.`.replace(
            "?.",
            "?",
          ),
        );
      return [];
    }
    const column = inUnitOf(table, given, units.of(step.name, name), warnings);
    if (step.keys.includes(name)) return { name, values: cells.map(keyReader(table, column, plan)) };
    const numberIn = numberReaderOf(table, column);
    const numbers = cells.map((cell) => (isBlankMark(cell) ? null : numberIn(cell)));
    const bad = numbers.findIndex(Number.isNaN);
    if (bad >= 0) throw new InputError(`${file}:${table.lines[bad]}: ${notANumber(name, cells[bad])}`);
    return { name, values: numbers };
  });
  const rows: Row[] = table.lines.map((_, row) =>
    Object.fromEntries(read.map((column) => [column.name, column.values[row]])),
  );
  return { rows, placeOf: (row: number): string => `${file}:${table.lines[row]}` };
}

function checkRows(step: Step, rows: readonly Row[], placeOf: (row: number) => string): void {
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
    if (seen.size === seen.add(cellKey(step.keys, row)).size)
      throw fault(
        `an earlier row is for the same ${step.keys.join(" and ") || "cell"}; keep one, or add what sets them apart to the table's by`,
      );
  }
  if (!rows.some((row) => values.some((name) => typeof row[name] === "number")))
    throw new InputError(
      `${placeOf(0)}: no value of ${step.name} is given; add a column such as ${step.statistic?.estimates.join(" or ") ?? values[0]}`,
    );
}

/** They may read the table's own columns, and the parameters that are fixed. */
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
      const mend = plan.parameterNames.includes(unknown)
        ? "it varies, so add it to the table's by"
        : suggest(unknown, step.columns);
      throw new InputError(`the published ${column} reads ${unknown}, which ${step.name} does not have; ${mend}`);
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
  if (spec.rows) checkRows(step, spec.rows, (row) => context.place("rows", row));
  if (file === undefined) return spec;
  const { rows, placeOf } = await rowsOfFile(step, file, sheet, context);
  checkRows(step, rows, placeOf);
  return { rows, source: basename(file), ...rest };
}
