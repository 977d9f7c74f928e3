#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { runCached } from "./cached-script.ts";
import type * as Engine from "./engine.ts";

// On a machine with much memory V8 lets garbage pile up to four times the live heap.
setFlagsFromString("--heap-growing-percent=40");
// Node 20 has no middle tier, and would spend a sixth of a short run optimising code that is hardly used again.
if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1000000");

const use = ["run", "spectrum"].find((name) => name === process.argv[2]) ?? "other";
const { exports, keep } = runCached<typeof Engine>(new URL("engine.cjs", import.meta.url), use);
await (await exports.command()).main(keep);
