// The coefficients that a design uses: the papers', or a run's.

import { unique } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { interpolate, significant } from "../common/numbers.ts";
import { type ModelName, rules } from "../dynamics/hysteresis/rules.ts";

export type Rows = readonly Readonly<Record<string, unknown>>[];

/** What a design reads of a finished run. */
export interface RunTables {
  readonly folder: string;
  readonly synthetic: boolean;
  /** The parameters that have one value throughout. */
  readonly fixed: Readonly<Record<string, unknown>>;
  /** The rules of its cases. */
  readonly models?: readonly string[];
  /** The shortest and the longest of its cases, s. */
  readonly periods?: readonly number[];
  readonly tables: Readonly<
    Record<
      string,
      { readonly keys: readonly string[]; readonly rows: Rows; readonly quantity?: string; readonly misnomer?: string }
    >
  >;
}

export interface Sourced {
  /** "published", or the run's folder. */
  readonly source: string;
  /** Whether the result rests on synthetic records. */
  readonly synthetic: boolean;
  readonly warnings: readonly string[];
}

export function sourceOf(run: RunTables | undefined, warnings: readonly string[]): Sourced {
  const caution = run?.synthetic ? ["These coefficients come from synthetic records, and are not for design."] : [];
  return {
    source: run?.folder ?? "published",
    synthetic: run?.synthetic ?? false,
    warnings: unique([...caution, ...warnings]),
  };
}

export function tableOf(run: RunTables, name: string, keys: readonly string[], preset: string): Rows {
  const table = Object.hasOwn(run.tables, name) ? run.tables[name] : undefined;
  if (table?.misnomer) throw new InputError(`${run.folder}: ${table.misnomer}; use a run of the preset ${preset}`);
  if (table?.keys.toSorted().join() === keys.toSorted().join()) return table.rows;
  throw new InputError(
    `${run.folder}: it has no table ${name} by ${keys.join(", ")}; use a run of the preset ${preset}`,
  );
}

export const survivorsWarning = (rows: Rows): string[] =>
  rows.some(({ note }) => String(note).includes("survivors"))
    ? ["Some of the run's cases collapsed, and its coefficients describe the survivors alone."]
    : [];

/** The design methods are for a bilinear or peak-oriented oscillator with a constant dashpot. */
export function oscillatorWarnings({ fixed, models = [] }: RunTables): string[] {
  const unlike = [
    ...models.filter((model) => rules[model as ModelName]?.ownLoops).map((model) => `the rule ${model}`),
    ...(fixed.dampingModel === "tangent" ? ["tangent damping"] : []),
  ];
  return unlike.length > 0
    ? [`The run's oscillators have ${unlike.join(" and ")}, so its coefficients hold only for such a structure.`]
    : [];
}

export function rangeWarning(name: string, value: number, fitted: readonly number[], consequence: string): string[] {
  const [low, high] = [Math.min(...fitted), Math.max(...fitted)];
  return value >= low - 1e-12 && value <= high + 1e-12
    ? []
    : [`${name} ${significant(value, 4)} is outside the fitted range, ${low} to ${high}; ${consequence}.`];
}

export const valuesIn = (rows: Rows, name: string): number[] =>
  unique(rows.map((row) => row[name] as number)).sort((a, b) => a - b);

/** A column of a grid of rows, linear along each axis and held at the edges. NaN if a cell that it needs is blank. */
export function lookUp(rows: Rows, column: string, point: Readonly<Record<string, number>>): number {
  const [first, ...rest] = Object.entries(point);
  if (!first) return typeof rows[0]?.[column] === "number" ? (rows[0][column] as number) : Number.NaN;
  const [name, value] = first;
  const axis = valuesIn(rows, name);
  const around = unique([
    axis.findLast((each) => each <= value) ?? axis[0],
    axis.find((each) => each >= value) ?? axis[axis.length - 1],
  ]);
  return interpolate(
    around,
    around.map((at) =>
      lookUp(
        rows.filter((row) => row[name] === at),
        column,
        Object.fromEntries(rest),
      ),
    ),
    value,
  );
}
