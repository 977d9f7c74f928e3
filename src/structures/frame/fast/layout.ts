// Lays a frame out in the WebAssembly's memory, at one time step. The fields are those of assembly/structures.ts.

import { groupBy } from "../../../common/collections.ts";
import { significant, sum } from "../../../common/numbers.ts";
import { type Constant, heapOf, type Wasm, wasmLoader } from "../../../common/wasm.ts";
import { type FrameDynamics, isTracked } from "../history/dynamics.ts";
import { type LinearForm, valueAt } from "../linear-form.ts";
import { SparseMatrix } from "../sparse-matrix.ts";
import { binary } from "./binary.generated.ts";

export interface FrameKernel extends Wasm {
  readonly modelAddress: Constant;
  predict(firstGround: number, secondGround: number): number;
  addLoad(row: number, lane: number, force: number): void;
  stiffen(row: number, lane: number, stiffness: number): number;
  solveCorrection(): void;
  applyCorrection(first: number, second: number): void;
  commit(): number;
}

export const loadFrameKernel: () => FrameKernel = wasmLoader(binary);

/** The histories that are solved side by side: the two doubles of a SIMD vector. */
export const LANES = 2;

// Positions and sizes in doubles. A vector's second lane follows its first.
export const COLUMN = { displacement: 4, inversePivot: 6, weight: 8, entries: 9, size: 10 } as const;
export const MASS = { mass: 1, horizontalMass: 2, position: 4, velocity: 6, size: 8 } as const;
export const ROW = {
  viscous: 1,
  deformation: 2,
  trial: 4,
  slope: 6,
  intercept: 8,
  low: 10,
  high: 12,
  direction: 14,
  largest: 16,
  smallest: 18,
  peakForce: 20,
  size: 22,
} as const;
const TERM_SIZE = 2;

export interface Layout {
  readonly step: number;
  /** The memory as both histories start, from address 0 on. Only the part from `columns` on is used. */
  readonly image: Float64Array;
  /** The fields of the WebAssembly's `Model`. */
  readonly constants: readonly number[];
  readonly addresses: readonly number[];
  /** Where each array starts, in doubles. */
  readonly columns: number;
  readonly rows: number;
  readonly masses: number;
  readonly values: number;
  readonly changes: number;
}

interface Row {
  readonly form: LinearForm;
  readonly stiffness: number;
  readonly dashpot: number;
}

/**
 * A joint at which every hinge has a zero slope would make the matrix singular. So each nonlinear part resists a step's
 * increment with this fraction of its stiffness too. That is a dashpot, far too weak to show in any result.
 */
const REGULARISATION = 1e-9;

/**
 * The parts that a step must visit, and the others. Those are the largest group of linear parts that have one ratio of
 * dashpot to stiffness, in seconds.
 */
function partition({ frame, damping }: FrameDynamics, step: number): { rows: Row[]; others: Row[]; ratio: number } {
  const [tracked, linear]: Row[][] = [[], []];
  for (const [i, part] of frame.parts.entries()) {
    const { deformation: form, stiffness, spring } = part;
    const dashpot = damping.dashpots[i] + (spring ? (REGULARISATION * stiffness * step) / 2 : 0);
    (isTracked(part) ? tracked : linear).push({ form, stiffness, dashpot });
  }
  const groups = groupBy(linear, ({ dashpot, stiffness }) => significant(dashpot / stiffness, 13));
  const [ratio, others] = [...groups].reduce((a, b) => (b[1].length > a[1].length ? b : a), [0, []]);
  const rows = [
    ...tracked,
    ...[frame.top, frame.footing].map((form) => ({ form, stiffness: 0, dashpot: 0 })),
    ...[...groups.values()].filter((group) => group !== others).flat(),
    ...frame.geometric.map(({ rotation, stiffness }) => ({ form: rotation, stiffness, dashpot: 0 })),
  ];
  return { rows, others, ratio };
}

