// Runs a solver's program once, within its limits. When this ends, so has every process that the program started.

import { type ChildProcess, spawn } from "node:child_process";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { MB } from "../../common/limits.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { isLargerThan } from "./folder-contents.ts";
import { endSession, FOLDER_VARIABLE, membersOf, processIds, type Session } from "./processes.ts";
import type { SolverSpec } from "./schema.ts";
import { openWorkspace } from "./workspace.ts";

export interface Launch extends Pick<SolverSpec, "command" | "stdin" | "env" | "limits" | "timeout"> {
  readonly folder: string;
  /** The bytes that the folder was given, which do not count against its limit. */
  readonly given: number;
  readonly signal?: AbortSignal;
}

export interface Ending {
  /** Why the case fails, if the program did not simply end with code 0. */
  readonly fault?: Message;
  /** The end of what it printed. */
  readonly stdout: Buffer;
  readonly stderr: Buffer;
}

const TAIL_BYTES = 64 * 1024;
/** Milliseconds between checks of the limits. A slow check, as of a large folder, is made less often. */
const CHECK = { every: 50, shareOfTime: 0.05 };
/** Helpers of MPI and of Python's multiprocessing end a moment after their program. In milliseconds. */
const GRACE = 1000;

const stopped = (cause: Message, timedOut = false): Message => message("stopped", { cause, timedOut });

function tailOf(file: number): Buffer {
  const { size } = fstatSync(file);
  const tail = Buffer.alloc(Math.min(size, TAIL_BYTES));
  return tail.subarray(0, readSync(file, tail, 0, tail.length, size - tail.length));
}

function sizeFault({ folder, given, limits }: Launch, logs: readonly number[]): Message | undefined {
  if (logs.reduce((bytes, file) => bytes + fstatSync(file).size, 0) > limits.output * MB)
    return stopped(message("program-floods", { limit: limits.output }));
  if (isLargerThan(folder, given + limits.folder * MB))
    return stopped(message("program-fills-folder", { limit: limits.folder }));
  return undefined;
}

function startFault(program: string, { code, message: text }: NodeJS.ErrnoException): Message {
  return code === "ENOENT"
    ? message("program-missing", { program })
    : message("program-not-started", { program, cause: code ?? text });
}

/** Waits until the program ends, passes a limit or is cancelled. `exit` is set if it ended by itself. */
function watch(
  child: ChildProcess,
  launch: Launch,
  check: () => Message | undefined,
): Promise<{ fault?: Message; exit?: number | string }> {
  let nextCheck: NodeJS.Timeout;
  let timeLimit: NodeJS.Timeout;
  return new Promise<{ fault?: Message; exit?: number | string }>((resolve) => {
    const poll = (): void => {
      const began = performance.now();
      const fault = check();
      if (fault || launch.signal?.aborted) resolve({ fault });
      else nextCheck = setTimeout(poll, Math.max(CHECK.every, (performance.now() - began) / CHECK.shareOfTime));
    };
    const tooLong = stopped(message("program-too-long", { seconds: launch.timeout }), true);
    timeLimit = setTimeout(() => resolve({ fault: tooLong }), Math.min(2e9, 1000 * launch.timeout));
    nextCheck = setTimeout(poll, CHECK.every);
    child.on("error", (error) => resolve({ fault: startFault(launch.command[0], error) }));
    child.on("exit", (code, signal) => resolve({ exit: signal ?? code ?? 1 }));
  }).finally(() => {
    clearTimeout(nextCheck);
    clearTimeout(timeLimit);
  });
}

async function leavesProcesses(session: Session): Promise<boolean> {
  const began = performance.now();
  while (membersOf(session).length > 0) {
    if (performance.now() - began > GRACE) return true;
    await sleep(10);
  }
  return false;
}

async function faultOf(launch: Launch, input: number | "ignore", logs: number[]): Promise<Message | undefined> {
  const { command, folder, env, limits } = launch;
  const older = new Set(processIds());
  let child: ChildProcess;
  try {
    child = spawn(command[0], command.slice(1), {
      cwd: folder,
      env: { ...process.env, ...env, PWD: folder, [FOLDER_VARIABLE]: folder },
      stdio: [input, ...logs],
      detached: process.platform !== "win32",
      windowsHide: true,
    });
  } catch (error) {
    return startFault(command[0], error as Error);
  }
  const session = { leader: child.pid, folder, older };
  const release = child.pid === undefined ? undefined : openWorkspace().watch(child.pid);
  const forkFault = (): Message | undefined =>
    membersOf(session).length > limits.processes
      ? stopped(message("program-forks", { limit: limits.processes }))
      : undefined;
  try {
    const { fault, exit } = await watch(child, launch, () => forkFault() ?? sizeFault(launch, logs));
    launch.signal?.throwIfAborted();
    if (exit === undefined) return fault;
    const tooLarge = sizeFault(launch, logs);
    if (tooLarge) return tooLarge;
    if (exit === "SIGKILL") return stopped(message("program-killed"));
    if (exit !== 0) return message("program-exit", { exit, isSignal: typeof exit === "string" });
    return (await leavesProcesses(session)) ? message("program-leaves-processes") : undefined;
  } finally {
    await endSession(session);
    release?.();
  }
}

/** It prints into files in `logFolder`. A pipe would stay open for as long as any child of the program lived. */
export async function runProgram(launch: Launch, logFolder: string): Promise<Ending> {
  const logs = ["stdout", "stderr"].map((name) => openSync(join(logFolder, name), "a+"));
  const input = launch.stdin === undefined ? "ignore" : openSync(join(launch.folder, launch.stdin), "r");
  try {
    const fault = await faultOf(launch, input, logs);
    return { fault, stdout: tailOf(logs[0]), stderr: tailOf(logs[1]) };
  } finally {
    for (const file of input === "ignore" ? logs : [input, ...logs]) closeSync(file);
  }
}
