import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { interruptibly, yieldToEventLoop } from "../../common/interrupts.ts";
import { listOf, opaque } from "../../common/json.ts";
import { LIMITS } from "../../common/limits.ts";
import type { Value } from "../../common/values.ts";
import type { DataFrame, Table } from "../../tables/data-frame.ts";
import { frameOfTable } from "../../tables/data-frame.ts";
import { accumulate, type Groups, mergeGroups } from "../../tables/evaluate/aggregate.ts";
import { applyStep, inputOf, withOutputColumns } from "../../tables/evaluate/apply.ts";
import { finishTables, pointEstimates } from "../../tables/evaluate/finish.ts";
import { SAMPLE_BATCHES } from "../../tables/evaluate/statistic.ts";
import type { Resampling } from "../../tables/intervals/standard-errors.ts";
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
import { firstPass, type Pass, passAfter, withLatest } from "./passes.ts";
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

const sharedFrames = new WeakMap<Table, DataFrame>();

/** One frame serves every leaf. */
function sharedFrameOf(table: Table): DataFrame {
  if (!sharedFrames.has(table)) sharedFrames.set(table, frameOfTable(table));
  return sharedFrames.get(table) as DataFrame;
}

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

  get firstPass(): Pass {
    return firstPass(this.#aggregating);
  }

  /** `fits` has the finished tables of the pooled fits, if their residuals will be read. */
  framesOf(leaf: Leaf, results: Results, fits: readonly Table[] = []): FrameOf {
    const frames = new Map([[CASES, caseFrame(this.plan, results)]]);
    const frameOf = (name: string): DataFrame => {
      const known = frames.get(name);
      if (known) return known;
      const step = this.steps.find((each) => each.name === name) as Step;
      if (step.pooled) return sharedFrameOf(fits.find((table) => table.name === name) as Table);
      const other = (column: string): Value => inputValue(leaf.input, column);
      const frame = withOutputColumns(step, applyStep(step, frameOf(step.source.name), { tableOf: frameOf, other }));
      frames.set(name, frame);
      return frame;
    };
    return frameOf;
  }

  aggregateLeaf(leaf: Leaf, results: Results, pass: Pass, onLeaf?: (frameOf: FrameOf) => void): Aggregate {
    const counts = STATUSES.map(() => 0);
    for (const status of results.statuses) counts[status]++;
    const frameOf = this.framesOf(leaf, results, pass.fits);
    onLeaf?.(frameOf);
    const cluster = this.plan.job.bootstrap.replicates > 0 ? leaf.cluster : undefined;
    const tables = pass.steps.map(({ name, guesses }) => {
      const step = this.#aggregating.find((each) => each.name === name) as GroupingStep;
      const share = { cluster, guesses: guesses && new Map(guesses) };
      return [name, accumulate(inputOf(step, frameOf(step.source.name)), step.by, step.statistic, share)] as const;
    });
    return { counts, cautions: countReasons(results), tables: new Map(tables) };
  }

  /** A node's aggregate, merged from those of its descendants at level `base`. `load` is called for them in order. */
  async fold(node: TreeNode, base: number, load: (node: TreeNode) => Promise<Aggregate>): Promise<Aggregate> {
    if (node.level === base) return load(node);
    const level = node.level - 1;
    const left = await this.fold({ level, index: 2 * node.index }, base, load);
    if ((2 * node.index + 1) << level >= this.tree.shape.leaves) return left;
    const right = await this.fold({ level, index: 2 * node.index + 1 }, base, load);
    for (const { name, statistic } of this.#aggregating.filter((step) => left.tables.has(step.name))) {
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

  /** `sums` is the root's aggregate of a pass, and `earlier` what this returned for the pass before. */
  afterPass(pass: Pass, sums: Aggregate, earlier?: Aggregate): { sums: Aggregate; next?: Pass } {
    const tables = withLatest(earlier?.tables ?? new Map(), sums.tables);
    return { sums: { ...sums, tables }, next: passAfter(pass, this.#aggregating, sums.tables, tables) };
  }

  pointEstimates({ tables }: Aggregate): ReturnType<typeof pointEstimates> {
    return pointEstimates(this.steps, tables, (step) => rowKeysOf(step, this.plan, this.#formulas));
  }

  get resampling(): Resampling {
    const { inputs, bootstrap } = this.plan.job;
    // A study without records has one input, with no name.
    const hasRecords = inputs[0]?.id !== "";
    const ofSamples = this.steps.some(({ pooled, statistic }) => pooled && statistic?.resamplesSamples)
      ? [SAMPLE_BATCHES]
      : [];
    const replicates = hasRecords || ofSamples.length > 0 ? bootstrap.replicates : 0;
    return { strata: [...this.tree.shape.strata, ...ofSamples], seed: bootstrap.seed, replicates, hasRecords };
  }

  finish(sums: Aggregate, onProgress?: (share: number) => void): Reduction {
    return {
      counts: Object.fromEntries(STATUSES.map((status, i) => [status, sums.counts[i]])) as Reduction["counts"],
      cautions: sums.cautions,
      tables: finishTables(this.pointEstimates(sums), { ...this.resampling, onProgress }),
    };
  }

  /**
   * Makes every pass over the whole tree in this process. In the first, `onLeaf` is given each leaf's rows in order, so
   * that they can be exported.
   */
  async aggregate(
    reader: Pick<ResultReader, "read">,
    signal?: AbortSignal,
    onLeaf?: (frameOf: FrameOf) => void,
    progress: ReduceProgress = {},
  ): Promise<Aggregate> {
    let earlier: Aggregate | undefined;
    for (let pass = this.firstPass; ; ) {
      const isFirst = pass.number === 0;
      const latest = await this.fold(this.tree.root, 0, async ({ index }) => {
        const leaf = this.tree.leaves[index];
        if (isFirst) progress.onReading?.(leaf.start / this.plan.total);
        else progress.onPass?.(pass.number + 1);
        const results = await reader.read(leaf);
        return runOnLeaf(leaf, signal, () => this.aggregateLeaf(leaf, results, pass, isFirst ? onLeaf : undefined));
      });
      const { sums, next } = this.afterPass(pass, latest, earlier);
      if (!next) return sums;
      [earlier, pass] = [sums, next];
    }
  }

  async reduce(...given: Parameters<Reducer["aggregate"]>): Promise<Reduction> {
    const sums = await this.aggregate(...given);
    return interruptibly(() => this.finish(sums, given[3]?.onResampling));
  }
}
