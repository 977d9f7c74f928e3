// Published values beside a finished table.

import { unique } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { cellKey, publishedFormula } from "../../study/tables/published.ts";
import type { Scope } from "../../tables/formulas/expression.ts";
import type { PublishedSpec } from "../../tables/spec/display-spec.ts";
import type { Published, ResultTable } from "./table-info.ts";
import { type Row, rounded } from "./table-info.ts";

type Plain = Pick<ResultTable, "keys" | "rows">;

function evaluated({ keys, rows }: Plain, formulas: NonNullable<PublishedSpec["formulas"]>, fixed: Row): Row[] {
  const scope: Scope = (name) => (i) => (Object.hasOwn(rows[i], name) ? rows[i] : fixed)[name];
  const getters = Object.entries(formulas).map(([name, text]) => [name, publishedFormula(text).bind(scope)] as const);
  const numberOf = (value: Value): Value => (Number.isFinite(value) ? rounded(value) : null);
  return rows.map((row, i) =>
    Object.fromEntries([
      ...keys.map((key) => [key, row[key]]),
      ...getters.map(([name, at]) => [name, numberOf(at(i))]),
    ]),
  );
}

export function publishedOf(table: Plain, spec: PublishedSpec, fixed: Row): Published {
  const { rows = [], formulas, source, remark } = spec;
  if (formulas) {
    const values = Object.keys(formulas);
    return { source: source ?? "the study's formulas", remark, values, rows: evaluated(table, formulas, fixed) };
  }
  const values = unique(rows.flatMap(Object.keys)).filter((name) => !table.keys.includes(name));
  return { source: source ?? "the study's rows", remark, values, rows };
}

/** Finds the published row for one of the table's. */
export function publishedRowFinder({ keys, published }: ResultTable): (row: Row) => Row | undefined {
  const rows = new Map(published?.rows.map((row) => [cellKey(keys, row), row]));
  return (row) => (rows.size > 0 ? rows.get(cellKey(keys, row)) : undefined);
}

export const sourceNote = ({ source, remark }: Published): Message =>
  message("published-source", { source: source.replace(/\.$/, ""), remark });

/** Names the published rows that the table lacks, since they can be seen nowhere else. */
export function unmatchedNotes({ keys, rows, published }: ResultTable): Message[] {
  const own = new Set(published ? rows.map((row) => cellKey(keys, row)) : []);
  const alone = published?.rows.filter((row) => !own.has(cellKey(keys, row))) ?? [];
  if (alone.length === 0) return [];
  const named = alone.slice(0, 3).map((row) => keys.map((key) => `${key} ${row[key] ?? "blank"}`).join(", "));
  const isCut = alone.length > named.length;
  return [message("published-unmatched", { count: alone.length, rows: published?.rows.length, keys: named, isCut })];
}

/** The range of the ratios to the published values. */
export function agreementNotes(table: ResultTable): Message[] {
  const find = publishedRowFinder(table);
  return (table.published?.values ?? []).flatMap((column) => {
    const ratios = table.rows.flatMap((row) => {
      const [own, other] = [row[column], find(row)?.[column]];
      return typeof own === "number" && typeof other === "number" && other !== 0 ? own / other : [];
    });
    ratios.sort((a, b) => a - b);
    if (ratios.length === 0) return [];
    return message("published-ratio", { column, low: ratios[0], high: ratios.at(-1), rows: ratios.length });
  });
}
