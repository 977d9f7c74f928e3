// What the user is told of how an inventory was read.

import type { AnyAnalysis } from "../../analyses/types.ts";
import { unique } from "../../common/collections.ts";
import { counted, nearestTo, quoted } from "../../common/words.ts";
import type { HeadedTable } from "../../files/headed-table/headed-table.ts";
import { mentionsUnit, spelling, UNIT_WORD } from "../../files/headed-table/heading.ts";
import { asName } from "../../files/headed-table/heading-names.ts";
import { conversionOf } from "../../files/headed-table/typed-cells.ts";
import { splitTrailingUnit, toSi } from "../../files/si.ts";
import { plainForms } from "../../files/text/encoding.ts";
import type { InventoryColumn } from "../../sweep/job/job.ts";
import { namesInFormulas, wordsInTables } from "../axes/formula-names.ts";
import { PROPERTIES } from "../inputs.ts";
import type { LoadedStudy } from "../load/load.ts";
import { repeatWarnings, splitGroupWarnings } from "./repeated-names.ts";
import { namesUsed, namesUsedAsNumbers, type Use } from "./uses.ts";

/** What engineers write for a parameter. None is taken for it, since h may as well be a height. */
const SYMBOLS: Readonly<Record<string, RegExp>> = {
  period: /^T(?:0|eq)?$|周期/,
  yieldCoefficient: /^k_?h_?y$|降伏震度/i,
  damping: /^(?:h0?|zeta|xi|ζ|ξ|damp)$|減衰/i,
  postYieldRatio: /^(?:r|alpha|α|γ|gamma)$|hardening|post_?yield|剛性?比|[二2]次勾配/i,
  unloadingExponent: /^(?:beta|β)$|unloading|除荷/i,
  model: /^rule$|hysteres|履歴|モデル/i,
};

const RULE_KEYS = ["damping", "postYieldRatio", "unloadingExponent", "model"];

/** The parameter that a carried column may have been meant for. */
const meantBy = (name: string, parameters: readonly string[]): string | undefined =>
  parameters.find(
    (each) => spelling(name).includes(spelling(each)) || (Object.hasOwn(SYMBOLS, each) && SYMBOLS[each].test(name)),
  ) ?? nearestTo(name, parameters);

