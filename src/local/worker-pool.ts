import { setImmediate } from "node:timers/promises";
import { messageOf } from "../common/errors.ts";
import { type Executor, type Receipt, type Task, TaskError } from "../sweep/schedule/executor.ts";
import type { Worker } from "../sweep/worker/worker.ts";
import type { ThreadReply } from "./thread.ts";
import { startProcess, startThread, type WorkerHandle, type WorkerListener } from "./workers.ts";

interface PoolWorker {
  readonly handle: WorkerHandle;
  /** Set while it has a task. */
  settle?: (outcome: ThreadReply) => void;
}

/**
 * A pool of workers that start on demand: threads, or processes if there are plugins. A worker that dies is replaced.
 */
export class WorkerPool implements Executor {
  readonly concurrency: number;
  readonly hedges = false;
  readonly #folder: string;
  readonly #plugins: readonly string[];
  readonly #workers = new Set<PoolWorker>();

  constructor(folder: string, concurrency: number, plugins: readonly string[] = []) {
    this.#folder = folder;
    this.concurrency = concurrency;
    this.#plugins = plugins;
  }

  #start(): PoolWorker {
    const listener: WorkerListener = {
      onReply: (reply) => worker.settle?.(reply),
      onEnd: (message, exitCode) => {
        this.#workers.delete(worker);
        worker.settle?.({ kind: "crashed", message, exitCode });
      },
    };
    const worker: PoolWorker = {
      handle: this.#plugins.length > 0 ? startProcess(this.#plugins, listener) : startThread(listener),
    };
    this.#workers.add(worker);
    return worker;
  }

  invoke(task: Task, signal: AbortSignal): Promise<Receipt> {
    const worker = [...this.#workers].find(({ settle }) => !settle) ?? this.#start();
    const abort = (): void => {
      this.#workers.delete(worker);
      void worker.handle.stop();
    };
    return new Promise((resolve, reject) => {
      worker.settle = (outcome) => {
        worker.settle = undefined;
        signal.removeEventListener("abort", abort);
        if ("receipt" in outcome) resolve(outcome.receipt);
        else reject(Object.assign(new TaskError(outcome.kind, outcome.message), { exitCode: outcome.exitCode }));
      };
      signal.addEventListener("abort", abort);
      worker.handle.send({ folder: this.#folder, task });
    });
  }

  /** A later invoke starts workers anew. */
  async close(): Promise<void> {
    const workers = [...this.#workers];
    this.#workers.clear();
    await Promise.all(workers.map(({ handle }) => handle.stop()));
  }
}

/** Runs tasks on the main thread. It is for work that is too short to repay a thread, and is sure to end. */
export function inlineExecutor<Input>(worker: Worker<Input>): Executor {
  return {
    concurrency: 1,
    hedges: false,
    async invoke(task, signal) {
      // Each turn of the event loop lets Ctrl-C and the progress bar in.
      const cancelled = async (): Promise<boolean> => setImmediate().then(() => signal.aborted);
      await cancelled();
      return worker.run(task, { cancelled }).catch((error) => {
        throw error instanceof TaskError ? error : new TaskError("failed", messageOf(error));
      });
    },
    close: async () => {},
  };
}
