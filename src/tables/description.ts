// What formulas, steps, figures and the report know of a column.

export interface Description {
  /** Empty for a plain number, and for text. */
  readonly unit: string;
  /**
   * A `size` is zero or more, and a `fraction` at most 1 too. The sign of a `direction` only tells left from right,
   * and so cancels in a mean. That of a `signed` value means something.
   */
  readonly sign: "size" | "fraction" | "signed" | "direction";
  /**
   * When a case scales its record: the column stays as it is, or is `solved` on the scaled record. The others are
   * measures of the record before scaling, which would grow as the factor, its square, or twice its common logarithm.
   */
  readonly scaling: "unchanged" | "solved" | "linear" | "squared" | "logarithmic";
  /** In a case that collapsed. `infiniteIfCause` is infinite for the part that failed, and blank for the others. */
  readonly ifCollapsed: "infinite" | "infiniteIfCause" | "blank" | "kept";
}

export type Descriptions = Readonly<Record<string, Description>>;

/** Of what an analysis works out. */
export const output = (
  unit: string,
  sign: Description["sign"],
  ifCollapsed: Description["ifCollapsed"],
): Description => ({ unit, sign, scaling: "solved", ifCollapsed });

/** Of what is known before a case is solved. */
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
