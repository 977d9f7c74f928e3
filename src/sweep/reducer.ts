// The reduction is a binary tree over leaves that the job alone fixes. Floating-point sums therefore come out the
// same however the shards were cut, and however the tree is shared out among functions.

import { groupBy } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { LIMITS } from "../common/limits.ts";
import { clamp } from "../common/numbers.ts";
import { pause } from "../common/pause.ts";
import { accumulate, type Cell, type Cells, mergeCells } from "../tables/aggregate.ts";
import { applyStep, inputOf } from "../tables/apply.ts";
import { finishTables } from "../tables/finish.ts";
import { type Frame, type Table, withColumns } from "../tables/frame.ts";
import { STATUSES, type Status } from "../tables/statuses.ts";
import { CASES, type GroupingStep, type Step } from "../tables/steps.ts";
import { caseFrame, inputValue } from "./case-frame.ts";
import { type Caution, cautionsIn, mergeCautions } from "./cautions.ts";
import { type Clusters, numberClusters } from "./clusters.ts";
import type { TreeNode } from "./executor.ts";
import type { Input } from "./job.ts";
import type { Plan } from "./plan.ts";
import { stepsOf, type Vocabulary } from "./plan-steps.ts";
import { chunksOf, type Range, sizeOf } from "./ranges.ts";
import type { ResultReader, Results } from "./results.ts";

export interface Leaf extends Range {
  readonly input: Input;
}

/** What a node of the tree has gathered. */
export interface Sums {
  readonly counts: readonly number[];
  readonly cautions: readonly Caution[];
  readonly tables: ReadonlyMap<string, Cells>;
}

/** Gives a leaf's cases, or its rows of any table that does not pool records. */
export type FrameOf = (table: string) => Frame;

export interface Reduction {
  readonly counts: Readonly<Record<Status, number>>;
  /** Missing from a reduction that version 0.1.0 stored. */
  readonly cautions?: readonly Caution[];
  /** The pooled tables. */
  readonly tables: readonly Table[];
}

const LEAF_CASES = 16_384;
/** Sums kept for the bootstrap, over a table's groups and clusters. Past it, clusters are dealt into fewer, larger ones. */
const CLUSTER_BUDGET = 1_200_000;

export class Reducer {
  readonly plan: Plan;
  readonly steps: readonly Step[];
  readonly leaves: readonly Leaf[];
  readonly root: TreeNode;
  /** The pooled steps that read the records' rows, and so are gathered in the tree. */
  readonly #gathered: readonly GroupingStep[];
  readonly #clusters: Clusters;

