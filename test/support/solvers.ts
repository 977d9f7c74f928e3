import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isAlive } from "../../src/run-folder/lock.ts";
import { scratch } from "./scratch.ts";
import { readCsv } from "./shared.ts";

/** A solver in sh, which starts quickly. Its script is a template, and has the parameter in $k. */
export function shellSolver(script, { study = {}, files = {}, ...spec } = {}) {
  const solver = {
    name: "own",
    command: ["sh", "own.sh"],
    templates: ["own.sh"],
    parameters: { k: { type: "integer" } },
    outputs: { v: "m" },
  };
  const cwd = scratch({
    "own.sh": `k={{k}}\nanswer() { echo "{\\"v\\": $1}" > result.json; }\n${script}\n`,
    "own.yaml": JSON.stringify({ ...solver, files: Object.keys(files), ...spec }),
    "s.yaml": JSON.stringify({ analysis: "own", parameters: { k: [1, 2, 3] }, ...study }),
    ...files,
  });
  // HERE lets a script leave and find marks outside its own folder.
  const options = { cwd, env: { HERE: cwd, TMPDIR: scratch() } };
  return { cwd, options, rows: (out = "out") => readCsv(join(cwd, out, "cases.csv")) };
}

export const runArgs = (...more) => [
  "run",
  "s.yaml",
  "--plugin",
  "own.yaml",
  "--no-report",
  ...(more.includes("--out") ? [] : ["--out", "out"]),
  ...more,
];

function isRunning(pid) {
  if (!existsSync("/proc/self")) return isAlive(pid);
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** The processes that a script has marked with `touch $HERE/pid-$!`. */
export const marked = (cwd) => readdirSync(cwd).flatMap((name) => /^pid-(\d+)$/.exec(name)?.slice(1).map(Number) ?? []);
export const survivors = (cwd) => marked(cwd).filter(isRunning);
