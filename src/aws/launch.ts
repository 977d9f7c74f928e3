import { randomUUID } from "node:crypto";
import type { SolverProgram } from "../analyses/types.ts";
import { dollars } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { decodeJson } from "../common/json.ts";
import { engineVersion } from "../common/version.generated.ts";
import { message, notice, tell } from "../diagnostics/diagnostic.ts";
import type { RunOutcome } from "../results/finalize.ts";
import { diskBytes, forecast } from "../results/forecast.ts";
import { MANIFEST_KEY, type Manifest, manifestSchema } from "../run-folder/manifest.ts";
import { programSettings, type RunRequest } from "../runs/runner.ts";
import { writePages } from "../sweep/job/pages.ts";
import { layoutOf } from "../sweep/reduce/fan-out.ts";
import { REDUCTION_KEY } from "../sweep/reduce/reduce-node.ts";
import { Reducer } from "../sweep/reduce/reducer.ts";
import { clearCancel, requestCancel } from "../sweep/schedule/cancellation.ts";
import type { RemainingWork } from "../sweep/schedule/progress.ts";
import { progressMeter, remainingWork } from "../sweep/schedule/progress.ts";
import { programShardSize } from "../sweep/schedule/shards.ts";
import { copyArchives } from "../sweep/store/case-files.ts";
import { readChecked } from "../sweep/store/checksum.ts";
import { totalOf } from "../sweep/store/ranges.ts";
import type { Run } from "../sweep/store/run.ts";
import { type Connection, concurrencyQuota, deployedSolver } from "./connect.ts";
import { clearFailures, readFailures, writeFailures } from "./driver-log.ts";
import { describeExecution, startExecution } from "./executions.ts";
import { costOf, spendingOf } from "./ledger.ts";
import type { PassOutcome } from "./pass.ts";
import { runPass, type Settings } from "./pass.ts";
import { bucketStorage } from "./s3-store.ts";
import { DEFAULT_CONCURRENCY, estimateLambda, lambdaShardSize } from "./sizing.ts";
import { timeoutWarnings } from "./solver-function.ts";
import { download, removeFailedFromBoth, upload, uploadManifest } from "./transfer.ts";

/** Lambda takes about this long to start its environments, and the reduction's levels follow one another. */
const START_SECONDS = 15;

async function settingsOf(
  request: RunRequest,
  remote: Run,
  reducer: Reducer,
  connection: Connection,
): Promise<Settings> {
  const { run, options, sharder, timeLimit, program } = request;
  // If the quota is unknown, throttling reveals it. One slot is kept for the driver.
  const quota = options.jobs === undefined ? await concurrencyQuota(connection).catch(() => undefined) : undefined;
  const concurrency = options.jobs ?? Math.max(1, Math.min(DEFAULT_CONCURRENCY, (quota ?? Infinity) - 1));
  const { seconds, cases } =
    program && !options.shardSize
      ? programShardSize(run.plan.total, concurrency)
      : lambdaShardSize(sharder.total, concurrency, options.shardSize);
  return {
    engine: engineVersion,
    concurrency,
    shardSize: Number.isFinite(cases) ? { cases } : { seconds },
    layout: layoutOf(reducer.tree, options.reduceSize),
    timeLimit,
    solver: program && deployedSolver(connection, program.solver),
    program: program && programSettings(program, options),
    maxCost: options.maxCost,
    ledgerKey: randomUUID(),
    spent: (await spendingOf(remote.storage.run)).dollars,
  };
}

/** Says what the rest of the run should cost and need, and refuses it if it costs too much. */
function checkCost({ run, sharder, options }: RunRequest, { ranges }: RemainingWork, settings: Settings): void {
  const { spent, concurrency, maxCost = Infinity } = settings;
  const estimate = estimateLambda(
    run.plan,
    sharder,
    ranges,
    lambdaShardSize(sharder.total, concurrency, options.shardSize),
  );
  if (spent + estimate.dollars > maxCost) {
    const already = spent > 0 ? `, after the ${dollars(spent)} spent already` : "";
    throw new InputError(
      `The run would cost about ${dollars(estimate.dollars)}${already}, which is over --max-cost ${dollars(maxCost)}. Raise it, or thin out the study.`,
    );
  }
  tell(
    options.onNotice,
    notice("lambda-estimate", {
      isEmulated: options.runner === "emulated",
      shards: estimate.shards,
      concurrency,
      dollars: estimate.dollars,
    }),
  );
  const seconds = START_SECONDS + estimate.seconds / Math.max(1, Math.min(concurrency, estimate.shards));
  const downloads = options.tablesOnly ? 0 : run.plan.total;
  forecast(run, { seconds, how: message("on-lambda"), bytes: diskBytes(run.plan, downloads, options) }, options);
}

