import { Console } from "node:console";
import { setFlagsFromString } from "node:v8";
import { CommanderError } from "commander";
import { InputError, messageOf } from "../common/errors.ts";
import { commandLine } from "./command-line.ts";
import { emit, say } from "./terminal.ts";

const SHORT_RUN_MILLISECONDS = 3000;

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError) return 2;
  return error instanceof Error && error.name === "AbortError" ? 130 : 1;
}

// On a machine with much memory V8 lets garbage pile up to four times the live heap, which suits only a short run.
// Node has no other way to limit that without also limiting the heap. The flag is the same in all its versions.
setTimeout(() => setFlagsFromString("--heap-growing-percent=40"), SHORT_RUN_MILLISECONDS).unref();
// Standard output is kept for results, whatever a plugin prints.
globalThis.console = new Console(process.stderr);
// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? undefined : 1));

// A plugin's timer may call process.exit at any time, and that must not pass for success.
let hasEnded = false;
process.on("exit", (code) => {
  if (hasEnded || code !== 0 || process.exitCode || process.stdout.errored) return;
  say("The command was ended before it had finished. If a plugin has a timer that calls process.exit, remove that.");
  process.exitCode = 1;
});

try {
  await commandLine().parseAsync();
} catch (error) {
  process.exitCode = exitCodeOf(error);
  // Commander has printed its own message.
  if (!(error instanceof CommanderError))
    say(process.env.QUAKESWEEP_DEBUG && error instanceof Error ? `${error.stack}` : messageOf(error));
  if (process.exitCode !== 0 && process.argv.includes("--json"))
    emit({ json: true }, { error: messageOf(error) }, String);
}
hasEnded = true;
// A plugin's timer or socket could keep the process alive, so it exits once its output is written.
process.stderr.write("", () => process.stdout.write("", () => setTimeout(() => process.exit(), 100).unref()));
