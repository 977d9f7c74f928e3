// The description of a column, which formulas, steps, figures and the report read.

export interface Description {
  /** Empty for a plain number, and for text. */
  readonly unit: string;
  /**
   * A `size` is zero or more, and a `fraction` is from 0 to 1. The sign of a `direction` means only left or right,
   * and so cancels in a mean. The sign of a `signed` value has a physical meaning.
   */
  readonly sign: "size" | "fraction" | "signed" | "direction";
  /**
   * When a case scales its record, a column is `unchanged`, or is `solved` on the scaled record. The other three are
   * measures of the unscaled record, which scaling by f would multiply by f or f², or raise by 2 log10 f.
   */
  readonly scaling: "unchanged" | "solved" | "linear" | "squared" | "logarithmic";
  /**
   * In a case that collapsed. `infiniteIfCause` is infinite for the part that failed, and blank for the others.
   * `unstated` is kept, but may be only the value at which a plugin stopped.
   */
  readonly ifCollapsed: "infinite" | "infiniteIfCause" | "blank" | "kept" | "unstated";
  /** What an analysis's output is, for the manual. */
  readonly meaning?: string;
}

export type Descriptions = Readonly<Record<string, Description>>;

/** Describes a result of an analysis. */
export const output = (
  unit: string,
  sign: Description["sign"],
  ifCollapsed: Description["ifCollapsed"],
  meaning?: string,
): Description => ({ unit, sign, scaling: "solved", ifCollapsed, meaning });

/** Describes a value that is known before a case is solved. */
export const given = (
  unit: string,
  sign: Description["sign"],
  scaling: Exclude<Description["scaling"], "solved">,
): Description => ({ unit, sign, scaling, ifCollapsed: "kept" });

export const isSolved = ({ scaling }: Description): boolean => scaling === "solved";

export const isOfUnscaledRecord = (description: Description): boolean =>
  !isSolved(description) && description.scaling !== "unchanged";

export const unitsOf = (descriptions: Descriptions): Record<string, string> =>
  Object.fromEntries(Object.entries(descriptions).map(([name, { unit }]) => [name, unit]));