/** A solver's time is not known before its cases run, so only --max-cost bounds its cost. */
function announceSolver(
  { options }: RunRequest,
  program: SolverProgram,
  { ranges }: RemainingWork,
  settings: Settings,
): void {
  const { command, solver } = program;
  const [cases, seconds] = [totalOf(ranges), options.caseTimeout ?? program.timeout];
  if (cases === 0) return;
  tell(
    options.onNotice,
    ...timeoutWarnings(solver.spec, seconds),
    notice("solver-starts", { command, cases, jobs: settings.concurrency, seconds }),
    ...(options.maxCost === undefined && options.runner === "aws" ? [notice("solver-cost-unknown")] : []),
  );
}

/** Puts a run in the bucket. Then it drives the functions from here, or leaves that to the state machine. */
export async function launch(connection: Connection, request: RunRequest): Promise<RunOutcome> {
  const { stack, region, deployment, bucket } = connection;
  const { run, sharder, domain, options } = request;
  const remote: Run = { id: run.id, plan: run.plan, storage: bucketStorage(bucket, run.id) };
  const earlier = await readChecked(remote.storage.run, MANIFEST_KEY, (bytes) => decodeJson(bytes, manifestSchema));
  const running = (await describeExecution(connection, earlier?.aws?.execution)).running;
  let aws = { stack, region, execution: running ? earlier?.aws?.execution : undefined };
  const announce = (status: Manifest["status"]): Promise<void> =>
    uploadManifest(remote, { ...run.manifest, status, aws });

  if (options.retryFailed) {
    if (running) throw new InputError(`${run.id} is still running; wait for its end or cancel it, and then retry`);
    await removeFailedFromBoth(remote, run);
  }
  if ((await remote.storage.run.size(REDUCTION_KEY)) !== undefined) {
    tell(options.onNotice, notice("complete-in-bucket"));
    const reduction = await download(remote, run, options);
    return {
      status: "complete",
      reduction,
      failures: [],
      solved: 0,
      aws,
      cost: await costOf(remote.storage.run, connection),
    };
  }
  const reducer = new Reducer(run.plan, domain.vocabulary);
  const settings = await settingsOf(request, remote, reducer, connection);
  const remainder = await remainingWork([remote, run], sharder);
  if (request.program) announceSolver(request, request.program, remainder, settings);
  else checkCost(request, remainder, settings);
  await upload(run, remote, await readFailures(remote.storage.run));
  await writePages(remote, reducer, settings.layout.pageLevel);
  await Promise.all([clearCancel(remote.storage.run), clearFailures(remote.storage.run), announce("running")]);
  if (options.signal?.aborted) return { status: "interrupted", failures: [], solved: 0, aws };
  if (options.detach) {
    aws = { ...aws, execution: aws.execution ?? (await startExecution(connection, run.id, settings)) };
    await announce("detached");
    return { status: "detached", failures: [], solved: 0, aws };
  }

  const { signal, onNotice } = options;
  const onStored = progressMeter(run.plan.total, remainder, options.onProgress);
  const pass = (): Promise<PassOutcome> =>
    runPass(run.id, remote.storage, {
      workers: deployment,
      access: connection,
      domain,
      settings,
      signal,
      onNotice,
      onStored,
    });
  let ended = await pass();
  if (ended.failures.some(({ input }) => input) && !signal?.aborted) {
    tell(onNotice, notice("damaged-record-in-bucket"));
    await upload(run, remote, ended.failures);
    const { solved } = ended;
    ended = await pass();
    ended = { ...ended, solved: ended.solved + solved };
  }
  const status = ended.status === "more" ? "incomplete" : ended.status;
  // The marker stops the functions that are still running.
  if (status === "interrupted") await requestCancel(remote.storage.run);
  if (status === "incomplete") await writeFailures(remote.storage.run, ended.failures);
  if (status === "incomplete" && !options.tablesOnly) await copyArchives(remote.storage, run.storage);
  await announce(status);
  const reduction = status === "complete" ? await download(remote, run, options) : undefined;
  return { ...ended, status, aws, cost: await costOf(remote.storage.run, connection), reduction };
}
