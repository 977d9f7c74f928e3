// Before a deploy: finds what a plugin or a solver would lack on Lambda.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { loadPlugins } from "../src/analyses/plugins.ts";
import { solverWarnings } from "../src/analyses/solver/analysis.ts";
import { isSolverFile, type Solver } from "../src/analyses/solver/solver.ts";
import { solverProblems, timeoutWarnings } from "../src/aws/solver-function.ts";
import { InputError } from "../src/common/errors.ts";
import { tell, warning } from "../src/diagnostics/diagnostic.ts";
import type { Listener, OutputOptions } from "../src/run-folder/options.ts";

const USES_FILES = /["'](?:node:)?fs(?:\/promises)?["']/;

export function checkSolvers(solvers: readonly Solver[], region?: string): void {
  const problems = solvers.flatMap((solver) => solverProblems(solver, region));
  if (problems.length > 0) throw new InputError(problems.join("\n"));
}

/** Returns the solvers among the plugins. */
export async function checkPlugins({ plugins = [], onNotice }: OutputOptions & Listener): Promise<Solver[]> {
  const analyses = await loadPlugins(plugins);
  for (const path of plugins.filter((each) => !isSolverFile(each))) {
    const listsFiles = (await loadPlugins([path])).some(({ files }) => files !== undefined);
    if (!listsFiles && USES_FILES.test(readFileSync(path, "utf8")))
      tell(onNotice, warning("plugin-reads-files", { path }));
  }
  const solvers = analyses.flatMap(({ externalProgram }) => externalProgram?.solver ?? []);
  checkSolvers(solvers);
  tell(onNotice, ...analyses.flatMap(solverWarnings), ...solvers.flatMap(({ spec }) => timeoutWarnings(spec)));
  return solvers;
}

/** The CDK builds an image with Docker, or with the program that CDK_DOCKER names. */
export function checkDocker(solvers: readonly Solver[]): void {
  const image = solvers.find(({ spec }) => spec.lambda.dockerfile !== undefined);
  if (!image) return;
  const docker = process.env.CDK_DOCKER ?? "docker";
  const { error, status } = spawnSync(docker, ["info"], { stdio: "ignore", timeout: 30_000 });
  if (status === 0) return;
  const isMissing = (error as NodeJS.ErrnoException | undefined)?.code === "ENOENT";
  throw new InputError(
    `${image.path}: its image is built with ${docker}, ${isMissing ? "which is not installed" : "whose engine does not answer"}. ${isMissing ? "Install" : "Start"} Docker, or name another program in CDK_DOCKER. Nothing was changed.`,
  );
}
