import { InputError } from "../common/errors.ts";
import { sha256 } from "../common/hash.ts";
import { engineVersion } from "../common/version.generated.ts";
import { DiskError } from "../files/disk.ts";
import { TABLES_VERSION } from "../tables/version.ts";
import type { Analysis } from "./analysis.ts";
import { type Receipt, type ReduceTask, type ShardTask, type Task, TaskError } from "./executor.ts";
import { checkFormat, type Job, runIdOf } from "./job.ts";
import { Plan } from "./plan.ts";
import type { Vocabulary } from "./plan-steps.ts";
import { rangeName } from "./ranges.ts";
import { reduceNode } from "./reduce-node.ts";
import { Reducer } from "./reducer.ts";
import { writeResults } from "./results.ts";
import { Damaged, readChecked } from "./seal.ts";
import { Sharder } from "./shards.ts";
import { type Deadline, solveShard } from "./solve-shard.ts";
import { JOB_KEY, type RunStorage, type Store } from "./store.ts";

/** What the engine is told of its field. */
export interface Domain<Input> {
  readonly analyses: readonly Analysis<Input>[];
  readonly vocabulary: Vocabulary;
  /** Is given nothing in a study without inputs. */
  decodeInput(bytes: Uint8Array | undefined): Input;
}

/** The analysis that may solve a job's cases: the very version that the job was made for. */
export function analysisFor<Input>(domain: Domain<Input>, job: Job): Analysis<Input> {
  const { name, version } = job.analysis;
  const analysis = domain.analyses.find((each) => each.name === name);
  if (!analysis)
    throw new InputError(
      `the analysis ${name} is not loaded; pass its file with --plugin, and on AWS deploy the stack with it`,
    );
  if (analysis.version !== version || job.tablesVersion !== TABLES_VERSION)
    throw new InputError(`the run was begun by another version of ${name} or its tables; quakesweep resume renews it`);
  return analysis;
}

/** Undefined if there is no such run. The id holds the job's hash, so it proves the job whole. */
export async function loadJob(store: Store, runId: string): Promise<Job | undefined> {
  const job = await readChecked(store, JOB_KEY, (bytes) =>
    runId.endsWith(sha256(bytes).slice(0, 12)) ? (JSON.parse(Buffer.from(bytes).toString()) as Job) : undefined,
  );
  if (job) checkFormat(job, runId);
  return job && runIdOf(job) === runId ? job : undefined;
}

/** A job, and what has been worked out from it. */
interface Opened {
  readonly runId: string;
  readonly plan: Plan;
  sharder?: Sharder;
  reducer?: Reducer;
}

const INPUT_CACHE_BYTES = 64 * 1024 * 1024;

/** Runs tasks, on a thread or in a function. While it lives it keeps the last job and recent inputs. */
export class Worker<Input> {
  readonly #domain: Domain<Input>;
  readonly #storageOf: (runId: string) => RunStorage;
  readonly #inputs = new Map<string, { input: Input; bytes: number }>();
  #inputBytes = 0;
  #current: Opened | undefined;

  constructor(domain: Domain<Input>, storageOf: (runId: string) => RunStorage) {
    this.#domain = domain;
    this.#storageOf = storageOf;
  }

  async run(task: Task, deadline?: Deadline): Promise<Receipt> {
    const began = performance.now();
    try {
      if (task.engine !== engineVersion) {
        throw new InputError(
          `the client runs engine ${task.engine} and the worker ${engineVersion}; deploy the stack again from the client's version`,
        );
      }
      const details = task.kind === "shard" ? await this.#shard(task, deadline) : await this.#reduce(task);
      return { ...details, milliseconds: Math.ceil(performance.now() - began) };
    } catch (error) {
      throw error instanceof InputError || error instanceof DiskError ? new TaskError("fatal", error.message) : error;
    }
  }

  async #open(runId: string): Promise<Opened> {
    if (this.#current?.runId !== runId) {
      const job = await loadJob(this.#storageOf(runId).run, runId);
      if (!job) throw new Error(`the job of ${runId} is missing or damaged`);
      this.#current = { runId, plan: new Plan(job) };
    }
    return this.#current;
  }

  async #shard({ runId, range, repeat }: ShardTask, deadline: Deadline | undefined): Promise<{ stoppedAt?: number }> {
    const storage = this.#storageOf(runId);
    if (repeat && (await storage.shards.size(rangeName(range))) !== undefined) return {};
    const opened = await this.#open(runId);
    const analysis = analysisFor(this.#domain, opened.plan.job);
    opened.sharder ??= new Sharder(opened.plan, analysis);
    const input = (hash: string): Promise<Input> => this.#input(storage.inputs, hash);
    const results = await solveShard({ plan: opened.plan, analysis, sharder: opened.sharder, input }, range, deadline);
    await writeResults(storage.shards, runId, results);
    return results.end < range.end ? { stoppedAt: results.end } : {};
  }

  async #reduce(task: ReduceTask): Promise<{ damaged?: boolean }> {
    try {
      const opened = await this.#open(task.runId);
      opened.reducer ??= new Reducer(opened.plan, this.#domain.vocabulary);
      await reduceNode(task, opened.reducer, this.#storageOf(task.runId));
      return {};
    } catch (error) {
      if (error instanceof Damaged) return { damaged: true };
      throw error;
    }
  }

  async #input(store: Store, hash: string): Promise<Input> {
    if (hash === "") return this.#domain.decodeInput(undefined);
    const cached = this.#inputs.get(hash);
    if (cached) return cached.input;
    const bytes = await readChecked(store, hash, (read) => (sha256(read) === hash ? read : undefined));
    if (!bytes)
      throw new Error(`the stored record ${hash} is missing or damaged; run the study again to store it anew`);
    for (const [oldest, entry] of this.#inputs) {
      if (this.#inputBytes + bytes.length <= INPUT_CACHE_BYTES) break;
      this.#inputs.delete(oldest);
      this.#inputBytes -= entry.bytes;
    }
    const input = this.#domain.decodeInput(bytes);
    this.#inputs.set(hash, { input, bytes: bytes.length });
    this.#inputBytes += bytes.length;
    return input;
  }
}
