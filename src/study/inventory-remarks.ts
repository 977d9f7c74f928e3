// What the user is told of how an inventory was read.

import type { AnyAnalysis } from "../analyses/types.ts";
import type { Value } from "../common/values.ts";
import { counted, nearestTo, quoted } from "../common/words.ts";
import { asName, type HeadedTable, spelling } from "../files/headed-table.ts";
import { conversionOf } from "../files/typed-cells.ts";
import type { InventoryColumn } from "../sweep/job.ts";
import { namesRead, wordsOfTables } from "./formula-names.ts";
import { PROPERTIES } from "./inputs.ts";
import type { LoadedStudy } from "./load.ts";

export const isIdentifier = (name: string): boolean =>
  /(?:^|_)(?:id|name|code|no|number|label|tag|ref|pier|bridge)$|番号|名称?$|記号|コード/i.test(name) ||
  /[a-z](?:Id|ID|No|Name|Code)$/.test(name);

/** What engineers write for a parameter. None is taken for it, since h may as well be a height. */
const SYMBOLS: Readonly<Record<string, RegExp>> = {
  damping: /^(?:h0?|zeta|xi|ζ|ξ|damp)$|減衰/i,
  postYieldRatio: /^(?:r|alpha|α|γ|gamma)$|hardening|post_?yield|剛性?比|[二2]次勾配/i,
  unloadingExponent: /^(?:beta|β)$|unloading|除荷/i,
  model: /^rule$|hysteres|履歴|モデル/i,
};

/** The parameter that a carried column may have been meant for. */
const meantBy = (name: string, parameters: readonly string[]): string | undefined =>
  parameters.find(
    (each) => spelling(name).includes(spelling(each)) || (Object.hasOwn(SYMBOLS, each) && SYMBOLS[each].test(name)),
  ) ?? nearestTo(name, parameters);

/** Those that the study's structures have, and those that any part may leave at its default. */
function structureKeys({ study }: LoadedStudy): string[] {
  const text = JSON.stringify([study.structure, study.variants?.map(({ structure }) => structure)]);
  const own = [...text.matchAll(/"(\w+)":(?=[-\d]|"[^=])/g)].map(([, key]) => key);
  return [...own.filter((key) => !["from", "to", "top", "name"].includes(key)), ...Object.keys(SYMBOLS)];
}

function repeatWarning(table: HeadedTable, { name, values }: InventoryColumn): string[] {
  const rowOf = new Map<Value, number>();
  for (const [row, value] of values.entries()) {
    const first = rowOf.get(value);
    if (first !== undefined && value !== null)
      return [
        `${table.path}:${table.lines[row]}: ${name} ${quoted(String(value))} is that of line ${table.lines[first]} too. A table by ${name} pools such rows.`,
      ];
    rowOf.set(value, row);
  }
  return [];
}

function summaryOf(table: HeadedTable, columns: readonly InventoryColumn[], parameters: readonly string[]): string {
  const described = ({ name, unit }: InventoryColumn): string => {
    const column = table.columns.find((each) => each.name === name) ?? table.columns[0];
    const isRenamed = !column.title.startsWith(name);
    const isConverted = (conversionOf(column)?.factor ?? 1) !== 1;
    return `${name}${unit ? ` in ${unit}` : ""}${isRenamed || isConverted ? ` (from ${quoted(column.title)})` : ""}`;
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
): { warnings: string[]; notices: string[] } {
  const parameters = Object.keys(analysis.parameters);
  const unset = parameters.filter((each) => !columns.some(({ name }) => name === each));
  const keys = analysis.structure ? structureKeys(loaded) : [];
  const [read, words] = [namesRead(loaded, analysis), wordsOfTables(loaded)];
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
    return [
      meant && `${place} is only carried along, and does not set ${meant}. If it should, head it ${meant}.`,
      key &&
        `${place} is only carried along, and sets nothing in the structure. If it should, write ${key}: "= ${name}" there.`,
      words.includes(name) &&
        blank >= 0 &&
        `${table.path}:${table.lines[blank]}: ${name} is blank here${blanks > 1 ? ` and in ${counted(blanks - 1, "more row")}` : ""}, and a table reads it.`,
      asName(own.title) === "" && `${place} has no name, and is called ${name}.`,
      isRead && unit && !conversionOf(own) && `${place} is not in a known unit, so its numbers are taken as they are.`,
      isRead &&
        PROPERTIES.some((each) => each === name) &&
        `${place} hides the records' own ${name} from the tables. To read both, rename it.`,
      ...(/^id$/i.test(name) ? repeatWarning(table, column) : []),
    ].filter((each) => typeof each === "string" && each !== "") as string[];
  });
  return { warnings, notices: [summaryOf(table, columns, parameters)] };
}
