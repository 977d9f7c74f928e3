// Spectra as curves over period, in the units that are asked for, and as a wide table.

import { builtInOutput } from "../analyses/domain.ts";
import { groupBy } from "../common/collections.ts";
import { sum } from "../common/numbers.ts";
import type { Value } from "../common/values.ts";
import { type Diagnostic, warning } from "../diagnostics/diagnostic.ts";
import type { Row } from "./cases.ts";
import { type Units, withUnit } from "./output-units.ts";

/** One quantity at one damping and ductility. */
export interface Family {
  readonly quantity: string;
  /** In SI, and as shown. */
  readonly si: string;
  readonly unit: string;
  /** Such as "damping 0.05, ductility 4". */
  readonly setting: string;
  /** A value for each period. */
  readonly curves: readonly { readonly name: string; readonly values: readonly (number | null)[] }[];
  /** Only if there are several curves. It is null at a period where any curve is. */
  readonly mean?: readonly (number | null)[];
}

export interface Wide {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (number | null)[])[];
}

const settingOf = ({ damping, ductility }: Row): string =>
  `damping ${damping}${ductility === undefined ? "" : `, ductility ${ductility}`}`;

/** Whether a quantity's sign only shows a direction, and so would cancel in a mean. */
const hasDirection = (quantity: string): boolean => builtInOutput(quantity)?.sign === "direction";

export const titleOf = (quantity: string): string => (hasDirection(quantity) ? `abs(${quantity})` : quantity);

export function familiesOf(rows: readonly Row[], quantities: Readonly<Record<string, string>>, units: Units): Family[] {
  return Object.entries(quantities).flatMap(([quantity, si]) => {
    const { unit, factor } = units(si);
    const isSized = hasDirection(quantity);
    const shown = (value: Value): number | null =>
      typeof value === "number" ? factor * (isSized ? Math.abs(value) : value) : null;
    return [...groupBy(rows, settingOf)].map(([setting, members]) => {
      const curves = [...groupBy(members, ({ record }) => String(record))].map(([name, own]) => ({
        name,
        values: own.map((row) => shown(row[quantity])),
      }));
      const meanAt = (_: unknown, i: number): number | null =>
        curves.some(({ values }) => values[i] === null)
          ? null
          : sum(curves.map(({ values }) => Number(values[i]))) / curves.length;
      return {
        quantity,
        si,
        unit,
        setting,
        curves,
        mean: curves.length > 1 ? curves[0].values.map(meanAt) : undefined,
      };
    });
  });
}

export function wideOf(periods: readonly number[], families: readonly Family[]): Wide {
  const columns = families.flatMap(({ quantity, unit, setting, curves, mean }) =>
    [...curves, ...(mean ? [{ name: "mean", values: mean }] : [])].map(({ name, values }) => ({
      heading: withUnit(`${name}: ${titleOf(quantity)} at ${setting}`, unit),
      values,
    })),
  );
  return {
    columns: ["period (s)", ...columns.map(({ heading }) => heading)],
    rows: periods.map((period, i) => [period, ...columns.map(({ values }) => values[i])]),
  };
}

/** Whether a file is one that `spectrum` wrote, which may be replaced. */
export const isOwnWide = (head: string): boolean => /^\ufeff?period \(s\),.*: \S+ at damping [\d.]/.test(head);

export const blankMeanWarnings = (families: readonly Family[]): Diagnostic[] =>
  families.flatMap(({ quantity, setting, mean = [] }) => {
    const blanks = mean.filter((value) => value === null).length;
    return blanks > 0 ? warning("blank-mean", { quantity, setting, periods: blanks }) : [];
  });
