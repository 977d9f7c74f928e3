import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as z from "zod";
import { shellWord } from "../common/display.ts";
import { InputError, messageOf, within } from "../common/errors.ts";
import { sha256 } from "../common/hash.ts";
import { parseWith } from "../common/parse.ts";
import { engineVersion } from "../common/version.generated.ts";
import { type Diagnostic, message } from "../diagnostics/diagnostic.ts";
import { noEffect } from "../diagnostics/ignored-options.ts";
import { readInput } from "../files/io/read.ts";
import { ifCollapsedSchema } from "../sweep/job/job.ts";
import { builtInAnalyses } from "./domain.ts";
import { guardedSolve } from "./guard.ts";
import { provideLibrary } from "./library-import.ts";
import { changeFinder, fingerprintWith, readListed } from "./listed-files.ts";
import { solverAnalysis } from "./solver/analysis.ts";
import { isSolverFile, readSolver } from "./solver/solver.ts";
import type { AnyAnalysis } from "./types.ts";

const IMPORTS = /\b(?:import|export)\b[^;"'`]*?\bfrom\s*["'][^"']*["']|\b(?:import|require)\s*[("']/g;
/** Node's own modules, zod, and those exports of the library that compute nothing. */
const INERT_IMPORT =
  /["'](?:node:[^"']*|zod)["']$|^import\s*\{(?:[\s,]|defineAnalysis|InputError|z)*\}\s*from\s*["']quakesweep["']$/;

/** A hash of the file, and of the library's version if the file imports code that may compute with it. */
export function fingerprintOf(source: Uint8Array): string {
  const imports = Buffer.from(source).toString().match(IMPORTS) ?? [];
  const standsAlone = imports.every((each) => INERT_IMPORT.test(each));
  return sha256(standsAlone ? source : Buffer.concat([source, Buffer.from(engineVersion)])).slice(0, 8);
}

/** A plugin's version ends in its fingerprint. */
export const isPlugin = ({ version }: { readonly version?: string }): boolean => version?.includes("+") ?? false;

/** Checks a plugin's default export, and guards each of its analyses. */
export function adoptPlugin(
  exported: unknown,
  place: string,
  identityOf: (analysis: AnyAnalysis) => Pick<AnyAnalysis, "version" | "changedFile">,
): AnyAnalysis[] {
  return ([exported].flat() as (AnyAnalysis | undefined)[]).map((analysis) => {
    if (
      typeof analysis?.name !== "string" ||
      typeof analysis.solve !== "function" ||
      !analysis.parameters ||
      !analysis.outputs
    ) {
      throw new InputError(
        `${place}: its default export must be an analysis, with name, parameters, outputs and solve`,
      );
    }
    if ("safeParse" in analysis.parameters)
      throw new InputError(`${place}: parameters must be a plain object of zod schemas; leave out z.object`);
    const plain = Object.entries(analysis.parameters).find(([, schema]) => typeof schema?.safeParse !== "function");
    if (plain) throw new InputError(`${place}: its parameter ${plain[0]} must be a zod schema, such as z.number()`);
    const { figures = [], method = "" } = analysis;
    if (typeof method !== "string" || !Array.isArray(figures) || figures.some((each) => typeof each !== "string"))
      throw new InputError(`${place}: method must be text, and figures a list of its outputs' names`);
    if (typeof analysis.outputs.of !== "function") {
      const names = Object.keys(analysis.outputs);
      const keys = z.object({
        outputs: z.record(
          z.string(),
          z.custom((unit) => !(unit instanceof Object), 'must be its unit, such as "m"'),
        ),
        ifCollapsed: z
          .strictObject(Object.fromEntries(names.map((name) => [name, ifCollapsedSchema.optional()])))
          .optional(),
      });
      parseWith(keys, analysis, () => place);
    }
    if (analysis.files && !(Array.isArray(analysis.files) && analysis.files.every((each) => typeof each === "string")))
      throw new InputError(`${place}: files must be a list of paths`);
    return { ...analysis, solve: guardedSolve(analysis), ...identityOf(analysis) };
  });
}

/** Node's own message gives neither the line of a fault nor a way to mend it. */
function loadingAdvice(path: string, error: unknown): string {
  const text = messageOf(error);
  if (!/\.[cm]?js$/.test(path))
    return "a plugin is a JavaScript file, such as NAME.mjs, so compile any TypeScript first. For another program, quakesweep init solver writes the file that describes it";
  const missing = /^Cannot find (?:package|module) '((?:@[^/']+\/)?[\w-][\w.-]*)['/]/.exec(text)?.[1];
  if (missing === "quakesweep") return "on this version of Node, load it with import, in a file NAME.mjs";
  if (missing) return `in the plugin's folder, run npm install ${shellWord(missing)}`;
  if (text.startsWith("Cannot find module")) return "give the file's path from the importing file, with its extension";
  if (text.startsWith("Unknown file extension"))
    return "it can import only JavaScript, so compile any TypeScript first";
  if (text.includes("is not defined in ES module scope"))
    return "use import and export default, or give the file the extension .cjs";
  return `to see the line, run node ${shellWord(path)}`;
}

/** A module that calls process.exit, or waits for ever, ends the process. That must not pass for success. */
async function importPlugin(path: string, fingerprint: string): Promise<{ default: unknown }> {
  const onExit = (): void => {
    console.error(`${path}: the process ended while this plugin loaded; remove its process.exit, or its endless await`);
    process.exitCode = 2;
  };
  process.once("exit", onExit);
  try {
    provideLibrary(path);
    return await import(`${pathToFileURL(resolve(path))}?${fingerprint}`);
  } catch (error) {
    const [cause] = messageOf(error).split(/\n(?:Require stack|This file is being treated)/);
    throw new InputError(`${path}: ${cause}; ${loadingAdvice(path, error)}`);
  } finally {
    process.off("exit", onExit);
  }
}

/** Each version ends in a fingerprint of the module and its files, so that an edit makes a new run. */
async function loadModule(path: string): Promise<AnyAnalysis[]> {
  const ofModule = fingerprintOf(await readInput(path));
  const module = await importPlugin(path, ofModule);
  return adoptPlugin(module.default, path, ({ version, files = [] }) => {
    const listed = within(`${path}: files`, () => readListed(dirname(path), files));
    return {
      version: `${version ?? "0"}+${files.length > 0 ? fingerprintWith(ofModule, listed) : ofModule}`,
      changedFile: changeFinder(dirname(path), files),
    };
  });
}

/** Runs the user's modules, and reads solvers' files. Only a flag or a library call leads here, never a study file or a run's folder. */
export async function loadPlugins(paths: readonly string[] = []): Promise<AnyAnalysis[]> {
  const analyses: AnyAnalysis[] = [];
  for (const path of paths) {
    for (const analysis of isSolverFile(path) ? [solverAnalysis(readSolver(path))] : await loadModule(path)) {
      const { name, version } = analysis;
      if (builtInAnalyses.some((each) => each.name === name))
        throw new InputError(`${path}: ${name} is a built-in analysis; choose another name`);
      const other = analyses.find((each) => each.name === name && each.version !== version);
      if (other && (other.externalProgram || analysis.externalProgram))
        throw new InputError(`${path}: another --plugin is called ${name} too; choose another name`);
      analyses.push(analysis);
    }
  }
  return analyses;
}

export function ignoredPlugins(loaded: readonly AnyAnalysis[], analysis: string): Diagnostic[] {
  const plugins = loaded.map(({ name }) => name);
  if (plugins.length === 0 || plugins.includes(analysis)) return [];
  return [noEffect("--plugin", message("other-analysis", { analysis, plugins }))];
}
