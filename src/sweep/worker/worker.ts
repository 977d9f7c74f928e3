import { InputError } from "../../common/errors.ts";
import { sha256 } from "../../common/hash.ts";
import { decodeJson, fitsSchema } from "../../common/json.ts";
import { engineVersion } from "../../common/version.generated.ts";
import { DiskError } from "../../files/io/disk.ts";
import { FAILED } from "../../tables/statuses.ts";
import { TABLES_VERSION } from "../../tables/version.ts";
import type { Analysis } from "../job/analysis.ts";
import type { Input as JobInput } from "../job/job.ts";
import { anyFormatSchema, checkFormat, type Job, jobSchema, runIdOf } from "../job/job.ts";
import { PagedRun } from "../job/pages.ts";
import { Plan } from "../job/plan.ts";
import type { Vocabulary } from "../job/table-steps.ts";
import { reduceNode } from "../reduce/reduce-node.ts";
import { Reducer } from "../reduce/reducer.ts";
import type { Tree } from "../reduce/tree.ts";
import { type Receipt, type ReduceTask, type ShardTask, type Task, TaskError } from "../schedule/executor.ts";
import { Sharder } from "../schedule/shards.ts";
import { Damaged, readChecked } from "../store/checksum.ts";
import { LostInput, readInputBytes } from "../store/inputs.ts";
import { rangeName } from "../store/ranges.ts";
import { failedCase, type Results, writeResults } from "../store/results.ts";
import { JOB_KEY, type RunStorage, type Store } from "../store/store.ts";
import type { Measurer } from "./measure-cases.ts";
import { runPrograms } from "./run-programs.ts";
import { type Deadline, solveShard } from "./solve-shard.ts";

/** All that `src/sweep` needs to know about earthquake engineering. */
export interface Domain<Input> {
  readonly analyses: readonly Analysis<Input>[];
  readonly vocabulary: Vocabulary;
  /** The bytes are undefined in a study without records. */
  decodeInput(bytes: Uint8Array | undefined): Input;
  readonly measure: Measurer<Input>["measure"];
}

/** The job's analysis, which must be the very version that the job was made for. */
export function analysisFor<Input>(domain: Domain<Input>, job: Job): Analysis<Input> {
  const { name, version } = job.analysis;
  const analysis = domain.analyses.find((each) => each.name === name);
  if (!analysis)
    throw new InputError(
      `the analysis ${name} is not loaded; pass its file with --plugin, and on AWS deploy the stack with it`,
    );
  if (analysis.version !== version || job.tablesVersion !== TABLES_VERSION)
    throw new InputError(
      `the run was begun by another version of ${name} or its tables, or its files were edited during the run; quakesweep resume renews it`,
    );
  return analysis;
}

/** Undefined if the job is missing or damaged. The run's id ends in the job's hash, which serves as its checksum. */
export async function loadJob(store: Store, runId: string): Promise<Job | undefined> {
  const stored = await readChecked(store, JOB_KEY, (bytes) =>
    runId.endsWith(sha256(bytes).slice(0, 12)) ? decodeJson(bytes, anyFormatSchema) : undefined,
  );
  if (stored) checkFormat(stored, runId);
  return fitsSchema(stored, jobSchema) && runIdOf(stored) === runId ? stored : undefined;
}

/** The loaded job, or the loaded page of it. */
interface Opened {
  readonly key: string;
  readonly plan: Plan;
  readonly tree?: Tree;
  reducer?: Reducer;
}

const INPUT_CACHE_BYTES = 64 * 1024 * 1024;

/** Runs tasks, in a local worker or a Lambda function. It caches the last page of the job, and recent inputs. */
export class Worker<Input> {
  readonly #domain: Domain<Input>;
  readonly #storageOf: (runId: string) => RunStorage;
  readonly #inputs = new Map<string, { input: Input; bytes: number }>();
  #inputBytes = 0;
  #paged: PagedRun | undefined;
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

  async #load({ kind, runId, page }: Task): Promise<Pick<Opened, "plan" | "tree">> {
    const storage = this.#storageOf(runId);
    if (page || kind === "reduce") {
      if (this.#paged?.id !== runId) this.#paged = await PagedRun.open(runId, storage);
      return page ? this.#paged.page(page) : this.#paged.header;
    }
    const job = await loadJob(storage.run, runId);
    if (!job) throw new Error(`the job of ${runId} is missing or damaged`);
    return { plan: new Plan(job) };
  }

  async #open(task: Task): Promise<Opened> {
    const key = JSON.stringify([task.runId, task.kind, task.page]);
    if (this.#current?.key !== key) this.#current = { key, ...(await this.#load(task)) };
    return this.#current;
  }

  async #shard(task: ShardTask, deadline: Deadline | undefined): Promise<Omit<Receipt, "milliseconds">> {
    const { runId, range, repeat, limit, failWith, isFirst } = task;
    const storage = this.#storageOf(runId);
    if (repeat && (await storage.shards.size(rangeName(range))) !== undefined) return {};
    const { plan } = await this.#open(task);
    const analysis = analysisFor(this.#domain, plan.job);
    const input = (each: JobInput): Promise<Input> => this.#input(storage.inputs, each);
    try {
      const { describe } = this.#domain.vocabulary;
      const unbounded = plan.job.outputs.filter((name) => describe(plan.job, name).ifCollapsed === "infinite");
      const { measure } = this.#domain;
      const work = { plan, analysis, unbounded, sharder: new Sharder(plan, analysis), input, measure };
      const solve = (): Promise<Results> =>
        analysis.externalProgram
          ? runPrograms(work, analysis.externalProgram, storage, range, { ...deadline, limit })
          : solveShard(work, range, { ...deadline, limit });
      const results = failWith ? failedCase(range, plan.job.outputs, failWith) : await solve();
      const changed = analysis.changedFile?.();
      if (changed)
        throw new InputError(
          `${changed} was written during the run, so no case since then is stored; give the same command again`,
        );
      if (isFirst && results.statuses[0] === FAILED) return { failure: results.reasons[range.start] };
      if (results.end > range.start) await writeResults(storage.shards, runId, results);
      return results.end < range.end ? { stoppedAt: results.end } : {};
    } catch (error) {
      if (error instanceof LostInput) return { lostInput: error.input };
      throw error;
    }
  }

  async #reduce(task: ReduceTask): Promise<Pick<Receipt, "damaged" | "needsPass">> {
    try {
      const opened = await this.#open(task);
      opened.reducer ??= new Reducer(opened.plan, this.#domain.vocabulary, opened.tree);
      return (await reduceNode(task, opened.reducer, this.#storageOf(task.runId))) ? { needsPass: true } : {};
    } catch (error) {
      if (error instanceof Damaged) return { damaged: true };
      throw error;
    }
  }

  async #input(store: Store, { id, hash }: JobInput): Promise<Input> {
    if (hash === "") return this.#domain.decodeInput(undefined);
    const cached = this.#inputs.get(hash);
    if (cached) return cached.input;
    const bytes = await readInputBytes(store, hash);
    if (!bytes) throw new LostInput({ id, hash });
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
