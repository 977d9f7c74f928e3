// What a case gives, and how its values are judged.

import { messageOf } from "../../src/common/errors.ts";

export interface Tolerance {
  readonly limit: number;
  /** A relative tolerance is a share of the row's `scale`, or else of its expected value. */
  readonly isRelative: boolean;
  /** What a relative tolerance is a share of, if not the expected value. */
  readonly of?: string;
}

export const percent = (limit: number, of?: string): Tolerance => ({ limit: limit / 100, isRelative: true, of });
/** In the quantity's own unit. */
export const absolute = (limit: number): Tolerance => ({ limit, isRelative: false });
export const EXACT: Tolerance = absolute(0);

export interface Row {
  readonly label: string;
  readonly expected: unknown;
  /** Whatever quakesweep gave. */
  readonly computed: unknown;
  readonly scale?: number;
}

/** One quantity, with one tolerance for all its rows. */
export interface Comparison {
  readonly quantity: string;
  readonly tolerance: Tolerance;
  readonly rows: readonly Row[];
}

export interface Case {
  readonly name: string;
  readonly model: string;
  readonly source: string;
  run(): Comparison[] | Promise<Comparison[]>;
}

/** A comparison of one value. */
export const single = (quantity: string, expected: unknown, computed: unknown, tolerance: Tolerance): Comparison => ({
  quantity,
  tolerance,
  rows: [{ label: "", expected, computed }],
});

/** Infinite if either value is missing or is not finite, or if two words differ. */
export function differenceOf({ expected, computed, scale }: Row, { isRelative }: Tolerance): number {
  if (typeof expected === "string") return expected !== "" && computed === expected ? 0 : Infinity;
  if (typeof expected !== "number" || typeof computed !== "number") return Infinity;
  const divisor = isRelative ? Math.abs(scale ?? expected) : 1;
  const difference = Math.abs(computed - expected) / divisor;
  return Number.isFinite(difference) && Number.isFinite(divisor) ? difference : Infinity;
}

export const rowPasses = (row: Row, tolerance: Tolerance): boolean => differenceOf(row, tolerance) <= tolerance.limit;

export const comparisonPasses = ({ rows, tolerance }: Comparison): boolean =>
  rows.length > 0 && rows.every((row) => rowPasses(row, tolerance));

export interface Result extends Omit<Case, "run"> {
  readonly comparisons: readonly Comparison[];
  readonly passed: boolean;
  /** Why the case could not be run. */
  readonly error?: string;
}

export async function runCase({ run, ...about }: Case): Promise<Result> {
  try {
    const comparisons = await run();
    if (comparisons.length === 0) throw new Error("the case compares nothing");
    return { ...about, comparisons, passed: comparisons.every(comparisonPasses) };
  } catch (error) {
    return { ...about, comparisons: [], passed: false, error: messageOf(error) };
  }
}
