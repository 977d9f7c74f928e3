import { unique } from "../common/collections.ts";
import { counted, grouped } from "../common/words.ts";
import { PUBLISHED_TABLES } from "../design/published.ts";
import type { ResultTable } from "../runs/result.ts";
import type { Caution } from "../sweep/cautions.ts";
import type { Value } from "../sweep/expression.ts";

export interface Headline {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Value[])[];
  readonly remarks: readonly string[];
}

const DETAIL = /^(?:min|max|p\d[\d_]*|jumps|clusters|residualSd|note)$/;

/** The columns of a table that a reader wants first: each estimate, its interval, and the paper's value. */
export function headlineOf(
  name: string,
  { keys, estimates, columns, rows }: ResultTable,
  withPublished: boolean,
): Headline {
  const known = withPublished && Object.hasOwn(PUBLISHED_TABLES, name) ? PUBLISHED_TABLES[name] : undefined;
  const paper = known?.keys.toSorted().join() === keys.toSorted().join() ? known : undefined;
  const beside = (estimate: string): boolean => paper?.values.includes(estimate) === true;
  const ranged = estimates.filter((each) => rows.some((row) => row[`${each}High`] !== null));
  const derived = estimates.flatMap((each) => [each, `${each}Low`, `${each}High`, `${each}Se`]);
  const rest = columns.filter((column) => !keys.includes(column) && !derived.includes(column) && !DETAIL.test(column));
  return {
    columns: [
      ...keys,
      ...estimates.flatMap((each) => [
        each,
        ...(ranged.includes(each) ? ["±95%"] : []),
        ...(beside(each) ? ["published"] : []),
      ]),
      ...rest,
    ],
    rows: rows.map((row) => {
      const printed = paper?.rows.find((each) => keys.every((key) => each[key] === row[key]));
      const values = estimates.flatMap((each) => {
        const high = row[`${each}High`];
        return [
          row[each],
          ...(ranged.includes(each)
            ? [
                typeof high === "number"
                  ? Number(Number((high - (row[each] as number)).toFixed(12)).toPrecision(2))
                  : null,
              ]
            : []),
          ...(beside(each) ? [printed?.[each] ?? null] : []),
        ];
      });
      return [...keys.map((key) => row[key]), ...values, ...rest.map((column) => row[column])];
    }),
    remarks: paper ? [`Published: ${paper.source}. ${paper.remark}`] : [],
  };
}

/** What a reader must know of a table, even of one that is too long to show. */
export function notesOf({ rows }: ResultTable, shown: boolean): string[] {
  if (rows.length === 0) return ["it has no rows; check its where"];
  const losing = shown ? 0 : rows.filter((row) => Number(row.excluded) > 0).length;
  const notes = unique(rows.flatMap((row) => (row.note ? String(row.note) : [])));
  return losing > 0
    ? [`cases are excluded from ${grouped(losing)} of its ${counted(rows.length, "row")}`, ...notes]
    : notes;
}

export const cautionText = ({ cases, reason }: Caution): string => `In ${counted(cases, "case")}: ${reason}.`;
