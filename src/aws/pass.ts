import { dollars } from "../common/display.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { PagedRun } from "../sweep/job/pages.ts";
import type { Layout } from "../sweep/reduce/fan-out.ts";
import { REDUCTION_KEY } from "../sweep/reduce/reduce-node.ts";
import { withCancellation } from "../sweep/schedule/cancellation.ts";
import type { TimeLimit } from "../sweep/schedule/crashes.ts";
import type { Usage } from "../sweep/schedule/dispatcher.ts";
import type { Failure, PassResult, ProgramSettings } from "../sweep/schedule/orchestrator.ts";
import type { Cursor, PhaseOptions } from "../sweep/schedule/phases.ts";
import { runPhases } from "../sweep/schedule/phases.ts";
import { Sharder, type ShardSize } from "../sweep/schedule/shards.ts";
import type { RunStorage } from "../sweep/store/store.ts";
import type { Domain } from "../sweep/worker/worker.ts";
import { analysisFor } from "../sweep/worker/worker.ts";
import type { Access } from "./client-config.ts";
import { type DeployedSolver, type Workers, workersWith } from "./deployment.ts";
import { lambdaExecutor } from "./lambda-executor.ts";
import { entryOf, withLedger } from "./ledger.ts";
import { dollarsFor } from "./prices.ts";

/** The user's choices, and what the client has worked out from the whole run. They travel in the state machine's input. */
export interface Settings {
  readonly engine: string;
  readonly concurrency: number;
  /** JSON has no infinity, so the bound that does not hold is left out. */
  readonly shardSize: Partial<ShardSize>;
  readonly layout: Layout;
  readonly timeLimit?: TimeLimit;
  /** For a solver of the user's: its function, and how its cases are run. */
  readonly solver?: DeployedSolver;
  readonly program?: ProgramSettings;
  readonly maxCost?: number;
  /** The key of this orchestrator's entry in the cost ledger, and the dollars that earlier orchestrators spent. */
  readonly ledgerKey: string;
  readonly spent: number;
}

export interface PassOptions extends Pick<PhaseOptions, "deadline" | "signal" | "onStored" | "onNotice" | "from"> {
  readonly workers: Workers;
  readonly access?: Access;
  readonly domain: Domain<Motion>;
  readonly settings: Settings;
  /** The failures of earlier passes. Their shards are not tried again. */
  readonly failures?: readonly Failure[];
  /** What the orchestrator itself has cost so far. */
  readonly ownDollars?: () => number;
}

export interface PassOutcome {
  /** `more` if the deadline came first. */
  readonly status: "complete" | "incomplete" | "interrupted" | "more";
  readonly failures: readonly Failure[];
  readonly solved: number;
  readonly cursor?: Cursor;
  /** For the next pass, once a solver's first cases have passed. */
  readonly program?: ProgramSettings;
}

function outcomeOf(
  pass: PassResult & { cursor?: Cursor },
  earlier: readonly Failure[],
  { maxCost = 0 }: Settings,
): PassOutcome {
  const { done, stopped, solved, cursor } = pass;
  const failures = [...earlier, ...pass.failures];
  if (stopped === "budget")
    failures.push({ message: `Stopped so as not to pass --max-cost ${dollars(maxCost)}; raise it to go on.` });
  if (done) return { status: "complete", failures: [], solved };
  if (stopped === "deadline") return { status: "more", failures, solved, cursor };
  return { status: stopped === "interrupted" ? stopped : "incomplete", failures, solved };
}

/**
 * Solves and reduces a run that is in the bucket. The command calls it, or with --detach the driver function in
 * functions/drive.ts does. One call is a pass.
 */
export async function runPass(id: string, storage: RunStorage, options: PassOptions): Promise<PassOutcome> {
  const { domain, settings, failures: earlier = [], ownDollars = () => 0 } = options;
  const workers = workersWith(options.workers, settings.solver);
  if ((await storage.run.size(REDUCTION_KEY)) !== undefined) return { status: "complete", failures: [], solved: 0 };
  const [run, { dollars: before, ...usage }] = await Promise.all([
    PagedRun.open(id, storage),
    entryOf(storage.run, settings.ledgerKey),
  ]);
  const ofDrivers = before - dollarsFor(usage, workers.workerMemory, workers.architecture);
  const priceOf = (used: Usage): number =>
    dollarsFor(used, workers.workerMemory, workers.architecture) + ofDrivers + ownDollars();
  const executor = lambdaExecutor(workers, settings.concurrency, options.access);
  const { plan } = run.header;
  const work = async (signal: AbortSignal): Promise<PassOutcome> => {
    const pass = await runPhases(run, {
      ...options,
      executor,
      usage,
      signal,
      affordable: (projected) => settings.spent + priceOf(projected) <= (settings.maxCost ?? Infinity),
      layout: settings.layout,
      timeLimit: settings.timeLimit,
      program: settings.program,
      sharder: new Sharder(plan, analysisFor(domain, plan.job)),
      shardSize: { seconds: Infinity, cases: Infinity, ...settings.shardSize },
      skip: earlier.map(({ range }) => range ?? { start: 0, end: 0 }),
    });
    const measured = { firstCases: 0, shardSeconds: usage.milliseconds / 1000 / usage.invokes };
    const program = settings.program && pass.solved > 0 ? { ...settings.program, ...measured } : undefined;
    return { ...outcomeOf(pass, earlier, settings), program };
  };
  return withLedger(
    storage.run,
    settings.ledgerKey,
    () => ({ ...usage, dollars: priceOf(usage) }),
    () => withCancellation(storage.run, 1000, options.signal, work),
  ).finally(() => executor.close());
}
