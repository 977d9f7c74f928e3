// The standard error of the difference between two runs' estimates, by a bootstrap that draws their shared clusters
// together. Both runs are reduced again, with clusters that mean the same in each.

import { batchesOf, unique } from "../../common/collections.ts";
import { square, sum } from "../../common/numbers.ts";
import { Random } from "../../common/random.ts";
import { type Overlap, pairedResample } from "../../stats/bootstrap.ts";
import { degreesOfSd } from "../../stats/intervals.ts";
import type { DataFrame } from "../../tables/data-frame.ts";
import { framesWithIntervals } from "../../tables/evaluate/finish.ts";
import { SAMPLE_BATCHES } from "../../tables/evaluate/statistic.ts";
import { toNumber } from "../../tables/formulas/values.ts";
import type { ClusterSet } from "../../tables/intervals/cluster-sets.ts";
import { isLikeSd } from "../../tables/intervals/intervals.ts";
import { leastValid, type Resampled, Resampler } from "../../tables/intervals/resampler.ts";
import { ReplicateSums } from "../../tables/intervals/standard-errors.ts";
import type { Step } from "../../tables/spec/steps.ts";
import { drawnAxes } from "../job/draws.ts";
import type { Input } from "../job/job.ts";
import { Plan } from "../job/plan.ts";
import { stepsOf, type Vocabulary } from "../job/table-steps.ts";
import type { ResultReader } from "../store/results.ts";
import { Reducer } from "./reducer.ts";
import { clusterClasses, withFewerClusters } from "./shared-clusters.ts";
import { mostClusters, treeOf } from "./tree.ts";

export interface PairedRun {
  readonly plan: Plan;
  /** The plan's inputs, with the clusters that `withJointClusters` gave them. */
  readonly inputs: readonly Input[];
  readonly reader: Pick<ResultReader, "read">;
}

/** An estimate of a table that both runs have, and the pairs of its rows to compare. */
export interface ComparedColumn {
  readonly table: string;
  readonly estimate: string;
  readonly rows: readonly (readonly [inFirst: number, inSecond: number])[];
}

/** The error is NaN if there is none. */
export interface DifferenceError {
  readonly error: number;
  readonly degrees: number;
  readonly isShare?: boolean;
}

async function sideOf({ plan, reader }: PairedRun, inputs: readonly Input[], vocabulary: Vocabulary) {
  const own = new Plan({ ...plan.job, inputs });
  const reducer = new Reducer(own, vocabulary, treeOf(own, stepsOf(own, vocabulary), Infinity));
  const numberOf = new Map(reducer.tree.leaves.map(({ input, cluster }) => [input.cluster, cluster]));
  const { resampling } = reducer;
  const points = reducer.pointEstimates(await reducer.aggregate(reader));
  const stepOf = (table: string): Step => points.steps.find(({ name }) => name === table) as Step;
  const nameOf = new Map([...numberOf].map(([name, number]) => [number, name]));
  return {
    plan,
    resampling,
    points,
    numberOf,
    nameOf,
    stepOf,
    size: sum(resampling.strata),
    strata: reducer.tree.shape.strata,
  };
}

type Side = Awaited<ReturnType<typeof sideOf>>;

const range = (from: number, length: number): number[] => Array.from({ length }, (_, i) => from + i);

function overlapsOf(sides: readonly Side[], inputs: readonly Input[][]): Overlap[] {
  const overlaps = clusterClasses(inputs).map(({ strata, names }): Overlap => {
    if (!strata.includes(-1))
      return {
        shared: names.map((name) => [0, 1].map((side) => sides[side].numberOf.get(name)) as [number, number]),
        own: [],
      };
    const own = sides.map(({ strata: sizes }, side) =>
      strata[side] < 0
        ? { count: 0, among: [] }
        : { count: names.length, among: range(sum(sizes.slice(0, strata[side])), sizes[strata[side]]) },
    );
    return { shared: [], own };
  });
  // The batches of samples follow the clusters, in a run that resamples them.
  const batches = sides.map(({ size, numberOf }) => range(numberOf.size, size - numberOf.size));
  const [first, second] = sides.map(({ plan }) =>
    JSON.stringify(plan.job.variants.flatMap(drawnAxes).map(({ seed, sobol }) => [seed, sobol])),
  );
  if (first === second && batches.every(({ length }) => length === SAMPLE_BATCHES))
    return [...overlaps, { shared: batches[0].map((number, i) => [number, batches[1][i]]), own: [] }];
  return [...overlaps, { shared: [], own: batches.map((among) => ({ count: among.length, among })) }];
}

