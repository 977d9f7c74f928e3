export type Scalar = number | string | boolean;

/** A cell of a table. A blank is null or NaN. */
export type Value = Scalar | null;
