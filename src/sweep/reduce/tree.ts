// The reduction is a binary tree whose leaves are ranges of cases. The job alone fixes the tree, so floating-point sums
// are taken in the same order however the shards were cut, and on any number of machines.

import { groupBy } from "../../common/collections.ts";
import { clamp } from "../../common/numbers.ts";
import type { GroupingStep, Step } from "../../tables/spec/steps.ts";
import { drawnAxes } from "../job/draws.ts";
import type { Grid } from "../job/grid.ts";
import type { Input } from "../job/job.ts";
import type { Block, Plan } from "../job/plan.ts";
import type { TreeNode } from "../schedule/executor.ts";
import type { Range } from "../store/ranges.ts";
import { chunksOf, sizeOf } from "../store/ranges.ts";
import { numberClusters } from "./clusters.ts";

export interface Leaf extends Range {
  readonly input: Input;
  readonly cluster: number;
}

/** Facts about the whole tree, which one page of it cannot give. */
export interface TreeShape {
  readonly leaves: number;
  /** The number of clusters in each stratum. */
  readonly strata: readonly number[];
}

const LEAF_CASES = 16_384;
/**
 * Bounds the memory of the bootstrap's sums. A stratum keeps this many clusters divided by the rows of the largest
 * table, but from 6 to 1,000. Further clusters are merged into those.
 */
const CLUSTER_BUDGET = 1_200_000;

/** The steps that pool the records' own rows, and so are aggregated in the tree. Later steps read their results. */
export const aggregatingSteps = (steps: readonly Step[]): GroupingStep[] =>
  steps.filter((step): step is GroupingStep => step.pooled && !step.source.pooled);

/** The reduction tree. For one page it holds only the leaves from number `first`, and for the job's header none. */
export class Tree {
  readonly shape: TreeShape;
  readonly leaves: readonly Leaf[];
  readonly root: TreeNode;
  readonly #first: number;

  constructor(shape: TreeShape, leaves: readonly Leaf[] = [], first = 0) {
    this.shape = shape;
    this.leaves = leaves;
    this.root = { level: 32 - Math.clz32(shape.leaves - 1), index: 0 };
    this.#first = first;
  }

  leavesOf({ level, index }: TreeNode): readonly Leaf[] {
    return this.leaves.slice((index << level) - this.#first, ((index + 1) << level) - this.#first);
  }

  rangeOf(node: TreeNode): Range {
    const leaves = this.leavesOf(node);
    return { start: leaves[0].start, end: leaves[leaves.length - 1].end };
  }

  countAt(level: number): number {
    return ((this.shape.leaves - 1) >> level) + 1;
  }

  /** The nodes of a level that cover the leaves held. */
  nodesAt(level: number): TreeNode[] {
    const length = ((this.leaves.length - 1) >> level) + 1;
    return Array.from({ length }, (_, i) => ({ level, index: (this.#first >> level) + i }));
  }

  /** The highest level at which no node has more than this many cases, or else 0. */
  levelHolding(cases: number): number {
    let level = this.root.level;
    while (level > 0 && this.nodesAt(level).some((node) => sizeOf(this.rangeOf(node)) > cases)) level--;
    return level;
  }
}

/** The neighbouring cases that belong to one sample of Sobol's design, or else 1. */
function casesOfOneSample({ variant, dimensions }: Grid): number {
  const { sobol, follows } = drawnAxes(variant).at(0) ?? {};
  const stride = dimensions.find(({ name }) => name === follows)?.stride;
  return sobol && stride ? (sobol.length + 2) * stride : 1;
}

/** Cuts one record's cases. The cases of one sample of Sobol's design are compared, and so stay together. */
function rangesOf(blocks: readonly Block[], size: number): Range[] {
  if (size === Infinity || !blocks.some(({ grid }) => casesOfOneSample(grid) > 1))
    return [...chunksOf({ start: blocks[0].start, end: blocks[blocks.length - 1].end }, size)];
  return blocks.flatMap(({ start, end, grid }) => {
    const unit = casesOfOneSample(grid);
    return [...chunksOf({ start, end }, Math.ceil(size / unit) * unit)];
  });
}

/** In one stratum. */
export function mostClusters(steps: readonly Step[]): number {
  const rows = Math.max(1, ...aggregatingSteps(steps).map((step) => step.rows));
  return clamp(Math.floor(CLUSTER_BUDGET / rows), 6, 1000);
}

export function treeOf(plan: Plan, steps: readonly Step[], most: number = mostClusters(steps)): Tree {
  const size = steps.some((step) => !step.pooled && !step.fit) ? Infinity : LEAF_CASES;
  const { numberOf, strata } = numberClusters(plan.job.inputs, most);
  const leaves = [...groupBy(plan.blocks, (block) => block.input)].flatMap(([input, blocks]) =>
    rangesOf(blocks, size).map((range) => ({
      ...range,
      input,
      cluster: numberOf.get(input) as number,
    })),
  );
  return new Tree({ leaves: leaves.length, strata }, leaves);
}

/** Sorts by level, and then in case order. */
export const nodeName = ({ level, index }: TreeNode): string =>
  `${String(level).padStart(2, "0")}-${String(index).padStart(10, "0")}`;
