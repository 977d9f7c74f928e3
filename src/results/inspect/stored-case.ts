// A stored run's analysis and cases, ready to be shown or run again.

import { isDeepStrictEqual } from "node:util";
import { builtInAnalyses, motionOf } from "../../analyses/domain.ts";
import { ignoredPlugins, loadPlugins } from "../../analyses/plugins.ts";
import type { AnyAnalysis } from "../../analyses/types.ts";
import { type Diagnostic, type Message, message, warning } from "../../diagnostics/diagnostic.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import type { RunFolder, StoredCases } from "../../run-folder/folder.ts";
import { type AnyCase, caseMaker, defaultsOf } from "../../sweep/job/cases.ts";
import { readInputBytes } from "../../sweep/store/inputs.ts";

/** In format 1, the built-in analyses have no version. */
export function solverOf({ plan, manifest }: StoredCases): Message {
  const { name, version } = plan.job.analysis;
  if (version === undefined) return message("solver-release", { engine: manifest?.engine ?? "0.1" });
  return message("solver-version", { version, name });
}

/** Any version of the analysis may show a run. It is undefined if its plugin is not given. */
export async function analysisOf(
  run: RunFolder,
  plugins: readonly string[] | undefined,
): Promise<{ analysis: AnyAnalysis | undefined; warnings: Diagnostic[] }> {
  const { name, version } = run.plan.job.analysis;
  const loaded = await loadPlugins(plugins);
  const analysis = [...builtInAnalyses, ...loaded].find((each) => each.name === name);
  const warnings = ignoredPlugins(loaded, name);
  if (analysis && analysis.version !== version)
    warnings.push(warning("shown-by-other-version", { solver: solverOf(run), version: analysis.version, name }));
  else if (analysis && !isDeepStrictEqual(analysis.ifCollapsed, run.plan.job.ifCollapsed))
    warnings.push(warning("if-collapsed-differs", { name }));
  return { analysis, warnings };
}

export function storedCase({ plan }: RunFolder, analysis: AnyAnalysis, index: number): AnyCase {
  const { grid, start } = plan.blockOf(index);
  // An earlier release may have solved it without a parameter whose formula failed.
  const { parameters, structure } = caseMaker({ ...analysis, ignores: () => true }, grid)(index - start);
  // A run of an earlier version lacks the parameters that were added since.
  return { parameters: { ...defaultsOf(analysis), ...parameters }, structure };
}

export async function storedMotion({ plan, storage }: RunFolder, index: number): Promise<Motion> {
  const { id, hash } = plan.blockOf(index).input;
  const bytes = hash === "" ? undefined : await readInputBytes(storage.inputs, hash);
  if (hash !== "" && !bytes)
    throw new Error(`the stored record ${id} is missing or damaged; run the study again into this folder`);
  return motionOf(bytes);
}
