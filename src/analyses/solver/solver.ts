// Reads and checks a solver's file. Its files are read once, so an edit during a run cannot reach the cases.

import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { type Locate, parseWith } from "../../common/parse.ts";
import { fileProblem } from "../../files/io/read.ts";
import { decodeText } from "../../files/text/encoding.ts";
import { parseYaml } from "../../files/text/yaml.ts";
import { fingerprintWith, type ListedFile, readListed, relativeName } from "../listed-files.ts";
import { CASE_FILE, MOTION_FILE, RESULT_FILE, type SolverSpec, schemaOf, solverSchema } from "./schema.ts";
import { parseTemplate, type Template } from "./template.ts";
import { SOLVER_MARK } from "./version.ts";

export interface Solver {
  readonly path: string;
  readonly spec: SolverSpec;
  /** Of all that can change a result. Ranges, limits and the settings for Lambda cannot. */
  readonly version: string;
  /** Its files and its templates, as they are stored. */
  readonly sources: readonly ListedFile[];
  readonly files: readonly ListedFile[];
  readonly templates: readonly Template[];
}

export const isSolverFile = (path: string): boolean => /\.(?:ya?ml|json)$/i.test(path);

/** What a template can read of the record. */
export const RECORD_VALUES = ["dt", "samples"];
const TAKEN = {
  parameters: [...RECORD_VALUES, "intensity", "intensityMeasure", "intensityPeriod", "averageFrom", "averageTo"],
  outputs: ["status", "reason", "scaleFactor"],
};

function checkNames(spec: SolverSpec, locate: Locate): void {
  for (const key of ["parameters", "outputs"] as const) {
    const taken = TAKEN[key].find((name) => Object.hasOwn(spec[key], name));
    if (taken)
      throw new InputError(`${locate([key, taken])}: every solver has ${taken} already; remove it, or rename yours`);
  }
  for (const [name, given] of Object.entries(spec.parameters)) {
    const at = ["parameters", name];
    const isNumeric = given.type === "number" || given.type === "integer";
    if (!isNumeric && (given.min ?? given.max) !== undefined)
      throw new InputError(`${locate(at)}: ${name} is ${given.type}, and so has no min or max`);
    const { default: preset, choices, ...rest } = given;
    for (const choice of choices ?? []) parseWith(schemaOf(rest), choice, locate, at);
    if (preset !== undefined) parseWith(schemaOf({ ...rest, choices }), preset, locate, at);
  }
}

/** The solver's own file that its command starts, if it starts one. */
export const ownProgram = ({ spec, sources }: Solver): ListedFile | undefined =>
  sources.find(({ name }) => [name, `./${name}`].includes(spec.command[0]));

export const isFile = (path: string | Buffer): boolean => existsSync(path) && statSync(path).isFile();

const SHELL_SIGN = /^(?:\d?>>?(?:&\d)?|<|\|\|?|&&?)$/;

/** A script that the command names but `files` does not would be missing from the case's folder. */
function checkCommand({ command, stdin }: SolverSpec, names: readonly string[], folder: string, locate: Locate): void {
  for (const [i, word] of command.entries()) {
    const place = locate(["command", i]);
    if (word.includes("{{"))
      throw new InputError(
        `${place}: values are never put into the command; read them from ${CASE_FILE} or a template`,
      );
    if (SHELL_SIGN.test(word))
      throw new InputError(
        `${place}: no shell reads the command, so ${word} does nothing; use stdin, or write a script`,
      );
    if (i === 0 && /^[^\\/]+ /.test(word) && !names.includes(word))
      throw new InputError(`${place}: put a comma between the program and each argument, as in [python3, pier.py]`);
    const isPath = word !== "" && !isAbsolute(word) && (i > 0 || /[\\/]/.test(word));
    if (!isPath || !isFile(join(folder, word)) || [CASE_FILE, MOTION_FILE, RESULT_FILE].includes(word)) continue;
    if (!names.some((name) => resolve(folder, name) === resolve(folder, word)))
      throw new InputError(
        `${place}: each case runs in a new folder, which will not have ${word}; list it in files${i === 0 ? ", or put the program on PATH" : ""}`,
      );
  }
  if (stdin !== undefined && ![...names, CASE_FILE, MOTION_FILE].includes(stdin))
    throw new InputError(`${locate(["stdin"])}: stdin ${stdin} is not among files or templates; list it there`);
}

/** `spec` is checked already. Its files are read from the folder of `path`. */
export function withFiles(spec: SolverSpec, path: string, locate: Locate = () => path): Solver {
  const folder = dirname(path);
  const [listed, filled] = (["files", "templates"] as const).map((key) =>
    within(`${locate([key])}: ${key}`, () => readListed(folder, spec[key])),
  );
  const plain = listed.filter((file) => !filled.some(({ name }) => name === file.name));
  const sources = [...plain, ...filled];
  const names = sources.map(({ name }) => name);
  const reserved = [CASE_FILE, MOTION_FILE, RESULT_FILE].find((name) => names.includes(name));
  if (reserved) throw new InputError(`${locate(["files"])}: each case has a ${reserved} of its own; do not list one`);
  checkCommand(spec, names, folder, locate);
  const known = [...Object.keys(spec.parameters), ...RECORD_VALUES];
  const { command, stdin, env, parameters, outputs, keep } = spec;
  const integers = ["samples", ...Object.keys(parameters).filter((name) => parameters[name].type === "integer")];
  const described = [
    Object.entries(parameters).map(([name, each]) => [name, each.type, each.unit, each.default]),
    Object.entries(outputs).map(([name, each]) => [name, each.unit, each.optional]),
  ];
  const description = [command, stdin, env, described, keep, filled.map(({ name }) => name)];
  return {
    path,
    spec,
    version: `${spec.version}${SOLVER_MARK}${fingerprintWith(description, sources)}`,
    sources,
    files: plain,
    templates: filled.map((file) => parseTemplate(file, known, integers)),
  };
}

function textOfFile(path: string): string {
  try {
    const text = statSync(path).size > LIMITS.documentBytes ? undefined : decodeText(readFileSync(path));
    if (text?.trim()) return text;
  } catch (error) {
    throw new InputError(`${path}: ${fileProblem(error)}`);
  }
  throw new InputError(`${path}: this is not a solver's file; quakesweep init solver writes one to start from`);
}

export function readSolver(path: string): Solver {
  const { data, locate } = parseYaml(textOfFile(path), path);
  if (data instanceof Object && "analysis" in data)
    throw new InputError(`${path}: this is a study, and --plugin needs the solver's file, which has its command`);
  const spec = parseWith(solverSchema, data, locate);
  checkNames(spec, locate);
  const keep = within(`${locate(["keep"])}: keep`, () => spec.keep.map(relativeName));
  return withFiles({ ...spec, keep }, path, locate);
}