/** Bessel's correction, and the lesser of Welch's degrees of freedom and those of all the clusters together. */
function corrected(
  error: number,
  errors: readonly number[],
  sets: readonly ClusterSet[],
  clusters: number,
): DifferenceError {
  const own = errors.some((each) => each > 0) ? errors.map(square) : [1, 1];
  const variances = sets.map((set, side) => (own[side] * set.clusters) / (set.clusters - set.strata));
  const welch = square(sum(variances)) / sum(variances.map((each, side) => square(each) / sets[side].degrees));
  const together = clusters - Math.max(...sets.map((set) => set.clusters - set.degrees));
  // Where the two runs move as one, only rounding error is left.
  const isNone = error <= 1e-7 * sum(errors);
  return {
    error: isNone ? 0 : error * Math.sqrt(sum(variances) / sum(own)),
    degrees: Math.min(together, Math.floor(welch + 1e-9)),
  };
}

/** For each column, the error of each pair of its rows. */
export async function pairedErrors(
  runs: readonly PairedRun[],
  columns: readonly ComparedColumn[],
  vocabulary: Vocabulary,
): Promise<DifferenceError[][]> {
  const most = Math.min(...runs.map(({ plan }) => mostClusters(stepsOf(plan, vocabulary))));
  const inputs = withFewerClusters(
    runs.map((run) => run.inputs),
    most,
  );
  const sides = [await sideOf(runs[0], inputs[0], vocabulary), await sideOf(runs[1], inputs[1], vocabulary)];
  const replicates = Math.max(...sides.map(({ resampling }) => resampling.replicates));
  const resamplers = sides.map(({ points }) => new Resampler(points, replicates));
  const valuesIn = (tables: readonly Resampled[], { table, estimate }: ComparedColumn) =>
    sides.map((side, i) =>
      resamplers[i].steps.includes(side.stepOf(table)) ? tables[i](side.stepOf(table), estimate) : [],
    );
  const differences = (values: readonly ArrayLike<unknown>[], { rows }: ComparedColumn): number[] =>
    rows.map(([first, second]) => toNumber(values[0][first] as number) - toNumber(values[1][second] as number));
  const points = sides.map(
    (side): Resampled =>
      (step, estimate) =>
        (side.points.frames.get(step.name) as DataFrame).column(estimate),
  );
  const sums = columns.map((column) => {
    const values = sides.map((side, i) => points[i](side.stepOf(column.table), column.estimate));
    return {
      each: values.map((own) => new ReplicateSums(own)),
      difference: new ReplicateSums(differences(values, column)),
    };
  });

  const [overlaps, random] = [
    overlapsOf(sides, inputs),
    new Random(Math.min(...sides.map(({ resampling }) => resampling.seed))),
  ];
  const batchSize = Math.min(...resamplers.map((each) => each.batchSize));
  for (const batch of batchesOf(range(0, replicates), batchSize)) {
    const drawn = batch.map(() =>
      pairedResample(
        overlaps,
        sides.map(({ size }) => size),
        random,
      ),
    );
    const tablesOf = resamplers.map((each, side) =>
      each.tablesOf(drawn.map((weights) => ({ weights: weights[side], times: 1 }))),
    );
    for (const _ of batch) {
      const tables = tablesOf.map((each) => each.next().value as Resampled);
      for (const [i, column] of columns.entries()) {
        const values = valuesIn(tables, column);
        for (const [side, own] of sums[i].each.entries()) own.add(values[side], 1);
        sums[i].difference.add(differences(values, column), 1);
      }
    }
  }

  // Only the rows' clusters are wanted here, and no error decides those.
  const setsOf = sides.map((side) => framesWithIntervals(side.points, side.resampling, () => []).setsOf);
  return columns.map(({ table, estimate, rows }, i) => {
    const steps = sides.map((side) => side.stepOf(table));
    const needed = replicates * (sum(steps.map(leastValid)) > 1 ? 0.95 : 0.5);
    const [errors, ofSides] = [
      sums[i].difference.errors(needed, false),
      sums[i].each.map((own) => own.errors(0, false)),
    ];
    const isSd = isLikeSd(steps[0], estimate, sides[0].points.steps);
    const isShare = steps[0].boundsOf(estimate).isProportion;
    return rows.map((pair, row) => {
      const sets = pair.map((own, side) => setsOf[side](steps[side], estimate)[own]);
      const clusters = unique(
        sets.flatMap(({ ids }, side) => ids.map((id) => sides[side].nameOf.get(id) ?? id - sides[side].numberOf.size)),
      ).length;
      const { error, degrees } = corrected(
        errors[row],
        pair.map((own, side) => ofSides[side][own]),
        sets,
        clusters,
      );
      return { error, degrees: isSd ? degreesOfSd(degrees) : degrees, isShare };
    });
  });
}
