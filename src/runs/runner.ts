import type { Motion } from "../dynamics/sdof/oscillator.ts";
import type { Ending } from "../results/conclude.ts";
import type { RunFolder } from "../run-folder/folder.ts";
import type { Manifest } from "../run-folder/manifest.ts";
import type { RunStatus } from "../run-folder/status.ts";
import type { Job } from "../sweep/job/job.ts";
import type { TimeLimit } from "../sweep/schedule/crashes.ts";
import type { Sharder } from "../sweep/schedule/shards.ts";
import type { Domain } from "../sweep/worker/worker.ts";
import type { ExecutionOptions, FetchOptions } from "./options.ts";

export interface Assignment {
  readonly run: RunFolder;
  readonly domain: Domain<Motion>;
  readonly sharder: Sharder;
  readonly timeLimit: TimeLimit | undefined;
  readonly options: ExecutionOptions;
}

/** A run as its user named it, by folder or by id, and what this machine has of it. */
export interface NamedRun {
  readonly name: string;
  readonly id: string;
  readonly folder: string | undefined;
}

/** Where runs are solved and kept: this machine, or a stack on AWS. */
export interface Runner {
  /** Refuses a job that it cannot solve. Otherwise it gives what run.json is to say of the place. */
  admit(job: Job): Promise<Pick<Manifest, "runner" | "aws">>;
  /** Solves and reduces what a run lacks. */
  run(assignment: Assignment): Promise<Ending>;
  /** Brings into a folder what the runner holds of that run elsewhere. */
  gather(run: RunFolder, what: "records" | "cases"): Promise<void>;
  status(run: NamedRun): Promise<RunStatus>;
  /** Stops whatever is working on a run. What is solved is kept. */
  cancel(run: NamedRun): Promise<void>;
  /** For a run that has no folder here: makes one, if the runner keeps that run elsewhere. */
  open(run: NamedRun): Promise<RunFolder>;
  /** Brings a run that has ended into a folder. */
  fetch(run: NamedRun, options: FetchOptions): Promise<{ run: RunFolder; ending: Ending }>;
  list(parent: string): Promise<RunStatus[]>;
}
