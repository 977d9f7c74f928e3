// Reports how an inventory's columns were read, and warns of likely mistakes.

import { RECORD_COLUMNS } from "../../analyses/columns.ts";
import { groupBy, unique } from "../../common/collections.ts";
import { nearestTo } from "../../common/words.ts";
import { at, type Diagnostic, type Message, message, notice, warning } from "../../diagnostics/diagnostic.ts";
import type { HeadedColumn, HeadedTable } from "../../files/headed-table/headed-table.ts";
import { mentionsUnit, spellingKey, UNIT_WORD } from "../../files/headed-table/heading.ts";
import { asName } from "../../files/headed-table/heading-names.ts";
import { conversionOf } from "../../files/headed-table/typed-cells.ts";
import { splitTrailingUnit, toSi } from "../../files/si.ts";
import { normalizeText } from "../../files/text/encoding.ts";
import type { InventoryColumn } from "../../sweep/job/job.ts";
import { isIdentifier } from "./carried-columns.ts";
import type { Usage } from "./uses.ts";

/** The usual symbols. They only draw a warning, since h may also be a height. */
const SYMBOLS: Readonly<Record<string, RegExp>> = {
  period: /^T(?:0|eq)?$|周期/,
  yieldCoefficient: /^k_?h_?y$|降伏震度/i,
  damping: /^(?:h0?|zeta|xi|ζ|ξ|damp)$|減衰/i,
  postYieldRatio: /^(?:r|alpha|α|γ|gamma)$|hardening|post_?yield|剛性?比|[二2]次勾配/i,
  unloadingExponent: /^(?:beta|β)$|unloading|除荷/i,
  model: /^rule$|hysteres|履歴|モデル/i,
};

const RULE_KEYS = ["damping", "postYieldRatio", "unloadingExponent", "model"];

const headedColumn = ({ columns }: HeadedTable, name: string): HeadedColumn =>
  columns.find((each) => each.name === name) ?? columns[0];

/** The parameter that a carried column may have been meant for. */
const meantBy = (name: string, parameters: readonly string[]): string | undefined =>
  parameters.find(
    (each) =>
      spellingKey(name).includes(spellingKey(each)) || (Object.hasOwn(SYMBOLS, each) && SYMBOLS[each].test(name)),
  ) ?? nearestTo(name, parameters);

