import { availableParallelism } from "node:os";
import type { SolverProgram } from "../analyses/types.ts";
import { dollarsFor, INVOKE_OVERHEAD_SECONDS, LAMBDA_SLOWNESS } from "../aws/prices.ts";
import { countShards, DEFAULT_CONCURRENCY, estimateLambda, lambdaShardSize } from "../aws/sizing.ts";
import { functionSettings } from "../aws/solver-function.ts";
import { significant, sum } from "../common/numbers.ts";
import { message, type Reported, warning } from "../diagnostics/diagnostic.ts";
import { ignoredFlags } from "../diagnostics/ignored-options.ts";
import { localSettings } from "../local/local-runner.ts";
import { localSeconds, PROBES } from "../local/local-time.ts";
import { diskBytes } from "../results/forecast.ts";
import { noticeFields } from "../run-folder/manifest.ts";
import { openStudy } from "../runs/lifecycle.ts";
import { AWS_ONLY, isRemote, type RunOptions } from "../runs/options.ts";
import type { StudyInput } from "../study/load/schema.ts";
import { prepare } from "../study/prepare.ts";
import { RecordBuffer } from "../study/record-buffer.ts";
import type { Plan } from "../sweep/job/plan.ts";
import { programShardSize, Sharder } from "../sweep/schedule/shards.ts";
import { STARTING_SECONDS } from "../sweep/worker/run-programs.ts";
import { type TrialCase, tryCase } from "./trial-case.ts";

export interface StudyPlan {
  readonly id: string;
  readonly name: string;
  readonly analysis: string;
  readonly synthetic: boolean;
  readonly records: number;
  readonly cases: number;
  /** For the chosen runner. */
  readonly shards: number;
  /** The number of values on each axis, by variant. */
  readonly axes: readonly Readonly<Record<string, number>>[];
  readonly local: { readonly jobs: number; readonly shards: number; readonly seconds: number };
  readonly aws: { readonly shards: number; readonly dollars: number };
  /** Of the run's folder, with the chosen runner and outputs. */
  readonly diskBytes: number;
  /** For a solver of the user's, the case that was run. If that failed, the times and the cost are NaN. */
  readonly trial?: TrialCase;
  readonly notices: readonly string[];
  readonly diagnostics: readonly Reported[];
}

type Estimates = Pick<StudyPlan, "local" | "aws">;

function workersOf(work: number, options: RunOptions): ReturnType<typeof localSettings> & { concurrency: number } {
  const onAws = isRemote(options);
  return { ...localSettings(work, onAws ? {} : options), concurrency: (onAws && options.jobs) || DEFAULT_CONCURRENCY };
}

function estimates(plan: Plan, sharder: Sharder, options: RunOptions): Estimates {
  const [all, work] = [[{ start: 0, end: plan.total }], sharder.total];
  const { jobs, size, concurrency } = workersOf(work, options);
  const seconds = localSeconds(plan, work, jobs, options, PROBES.careful);
  return {
    local: { jobs, shards: countShards(sharder, all, size), seconds },
    aws: estimateLambda(plan, sharder, all, lambdaShardSize(work, concurrency, options.shardSize)),
  };
}

/** Every case is taken to be as long as the trial. */
function solverEstimates(plan: Plan, { solver }: SolverProgram, trial: TrialCase, options: RunOptions): Estimates {
  const each = trial.status === "failed" ? Number.NaN : trial.seconds;
  const { jobs, concurrency } = workersOf(Infinity, options);
  const shardsFor = (workers: number): number => {
    const cases = options.shardSize ?? programShardSize(plan.total, workers).cases;
    return Math.ceil(plan.total / Math.min(cases, Math.ceil(STARTING_SECONDS / trial.seconds)));
  };
  const solving = each * Math.ceil(plan.total / Math.min(jobs, availableParallelism()));
  const invokes = shardsFor(concurrency);
  const milliseconds = 1000 * (plan.total * each * LAMBDA_SLOWNESS + invokes * INVOKE_OVERHEAD_SECONDS);
  const { memory, architecture } = functionSettings(solver.spec);
  return {
    local: { jobs, shards: shardsFor(jobs), seconds: solving + localSeconds(plan, 0, jobs, options) },
    aws: { shards: invokes, dollars: dollarsFor({ invokes, milliseconds }, memory, architecture) },
  };
}

async function planWith(source: string | StudyInput, options: RunOptions, buffer: RecordBuffer): Promise<StudyPlan> {
  const began = performance.now();
  const { loaded, domain, warnings } = await openStudy(source, options, []);
  const isProgram = domain.analyses.some((each) => each.name === loaded.study.analysis && each.externalProgram);
  const unused = ["out", "reuse", "retryFailed", "keepGoing", "detach", ...AWS_ONLY];
  warnings.unshift(...ignoredFlags(options, isProgram ? unused : [...unused, "caseTimeout"], message("plan-only")));
  const { skipBad } = options;
  const prepared = await prepare(loaded, domain, { skipBad, warnings, buffer: isProgram ? buffer : undefined });
  const { id, plan, study, analysis, collection, notices } = prepared;
  const preparation = (performance.now() - began) / 1000;
  const program = analysis.externalProgram;
  const trial = program && (await tryCase(prepared, program, buffer, options));
  const { local, aws } =
    program && trial
      ? solverEstimates(plan, program, trial, options)
      : estimates(plan, new Sharder(plan, analysis), options);
  const failed = trial?.status === "failed" ? [warning("trial-failed")] : [];
  const onAws = isRemote(options);
  const records = sum(plan.job.inputs.map(({ samples }) => 8 * samples));
  const cases = diskBytes(plan, onAws && options.tablesOnly ? 0 : plan.total, options);
  return {
    id,
    name: study.name,
    analysis: analysis.name,
    synthetic: collection.records.some((record) => record.synthetic),
    records: collection.records.length,
    cases: plan.total,
    shards: onAws ? aws.shards : local.shards,
    axes: plan.grids.map(({ dimensions }) =>
      Object.fromEntries(dimensions.filter(({ length }) => length > 1).map(({ name, length }) => [name, length])),
    ),
    local: { ...local, seconds: significant(preparation + local.seconds, 3) },
    aws: { shards: aws.shards, dollars: significant(aws.dollars, 3) },
    diskBytes: significant(records + cases + plan.total * (trial?.keptBytes ?? 0), 2),
    trial,
    ...noticeFields([...notices, ...failed]),
  };
}

/** Reads and checks a study, and estimates it. It makes no run, and solves no case but one of a solver of the user's. */
export function planStudy(source: string | StudyInput, options: RunOptions = {}): Promise<StudyPlan> {
  const buffer = new RecordBuffer();
  return planWith(source, options, buffer).finally(() => buffer.discard());
}
