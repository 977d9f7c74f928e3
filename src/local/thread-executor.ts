import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker as Thread } from "node:worker_threads";
import { messageOf } from "../common/errors.ts";
import { packageRoot } from "../common/package-root.ts";
import { type Executor, type Receipt, type Task, TaskError } from "../sweep/executor.ts";
import type { Worker } from "../sweep/worker.ts";
import type { ThreadReply, ThreadRequest } from "./thread.ts";

/** Threads that start as they are needed. One that dies costs its task an attempt, and is replaced. */
export class ThreadExecutor implements Executor {
  readonly concurrency: number;
  readonly hedges = false;
  readonly #folder: string;
  readonly #plugins: readonly string[];
  readonly #threads = new Set<Thread>();
  readonly #idle = new Set<Thread>();

  constructor(folder: string, concurrency: number, plugins: readonly string[] = []) {
    this.#folder = folder;
    this.concurrency = concurrency;
    this.#plugins = plugins;
  }

  #start(): Thread {
    const thread = new Thread(join(packageRoot(), "dist/bundle/thread.js"), {
      workerData: this.#plugins,
      execArgv: [],
      // V8's default is 48 MB for each thread, and little outlives a batch of cases.
      resourceLimits: { maxYoungGenerationSizeMb: 24 },
    });
    const forget = (): void => {
      this.#threads.delete(thread);
      this.#idle.delete(thread);
    };
    this.#threads.add(thread);
    return thread.on("error", forget).on("exit", forget);
  }

  invoke(task: Task, signal: AbortSignal): Promise<Receipt> {
    const [thread = this.#start()] = this.#idle;
    this.#idle.delete(thread);
    return new Promise((resolve, reject) => {
      const release = (): void => {
        thread.off("message", answered).off("error", died).off("exit", died);
        signal.removeEventListener("abort", abort);
      };
      const answered = (reply: ThreadReply): void => {
        release();
        if (this.#threads.has(thread)) this.#idle.add(thread);
        if ("receipt" in reply) resolve(reply.receipt);
        else reject(new TaskError(reply.kind, reply.message));
      };
      const died = (cause: unknown): void => {
        release();
        reject(
          new TaskError(
            "crashed",
            `its thread ended: ${typeof cause === "number" ? `exit code ${cause}` : messageOf(cause)}`,
          ),
        );
      };
      const abort = (): void => void thread.terminate();
      thread.on("message", answered).on("error", died).on("exit", died);
      signal.addEventListener("abort", abort);
      thread.postMessage({ folder: this.#folder, task } satisfies ThreadRequest);
    });
  }

  /** A later invoke starts threads anew. */
  async close(): Promise<void> {
    this.#idle.clear();
    await Promise.all([...this.#threads].map((thread) => thread.terminate()));
  }
}

/** For work so short that a thread would not pay, and so sure to end that it cannot keep Ctrl-C waiting. */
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
