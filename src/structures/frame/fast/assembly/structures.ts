// The solver's memory. Each vector holds one value for each of two histories. layout.ts writes these fields by position.

/** A degree of freedom, which is one column of the factors L D Lᵀ. */
@unmanaged
export class Column {
  load: v128;
  /** The solution of the latest substitution. */
  solution: v128;
  displacement: v128;
  inversePivot: v128;
  /** Twice the weight on it, which is part of every step's load. */
  weight: f64;
  /** The addresses of its entries of L. */
  entriesStart: usize;
  entriesEnd: usize;
}

/** One term of a linear form. */
@unmanaged
export class Term {
  weight: f64;
  column: Column;
  padding: u32;
}

/** A weighted sum of the degrees of freedom. */
@unmanaged
export class Form {
  termsStart: usize;
  termsEnd: usize;

  /** Adds the loads that are equivalent to a force on this form. */
  @inline
  scatter(force: v128): void {
    for (let at = this.termsStart, end = this.termsEnd; at < end; at += TERM_BYTES) {
      const column = changetype<Term>(at).column;
      column.load = f64x2.add(column.load, f64x2.mul(v128.load64_splat(at), force));
    }
  }

  /** Its value at the displacements, or at the latest solution. */
  @inline
  gather(ofSolution: bool): v128 {
    let sum = f64x2.splat(0);
    for (let at = this.termsStart, end = this.termsEnd; at < end; at += TERM_BYTES) {
      const column = changetype<Term>(at).column;
      sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(at), ofSolution ? column.solution : column.displacement));
    }
    return sum;
  }
}

/** A part, as the straight line force = intercept + slope × deformation, which holds from `low` to `high`. */
@unmanaged
export class Row extends Form {
  /** The part's dashpot, as a load on the next step for each unit of deformation. */
  viscous: f64;
  deformation: v128;
  /** The deformation at the end of the step that is being solved. */
  trial: v128;
  slope: v128;
  intercept: v128;
  low: v128;
  high: v128;
  /** The sign of the movements that stay on the line, or 0 for both signs. */
  direction: v128;
  largest: v128;
  smallest: v128;
  peakForce: v128;
}

@unmanaged
export class Mass extends Form {
  mass: f64;
  /** The mass again if the ground's acceleration loads it, and else 0. */
  horizontalMass: f64;
  padding: f64;
  position: v128;
  velocity: v128;
}

export const COLUMN_BYTES: usize = offsetof<Column>();
export const TERM_BYTES: usize = offsetof<Term>();
export const ROW_BYTES: usize = offsetof<Row>();
export const MASS_BYTES: usize = offsetof<Mass>();

/** The addresses of one frame's arrays, and the constants of its step. */
@unmanaged
export class Model {
  /** γ. Each step solves for the new displacements less γ times the old ones. */
  carried: f64;
  /** The load on the next step from a unit mass, for each unit of its position. */
  inertia: f64;
  /** 2 / Δt. */
  rate: f64;
  columns: usize;
  columnsEnd: usize;
  rows: usize;
  rowsEnd: usize;
  masses: usize;
  massesEnd: usize;
  /** For each entry of L, the address of its row's `Column`. `entriesStart` and `entriesEnd` point into this array. */
  entries: usize;
  /** For each entry of L, its vector. */
  values: usize;
  /** For each row, a vector: how much the latest correction changes its deformation. */
  changes: usize;
}

export const model: Model = changetype<Model>(memory.data(64, 16));
