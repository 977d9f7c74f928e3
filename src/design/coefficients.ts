// The coefficients that a design uses: the papers', or a run's.

import { unique } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { interpolate, significant } from "../common/numbers.ts";
import {
  type Diagnostic,
  distinctMessages,
  hasCode,
  message,
  type Warned,
  warned,
  warning,
} from "../diagnostics/diagnostic.ts";
import { notesIn, warningsOfRun } from "../diagnostics/stored.ts";
import { hasStandardLoops } from "../dynamics/hysteresis/properties.ts";
import { type ModelName, rules } from "../dynamics/hysteresis/rules.ts";

export type Rows = readonly Readonly<Record<string, unknown>>[];

interface RunTable {
  readonly keys: readonly string[];
  readonly rows: Rows;
  readonly quantity?: string;
  readonly misnomer?: string;
  readonly from?: string;
}

/** The part of a finished run that a design reads. */
export interface RunTables {
  readonly folder: string;
  readonly synthetic: boolean;
  /** The parameters that have one value throughout. */
  readonly fixed: Readonly<Record<string, unknown>>;
  /** The rules of its cases. */
  readonly models?: readonly string[];
  /** The shortest and the longest period of its cases, s. */
  readonly periods?: readonly number[];
  readonly tables: Readonly<Record<string, RunTable>>;
  readonly diagnostics?: readonly Diagnostic[];
}

/** Where the coefficients of a result come from. */
export interface Provenance extends Warned {
  /** "published", or the run's folder. */
  readonly source: string;
  /** Whether the result rests on synthetic records. */
  readonly synthetic: boolean;
}

export function provenanceOf(run: RunTables | undefined, warnings: readonly Diagnostic[]): Provenance {
  const synthetic = run?.synthetic ? [warning("synthetic-coefficients")] : [];
  const ofRun = run ? warningsOfRun(run.folder, run.diagnostics) : [];
  return {
    source: run?.folder ?? "published",
    synthetic: run?.synthetic ?? false,
    ...warned(distinctMessages([...synthetic, ...ofRun, ...warnings])),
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

export function survivorsWarning(rows: Rows): Diagnostic[] {
  const notes = unique(rows.map(({ note }) => String(note ?? ""))).flatMap((text) => notesIn(text));
  const hasCollapses = notes.some((note) => hasCode(note, "survivors-only", "survivors-ranked"));
  return hasCollapses ? [warning("coefficients-of-survivors")] : [];
}

/** The design methods are for a bilinear or peak-oriented oscillator with a constant dashpot. */
export function oscillatorWarnings({ fixed, models = [] }: RunTables): Diagnostic[] {
  const features = [
    ...models
      .filter((model) => Object.hasOwn(rules, model) && !hasStandardLoops(model as ModelName))
      .map((model) => message("with-rule", { model })),
    ...(fixed.dampingModel === "tangent" ? [message("with-tangent-damping")] : []),
  ];
  return features.length > 0 ? [warning("unusual-oscillators", { features })] : [];
}

export type OutOfRange = { name: string; value: number; low: number; high: number };

export function rangeWarning(
  code: "formula-extrapolated" | "ratio-held-at-edge" | "ratio-assumed",
  name: string,
  value: number,
  fitted: readonly number[],
): Diagnostic[] {
  const [low, high] = [Math.min(...fitted), Math.max(...fitted)];
  const isInside = value >= low - 1e-12 && value <= high + 1e-12;
  return isInside ? [] : [warning(code, { name, value: significant(value, 4), low, high })];
}

export const valuesIn = (rows: Rows, name: string): number[] =>
  unique(rows.map((row) => row[name] as number)).sort((a, b) => a - b);

/** Multilinear interpolation in a grid of rows, held at the edges. NaN if a cell that it needs is blank. */
export function lookUp(rows: Rows, column: string, point: Readonly<Record<string, number>>): number {
  const [first, ...rest] = Object.entries(point);
  if (!first) return typeof rows[0]?.[column] === "number" ? (rows[0][column] as number) : Number.NaN;
  const [name, value] = first;
  const axis = valuesIn(rows, name);
  const around = unique([
    axis.findLast((each) => each <= value) ?? axis[0],
    axis.find((each) => each >= value) ?? axis[axis.length - 1],
  ]);
  const values = around.map((level) => {
    const slice = rows.filter((row) => row[name] === level);
    return lookUp(slice, column, Object.fromEntries(rest));
  });
  return interpolate(around, values, value);
}