/** The keys that have fixed values in the study's structures, and the hysteresis keys, which have defaults. */
function structureKeys({ study }: Usage): string[] {
  const text = JSON.stringify([study.structure, study.variants?.map(({ structure }) => structure)]);
  const own = [...text.matchAll(/"(\w+)":(?=[-\d]|"[^=])/g)].map(([, key]) => key);
  return [...own.filter((key) => !["from", "to", "top", "name"].includes(key)), ...RULE_KEYS];
}

/** A column named capacity_mm stays in millimetres. A formula with no number in it cannot have converted them. */
function unconvertedUnit(name: string, { uses }: Usage): string | undefined {
  const { bracket = "" } = splitTrailingUnit(name) ?? {};
  const formulas = uses.filter((use) => use.name === name && ["calculated", "ordered"].includes(use.kind));
  const hasFactor = formulas.some(({ formula }) => /(?<![\p{L}_\d])\d/u.test(formula));
  return bracket.length > 1 && toSi(bracket)?.factor !== 1 && formulas.length > 0 && !hasFactor ? bracket : undefined;
}

/** Units written in a separate text column are not applied. */
function unitColumnWarnings(table: HeadedTable, columns: readonly InventoryColumn[], numeric: string[]): Diagnostic[] {
  const unitless = table.columns.filter(({ name, bracket }) => numeric.includes(name) && bracket === undefined);
  if (unitless.length === 0) return [];
  const isUnit = (cell: string): boolean => cell.length > 1 && /\p{L}/u.test(cell) && toSi(cell) !== undefined;
  const namesUnit = (cell: string): boolean => mentionsUnit(cell) && !/\d|\(\p{L}\)/u.test(normalizeText(cell));
  const found = columns
    .filter(({ values }) => values.some((value) => typeof value === "string"))
    .map(({ name }) => headedColumn(table, name))
    .find(({ title, cells }) => {
      const texts = unique(cells).filter(Boolean);
      return UNIT_WORD.test(title.replaceAll("_", " ")) || texts.every(isUnit) || texts.some(namesUnit);
    });
  const titles = unitless.map(({ title }) => title);
  return found ? [at(table.path, warning("unit-column-ignored", { title: found.title, titles }))] : [];
}

/** A column with this fraction of distinct values is taken to name the rows. */
const NEARLY_ALL = 0.9;

function firstRepeat(columns: readonly InventoryColumn[]): [row: number, earlier: number] | undefined {
  const rowOf = new Map<string, number>();
  for (const row of columns[0].values.keys()) {
    if (columns[0].values[row] === null) continue;
    const key = JSON.stringify(columns.map(({ values }) => values[row]));
    const earlier = rowOf.get(key);
    if (earlier !== undefined) return [row, earlier];
    rowOf.set(key, row);
  }
  return undefined;
}

/** `groupings` has each table's `by`. A bridge's name may repeat if its piers have unique names. */
function repeatWarnings(
  { path, lines }: HeadedTable,
  carried: readonly InventoryColumn[],
  groupings: readonly (readonly string[])[],
): Diagnostic[] {
  const isGrouped = (name: string): boolean => groupings.some((by) => by.includes(name));
  const naming = carried.filter(
    ({ name, values, unit }) =>
      isIdentifier(name) ||
      (!unit &&
        new Set(values).size >= NEARLY_ALL * values.length &&
        (isGrouped(name) || values.some((value) => typeof value === "string"))),
  );
  const hasKey = naming.some((column) => !firstRepeat([column]));
  return naming.flatMap((column) => {
    const { name, values } = column;
    const isId = /^id$/i.test(name);
    // In a table of bridges and their piers, the pier's name comes last.
    if (!isId && (hasKey || column !== naming.at(-1))) return [];
    const keys = groupings
      .filter((by) => by.includes(name))
      .map((by) => carried.filter((each) => by.includes(each.name)));
    const [row, earlier] = (isId ? [[]] : keys).map((others) => firstRepeat([column, ...others])).find(Boolean) ?? [];
    if (row === undefined || earlier === undefined) return [];
    return at(
      `${path}:${lines[row]}`,
      warning("duplicate-row-name", { name, value: values[row], line: lines[earlier] }),
    );
  });
}

/** As names, 7.5 and 7.50 are two groups. That is seldom meant, unless the column is plainly one of names. */
function splitGroupWarnings(
  { path, columns, number }: HeadedTable,
  carried: readonly InventoryColumn[],
  grouped: readonly string[],
): Diagnostic[] {
  return carried.flatMap(({ name, values }) => {
    if (!grouped.includes(name) || isIdentifier(name) || columns[0].name === name) return [];
    const texts = unique(values).filter((value) => typeof value === "string");
    if (texts.some((text) => Number.isNaN(number(text)))) return [];
    const same = [...groupBy(texts, number).values()].find((each) => each.length > 1);
    return same ? at(path, warning("group-split", { name, texts: same })) : [];
  });
}

export function inventorySummary(table: HeadedTable, columns: readonly InventoryColumn[], usage: Usage): Diagnostic {
  const [parameters, carried]: Message[][] = [[], []];
  for (const { name, unit } of columns) {
    const column = headedColumn(table, name);
    const { title, bracket = "", typedName } = column;
    const isParameter = Object.hasOwn(usage.analysis.parameters, name);
    const isRenamed = !title.startsWith(name) || typedName !== undefined;
    const isConverted = (conversionOf(column)?.factor ?? 1) !== 1;
    const heading =
      (isRenamed || isConverted) &&
      message("inventory-heading", { title, unit: isConverted && !title.includes(bracket) && bracket });
    const lacksUnit = !unit && !isParameter && usage.numeric.includes(name);
    (isParameter ? parameters : carried).push(message("inventory-column", { name, unit, lacksUnit, heading }));
  }
  const hasBoth = parameters.length > 0 && carried.length > 0;
  return notice("inventory-read", { path: table.path, rows: table.lines.length, parameters, carried, hasBoth });
}

export function columnWarnings(table: HeadedTable, columns: readonly InventoryColumn[], usage: Usage): Diagnostic[] {
  const { study, analysis, inFormulas, inTables, numeric, grouped } = usage;
  const parameters = Object.keys(analysis.parameters);
  const carried = columns.filter(({ name }) => !parameters.includes(name));
  const unset = parameters.filter((each) => !columns.some(({ name }) => name === each));
  const keys = analysis.structure ? structureKeys(usage) : [];
  const keysWithSymbols = keys.filter((each) => Object.hasOwn(SYMBOLS, each));
  const warnings: Diagnostic[] = [];
  const warn = (each: Diagnostic, place = table.path): number => warnings.push(at(place, each));
  for (const { name, unit, values } of carried) {
    const column = headedColumn(table, name);
    const { title, bracket, unitBeside = "" } = column;
    if (!inFormulas.includes(name)) {
      const meant = meantBy(name, unset);
      const key = keys.find((each) => spellingKey(each) === spellingKey(name)) ?? meantBy(name, keysWithSymbols);
      if (meant) warn(warning("column-sets-no-parameter", { title, name: meant, literal: JSON.stringify(title) }));
      else if (key) warn(warning("column-unused-by-structure", { title, key, name }));
    }
    const [blank, ...others] = table.lines.filter((_, row) => values[row] === null);
    if (inTables.includes(name) && blank !== undefined)
      warn(warning("table-reads-blank", { name, more: others.length || undefined }), `${table.path}:${blank}`);
    if (asName(title) === "") warn(warning("column-unnamed", { title, name }));
    const isRead = inFormulas.includes(name) || inTables.includes(name);
    const isName = grouped.includes(name) && !numeric.includes(name);
    if (isRead && !isName && unit && !conversionOf(column)) warn(warning("column-unit-unknown", { title, unit }));
    if (bracket === undefined) {
      if (numeric.includes(name) && (toSi(unitBeside)?.factor ?? 1) !== 1)
        warn(warning("adjacent-unit-ignored", { title, unit: unitBeside }));
      const unitInName = unconvertedUnit(name, usage);
      if (unitInName) warn(warning("unit-in-name-ignored", { title, unit: unitInName }));
    }
    if (isRead && Object.hasOwn(RECORD_COLUMNS, name)) warn(warning("column-hides-property", { title, name }));
  }
  const groupings = Object.values(study.tables).map(({ by = [] }) => by);
  const dimensional = parameters.filter((name) => analysis.units?.[name]);
  return [
    ...warnings,
    ...repeatWarnings(table, carried, groupings),
    ...splitGroupWarnings(table, carried, groupings.flat()),
    ...unitColumnWarnings(table, columns, [...numeric, ...dimensional]),
  ];
}
