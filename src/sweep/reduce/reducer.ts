import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { interruptibly, yieldToEventLoop } from "../../common/interrupts.ts";
import { listOf, opaque } from "../../common/json.ts";
import { LIMITS } from "../../common/limits.ts";
import type { DataFrame, Table } from "../../tables/data-frame.ts";
import { accumulate, type Groups, mergeGroups } from "../../tables/evaluate/aggregate.ts";
import { applyStep, inputOf, withOutputColumns } from "../../tables/evaluate/apply.ts";
import { finishTables, pointEstimates } from "../../tables/evaluate/finish.ts";
import { CASES, type GroupingStep, type Step } from "../../tables/spec/steps.ts";
import { STATUSES } from "../../tables/statuses.ts";
import { rowKeysOf } from "../job/inventory-rows.ts";
import type { Plan } from "../job/plan.ts";
import { stepsOf, type Vocabulary } from "../job/table-steps.ts";
import type { TreeNode } from "../schedule/executor.ts";
import type { ReduceProgress } from "../schedule/progress.ts";
import { sizeOf } from "../store/ranges.ts";
import type { ResultReader, Results } from "../store/results.ts";
import { caseFrame, inputValue } from "./case-frame.ts";
import { countReasons, mergeReasonCounts, type ReasonCount, reasonCountSchema } from "./reason-counts.ts";
import type { Leaf } from "./tree.ts";
import { aggregatingSteps, type Tree, treeOf } from "./tree.ts";

/** The partial aggregate of the cases under one node of the reduction tree. */
export interface Aggregate {
  readonly counts: readonly number[];
  readonly cautions: readonly ReasonCount[];
  readonly tables: ReadonlyMap<string, Groups>;
}

/** Gives a leaf's cases, or its rows of a table that does not pool records. */
export type FrameOf = (table: string) => DataFrame;

export const countsSchema = z.record(z.enum(STATUSES), z.number());

export const reductionSchema = z.object({
  counts: countsSchema,
  /** Missing from a reduction that version 0.1.0 stored. */
  cautions: listOf(reasonCountSchema).optional(),
  /** The tables that pool records. */
  tables: listOf(opaque<Table>()),
});
export type Reduction = z.infer<typeof reductionSchema>;

/** A leaf of more cases takes long enough to delay Ctrl-C. */
const LONG_LEAF = 50_000;

/** Works on a leaf's cases, and lets Ctrl-C interrupt that. */
export async function runOnLeaf<T>(leaf: Leaf, signal: AbortSignal | undefined, work: () => T): Promise<T> {
  await yieldToEventLoop(signal);
  return sizeOf(leaf) > LONG_LEAF ? interruptibly(work) : work();
}

/**
 * Reduces cases to tables: it aggregates each leaf, merges aggregates up the tree, and finishes the tables at the root.
 */
export class Reducer {
  readonly plan: Plan;
  readonly steps: readonly Step[];
  readonly tree: Tree;
  readonly #aggregating: readonly GroupingStep[];
  readonly #formulas: Vocabulary["formulas"];

  constructor(plan: Plan, vocabulary: Vocabulary, tree?: Tree) {
    this.plan = plan;
    this.#formulas = vocabulary.formulas;
    this.steps = stepsOf(plan, vocabulary);
    this.tree = tree ?? treeOf(plan, this.steps);
    this.#aggregating = aggregatingSteps(this.steps);
  }

  framesOf(leaf: Leaf, results: Results): FrameOf {
    const frames = new Map([[CASES, caseFrame(this.plan, results)]]);
    const frameOf = (name: string): DataFrame => {
      const known = frames.get(name);
      if (known) return known;
      const step = this.steps.find((each) => each.name === name) as Step;
      const own = applyStep(step, frameOf(step.source.name), (column) => inputValue(leaf.input, column));
      const frame = withOutputColumns(step, own);
      frames.set(name, frame);
      return frame;
    };
    return frameOf;
  }

  aggregateLeaf(leaf: Leaf, results: Results, onLeaf?: (frameOf: FrameOf) => void): Aggregate {
    const counts = STATUSES.map(() => 0);
    for (const status of results.statuses) counts[status]++;
    const frameOf = this.framesOf(leaf, results);
    onLeaf?.(frameOf);
    const cluster = this.plan.job.bootstrap.replicates > 0 ? leaf.cluster : undefined;
    const groupsOf = (step: GroupingStep): Groups =>
      accumulate(inputOf(step, frameOf(step.source.name)), step.keys, step.statistic, cluster);
    return {
      counts,
      cautions: countReasons(results),
      tables: new Map(this.#aggregating.map((step) => [step.name, groupsOf(step)])),
    };
  }

  /** A node's aggregate, merged from those of its descendants at level `base`. `load` is called for them in order. */
  async fold(node: TreeNode, base: number, load: (node: TreeNode) => Promise<Aggregate>): Promise<Aggregate> {
    if (node.level === base) return load(node);
    const level = node.level - 1;
    const left = await this.fold({ level, index: 2 * node.index }, base, load);
    if ((2 * node.index + 1) << level >= this.tree.shape.leaves) return left;
    const right = await this.fold({ level, index: 2 * node.index + 1 }, base, load);
    for (const { name, statistic } of this.#aggregating) {
      const groups = mergeGroups(left.tables.get(name) as Groups, right.tables.get(name) as Groups, statistic);
      if (groups.size > LIMITS.tableRows)
        throw new InputError(
          `table ${name} has more than ${LIMITS.tableRows} groups, the limit; group by fewer columns, or use bin()`,
        );
    }
    return {
      counts: left.counts.map((count, i) => count + right.counts[i]),
      cautions: mergeReasonCounts([...left.cautions, ...right.cautions]),
      tables: left.tables,
    };
  }

  finish({ counts, cautions, tables }: Aggregate, onProgress?: (share: number) => void): Reduction {
    const { inputs, bootstrap } = this.plan.job;
    // A study without records has one input, with no name, and nothing to resample.
    const [seed, replicates] = [bootstrap.seed, inputs[0]?.id === "" ? 0 : bootstrap.replicates];
    const resampling = { strata: this.tree.shape.strata, seed, replicates, onProgress };
    return {
      counts: Object.fromEntries(STATUSES.map((status, i) => [status, counts[i]])) as Reduction["counts"],
      cautions,
      tables: finishTables(
        pointEstimates(this.steps, tables, (step) => rowKeysOf(step, this.plan, this.#formulas)),
        resampling,
      ),
    };
  }

  /**
   * Reduces the whole tree in this process. `onLeaf` is given each leaf's rows in order, so that they can be exported.
   */
  async reduce(
    reader: Pick<ResultReader, "read">,
    signal?: AbortSignal,
    onLeaf?: (frameOf: FrameOf) => void,
    progress: ReduceProgress = {},
  ): Promise<Reduction> {
    const aggregateAt = async ({ index }: TreeNode): Promise<Aggregate> => {
      const leaf = this.tree.leaves[index];
      progress.onReading?.(leaf.start / this.plan.total);
      const results = await reader.read(leaf);
      return runOnLeaf(leaf, signal, () => this.aggregateLeaf(leaf, results, onLeaf));
    };
    const sums = await this.fold(this.tree.root, 0, aggregateAt);
    return interruptibly(() => this.finish(sums, progress.onResampling));
  }
}
