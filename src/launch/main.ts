#!/usr/bin/env node
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { runCached } from "./cached-script.ts";
import type * as Engine from "./engine.ts";

const SHORT_RUN_MILLISECONDS = 3000;

// Once a flag is set, Node can no longer use the code that it keeps for its own modules.
for (const name of ["child_process", "os", "perf_hooks", "readline", "timers/promises", "worker_threads", "zlib"])
  createRequire(import.meta.url)(`node:${name}`);
if (process.versions.node.startsWith("20.")) {
  // Node 20 has no middle tier, and would spend a sixth of a short run optimising code that is hardly used again.
  setFlagsFromString("--interrupt-budget=1000000");
  // The young generation goes to its full size at once, where it would get there by many small collections.
  setFlagsFromString("--semi-space-growth-factor=16");
}
// On a machine with much memory V8 lets garbage pile up to four times the live heap. That suits only a short run.
setTimeout(() => setFlagsFromString("--heap-growing-percent=40"), SHORT_RUN_MILLISECONDS).unref();

const use = ["run", "spectrum"].find((name) => name === process.argv[2]) ?? "other";
const { exports, keep } = runCached<typeof Engine>(new URL("engine.cjs", import.meta.url), use);
await (await exports.command()).main(keep);
