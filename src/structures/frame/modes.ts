import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { InputError } from "../../common/errors.ts";
import { square, sum } from "../../common/numbers.ts";
import { Random } from "../../common/random.ts";
import type { Frame } from "./frame.ts";
import { dotFloat64, scatter, valueAt } from "./linear-form.ts";

export interface FrameMode {
  readonly period: number;
  /** Scaled to a modal mass of 1. */
  readonly shape: Float64Array;
  /** Horizontal. */
  readonly effectiveMassRatio: number;
  /** Its participation factor under a horizontal acceleration of the ground. */
  readonly participation: number;
  /** The top's displacement in this mode, under a horizontal acceleration of 1 m/s². */
  readonly topDisplacement: number;
  /** Each part's damping ratio, weighted by its strain energy, plus what the stated linear dashpots give. */
  readonly modalDamping: number;
}

/** Gram–Schmidt with reorthogonalization. It drops a dependent vector, which masses on one rigid body cause. */
function extend(basis: Float64Array[], given: Float64Array): void {
  const vector = given.slice();
  for (const other of [...basis, ...basis]) {
    const overlap = dotFloat64(vector, other);
    for (let i = 0; i < vector.length; i++) vector[i] -= overlap * other[i];
  }
  const length = Math.sqrt(dotFloat64(vector, vector));
  if (length > 1e-13 * Math.sqrt(dotFloat64(given, given))) basis.push(vector.map((value) => value / length));
}

function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) extend(basis, vector);
  return basis;
}

function linearCombination(vectors: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const result = new Float64Array(vectors[0].length);
  for (const [j, vector] of vectors.entries())
    for (let i = 0; i < result.length; i++) result[i] += weights[j] * vector[i];
  return result;
}

function describeMode({ masses, parts, mass, top }: Frame, shape: Float64Array, flexibility: number): FrameMode {
  const sideways = masses.filter(({ direction }) => direction === "x");
  const participation = sum(sideways.map((each) => each.mass * valueAt(each.movement, shape)));
  const energies = parts.map(({ stiffness, deformation }) => stiffness * square(valueAt(deformation, shape)));
  const viscosity = sum(parts.map(({ dashpot = 0, deformation }) => dashpot * square(valueAt(deformation, shape))));
  const modalDamping =
    sum(parts.map(({ damping }, i) => damping * energies[i])) / sum(energies) +
    (viscosity * Math.sqrt(flexibility)) / 2;
  return {
    period: 2 * Math.PI * Math.sqrt(flexibility),
    shape,
    participation,
    effectiveMassRatio: square(participation) / mass,
    topDisplacement: Math.abs(participation * valueAt(top, shape)) * flexibility,
    modalDamping,
  };
}

/** Works with √M K⁻¹ √M. This form needs only solutions with the factored stiffness, and leaves out what has no mass. */
function flexibilityOf(frame: Frame) {
  const massRoots = frame.masses.map(({ mass }) => Math.sqrt(mass));
  const deflect = (vector: Float64Array): Float64Array => {
    const load = new Float64Array(frame.size);
    for (const [i, { movement }] of frame.masses.entries()) scatter(movement, massRoots[i] * vector[i], load);
    return frame.stiffness.solve(load);
  };
  const imageOf = (shape: Float64Array): Float64Array =>
    Float64Array.from(frame.masses, ({ movement }, i) => massRoots[i] * valueAt(movement, shape));

  /** The Rayleigh–Ritz solution in an orthonormal basis, with the longest period first. */
  const project = (basis: readonly Float64Array[]) => {
    const shapes = basis.map(deflect);
    const images = shapes.map(imageOf);
    const reduced = new Matrix(
      basis.map((a, i) => basis.map((b, j) => (dotFloat64(a, images[j]) + dotFloat64(b, images[i])) / 2)),
    );
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(reduced, { assumeSymmetric: true });
    const largest = Math.max(...realEigenvalues);
    const pairs = realEigenvalues
      .map((value, i) => ({ value, weights: eigenvectorMatrix.getColumn(i) }))
      .filter(({ value }) => value > 1e-12 * largest)
      .reverse();
    const modeOf = ({ value, weights }: (typeof pairs)[number]): FrameMode => {
      const normalized = weights.map((weight) => weight / value);
      return describeMode(frame, linearCombination(shapes, normalized), value);
    };
    return { images, largest, pairs, modeOf };
  };
  return { massRoots, apply: (vector: Float64Array) => imageOf(deflect(vector)), project };
}

