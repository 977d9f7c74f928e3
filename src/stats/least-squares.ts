export interface Solution {
  readonly coefficients: readonly number[];
  readonly residualSquares: number;
  /** The diagonal of (XᵀX)⁻¹, which the residual variance scales to each coefficient's variance. */
  readonly variances: readonly number[];
}

/** `term` depends linearly on the terms before it. */
export class SingularFit extends Error {
  readonly term: number;

  constructor(term: number) {
    super(`term ${term + 1} is zero or repeats the terms before it`);
    this.term = term;
  }
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/**
 * The R factor of the QR decomposition of [X y], by modified Gram–Schmidt, whose R is as accurate as Householder's
 * (Björck and Paige 1992). Two stacked R factors have the R of all their rows, so a fit can be streamed without XᵀX.
 */
export function rFactor(columns: readonly (readonly number[])[]): number[][] {
  const rest = columns.map((column) => column.slice());
  return rest.map((pivot, row) => {
    const line = new Array<number>(rest.length).fill(0);
    const squares = dot(pivot, pivot);
    if (squares === 0) return line;
    line[row] = Math.sqrt(squares);
    for (let column = row + 1; column < rest.length; column++) {
      const other = rest[column];
      const projection = dot(pivot, other) / squares;
      for (let i = 0; i < other.length; i++) other[i] -= projection * pivot[i];
      line[column] = projection * line[row];
    }
    return line;
  });
}

export function transposed(rows: readonly (readonly number[])[]): number[][] {
  return rows[0].map((_, column) => rows.map((row) => row[column]));
}

/** The least-squares solution from the R factor of [X y], by back substitution. */
export function solveFromRFactor(triangle: readonly (readonly number[])[]): Solution {
  const size = triangle.length - 1;
  for (let term = 0; term < size; term++) {
    const length = Math.sqrt(triangle.reduce((total, row) => total + row[term] * row[term], 0));
    if (!(Math.abs(triangle[term][term]) > 1e-9 * length)) throw new SingularFit(term);
  }
  const substitute = (right: (row: number) => number): number[] => {
    const x = new Array<number>(size).fill(0);
    for (let row = size - 1; row >= 0; row--) {
      x[row] =
        x.reduce((rest, value, column) => (column > row ? rest - triangle[row][column] * value : rest), right(row)) /
        triangle[row][row];
    }
    return x;
  };
  const coefficients = substitute((row) => triangle[row][size]);
  const inverseColumns = coefficients.map((_, column) => substitute((row) => Number(row === column)));
  return {
    coefficients,
    residualSquares: triangle[size][size] * triangle[size][size],
    variances: coefficients.map((_, term) =>
      inverseColumns.reduce((total, column) => total + column[term] * column[term], 0),
    ),
  };
}

export function leastSquares(terms: readonly (readonly number[])[], response: readonly number[]): Solution {
  return solveFromRFactor(rFactor([...transposed(terms), response]));
}

/** The R factor from [X y]ᵀ[X y], by Cholesky decomposition. It suits resamples, whose products can be added. */
export function choleskyFactor(products: ArrayLike<number>, width: number): number[][] {
  const triangle = Array.from({ length: width }, () => new Array<number>(width).fill(0));
  for (let row = 0; row < width; row++) {
    for (let column = row; column < width; column++) {
      let rest = products[row * width + column];
      for (let k = 0; k < row; k++) rest -= triangle[k][row] * triangle[k][column];
      if (column > row) triangle[row][column] = triangle[row][row] > 0 ? rest / triangle[row][row] : 0;
      else triangle[row][row] = rest > 1e-12 * products[row * width + row] ? Math.sqrt(rest) : 0;
    }
  }
  return triangle;
}

export function solvedOrSingular(triangle: readonly (readonly number[])[]): Solution | SingularFit {
  try {
    return solveFromRFactor(triangle);
  } catch (error) {
    if (error instanceof SingularFit) return error;
    throw error;
  }
}
