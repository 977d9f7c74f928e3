// npm run emulate -- ARGS: starts the stand-ins, runs "quakesweep ARGS --runner aws" against them, and stops them.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { packageRoot } from "../../src/common/package-root.ts";
import { startEmulator } from "./emulator.ts";

// npm runs scripts in the package's folder, but the paths are the user's.
process.chdir(process.env.INIT_CWD ?? ".");
const args = process.argv.slice(2);
const valuesOf = (flag: string): string[] =>
  args.flatMap((arg, i) => (arg === flag ? args[i + 1] : arg.startsWith(`${flag}=`) ? arg.slice(flag.length + 1) : []));

const { env, plane, stop } = await startEmulator({ plugins: valuesOf("--plugin") });
let interrupted = false;
process.on("SIGINT", () => {
  interrupted = true;
});

async function quakesweep(list: readonly string[], output: 1 | 2): Promise<number> {
  const child = spawn(process.execPath, [join(packageRoot(), "dist/bundle/main.js"), ...list, "--runner", "aws"], {
    env,
    stdio: ["inherit", output, 2],
  });
  return (await once(child, "exit"))[0] ?? 1;
}

try {
  console.error("Emulated AWS is running on loopback. Nothing here reaches a real account.");
  process.exitCode = await quakesweep(args, args.includes("--detach") ? 2 : 1);
  // The bucket ends with this script, so a detached run is waited for and fetched.
  for (const execution of plane.executions.values()) {
    while (execution.status === "RUNNING" && !interrupted) await setTimeout(100);
    const flags = [
      ...valuesOf("--out").flatMap((out) => ["--out", out]),
      ...args.filter((arg) => ["--json", "--parquet", "--tables-only", "--no-report"].includes(arg)),
    ];
    process.exitCode = interrupted ? 130 : await quakesweep(["fetch", JSON.parse(execution.input).runId, ...flags], 1);
  }
} finally {
  await stop();
}
