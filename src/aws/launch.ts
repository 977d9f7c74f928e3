import { dollars } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { counted } from "../common/words.ts";
import type { Ending } from "../results/conclude.ts";
import { MANIFEST_KEY, type Manifest, parseManifest } from "../results/manifest.ts";
import type { Assignment } from "../runs/runner.ts";
import { clearCancel, requestCancel } from "../sweep/cancellation.ts";
import { gapsIn } from "../sweep/ranges.ts";
import { REDUCTION_KEY } from "../sweep/reduce-node.ts";
import { storedRanges } from "../sweep/results.ts";
import type { Run } from "../sweep/run.ts";
import { readChecked } from "../sweep/seal.ts";
import { advance, type Settings } from "./advance.ts";
import { type Connection, concurrencyQuota } from "./connect.ts";
import { describeExecution, startExecution } from "./executions.ts";
import { costOf, spendingOf } from "./ledger.ts";
import { clearFailures, writeFailures } from "./outcome.ts";
import { bucketStorage } from "./s3-store.ts";
import { DEFAULT_CONCURRENCY, estimateLambda, lambdaShardSize } from "./sizing.ts";
import { download, upload, uploadManifest } from "./transfer.ts";

async function settingsOf({ options }: Assignment, region: string): Promise<Settings> {
  // Without the quota, the back-off finds it. One function's worth is left for the driver.
  const quota = options.jobs === undefined ? await concurrencyQuota(region).catch(() => undefined) : undefined;
  const concurrency = options.jobs ?? Math.max(1, Math.min(DEFAULT_CONCURRENCY, (quota ?? Infinity) - 1));
  const { shardSize, maxCost, reduceSize } = options;
  const reduceLimits = reduceSize === undefined ? undefined : { cases: reduceSize, fanIn: 4 };
  return { concurrency, shardSize, maxCost, reduceLimits };
}

/** Says what the rest of the run should cost, and refuses it if that is too much. */
async function checkCost({ run, sharder, options }: Assignment, remote: Run, settings: Settings): Promise<void> {
  const missing = gapsIn(
    [...(await storedRanges(remote.storage.shards)), ...(await storedRanges(run.storage.shards))],
    run.plan.total,
  );
  const size = lambdaShardSize(sharder.total, settings.concurrency, settings.shardSize);
  const [estimate, spent] = [estimateLambda(sharder, missing, size), (await spendingOf(remote.storage.run)).dollars];
  if (spent + estimate.dollars > (settings.maxCost ?? Infinity)) {
    const already = spent > 0 ? `, after the ${dollars(spent)} spent already` : "";
    throw new InputError(
      `The run would cost about ${dollars(estimate.dollars)}${already}, which is over --max-cost ${dollars(settings.maxCost ?? 0)}. Raise it, or thin out the study.`,
    );
  }
  options.onNotice?.(
    `Running ${counted(estimate.shards, "shard")} on Lambda, up to ${settings.concurrency} at once, for about ${dollars(estimate.dollars)}.`,
  );
}

/** Puts a run in the bucket. Then it drives the functions from here, or leaves that to the state machine. */
export async function launch(connection: Connection, assignment: Assignment): Promise<Ending> {
  const { stack, region, deployment, bucket } = connection;
  const { run, sharder, domain, options } = assignment;
  const remote: Run = { id: run.id, plan: run.plan, storage: bucketStorage(bucket, run.id) };
  const earlier = await readChecked(remote.storage.run, MANIFEST_KEY, parseManifest);
  const running = (await describeExecution(connection, earlier?.aws?.execution)).running;
  let aws = { stack, region, execution: running ? earlier?.aws?.execution : undefined };
  const announce = (status: Manifest["status"]): Promise<void> =>
    uploadManifest(remote, { ...run.manifest, status, aws });

  if ((await remote.storage.run.size(REDUCTION_KEY)) !== undefined) {
    const reduction = await download(remote, run);
    return { status: "complete", reduction, failures: [], solved: 0, aws, cost: await costOf(remote.storage.run) };
  }
  const settings = await settingsOf(assignment, region);
  await checkCost(assignment, remote, settings);
  await upload(run, remote);
  await Promise.all([clearCancel(remote.storage.run), clearFailures(remote.storage.run), announce("running")]);
  if (options.signal?.aborted) return { status: "interrupted", failures: [], solved: 0, aws };
  if (options.detach) {
    aws = { ...aws, execution: aws.execution ?? (await startExecution(connection, run.id, settings)) };
    await announce("detached");
    return { status: "detached", failures: [], solved: 0, aws };
  }

  const ended = await advance(remote, {
    workers: deployment,
    region,
    sharder,
    vocabulary: domain.vocabulary,
    settings,
    signal: options.signal,
    onProgress: options.onProgress,
  });
  const status = ended.status === "more" ? "incomplete" : ended.status;
  // The marker stops the functions that are still running.
  if (status === "interrupted") await requestCancel(remote.storage.run);
  if (status === "incomplete") await writeFailures(remote.storage.run, ended.failures);
  await announce(status);
  const reduction = status === "complete" ? await download(remote, run) : undefined;
  return { ...ended, status, aws, cost: await costOf(remote.storage.run), reduction };
}
