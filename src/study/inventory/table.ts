// Reads an inventory's file, and matches its headings to the study's names.

import { FURTHER_COLUMNS, RECORD_COLUMNS } from "../../analyses/columns.ts";
import { unique } from "../../common/collections.ts";
import { type HeadedTable, readHeadedTable, type Wanted } from "../../files/headed-table/headed-table.ts";
import { spelling } from "../../files/headed-table/heading.ts";
import { sizeIn, splitTrailingUnit } from "../../files/si.ts";
import type { InventoryFile } from "../load/schema.ts";
import { japaneseTerm, japaneseTermsFor } from "./japanese-terms.ts";
import type { Usage } from "./uses.ts";

/** A Japanese term, or a name with its unit after it, as period_s. Neither overrides the study's own parameter. */
function synonymsFor({ study, analysis }: Usage, numbers: readonly string[]): Wanted["synonymOf"] {
  const unset = Object.keys(analysis.parameters).filter((name) => !Object.hasOwn(study.parameters, name));
  return (heading) => {
    const { stem = "", bracket = "" } = splitTrailingUnit(heading) ?? {};
    const fits = (name: string): boolean =>
      unset.includes(name)
        ? Boolean(analysis.units?.[name] && sizeIn(bracket, analysis.units[name]))
        : bracket.length > 1;
    const name = [...unset, ...numbers].find((each) => spelling(each) === spelling(stem) && fits(each));
    return name === undefined ? japaneseTerm(heading, unset) : { name, bracket };
  };
}

const reservedNames = ({ study, analysis }: Usage): string[] => [
  ...Object.keys({ ...analysis.parameters, ...study.parameters, ...RECORD_COLUMNS, ...FURTHER_COLUMNS }),
  ...Object.keys(typeof analysis.outputs.of === "function" ? {} : analysis.outputs),
  ...Object.values(study.tables).flatMap((spec) => Object.keys({ ...spec.with, ...spec.columns })),
  ...["record", "suite", "case", "sample", "status", "reason"],
];

/** A column that sets `period` under the heading 固有周期 is given under both names, if a formula reads 固有周期. */
export async function inventoryTable({ file, sheet, columns = {} }: InventoryFile, usage: Usage): Promise<HeadedTable> {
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
