// A stored run's analysis and cases, ready to be shown or run again.

import { builtInAnalyses, motionOf } from "../analyses/domain.ts";
import { idlePlugins, loadPlugins } from "../analyses/plugins.ts";
import type { AnyAnalysis } from "../analyses/types.ts";
import type { Motion } from "../dynamics/oscillator.ts";
import { type AnyCase, caseMaker } from "../sweep/cases.ts";
import type { RunFolder } from "./folder.ts";

/** Unlike solving, showing takes an analysis of any version. There is none if its plugin is not given. */
export async function analysisOf(
  { plan }: RunFolder,
  plugins: readonly string[] | undefined,
): Promise<{ analysis: AnyAnalysis | undefined; warnings: string[] }> {
  const { name, version } = plan.job.analysis;
  const loaded = await loadPlugins(plugins);
  const analysis = [...builtInAnalyses, ...loaded].find((each) => each.name === name);
  const warnings = idlePlugins(loaded, name);
  if (analysis && analysis.version !== version)
    warnings.push(`The run was solved by version ${version} of ${name}, and is shown by ${analysis.version}.`);
  return { analysis, warnings };
}

export function storedCase({ plan }: RunFolder, analysis: AnyAnalysis, index: number): AnyCase {
  const { grid, start } = plan.blockOf(index);
  const { parameters, structure } = caseMaker(analysis, grid)(index - start);
  // A run of an earlier version lacks the parameters that were added since.
  const defaults = Object.entries(analysis.parameters).map(([name, schema]) => [
    name,
    schema.safeParse(undefined).data,
  ]);
  return { parameters: { ...Object.fromEntries(defaults), ...parameters }, structure };
}

export async function storedMotion({ plan, storage }: RunFolder, index: number): Promise<Motion> {
  const { id, hash } = plan.blockOf(index).input;
  const bytes = hash === "" ? undefined : await storage.inputs.get(hash);
  if (hash !== "" && !bytes)
    throw new Error(`the stored record ${id} is missing; run the study again into this folder`);
  return motionOf(bytes);
}
