// The two kinds of local worker. A thread starts faster. A process is safer for plugins, since some of V8's fatal
// errors on a thread end the whole program.

import { fork } from "node:child_process";
import type { Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { Worker as Thread } from "node:worker_threads";
import { openWorkspace } from "../analyses/solver/workspace.ts";
import { messageOf } from "../common/errors.ts";
import { packageRoot } from "../common/package-root.ts";
import { TIME_LIMIT_EXIT_CODE, TIME_LIMIT_SIGNAL } from "../sweep/worker/time-limit.ts";
import type { ThreadReply, ThreadRequest } from "./thread.ts";

export interface WorkerHandle {
  send(request: ThreadRequest): void;
  stop(): Promise<unknown>;
}

export interface WorkerListener {
  onReply(reply: ThreadReply): void;
  /** May be called more than once. */
  onEnd(cause: string, exitCode?: number): void;
}

const entry = (): string => join(packageRoot(), "dist/bundle/thread.js");
/** V8's default is 48 MB for each worker, and little outlives a batch of cases. */
const YOUNG_MB = 24;
/** The start of V8's crash dump, which is too long to show. */
const FATAL = /^(?:#$|# Fatal|<--- Last few GCs|FATAL ERROR)/;

export function startThread({ onReply, onEnd }: WorkerListener): WorkerHandle {
  const thread = new Thread(entry(), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MB },
  });
  thread.on("message", onReply);
  thread.on("error", (error) => onEnd(`its thread ended: ${messageOf(error)}`));
  thread.on("exit", (code) => onEnd(`its thread ended: exit code ${code}`, code));
  return { send: (request) => thread.postMessage(request), stop: () => thread.terminate() };
}

const children = new Set<() => void>();
const killAll = (): void => {
  for (const kill of children) kill();
};

export function startProcess(plugins: readonly string[], { onReply, onEnd }: WorkerListener): WorkerHandle {
  const execArgv = process.execArgv.filter((flag) => /^--max.old.space.size=/.test(flag));
  const mark = openWorkspace().newMark();
  const child = fork(entry(), plugins, {
    execArgv,
    env: { ...process.env, ...mark.env },
    stdio: ["ignore", 2, "pipe", "ipc"],
  });
  const kill = (): void => void child.kill("SIGKILL");
  if (children.size === 0) process.once("exit", killAll);
  children.add(kill);
  let isDying = false;
  createInterface({ input: child.stderr as Readable }).on("line", (line) => {
    isDying ||= FATAL.test(line);
    if (!isDying && line) process.stderr.write(`${line}\n`);
  });
  const ended = new Promise<void>((resolve) => {
    const end = (cause: string, exitCode?: number): void => {
      children.delete(kill);
      if (children.size === 0) process.off("exit", killAll);
      (child.stderr as Socket).unref();
      onEnd(`its process ended: ${cause}`, exitCode);
      void mark.end().then(resolve);
    };
    child.on("error", (error) => end(messageOf(error)));
    // Apart from the time limit, nothing but a lack of memory is at all likely to send a signal.
    child.on("exit", (exitCode, signal) => {
      const code = TIME_LIMIT_SIGNAL.test(signal ?? "") ? TIME_LIMIT_EXIT_CODE : (exitCode ?? undefined);
      end(code === undefined ? `${signal}, most likely for lack of memory` : `exit code ${code}`, code);
    });
  });
  child.on("message", onReply);
  return {
    // If it cannot be sent, the process has ended, and the "exit" event reports that.
    send: (request) => void child.send(request, () => {}),
    stop() {
      kill();
      return ended;
    },
  };
}
