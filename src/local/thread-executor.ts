import { setImmediate } from "node:timers/promises";
import { messageOf } from "../common/errors.ts";
import { type Executor, type Receipt, type Task, TaskError } from "../sweep/schedule/executor.ts";
import type { Worker } from "../sweep/worker/worker.ts";
import type { ThreadReply } from "./thread.ts";
import { type Ear, type Hand, startProcess, startThread } from "./workers.ts";

interface Member {
  readonly hand: Hand;
  /** Set while it has a task. */
  settle?: (outcome: ThreadReply) => void;
}

/** Workers that start as they are needed: threads, or with plugins processes. One that dies is replaced. */
export class ThreadExecutor implements Executor {
  readonly concurrency: number;
  readonly hedges = false;
  readonly #folder: string;
  readonly #plugins: readonly string[];
  readonly #members = new Set<Member>();

  constructor(folder: string, concurrency: number, plugins: readonly string[] = []) {
    this.#folder = folder;
    this.concurrency = concurrency;
    this.#plugins = plugins;
  }

  #start(): Member {
    const ear: Ear = {
      onReply: (reply) => member.settle?.(reply),
      onEnd: (message, exitCode) => {
        this.#members.delete(member);
        member.settle?.({ kind: "crashed", message, exitCode });
      },
    };
    const member: Member = { hand: this.#plugins.length > 0 ? startProcess(this.#plugins, ear) : startThread(ear) };
    this.#members.add(member);
    return member;
  }

  invoke(task: Task, signal: AbortSignal): Promise<Receipt> {
    const member = [...this.#members].find(({ settle }) => !settle) ?? this.#start();
    const abort = (): void => {
      this.#members.delete(member);
      void member.hand.stop();
    };
    return new Promise((resolve, reject) => {
      member.settle = (outcome) => {
        member.settle = undefined;
        signal.removeEventListener("abort", abort);
        if ("receipt" in outcome) resolve(outcome.receipt);
        else reject(Object.assign(new TaskError(outcome.kind, outcome.message), { exitCode: outcome.exitCode }));
      };
      signal.addEventListener("abort", abort);
      member.hand.send({ folder: this.#folder, task });
    });
  }

  /** A later invoke starts workers anew. */
  async close(): Promise<void> {
    const members = [...this.#members];
    this.#members.clear();
    await Promise.all(members.map(({ hand }) => hand.stop()));
  }
}

/** For work for which a thread would not pay, and that is so sure to end that it cannot keep Ctrl-C waiting. */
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