/**
 * A bridge with many equal spans has many modes of nearly the same period. They converge only if the subspace holds
 * them all, so its size is doubled after this many iterations.
 */
const WIDEN_AFTER = 15;

/** The longest modes, by subspace iteration (Bathe 1996, section 11.6). */
export function subspaceIteration(frame: Frame, count: number): FrameMode[] {
  const { massRoots, project } = flexibilityOf(frame);
  const random = new Random(1);
  const randomVectors = (length: number): Float64Array[] =>
    Array.from({ length }, () => Float64Array.from(massRoots, () => random.normal()));
  let vectors = randomVectors(Math.min(massRoots.length, 2 * count + 8));

  for (let iteration = 1; iteration <= 2000; iteration++) {
    if (iteration % WIDEN_AFTER === 0)
      vectors.push(...randomVectors(Math.min(vectors.length, massRoots.length - vectors.length)));
    const basis = orthonormal(vectors);
    const { images, largest, pairs, modeOf } = project(basis);
    vectors = pairs.map(({ weights }) => linearCombination(images, weights));
    const hasConverged = pairs.slice(0, count).every(({ value, weights }, i) => {
      const residual = linearCombination([vectors[i], linearCombination(basis, weights)], [1, -value]);
      return Math.sqrt(dotFloat64(residual, residual)) <= 1e-7 * value + 1e-11 * largest;
    });
    if (hasConverged) return pairs.slice(0, count).map(modeOf);
  }
  throw new Error("the frame's modes did not converge");
}

const RITZ_VECTORS = 24;

/**
 * Approximations to the modes that the ground excites, from load-dependent Ritz vectors (Wilson, Yuan and Dickens 1982).
 * Modes of nearly one period, such as those of many like piers, come out as one. So a few vectors serve for any frame.
 */
export function excitedModes(frame: Frame): FrameMode[] {
  const { massRoots, apply, project } = flexibilityOf(frame);
  const basis = orthonormal([
    Float64Array.from(frame.masses, ({ direction }, i) => (direction === "x" ? massRoots[i] : 0)),
  ]);
  for (let count = 0; count < basis.length && basis.length < RITZ_VECTORS; count++) extend(basis, apply(basis[count]));
  const { pairs, modeOf } = project(basis);
  return pairs.map(modeOf);
}

/** A mode counts as horizontal if it moves this fraction of the mass sideways, however much it moves up and down. */
const MIN_MASS_RATIO = 0.01;

export const isHorizontal = (mode: FrameMode): boolean => mode.effectiveMassRatio >= MIN_MASS_RATIO;

/** The longest modes of any direction. Their count is doubled until it is `enough`, or no horizontal mode is left. */
export function modesUntil(
  frame: Frame,
  first: number,
  enough: (horizontal: readonly FrameMode[], all: readonly FrameMode[]) => boolean,
): FrameMode[] {
  for (let wanted = first; ; wanted *= 2) {
    const modes = subspaceIteration(frame, wanted);
    const horizontal = modes.filter(isHorizontal);
    const exhausted =
      modes.length < wanted || wanted > 100 || sum(modes.map((mode) => mode.effectiveMassRatio)) > 1 - MIN_MASS_RATIO;
    if (horizontal.length === 0 && exhausted)
      throw new InputError("the frame has no horizontal mode; check its masses and supports");
    if (exhausted || enough(horizontal, modes)) return modes;
  }
}

/** The modes of any direction as far as the `count`th horizontal one, or all of them if there are fewer. */
export function modesThrough(frame: Frame, count: number): FrameMode[] {
  const modes = modesUntil(frame, 2 * count + 1, (horizontal) => horizontal.length >= count);
  const last = modes.filter(isHorizontal)[count - 1];
  return last ? modes.slice(0, modes.indexOf(last) + 1) : modes;
}

/** Up to `count` horizontal modes, the longest first. */
export const horizontalModes = (frame: Frame, count: number): FrameMode[] =>
  modesThrough(frame, count).filter(isHorizontal);

/** The horizontal modes, those that move the top most first. In a regular frame that is the order of their periods. */
export function leadingModes(frame: Frame): FrameMode[] {
  const modes = modesUntil(
    frame,
    5,
    (horizontal, all) => horizontal.length >= 2 && sum(all.map((mode) => mode.effectiveMassRatio)) > 0.8,
  );
  return modes.filter(isHorizontal).sort((a, b) => b.topDisplacement - a.topDisplacement);
}
