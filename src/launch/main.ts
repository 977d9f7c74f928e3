#!/usr/bin/env node
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { runCached } from "./cached-script.ts";
import type * as Engine from "./engine.ts";

const SHORT_RUN_MILLISECONDS = 3000;
/** The young generation goes to its full size at once, where it would get there by many small collections. */
const GROW_AT_ONCE = "--semi-space-growth-factor=16";
/**
 * By version of Node, since V8 complains of a flag that it does not know. Left alone, it spends a sixth of a short run
 * optimising code that is hardly used again.
 */
const FOR_SHORT_RUNS: Readonly<Record<string, readonly string[]>> = {
  20: [GROW_AT_ONCE, "--interrupt-budget=1000000"],
  22: [GROW_AT_ONCE, "--invocation-count-for-turbofan=20000"],
  24: [GROW_AT_ONCE, "--invocation-count-for-turbofan=20000"],
};

// Once a flag is set, Node can no longer use the code that it keeps for its own modules.
for (const name of ["child_process", "os", "perf_hooks", "readline", "timers/promises", "worker_threads", "zlib"])
  createRequire(import.meta.url)(`node:${name}`);
for (const flag of FOR_SHORT_RUNS[process.versions.node.split(".")[0]] ?? []) setFlagsFromString(flag);
// On a machine with much memory V8 lets garbage pile up to four times the live heap. That suits only a short run.
setTimeout(() => setFlagsFromString("--heap-growing-percent=40"), SHORT_RUN_MILLISECONDS).unref();

const use = ["run", "spectrum"].find((name) => name === process.argv[2]) ?? "other";
const { exports, keep } = runCached<typeof Engine>(new URL("engine.cjs", import.meta.url), use);
await (await exports.command()).main(keep);
