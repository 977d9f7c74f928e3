// One case of a solver: its folder is made, its program is run, and what that wrote is read.

import { copyFileSync, mkdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { InputError } from "../../common/errors.ts";
import { sum } from "../../common/numbers.ts";
import type { Scalar } from "../../common/values.ts";
import { hasCode, type Message, message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { withDiskErrors } from "../../files/io/disk.ts";
import { decodeText } from "../../files/text/encoding.ts";
import type { ProgramLimits, ProgramOutcome } from "../../sweep/job/analysis.ts";
import { type Intensity, type Scaler, scalerOf } from "../intensity.ts";
import { type ListedFile, writeListed } from "../listed-files.ts";
import { failedFolder, filesIn, keptFiles, logsOf, pack } from "./case-archive.ts";
import { sizeOnDisk } from "./folder-contents.ts";
import { failure, readResultFile } from "./result-file.ts";
import { type Ending, runProgram } from "./run-program.ts";
import { CASE_FILE, MOTION_FILE } from "./schema.ts";
import { ownProgram, type Solver } from "./solver.ts";
import { openWorkspace } from "./workspace.ts";

type Parameters = Readonly<Record<string, Scalar | undefined>>;

export interface CaseRun extends ProgramOutcome {
  /** The content of case.json, and the names of all the files that the program was given. */
  readonly given: { readonly case: object; readonly files: readonly string[] };
  readonly seconds: number;
}

export interface CaseOptions extends ProgramLimits {
  /** Called once the case has ended. It may give a folder, into which the whole of the case's folder is copied. */
  copyTo?(hasFailed: boolean): string | undefined;
}

/** The period of a spectral intensity. */
export function intensityPeriodOf({ intensityPeriod, period }: Parameters): number {
  const given = intensityPeriod ?? period;
  if (typeof given === "number" && given > 0) return given;
  throw new InputError("psa and averagePsa need a period above zero; give intensityPeriod, in s");
}

/** Neighbouring cases have one record, and often one scale. */
let last: { motion: Motion; scaler: Scaler; factor?: number; text?: Buffer } | undefined;

function scaledMotion(motion: Motion, parameters: Parameters): { factor: number; text: Buffer } {
  if (last?.motion !== motion) last = { motion, scaler: scalerOf(motion) };
  const factor = last.scaler(parameters as Intensity, () => intensityPeriodOf(parameters));
  if (last.factor !== factor || !last.text)
    [last.factor, last.text] = [factor, Buffer.from(`${motion.acceleration.map((a) => a * factor).join("\n")}\n`)];
  return { factor, text: last.text };
}

function inputsOf({ spec, files, templates }: Solver, all: Parameters, motion: Motion) {
  const parameters = Object.fromEntries(Object.keys(spec.parameters).map((name) => [name, all[name]]));
  const scaled = motion.acceleration.length > 0 ? scaledMotion(motion, all) : undefined;
  const record = scaled && { dt: motion.dt, samples: motion.acceleration.length };
  const description = { parameters, ...record };
  const made = (name: string, bytes: Buffer): ListedFile => ({ name, bytes, isExecutable: false });
  const inputs = [
    made(CASE_FILE, Buffer.from(`${JSON.stringify(description)}\n`)),
    ...(scaled ? [made(MOTION_FILE, scaled.text)] : []),
    ...files,
    ...templates.map((template) => template.fill({ ...parameters, ...record })),
  ];
  return { description, inputs, scaleFactor: scaled?.factor };
}

/** A stored reason is cut at 500 characters, and the cause needs some of those. */
const MOST_PRINTED = 300;

/** The end of what a program printed, as one line. Without the folder's path, it is the same on every machine. */
function endOfOutput({ stdout, stderr }: Ending, folder: string, realFolder: string): Message | undefined {
  const isError = stderr.toString().trim() !== "";
  const bytes = isError ? stderr : stdout;
  const lines = stripVTControlCharacters(decodeText(bytes) ?? bytes.toString())
    .replaceAll(realFolder, folder)
    .replaceAll(join(folder, "/"), "")
    .replaceAll(folder, ".")
    .split(/[\r\n]+/)
    .map((line) => line.replace(/[\s\p{Cc}]+/gu, " ").trim());
  const text = lines.filter(Boolean).join(" | ");
  // The cut may split a character in two.
  const end = text.length > MOST_PRINTED ? `...${text.slice(-MOST_PRINTED).replace(/^\p{Cs}/u, "")}` : text;
  return end ? message("program-printed", { isError, text: end }) : undefined;
}

function copyFolder(folder: string, to: string, ending: Ending): void {
  withDiskErrors(to, () => {
    mkdirSync(to, { recursive: true });
    for (const { name, path } of filesIn(folder)) {
      mkdirSync(dirname(join(to, name)), { recursive: true });
      copyFileSync(path, join(to, name));
    }
    for (const [name, bytes] of logsOf(ending)) writeFileSync(join(to, name), bytes);
  });
}

/** Throws an InputError if the case's values cannot be written, and rejects when the signal fires. */
export async function runCase(solver: Solver, all: Parameters, motion: Motion, options: CaseOptions): Promise<CaseRun> {
  const began = performance.now();
  const { spec } = solver;
  const { description, inputs, scaleFactor } = inputsOf(solver, all, motion);
  const own = ownProgram(solver)?.name;
  const parent = openWorkspace().newFolder();
  const [folder, realFolder] = [parent, realpathSync(parent)].map((each) => join(each, "case"));
  try {
    withDiskErrors(folder, () => {
      mkdirSync(folder);
      // A file that was copied from Windows has lost its permission to run.
      writeListed(
        folder,
        inputs.map((file) => (file.name === own ? { ...file, isExecutable: true } : file)),
      );
    });
    const command = own ? [`./${own}`, ...spec.command.slice(1)] : spec.command;
    const given = sum(inputs.map(({ bytes }) => sizeOnDisk(bytes.length)));
    const { seconds: timeout = spec.timeout, signal } = options;
    const ending = await runProgram({ ...spec, command, folder, given, timeout, signal }, parent);
    const { status, values, reasons } = ending.fault ? failure(ending.fault) : readResultFile(folder, spec.outputs);
    const hasFailed = status === "failed";
    const kept = hasFailed ? undefined : keptFiles(solver, folder, status === "collapsed");
    // What a stopped program had printed is a matter of chance.
    const printed = hasFailed && !hasCode(reasons[0], "stopped") && endOfOutput(ending, folder, realFolder);
    const archive = await pack(kept?.files ?? failedFolder(solver, folder, ending));
    const seconds = (performance.now() - began) / 1000;
    const copy = options.copyTo?.(hasFailed);
    if (copy !== undefined) copyFolder(folder, copy, ending);
    return {
      status,
      values: values && { ...values, scaleFactor },
      reason: reasonText(...reasons, ...(kept?.reasons ?? []), printed),
      archive,
      given: { case: description, files: inputs.map(({ name }) => name) },
      seconds,
    };
  } finally {
    try {
      rmSync(parent, { recursive: true, force: true });
    } catch {
      // The program has locked a part of it. That must not cost the case its result.
    }
  }
}
