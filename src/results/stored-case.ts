import { type Chart, type Point, pointsOf, thinned } from "../charts/chart.ts";
import type { Value } from "../common/values.ts";
import type { Motion } from "../dynamics/oscillator.ts";
import { decodeMotion } from "../motion/record.ts";
import { fillStructure } from "../sweep/cases.ts";
import type { RunFolder } from "./folder.ts";

/** One case, ready to run again. */
export interface StoredCase {
  readonly parameters: Record<string, unknown>;
  readonly structure: unknown;
  readonly motion: Motion;
  /** Its stored outputs, if they were read. */
  readonly outputs: Readonly<Record<string, Value>>;
}

/** What a replay shows, by file name. */
export interface Replay {
  readonly tables: Readonly<Record<string, readonly Readonly<Record<string, Value>>[]>>;
  readonly charts: Readonly<Record<string, Chart>>;
  /** Outputs as the replay found them. */
  readonly replayed: Readonly<Record<string, number>>;
}

export async function storedCase(
  { plan, storage }: RunFolder,
  index: number,
  outputs: StoredCase["outputs"] = {},
): Promise<StoredCase> {
  const { grid, input, start } = plan.blockOf(index);
  const parameters = grid.at(index - start);
  const bytes = input.hash === "" ? undefined : await storage.inputs.get(input.hash);
  if (input.hash !== "" && !bytes)
    throw new Error(`the stored record ${input.id} is missing; run the study again into this folder`);
  return {
    parameters,
    structure: fillStructure(grid.variant.structure, parameters),
    motion: bytes ? decodeMotion(bytes) : { dt: 1, acceleration: new Float64Array() },
    outputs,
  };
}

/** Columns of a history against another, as lines. */
export function linesOf<T>(
  rows: readonly T[],
  x: keyof T,
  ys: Readonly<Record<string, keyof T>>,
  simplify: (points: readonly Point[]) => readonly Point[] = thinned,
): Chart["series"] {
  return Object.entries(ys).map(([name, y]) => ({
    name,
    points: simplify(
      pointsOf(
        rows,
        (row) => row[x] as number,
        (row) => row[y] as number,
      ),
    ),
  }));
}