/** Those that the study's structures have, and those that any part may leave at its default. */
function structureKeys({ study }: LoadedStudy): string[] {
  const text = JSON.stringify([study.structure, study.variants?.map(({ structure }) => structure)]);
  const own = [...text.matchAll(/"(\w+)":(?=[-\d]|"[^=])/g)].map(([, key]) => key);
  return [...own.filter((key) => !["from", "to", "top", "name"].includes(key)), ...RULE_KEYS];
}

/** By the name capacity_mm a formula gets millimetres. One that has no factor in it cannot have converted them. */
function unconvertedUnit(name: string, uses: readonly Use[]): string | undefined {
  const { bracket = "" } = splitTrailingUnit(name) ?? {};
  const formulas = uses.filter((use) => use.name === name && ["calculated", "ordered"].includes(use.kind));
  const hasFactor = formulas.some(({ formula }) => /(?<![\p{L}_\d])\d/u.test(formula));
  return bracket.length > 1 && toSi(bracket)?.factor !== 1 && formulas.length > 0 && !hasFactor ? bracket : undefined;
}

/** A column of text may hold the units of another's numbers, or a remark on them. Those are not applied. */
function unitsInCells(table: HeadedTable, columns: readonly InventoryColumn[], numbers: readonly string[]): string[] {
  const bare = table.columns.filter(({ name, bracket }) => numbers.includes(name) && bracket === undefined);
  const isUnit = (cell: string): boolean => cell.length > 1 && /\p{L}/u.test(cell) && toSi(cell) !== undefined;
  const holder = table.columns.find(({ name, title, cells }) => {
    const isText = columns.some((each) => each.name === name && each.values.some((value) => typeof value === "string"));
    const kinds = isText && bare.length > 0 ? unique(cells).filter(Boolean) : [];
    return (
      kinds.length > 0 &&
      (UNIT_WORD.test(title.replaceAll("_", " ")) ||
        kinds.every(isUnit) ||
        kinds.some((cell) => mentionsUnit(cell) && !/\d|\(\p{L}\)/u.test(plainForms(cell))))
    );
  });
  if (!holder) return [];
  return [
    `${table.path}: the units in its column ${quoted(holder.title)} are not applied. If they are those of ${bare.map(({ title }) => quoted(title)).join(" or ")}, put them in that column's heading.`,
  ];
}

function summaryOf(
  table: HeadedTable,
  columns: readonly InventoryColumn[],
  parameters: readonly string[],
  numbers: readonly string[],
): string {
  const described = ({ name, unit }: InventoryColumn): string => {
    const column = table.columns.find((each) => each.name === name) ?? table.columns[0];
    const isRenamed = !column.title.startsWith(name) || column.typedName !== undefined;
    const hasNoUnit = numbers.includes(name) && !parameters.includes(name);
    const isConverted = (conversionOf(column)?.factor ?? 1) !== 1;
    const source =
      quoted(column.title) +
      (isConverted && !column.title.includes(column.bracket ?? "") ? ` in ${column.bracket}` : "");
    return `${name}${unit ? ` in ${unit}` : hasNoUnit ? " with no unit" : ""}${isRenamed || isConverted ? ` (from ${source})` : ""}`;
  };
  const lists = [true, false].flatMap((sets) => {
    const own = columns.filter(({ name }) => parameters.includes(name) === sets).map(described);
    return own.length > 0 ? `${sets ? "sets" : "carries"} ${own.join(", ")}` : [];
  });
  return `${table.path} has ${counted(table.lines.length, "row")}. It ${lists.join("; and ")}.`;
}

export function inventoryRemarks(
  table: HeadedTable,
  columns: readonly InventoryColumn[],
  loaded: LoadedStudy,
  analysis: AnyAnalysis,
  uses: readonly Use[],
): { warnings: string[]; notices: string[] } {
  const parameters = Object.keys(analysis.parameters);
  const unset = parameters.filter((each) => !columns.some(({ name }) => name === each));
  const keys = analysis.structure ? structureKeys(loaded) : [];
  const [read, words] = [namesInFormulas(loaded, analysis), wordsInTables(loaded)];
  const [numbers, grouped] = [namesUsedAsNumbers(uses), namesUsed(uses, "grouped")];
  const warnings = columns.flatMap((column) => {
    const { name, unit } = column;
    if (parameters.includes(name)) return [];
    const own = table.columns.find((each) => each.name === name) ?? table.columns[0];
    const place = `${table.path}: its column ${quoted(own.title)}`;
    const meant = read.includes(name) ? undefined : meantBy(name, unset);
    const key =
      read.includes(name) || meant
        ? undefined
        : (keys.find((each) => spelling(each) === spelling(name)) ??
          meantBy(
            name,
            keys.filter((each) => Object.hasOwn(SYMBOLS, each)),
          ));
    const blank = column.values.indexOf(null);
    const blanks = column.values.filter((value) => value === null).length;
    const isRead = read.includes(name) || words.includes(name);
    const isName = grouped.includes(name) && !numbers.includes(name);
    const lacksUnitBeside =
      own.bracket === undefined && (toSi(own.unitBeside ?? "")?.factor ?? 1) !== 1 && numbers.includes(name);
    const unitInName = own.bracket === undefined ? unconvertedUnit(name, uses) : undefined;
    return [
      meant &&
        `${place} is only carried along, and does not set ${meant}. If it should, head it ${meant}, or give the inventory columns: { ${meant}: ${JSON.stringify(own.title)} }.`,
      key &&
        `${place} is only carried along, and sets nothing in the structure. If it should, write ${key}: "= ${name}" there.`,
      words.includes(name) &&
        blank >= 0 &&
        `${table.path}:${table.lines[blank]}: ${name} is blank here${blanks > 1 ? ` and in ${counted(blanks - 1, "more row")}` : ""}, and a table reads it.`,
      asName(own.title) === "" && `${place} has no name, and is called ${name}.`,
      isRead &&
        !isName &&
        unit &&
        !conversionOf(own) &&
        `${place} is not in a known unit (${unit}), so its numbers are taken as they are.`,
      lacksUnitBeside &&
        `${place} has no unit, and the ${own.unitBeside} beside it is not applied. Give it its own, or - if it has none.`,
      unitInName &&
        `${place} is not converted from ${unitInName}. If it should be, put the unit in brackets, as in capacity (mm).`,
      isRead &&
        PROPERTIES.some((each) => each === name) &&
        `${place} hides the records' own ${name} from the tables. To read both, rename it.`,
    ].filter((each) => typeof each === "string" && each !== "") as string[];
  });
  const carried = columns.filter(({ name }) => !parameters.includes(name));
  const groupings = Object.values(loaded.study.tables).map(({ by = [] }) => by);
  const dimensional = parameters.filter((name) => analysis.units?.[name]);
  warnings.push(
    ...repeatWarnings(table, carried, groupings),
    ...splitGroupWarnings(
      table,
      carried.filter(({ name }) => groupings.flat().includes(name)),
    ),
    ...unitsInCells(table, columns, [...numbers, ...dimensional]),
  );
  return { warnings, notices: [summaryOf(table, columns, parameters, numbers)] };
}
