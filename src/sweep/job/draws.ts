// Where a sample lies in each drawn parameter's distribution, as a share from 0 to 1.

import { unique } from "../../common/collections.ts";
import { latinHypercubeCoordinate } from "../../stats/latin-hypercube.ts";
import { normalCdf, normalQuantile } from "../../stats/normal.ts";
import { sobolCoordinate } from "../../stats/sobol.ts";
import type { Samples } from "../../tables/step-types/step-type.ts";
import type { Axis, Variant } from "./job.ts";

export type DrawnAxis = Extract<Axis, { drawn: unknown }>;

export const drawnAxes = ({ axes }: Variant): DrawnAxis[] => axes.filter((axis) => "drawn" in axis);

/** Each sample has the cases A and B, and then for each parameter A with that parameter from B. */
function inSobolDesign({ name, seed }: DrawnAxis, parameters: readonly string[]): (index: number) => number {
  const [own, size] = [parameters.indexOf(name), parameters.length + 2];
  const [inA, inB] = [0, 1].map((set) => sobolCoordinate(set * parameters.length + own, `${seed} ${name} ${set}`));
  return (index) => ([1, own + 2].includes(index % size) ? inB : inA)(Math.floor(index / size));
}

/** The key depends only on the parameter's name, so every variant gets the same samples of it. */
export function sharesOf(axis: DrawnAxis, count: number): (index: number) => number {
  const independent = (name: string) => latinHypercubeCoordinate(count, `${axis.seed} ${name}`);
  if (axis.sobol) return inSobolDesign(axis, axis.sobol);
  if (!axis.mix) return independent(axis.name);
  const parts = axis.mix.map(([name, factor]) => ({ shareAt: independent(name), factor }));
  return (index) =>
    normalCdf(parts.reduce((total, { shareAt, factor }) => total + factor * normalQuantile(shareAt(index)), 0));
}

export function samplesOf(variants: readonly Variant[]): Samples | undefined {
  const drawn = variants.flatMap(drawnAxes);
  const numbering = variants.flatMap(({ axes }) => axes).find(({ name }) => name === drawn.at(0)?.follows);
  if (!numbering || !("count" in numbering)) return undefined;
  const { sobol } = drawn[0];
  return {
    parameters: sobol ?? unique(drawn.map(({ name }) => name)),
    count: numbering.count / (sobol ? sobol.length + 2 : 1),
    isSobolDesign: sobol !== undefined,
    areCorrelated: drawn.some(({ mix }) => mix !== undefined),
  };
}
