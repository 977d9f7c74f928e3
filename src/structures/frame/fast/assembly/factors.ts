// Substitution with the factors L D Lᵀ of both histories at once, and the update of one history's factors.

import { COLUMN_BYTES, Column, model, Row, TERM_BYTES, Term } from "./structures";

/** An entry's vector is at this address plus four times the entry's own. */
function valuesOrigin(): usize {
  return model.values - (model.entries << 2);
}

/** Solves L D z = load, and clears the load. A step's load includes the weights. A correction's is mostly zero. */
export function substituteForward(isStep: bool): void {
  const values = valuesOrigin();
  const end = model.columnsEnd;
  for (let at = model.columns; at < end; at += COLUMN_BYTES) {
    const column = changetype<Column>(at);
    const own = isStep ? f64x2.add(column.load, f64x2.splat(column.weight)) : column.load;
    column.load = f64x2.splat(0);
    column.solution = f64x2.mul(own, column.inversePivot);
    if (!isStep && !v128.any_true(own)) continue;
    const last = column.entriesEnd;
    for (let entry = column.entriesStart; entry < last; entry += 4) {
      const below = load<Column>(entry);
      below.load = f64x2.sub(below.load, f64x2.mul(own, v128.load(values + (entry << 2))));
    }
  }
}

/** Solves Lᵀ solution = z. With `isStep`, each displacement becomes its solution plus γ times itself. */
export function substituteBackward(isStep: bool): void {
  const values = valuesOrigin();
  const first = model.columns;
  const carried = f64x2.splat(model.carried);
  for (let at = model.columnsEnd - COLUMN_BYTES; at >= first; at -= COLUMN_BYTES) {
    const column = changetype<Column>(at);
    let own = column.solution;
    const start = column.entriesStart;
    // The nearest row was solved last, so it is taken last.
    for (let entry = column.entriesEnd - 4; entry >= start; entry -= 4)
      own = f64x2.sub(own, f64x2.mul(load<Column>(entry).solution, v128.load(values + (entry << 2))));
    column.solution = own;
    if (isStep) column.displacement = f64x2.add(f64x2.mul(carried, column.displacement), own);
  }
}

/**
 * Adds `stiffness` to a row's part in one history's factors, by a rank-one update (Gill, Golub, Murray and Saunders
 * 1974, method C1). Only the columns on one path of the elimination tree change (Davis and Hager 1999). It returns
 * whether the matrix is still positive definite. The loads must be clear, and are left so.
 */
export function stiffen(row: Row, lane: usize, stiffness: f64): bool {
  const offset = lane << 3;
  const values = valuesOrigin() + offset;
  let at = model.columnsEnd;
  for (let address = row.termsStart; address < row.termsEnd; address += TERM_BYTES) {
    const term = changetype<Term>(address);
    store<f64>(changetype<usize>(term.column) + offset, term.weight);
    at = min(at, changetype<usize>(term.column));
  }
  let isPositive = true;
  while (at < model.columnsEnd) {
    const own = load<f64>(at + offset);
    store<f64>(at + offset, 0);
    const inversePivot = load<f64>(at + offset, offsetof<Column>("inversePivot"));
    const growth = 1 + stiffness * own * own * inversePivot;
    if (!(growth > 1e-14)) isPositive = false;
    const shrink = 1 / growth;
    stiffness *= shrink;
    const gain = stiffness * own * inversePivot;
    store<f64>(at + offset, inversePivot * shrink, offsetof<Column>("inversePivot"));
    const first = changetype<Column>(at).entriesStart;
    const last = changetype<Column>(at).entriesEnd;
    for (let entry = first; entry < last; entry += 4) {
      const below = load<usize>(entry) + offset;
      const value = load<f64>(values + (entry << 2));
      const rest = load<f64>(below) - own * value;
      store<f64>(below, rest);
      store<f64>(values + (entry << 2), value + gain * rest);
    }
    at = first < last ? load<usize>(first) : model.columnsEnd;
  }
  return isPositive;
}
