import { Console } from "node:console";
import { setFlagsFromString } from "node:v8";
import { CommanderError } from "commander";
import { InputError, messageOf } from "../common/errors.ts";
import { commandLine } from "./command-line.ts";
import { emit, say } from "./terminal.ts";

const SHORT_RUN_MILLISECONDS = 3000;

// On a machine with much memory V8 lets garbage pile up to four times the live heap, which suits only a short run.
// Node has no other way to limit that without also limiting the heap. The flag is the same in all its versions.
setTimeout(() => setFlagsFromString("--heap-growing-percent=40"), SHORT_RUN_MILLISECONDS).unref();
// Standard output is kept for results, whatever a plugin prints.
globalThis.console = new Console(process.stderr);
// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? undefined : 1));

try {
  await commandLine().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    say(process.env.QUAKESWEEP_DEBUG && error instanceof Error ? `${error.stack}` : messageOf(error));
    if (process.argv.includes("--json")) emit({ json: true }, { error: messageOf(error) }, String);
    process.exitCode =
      error instanceof InputError ? 2 : error instanceof Error && error.name === "AbortError" ? 130 : 1;
  }
}
