import { countShards, DEFAULT_CONCURRENCY, estimateLambda, lambdaShardSize } from "../aws/sizing.ts";
import { significant, sum } from "../common/numbers.ts";
import { message, type Reported } from "../diagnostics/diagnostic.ts";
import { ignoredFlags } from "../diagnostics/ignored-options.ts";
import { localSettings } from "../local/local-runner.ts";
import { localSeconds, PROBES } from "../local/local-time.ts";
import { diskBytes } from "../results/forecast.ts";
import { noticeFields } from "../run-folder/manifest.ts";
import { openStudy } from "../runs/lifecycle.ts";
import { AWS_ONLY, type RunOptions } from "../runs/options.ts";
import type { StudyInput } from "../study/load/schema.ts";
import { prepare } from "../study/prepare.ts";
import { Sharder } from "../sweep/schedule/shards.ts";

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
  readonly notices: readonly string[];
  readonly diagnostics: readonly Reported[];
}

/** Reads and checks a study, and estimates it. It solves none of its cases and writes nothing. */
export async function planStudy(source: string | StudyInput, options: RunOptions = {}): Promise<StudyPlan> {
  const began = performance.now();
  const ignored = ignoredFlags(
    options,
    ["out", "reuse", "caseTimeout", "retryFailed", "detach", ...AWS_ONLY],
    message("plan-only"),
  );
  const { loaded, domain, warnings } = await openStudy(source, options, ignored);
  const { id, plan, study, analysis, collection, notices } = await prepare(loaded, domain, {
    skipBad: options.skipBad,
    warnings,
  });
  const preparation = (performance.now() - began) / 1000;
  const sharder = new Sharder(plan, analysis);
  const all = [{ start: 0, end: plan.total }];
  const work = sharder.total;
  const onAws = options.runner === "aws";
  const { jobs, size } = localSettings(work, onAws ? {} : options);
  const local = {
    jobs,
    shards: countShards(sharder, all, size),
    seconds: significant(preparation + localSeconds(plan, work, jobs, options, PROBES.careful), 3),
  };
  const concurrency = (onAws && options.jobs) || DEFAULT_CONCURRENCY;
  const aws = estimateLambda(plan, sharder, all, lambdaShardSize(work, concurrency, options.shardSize));
  const records = sum(plan.job.inputs.map(({ samples }) => 8 * samples));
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
    local,
    aws: { shards: aws.shards, dollars: significant(aws.dollars, 3) },
    diskBytes: significant(records + diskBytes(plan, onAws && options.tablesOnly ? 0 : plan.total, options), 2),
    ...noticeFields(notices),
  };
}
