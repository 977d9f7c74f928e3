import { spawn } from "node:child_process";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { ROOT } from "./shared.ts";

export const COMMAND = join(ROOT, "dist/bundle/main.js");

/** Starts a program. `done` gives its exit code and output. */
export function launch(program, args, options = {}) {
  const child = spawn(program, args.map(String), {
    ...options,
    env: { ...process.env, ...options.env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => (output[stream] += text));
  const done = new Promise((resolve, reject) =>
    child.on("error", reject).on("close", (code) => resolve({ code, ...output })),
  );
  return { child, done, output };
}

export const start = (args, options = {}) => launch(options.node ?? process.execPath, [COMMAND, ...args], options);
export const cli = (args, options) => start(args, options).done;

/** Runs a command that must succeed, and gives its JSON. */
export async function cliJson(args, options) {
  const { code, stdout, stderr } = await cli([...args, "--json"], options);
  if (code !== 0) throw new Error(`exit ${code}: ${stderr}`);
  return JSON.parse(stdout);
}

export async function until(condition) {
  for (let waited = 0; !(await condition()); waited += 10) {
    if (waited > 120_000) throw new Error(`never came true: ${condition}`);
    await setTimeout(10);
  }
}
