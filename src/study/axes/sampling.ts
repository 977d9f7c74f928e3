// Applies a study's `samples.method` and `samples.correlation` to its drawn parameters.

import { unique } from "../../common/collections.ts";
import { sin } from "../../common/elementary.ts";
import { InputError, within } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { suggest } from "../../common/words.ts";
import { choleskyFactor, dot, transposed } from "../../stats/least-squares.ts";
import { SOBOL_DIMENSIONS } from "../../stats/sobol.ts";
import { drawnAxes } from "../../sweep/job/draws.ts";
import type { Axis, Variant } from "../../sweep/job/job.ts";
import type { LoadedStudy } from "../load/load.ts";
import { SAMPLE_AXIS } from "./parameter-axis.ts";

type Pairs = readonly (readonly [string, string, number])[];

const namesOf = ([first, second]: Pairs[number]): string[] => [first, second];

function checkPairs(pairs: Pairs, drawn: readonly string[]): void {
  const seen = new Set<string>();
  for (const [first, second] of pairs) {
    const unknown = [first, second].find((name) => !drawn.includes(name));
    if (unknown)
      throw new InputError(`correlation has ${unknown}, which is not a distribution; ${suggest(unknown, drawn)}`);
    if (first === second) throw new InputError(`correlation pairs ${first} with itself; name two parameters`);
    const pair = [first, second].sort().join();
    if (seen.has(pair)) throw new InputError(`correlation gives ${first} and ${second} twice; keep one`);
    seen.add(pair);
  }
}

/**
 * A Gaussian copula: for each name, the factors on the independent normal scores of those up to it. Normal scores that
 * have the correlation 2 sin(πρ / 6) have the rank correlation ρ.
 */
function mixesOf(pairs: Pairs, names: readonly string[]): Map<string, [string, number][]> {
  const rankOf = (a: string, b: string): number =>
    a === b
      ? 1
      : (pairs.find(([first, second]) => [first, second].includes(a) && [first, second].includes(b))?.[2] ?? 0);
  const matrix = names.map((a) => names.map((b) => significant(2 * sin((Math.PI * rankOf(a, b)) / 6), 14)));
  const factors = transposed(choleskyFactor(matrix.flat(), names.length));
  // The factors give the matrix back only if it is one that variables can have.
  const wrong = names.findIndex((_, i) =>
    factors.slice(0, i + 1).some((other, j) => Math.abs(dot(factors[i], other) - matrix[i][j]) > 1e-6),
  );
  if (wrong >= 0)
    throw new InputError(
      `no samples can have these correlations among ${names.slice(0, wrong + 1).join(", ")}: their matrix is not positive semi-definite, or is too near that limit. A pair that is not listed has a correlation of 0; weaken them, or list the missing pairs`,
    );
  return new Map(
    names.map((name, i) => [name, names.flatMap((other, j) => (factors[i][j] === 0 ? [] : [[other, factors[i][j]]]))]),
  );
}

function amendment({ study }: LoadedStudy, drawn: readonly string[]): (axis: Axis) => Axis {
  const { method, correlation = [] } = study.samples ?? {};
  checkPairs(correlation, drawn);
  const pairs: Pairs = correlation.filter(([, , rank]) => rank !== 0);
  if (method !== "sobol") {
    const mixes = pairs.length > 0 ? mixesOf(pairs, unique(pairs.flatMap(namesOf))) : undefined;
    return (axis) => ("drawn" in axis && mixes?.has(axis.name) ? { ...axis, mix: mixes.get(axis.name) } : axis);
  }
  if (pairs.length > 0)
    throw new InputError(
      "method sobol is for sensitivity, which shares out a variance among independent parameters, and these are correlated; remove the correlation, or the method",
    );
  if (2 * drawn.length > SOBOL_DIMENSIONS)
    throw new InputError(
      `method sobol takes ${SOBOL_DIMENSIONS / 2} distributions at most, and the study has ${drawn.length}; fix some`,
    );
  return (axis) => {
    if ("count" in axis && axis.name === SAMPLE_AXIS) return { ...axis, count: axis.count * (drawn.length + 2) };
    return "drawn" in axis ? { ...axis, sobol: drawn } : axis;
  };
}

/** All the variants share one design, so that each gets the same samples. */
export function withSampling(variants: readonly Variant[], loaded: LoadedStudy): Variant[] {
  const drawn = unique(variants.flatMap(drawnAxes).map(({ name }) => name));
  const amended = within(`${loaded.locate(["samples"])}: samples`, () => amendment(loaded, drawn));
  return variants.map((variant) => ({ ...variant, axes: variant.axes.map(amended) }));
}