  constructor(plan: Plan, vocabulary: Vocabulary) {
    this.plan = plan;
    this.steps = stepsOf(plan, vocabulary);
    this.#gathered = this.steps.filter((step): step is GroupingStep => step.pooled && !step.source.pooled);
    const size = this.steps.some((step) => !step.pooled) ? Infinity : LEAF_CASES;
    this.leaves = [...groupBy(plan.blocks, (block) => block.input)].flatMap(([input, blocks]) =>
      [...chunksOf({ start: blocks[0].start, end: blocks[blocks.length - 1].end }, size)].map((range) => ({
        ...range,
        input,
      })),
    );
    this.root = { level: 32 - Math.clz32(this.leaves.length - 1), index: 0 };
    const rows = Math.max(1, ...this.#gathered.map((step) => step.rows));
    this.#clusters = numberClusters(plan.job.inputs, clamp(Math.floor(CLUSTER_BUDGET / rows), 6, 1000));
  }

  leavesOf({ level, index }: TreeNode): readonly Leaf[] {
    return this.leaves.slice(index << level, (index + 1) << level);
  }

  rangeOf(node: TreeNode): Range {
    const last = Math.min(this.leaves.length, (node.index + 1) << node.level) - 1;
    return { start: this.leaves[node.index << node.level].start, end: this.leaves[last].end };
  }

  nodesAt(level: number): TreeNode[] {
    return Array.from({ length: ((this.leaves.length - 1) >> level) + 1 }, (_, index) => ({ level, index }));
  }

  /** The highest level whose nodes hold at most this many cases, or else the leaves'. */
  levelHolding(cases: number): number {
    let level = this.root.level;
    while (level > 0 && this.nodesAt(level).some((node) => sizeOf(this.rangeOf(node)) > cases)) level--;
    return level;
  }

  framesOf(leaf: Leaf, results: Results): FrameOf {
    const frames = new Map([[CASES, caseFrame(this.plan, results)]]);
    const frameOf = (name: string): Frame => {
      const known = frames.get(name);
      if (known) return known;
      const step = this.steps.find((each) => each.name === name) as Step;
      const frame = withColumns(
        applyStep(step, frameOf(step.source.name), (column) => inputValue(leaf.input, column)),
        step.outputColumns,
      );
      frames.set(name, frame);
      return frame;
    };
    return frameOf;
  }

  sumLeaf(leaf: Leaf, results: Results, show?: (frameOf: FrameOf) => void): Sums {
    const counts = STATUSES.map(() => 0);
    for (const status of results.statuses) counts[status]++;
    const frameOf = this.framesOf(leaf, results);
    show?.(frameOf);
    const cluster = this.plan.job.bootstrap.replicates > 0 ? this.#clusters.numberOf.get(leaf.input) : undefined;
    const cellsOf = (step: GroupingStep): Cells =>
      accumulate(inputOf(step, frameOf(step.source.name)), step.keys, step.statistic, cluster);
    return {
      counts,
      cautions: cautionsIn(results),
      tables: new Map(this.#gathered.map((step) => [step.name, cellsOf(step)])),
    };
  }

  /** A node's sums, from those of its descendants at level `base`, which `load` gives in order. */
  async fold(node: TreeNode, base: number, load: (node: TreeNode) => Promise<Sums>): Promise<Sums> {
    if (node.level === base) return load(node);
    const level = node.level - 1;
    const left = await this.fold({ level, index: 2 * node.index }, base, load);
    if ((2 * node.index + 1) << level >= this.leaves.length) return left;
    const right = await this.fold({ level, index: 2 * node.index + 1 }, base, load);
    for (const { name, statistic } of this.#gathered) {
      const cells = mergeCells(left.tables.get(name) as Cells, right.tables.get(name) as Cells, statistic);
      if (cells.size > LIMITS.tableRows)
        throw new InputError(
          `table ${name} has more than ${LIMITS.tableRows} groups, the limit; group by fewer columns, or use bin()`,
        );
    }
    return {
      counts: left.counts.map((count, i) => count + right.counts[i]),
      cautions: mergeCautions([...left.cautions, ...right.cautions]),
      tables: left.tables,
    };
  }

  finish({ counts, cautions, tables }: Sums): Reduction {
    return {
      counts: Object.fromEntries(STATUSES.map((status, i) => [status, counts[i]])) as Reduction["counts"],
      cautions,
      tables: finishTables(this.steps, tables, { strata: this.#clusters.strata, ...this.plan.job.bootstrap }),
    };
  }

  /** The whole tree, here and now. `show` is given each leaf's rows in order. */
  async reduce(
    reader: Pick<ResultReader, "read">,
    signal?: AbortSignal,
    show?: (frameOf: FrameOf) => void,
  ): Promise<Reduction> {
    const sumAt = async ({ index }: TreeNode): Promise<Sums> => {
      await pause(signal);
      return this.sumLeaf(this.leaves[index], await reader.read(this.leaves[index]), show);
    };
    return this.finish(await this.fold(this.root, 0, sumAt));
  }
}

export function encodeSums({ counts, cautions, tables }: Sums): Uint8Array {
  return Buffer.from(
    JSON.stringify({ counts, cautions, tables: [...tables].map(([name, cells]) => [name, [...cells.values()]]) }),
  );
}

export function decodeSums(bytes: Uint8Array): Sums {
  const { counts, cautions, tables } = JSON.parse(Buffer.from(bytes).toString()) as {
    counts: number[];
    cautions: Caution[];
    tables: [string, Cell[]][];
  };
  return {
    counts,
    cautions,
    tables: new Map(
      tables.map(([name, cells]) => [name, new Map(cells.map((cell) => [JSON.stringify(cell.key), cell]))]),
    ),
  };
}
