// Step Functions' part: calls the driver until it has no more to do, as the stack's state machine does. Each execution
// has a file, so that the emulators of later commands can describe it and stop it.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { sha256 } from "../src/common/hash.ts";
import { writeAtomically } from "../src/files/io/write.ts";
import { isWriterAlive } from "../src/run-folder/lock.ts";
import type { Reply } from "./calls.ts";
import type { Execution, StateMachine } from "./control-plane.ts";

const ATTEMPTS = 8;

export class Executions implements StateMachine {
  readonly #folder: string;
  readonly #drive: (state: Buffer) => Promise<Reply>;
  /** Those that this emulator runs. */
  readonly running: Set<Promise<void>> = new Set();

  constructor(folder: string, drive: (state: Buffer) => Promise<Reply>) {
    this.#folder = folder;
    this.#drive = drive;
  }

  #pathOf(arn: string): string {
    return join(this.#folder, `${sha256(arn).slice(0, 16)}.json`);
  }

  #save(arn: string, status: string, cause?: string): void {
    writeAtomically(this.#pathOf(arn), JSON.stringify({ status, cause, pid: process.pid }));
  }

  async #run(arn: string, input: string): Promise<void> {
    for (let [state, failures] = [input, 0]; this.describe(arn)?.status === "RUNNING"; ) {
      const { headers, body = "" } = await this.#drive(Buffer.from(state));
      const { status, errorMessage } = JSON.parse(String(body));
      if (headers?.["x-amz-function-error"]) {
        if (++failures > ATTEMPTS) this.#save(arn, "FAILED", errorMessage);
      } else if (status === "more") [state, failures] = [String(body), 0];
      else if (status === "complete") this.#save(arn, "SUCCEEDED");
      else this.#save(arn, "FAILED", "The run ended before it was complete.");
    }
  }

  start(arn: string, input: string): void {
    this.#save(arn, "RUNNING");
    const run = this.#run(arn, input).finally(() => this.running.delete(run));
    this.running.add(run);
  }

  describe(arn: string): Execution | undefined {
    const path = this.#pathOf(arn);
    if (!existsSync(path)) return undefined;
    const { pid, ...execution } = JSON.parse(readFileSync(path, "utf8"));
    const wasKilled = execution.status === "RUNNING" && pid !== process.pid && !isWriterAlive(path, pid);
    return wasKilled ? { status: "FAILED", cause: "The emulator was stopped while it ran this." } : execution;
  }

  stop(arn: string): void {
    this.#save(arn, "ABORTED");
  }
}
