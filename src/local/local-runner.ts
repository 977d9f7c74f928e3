import { existsSync, readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { InputError } from "../common/errors.ts";
import { clamp } from "../common/numbers.ts";
import { message, notice, tell } from "../diagnostics/diagnostic.ts";
import { DiskError } from "../files/io/disk.ts";
import { caseWriters } from "../results/export/cases.ts";
import { withConsumers } from "../results/export/consumers.ts";
import { tableFiles } from "../results/export/table-files.ts";
import type { RunOutcome } from "../results/finalize.ts";
import { diskBytes, forecast } from "../results/forecast.ts";
import { openFolder } from "../run-folder/folder.ts";
import { MANIFEST_KEY, readManifest } from "../run-folder/manifest.ts";
import { casesAreRemote, damagedStatus, type RunStatus, solvedIn, statusOf } from "../run-folder/status.ts";
import { activeFolder, recoverPromotion, userFolder } from "../run-folder/upgrade.ts";
import type { ExecutionOptions } from "../runs/options.ts";
import { type NamedRun, programSettings, type Runner, type RunRequest } from "../runs/runner.ts";
import { Reducer, type Reduction } from "../sweep/reduce/reducer.ts";
import { clearCancel, requestCancel, withCancellation } from "../sweep/schedule/cancellation.ts";
import { type PassResult, solveMissing } from "../sweep/schedule/orchestrator.ts";
import { progressMeter, reduceNotices, remainingWork } from "../sweep/schedule/progress.ts";
import { programShardSize, type ShardSize } from "../sweep/schedule/shards.ts";
import { Damaged } from "../sweep/store/checksum.ts";
import { removeFailed } from "../sweep/store/failed-cases.ts";
import { folderStorage } from "../sweep/store/folder-store.ts";
import { totalOf } from "../sweep/store/ranges.ts";
import { discardDamaged } from "../sweep/store/results.ts";
import { resultSource } from "../sweep/store/run.ts";
import { TailingReader } from "../sweep/store/tailing-reader.ts";
import { Worker } from "../sweep/worker/worker.ts";
import { localSeconds } from "./local-time.ts";
import { inlineExecutor, WorkerPool } from "./worker-pool.ts";

/** Below this many estimated seconds, starting threads costs more than they save. */
const WORTH_THREADS = 0.3;

/** On one core a thread only keeps Ctrl-C responsive. Cases shorter than this many seconds do not need one. */
const QUICK_CASE = 0.005;

export function localSettings(
  seconds: number,
  { jobs, shardSize }: ExecutionOptions,
): { jobs: number; size: ShardSize } {
  const count = jobs ?? (seconds < WORTH_THREADS ? 1 : availableParallelism());
  // A killed run then loses little work.
  const size = shardSize
    ? { seconds: Infinity, cases: shardSize }
    : { seconds: clamp(seconds / count / 30, 0.03, 1), cases: Infinity, workers: count };
  return { jobs: count, size };
}

/** Below this many estimated seconds, it is not worth timing the machine to say how long a run will take. */
const WORTH_TIMING = 3;

async function runHere({ run, domain, sharder, timeLimit, program, options }: RunRequest): Promise<RunOutcome> {
  const { plan } = run;
  const { jobs, size: bySeconds } = localSettings(sharder.total, options);
  const gainsNothing =
    availableParallelism() === 1 && !options.plugins?.length && sharder.total < QUICK_CASE * plan.total;
  const executor =
    jobs === 1 && (sharder.total < WORTH_THREADS || gainsNothing) && timeLimit === undefined && !program
      ? inlineExecutor(new Worker(domain, () => folderStorage(run.folder)))
      : new WorkerPool(run.folder, jobs, options.plugins);
  await clearCancel(run.storage.run);
  if (options.retryFailed) await removeFailed(run);

  const reducer = new Reducer(plan, domain.vocabulary);
  const remainder = await remainingWork([run], sharder);
  const isLong = !program && remainder.seconds + 1e-5 * plan.total > WORTH_TIMING;
  const seconds = isLong ? localSeconds(plan, remainder.seconds, jobs, options) : 0;
  const cases = totalOf(remainder.ranges);
  const bytes = diskBytes(plan, cases, options);
  const size = program && !options.shardSize ? programShardSize(cases, jobs) : bySeconds;
  if (program && cases > 0) {
    const { command, timeout } = program;
    tell(options.onNotice, notice("solver-starts", { command, cases, jobs, seconds: options.caseTimeout ?? timeout }));
  }
  forecast(run, { seconds, how: message("with-jobs", { jobs }), bytes }, options);
  const meter = progressMeter(plan.total, remainder, options.onProgress);

  /** Solves the missing cases. At the same time it reduces and exports the cases in order, as they are stored. */
  const round = async (signal: AbortSignal): Promise<{ pass: PassResult; reducing: Promise<Reduction> }> => {
    const reader = new TailingReader(await resultSource(run));
    const unfinished = new AbortController();
    const wanted = AbortSignal.any([signal, unfinished.signal]);
    const sinks = options.tablesOnly ? [] : caseWriters(run, tableFiles(run, options), reducer);
    // Reading keeps pace with solving, which has its own progress bar.
    const { onResampling, onPass } = reduceNotices(options.onNotice);
    const reducing = withConsumers(sinks, (show) => reducer.reduce(reader, wanted, show, { onResampling, onPass }));
    // A full disk stops the solving. Any other error of the reduction waits until every case is solved and stored.
    const settled = reducing.catch((error) => error instanceof DiskError && unfinished.abort(error));
    let pass: PassResult | undefined;
    try {
      pass = await solveMissing(run, {
        executor,
        sharder,
        timeLimit,
        program: program && programSettings(program, options, jobs),
        partitions: [{ plan, range: { start: 0, end: plan.total } }],
        shardSize: size,
        signal: wanted,
        onNotice: options.onNotice,
        onStored(range, estimate) {
          reader.add(range);
          meter(range, estimate);
        },
      });
      unfinished.signal.throwIfAborted();
      return { pass, reducing };
    } finally {
      if (!pass?.done) unfinished.abort();
      reader.end();
      await Promise.all([executor.close(), settled]);
    }
  };

  const work = async (signal: AbortSignal): Promise<RunOutcome> => {
    for (let attempt = 0, solved = 0; ; attempt++) {
      const { pass, reducing } = await round(signal);
      solved += pass.solved;
      if (!pass.done) return { status: pass.stopped ? "interrupted" : "incomplete", failures: pass.failures, solved };
      try {
        return { status: "complete", reduction: await reducing, exportedBy: reducer, failures: [], solved };
      } catch (error) {
        if (signal.aborted) return { status: "interrupted", failures: [], solved };
        if (!(error instanceof Damaged) || attempt === 2) throw error;
        tell(options.onNotice, notice("damaged-result", { cause: error.message }));
        await discardDamaged(await resultSource(run));
      }
    }
  };
  return withCancellation(run.storage.run, 500, options.signal, work);
}

function folderOf({ name, folder }: NamedRun): string {
  if (folder !== undefined) return folder;
  throw new InputError(`${name}: there is no such run here; quakesweep runs lists them, and --runner aws looks on AWS`);
}

async function statusIn(folder: string): Promise<RunStatus> {
  recoverPromotion(folder);
  const storage = folderStorage(activeFolder(folder));
  const manifest = await readManifest(storage.run, folder);
  const solved = casesAreRemote(manifest) ? manifest.cases : await solvedIn(storage, manifest.cases);
  return { ...statusOf(manifest, solved), folder };
}

export const localRunner: Runner = {
  accept: async () => ({ runner: "local" }),
  run: runHere,
  gather: async () => {},
  status: (run) => statusIn(folderOf(run)),
  cancel: (run) => requestCancel(folderStorage(activeFolder(folderOf(run))).run),
  open: ({ name }) => openFolder(name),
  fetch(run) {
    folderOf(run);
    throw new InputError(`${run.name}: this run was made here, so there is nothing to fetch`);
  },
  list(parent) {
    const names = existsSync(parent) ? readdirSync(parent).sort() : [];
    const folders = [parent, ...names.map((name) => join(parent, name))];
    const isRun = (folder: string): boolean =>
      [MANIFEST_KEY, "store/shards"].some((name) => existsSync(join(folder, name)));
    return Promise.all(
      folders
        .filter((folder) => isRun(folder) && userFolder(folder) === folder)
        .map((folder) => statusIn(folder).catch((error) => ({ ...damagedStatus(basename(folder), error), folder }))),
    );
  },
};
