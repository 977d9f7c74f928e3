/** A displacement or a deformation, as a weighted sum of the degrees of freedom. */
export interface LinearForm {
  readonly indices: readonly number[];
  readonly weights: readonly number[];
}

export const ZERO: LinearForm = { indices: [], weights: [] };

export function combine(...parts: readonly (readonly [number, LinearForm])[]): LinearForm {
  const weights = new Map<number, number>();
  for (const [factor, part] of parts) {
    for (const [i, index] of part.indices.entries())
      weights.set(index, (weights.get(index) ?? 0) + factor * part.weights[i]);
  }
  const kept = [...weights].filter(([, weight]) => weight !== 0);
  return { indices: kept.map(([index]) => index), weights: kept.map(([, weight]) => weight) };
}

export function valueAt({ indices, weights }: LinearForm, displacements: Float64Array): number {
  let value = 0;
  for (let i = 0; i < indices.length; i++) value += weights[i] * displacements[indices[i]];
  return value;
}

/** Adds the nodal forces that are equivalent, by virtual work, to a force on this deformation. */
export function scatter({ indices, weights }: LinearForm, force: number, into: Float64Array): void {
  for (let i = 0; i < indices.length; i++) into[indices[i]] += weights[i] * force;
}

/** Apart from `dot` of stats, so that V8 compiles this hot loop for one type of array. */
export function dotFloat64(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}