export function layOut(dynamics: FrameDynamics, step: number): Layout {
  const { frame, damping } = dynamics;
  const { order, place, start, rows: entryRows } = frame.sparsity;
  const { rows, others, ratio } = partition(dynamics, step);
  const rate = 2 / step;
  const perMass = rate * (rate + damping.mass);
  const carried = (rate * ratio - 1) / (rate * ratio + 1);
  const matrix = new SparseMatrix(frame.sparsity);
  for (const { form, stiffness } of others) matrix.add(form, stiffness * (1 + rate * ratio));
  for (const { form, stiffness, dashpot } of rows) matrix.add(form, stiffness + rate * dashpot);
  for (const { movement, mass } of frame.masses) matrix.add(movement, mass * perMass);
  matrix.factor();

  let end = heapOf(loadFrameKernel()) / 8;
  const allocate = (doubles: number): number => {
    const at = end;
    end += 2 * Math.ceil(doubles / 2);
    return at;
  };
  const forms = [...rows.map(({ form }) => form), ...frame.masses.map(({ movement }) => movement)];
  const at = {
    columns: allocate(COLUMN.size * frame.size),
    rows: allocate(ROW.size * rows.length),
    masses: allocate(MASS.size * frame.masses.length),
    values: allocate(LANES * entryRows.length),
    changes: allocate(LANES * rows.length),
  };
  const entries = 8 * allocate(entryRows.length / 2);
  let term = allocate(TERM_SIZE * sum(forms.map(({ indices }) => indices.length)));
  const image = new Float64Array(end);
  const words = new Uint32Array(image.buffer);
  const columnAddress = (column: number): number => 8 * (at.columns + COLUMN.size * column);
  const setVector = (position: number, value: number): void => void image.fill(value, position, position + LANES);
  const setTerms = (position: number, { indices, weights }: LinearForm): void => {
    words[2 * position] = 8 * term;
    for (const [i, index] of indices.entries()) {
      image[term] = weights[i];
      words[2 * term + 2] = columnAddress(place[index]);
      term += TERM_SIZE;
    }
    words[2 * position + 1] = 8 * term;
  };

  for (const [column, index] of order.entries()) {
    const first = columnAddress(column) / 8;
    setVector(first + COLUMN.displacement, frame.rest[index]);
    setVector(first + COLUMN.inversePivot, 1 / matrix.diagonal[column]);
    image[first + COLUMN.weight] = 2 * frame.weights[index];
    words.set([entries + 4 * start[column], entries + 4 * start[column + 1]], 2 * (first + COLUMN.entries));
  }
  for (let entry = 0; entry < entryRows.length; entry++) {
    words[entries / 4 + entry] = columnAddress(entryRows[entry]);
    setVector(at.values + LANES * entry, matrix.lower[entry]);
  }
  for (const [i, { form, stiffness, dashpot }] of rows.entries()) {
    const first = at.rows + ROW.size * i;
    for (const field of [ROW.deformation, ROW.trial, ROW.largest, ROW.smallest])
      setVector(first + field, valueAt(form, frame.rest));
    setVector(first + ROW.slope, stiffness);
    setVector(first + ROW.low, -Infinity);
    setVector(first + ROW.high, Infinity);
    image[first + ROW.viscous] = (1 - carried) * rate * dashpot;
    setTerms(first, form);
  }
  for (const [i, { movement, mass, direction }] of frame.masses.entries()) {
    const first = at.masses + MASS.size * i;
    setVector(first + MASS.position, valueAt(movement, frame.rest));
    image[first + MASS.mass] = mass;
    image[first + MASS.horizontalMass] = direction === "x" ? mass : 0;
    setTerms(first, movement);
  }

  const bounds = [at.columns, at.rows, at.rows, at.masses, at.masses, at.values].map((position) => 8 * position);
  const addresses = [...bounds, entries, 8 * at.values, 8 * at.changes];
  return { step, image, constants: [carried, (1 - carried) * perMass, rate], addresses, ...at };
}
