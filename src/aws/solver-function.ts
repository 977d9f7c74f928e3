// The Lambda function of a solver of the user's: its settings, and what it needs before it can run.

import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fingerprintWith, type ListedFile, readListed } from "../analyses/listed-files.ts";
import type { SolverSpec } from "../analyses/solver/schema.ts";
import { isFile, ownProgram, type Solver } from "../analyses/solver/solver.ts";
import { within } from "../common/errors.ts";
import { clamp } from "../common/numbers.ts";
import { type Diagnostic, warning } from "../diagnostics/diagnostic.ts";
import { STARTING_SECONDS } from "../sweep/worker/run-programs.ts";
import { WORKER_MEMORY_MB } from "./prices.ts";

export interface FunctionSettings {
  readonly architecture: SolverSpec["lambda"]["architecture"];
  /** MB. */
  readonly memory: number;
  readonly disk: number;
  /** Seconds. */
  readonly timeout: number;
}

/** Seconds that a function keeps for storing a shard. It also lets the driver of a detached run outlast it. */
export const storingSeconds = (timeout: number): number => Math.min(30, timeout / 4);

/** By default, the function has room for the solver's own limits. */
export function functionSettings({ lambda, timeout, limits }: SolverSpec): FunctionSettings {
  return {
    architecture: lambda.architecture,
    memory: lambda.memory ?? WORKER_MEMORY_MB,
    disk: lambda.disk ?? clamp(Math.ceil(limits.folder + limits.output + 60), 512, 10_240),
    timeout: lambda.timeout ?? Math.min(900, Math.ceil(timeout) + 60),
  };
}

export function timeoutWarnings(spec: SolverSpec, seconds: number = spec.timeout): Diagnostic[] {
  const [{ name }, { timeout }] = [spec, functionSettings(spec)];
  const most = Math.floor(timeout - storingSeconds(timeout)) - STARTING_SECONDS - 1;
  return seconds > most ? [warning("function-timeout-shorter", { name, most, seconds })] : [];
}

/** The Dockerfile, and the files that it may copy. */
export function imageSources({ spec, path }: Solver): { dockerfile?: string; files: ListedFile[] } {
  const { dockerfile, buildFiles } = spec.lambda;
  const file = dockerfile && resolve(dirname(path), dockerfile);
  return {
    dockerfile: file && isFile(file) ? readFileSync(file, "utf8") : undefined,
    files: within(`${path}: buildFiles`, () => readListed(dirname(path), buildFiles)),
  };
}

/** Of all that is built into the function but is no part of the solver's version. */
export function settingsFingerprint(solver: Solver): string {
  const [{ dockerfile, files }, { lambda, limits, parameters }] = [imageSources(solver), solver.spec];
  return fingerprintWith([lambda, functionSettings(solver.spec), limits, parameters, dockerfile], files);
}

/** Lambda's Node.js runtime has these, and no Python, Java or Perl. */
const ON_LAMBDA = /^(?:\/usr\/bin\/env\s+|\/bin\/|\/usr\/bin\/)?(?:node|sh|bash)(?:\s|$)/;
const ELF_MACHINES: Readonly<Record<number, string>> = { 62: "x86_64", 183: "arm64" };

function programProblem(solver: Solver): string | undefined {
  const { command, lambda } = solver.spec;
  const own = ownProgram(solver);
  const head = Buffer.from(own?.bytes.subarray(0, 200) ?? []);
  if (head.toString("latin1").startsWith("\x7fELF") && head.length >= 20) {
    const built = ELF_MACHINES[head.readUInt16LE(18)] ?? "another processor";
    if (built === lambda.architecture) return undefined;
    return `${command[0]} is built for ${built}, and lambda.architecture is ${lambda.architecture}; change one of them`;
  }
  const needed = own ? /^#!\s*(.*)/.exec(head.toString())?.[1] : command[0];
  if (needed === undefined)
    return `${command[0]} is not a Linux program, nor a script that starts with #!; build it for Linux`;
  if (lambda.dockerfile !== undefined || lambda.layers.length > 0 || ON_LAMBDA.test(needed)) return undefined;
  return `Lambda does not have ${needed}; give lambda.dockerfile or lambda.layers, which install it`;
}

/** What is seen to be missing without an account. Whether the program starts there is for `doctor` to ask. */
export function solverProblems(solver: Solver, region?: string): string[] {
  const { dockerfile, layers, buildFiles } = solver.spec.lambda;
  const text = imageSources(solver).dockerfile;
  const layerProblem = (arn: string): string | false => {
    const own = /^arn:[\w-]+:lambda:([\w-]+):\d{12}:layer:[\w-]+:\d+$/.exec(arn)?.[1];
    if (!own) return `the layer ${arn} must be an ARN with its version, as arn:aws:lambda:REGION:ACCOUNT:layer:NAME:1`;
    return region !== undefined && own !== region && `the layer ${arn} is in ${own}, and the stack in ${region}`;
  };
  const lastBase = text?.match(/^\s*FROM\s.*/gim)?.at(-1);
  const problems = [
    dockerfile !== undefined && layers.length > 0 && "Lambda takes either a dockerfile or layers; remove one",
    dockerfile !== undefined && text === undefined && `there is no Dockerfile ${dockerfile} beside it`,
    text !== undefined && !lastBase && `${dockerfile} has no FROM line`,
    /alpine/i.test(lastBase ?? "") &&
      `${dockerfile} starts from Alpine, which lacks glibc; start from Debian or Ubuntu`,
    dockerfile === undefined && buildFiles.length > 0 && "lambda.buildFiles are for a dockerfile; give one",
    ...layers.map(layerProblem),
    programProblem(solver),
  ];
  return problems.flatMap((problem) => (problem ? `${solver.path}: ${problem}` : []));
}
