import type { AnyAnalysis, SolverProgram } from "../analyses/types.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import type { RunOutcome } from "../results/finalize.ts";
import type { RunFolder, StoredCases } from "../run-folder/folder.ts";
import type { Manifest } from "../run-folder/manifest.ts";
import type { RunStatus } from "../run-folder/status.ts";
import type { Job } from "../sweep/job/job.ts";
import type { TimeLimit } from "../sweep/schedule/crashes.ts";
import { FEWEST_FIRST_CASES } from "../sweep/schedule/first-cases.ts";
import type { ProgramSettings } from "../sweep/schedule/orchestrator.ts";
import type { Sharder } from "../sweep/schedule/shards.ts";
import type { Domain } from "../sweep/worker/worker.ts";
import type { ExecutionOptions, FetchOptions } from "./options.ts";

export interface RunRequest {
  readonly run: RunFolder;
  readonly domain: Domain<Motion>;
  readonly sharder: Sharder;
  readonly timeLimit: TimeLimit | undefined;
  /** Set for a solver of the user's. */
  readonly program: SolverProgram | undefined;
  readonly options: ExecutionOptions;
}

/** A run as the user named it, by folder or by id. `folder` is undefined if it is not on this machine. */
export interface NamedRun {
  readonly name: string;
  readonly id: string;
  readonly folder: string | undefined;
}

/** Where runs are solved and kept: this machine, or a stack on AWS. */
export interface Runner {
  /** Throws if it cannot solve the job. Otherwise it gives the keys of run.json that say where the job runs. */
  accept(job: Job, analysis: AnyAnalysis | undefined): Promise<Pick<Manifest, "runner" | "aws" | "emulatorDir">>;
  /** Solves and reduces what a run lacks. */
  run(request: RunRequest): Promise<RunOutcome>;
  /** Downloads a run's records or cases into its folder, if the runner keeps them elsewhere. */
  gather(run: StoredCases, what: "records" | "cases"): Promise<void>;
  status(run: NamedRun): Promise<RunStatus>;
  /** Stops whatever is working on a run. What is solved is kept. */
  cancel(run: NamedRun): Promise<void>;
  /** Makes a local folder for a run that the runner keeps elsewhere. */
  open(run: NamedRun): Promise<RunFolder>;
  /** Brings a run that has ended into a folder. */
  fetch(run: NamedRun, options: FetchOptions): Promise<{ run: RunFolder; outcome: RunOutcome }>;
  list(parent: string): Promise<RunStatus[]>;
}

/** `atOnce` cases may start before any has been solved. Cases that are retried are expected to fail, and never stop a run. */
export const programSettings = (
  { timeout }: SolverProgram,
  { caseTimeout, keepGoing, retryFailed }: ExecutionOptions,
  atOnce = 0,
): ProgramSettings => ({
  limit: caseTimeout ?? timeout,
  firstCases: keepGoing || retryFailed ? 0 : Math.max(FEWEST_FIRST_CASES, atOnce),
});
