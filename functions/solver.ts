// The function that runs the cases of one solver of the user's.

import { accessSync, constants, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { solverAnalysis } from "../src/analyses/solver/analysis.ts";
import type { SolverSpec } from "../src/analyses/solver/schema.ts";
import { ownProgram, type Solver, withFiles } from "../src/analyses/solver/solver.ts";
import { openWorkspace, WORKSPACE_PREFIX } from "../src/analyses/solver/workspace.ts";
import { storingSeconds } from "../src/aws/solver-function.ts";
import { NO_ENGINE } from "../src/sweep/schedule/executor.ts";
import { createHandler as shardHandler } from "./shard.ts";

function canRun(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function missingProgram(solver: Solver): string | undefined {
  const { command, env } = solver.spec;
  const script = Buffer.from(ownProgram(solver)?.bytes.subarray(0, 200) ?? []).toString();
  const program = ownProgram(solver)
    ? /^#!\s*(?:\/usr\/bin\/env\s+(?:-S\s+)?)?([^ \t\n]+)/.exec(script)?.[1]
    : command[0];
  const path = env.PATH ?? process.env.PATH ?? "";
  if (program === undefined || path.split(delimiter).some((folder) => canRun(resolve(folder, program))))
    return undefined;
  return `the function has no program ${program}; its PATH is ${path}`;
}

/** `folder` holds the bundle, the reaper, and the solver's files in solver/. */
export function createHandler(spec: SolverSpec, folder: string): ReturnType<typeof shardHandler> {
  // Lambda keeps /tmp when it restarts a function that has crashed. Nothing else sets this variable.
  if (process.env.AWS_LAMBDA_INITIALIZATION_TYPE) {
    for (const name of readdirSync(tmpdir()).filter((each) => each.startsWith(WORKSPACE_PREFIX)))
      rmSync(join(tmpdir(), name), { recursive: true, force: true });
    process.env.HOME = tmpdir();
  }
  const solver = withFiles(spec, join(folder, "solver", spec.name));
  const solve = shardHandler([solverAnalysis(solver)], storingSeconds);
  return async (task, context) => {
    if (task.engine === NO_ENGINE) return { receipt: { milliseconds: 0, failure: missingProgram(solver) } };
    openWorkspace(join(folder, "reaper.mjs"));
    return solve(task, context);
  };
}
