// What the design commands share.

import type { Command } from "commander";
import type { Chart } from "../charts/chart.ts";
import { checkChartPath, saveChart } from "../charts/save.ts";
import { InputError } from "../common/errors.ts";
import { flagOf } from "../common/words.ts";
import type { Provenance, RunTables } from "../design/coefficients.ts";
import { type Diagnostic, tell, textOf, type Warned, warned } from "../diagnostics/diagnostic.ts";
import type { ReadOptions } from "../motion/formats/format.ts";
import type { GroundMotion } from "../motion/record.ts";
import { asNumber, subcommand, withReadFlags } from "./flags.ts";
import { emit, type JsonFlag, paragraphs, say } from "./terminal.ts";

export interface DesignFlags extends JsonFlag, ReadOptions {
  readonly plot?: string;
  readonly coefficients?: string;
  readonly record?: string;
}

/** A command that can plot, with a numeric flag for each of `numbers`. */
export function plotCommand(
  parent: Command,
  name: string,
  description: string,
  numbers: Readonly<Record<string, string>>,
): Command {
  const command = subcommand(parent, name, description).option(
    "--plot <file>",
    "also draw the result, as .svg or .png",
  );
  for (const [key, text] of Object.entries(numbers)) command.option(`${flagOf(key)} <number>`, text, asNumber);
  return command;
}

export const withCoefficientsFlag = (command: Command): Command =>
  command.option(
    "--coefficients <dir>",
    "the folder of a run whose coefficients are used (default: the published ones)",
  );
export const withCaseFlag = (command: Command): Command =>
  withCoefficientsFlag(command).option(
    "--case <case>",
    "the case of the damping study whose coefficients are used (default: 1)",
  );
export const withRecordFlag = (command: Command): Command =>
  withReadFlags(command.requiredOption("--record <file>", "the file of the ground motion"));

export async function coefficientRun({ coefficients }: DesignFlags): Promise<RunTables | undefined> {
  return coefficients === undefined || coefficients === "published"
    ? undefined
    : (await import("../results/read-run.ts")).readRun(coefficients);
}

export async function readMotions(path: string, flags: DesignFlags): Promise<GroundMotion[]> {
  const { records, warnings, notices = [] } = await (await import("../one-shot/records.ts")).recordsAt(path, flags);
  tell(say, ...warnings, ...notices);
  return records;
}

export async function readMotion(flags: DesignFlags): Promise<GroundMotion> {
  const motions = await readMotions(flags.record as string, flags);
  if (motions.length > 1)
    throw new InputError(
      `${flags.record}: it holds ${motions.length} records (${motions[0].id}, ${motions[1].id}, ...); name one file, and one component with --column`,
    );
  return motions[0];
}

/** A command's result, and how to show it. */
interface Presentation {
  readonly result: Warned & Partial<Provenance>;
  readonly text: string;
  /** The command's own warnings, which go before those of the result. */
  readonly warnings?: readonly Diagnostic[];
  /** The method's assumptions, which are printed below the result. */
  readonly notes?: readonly Diagnostic[];
  readonly motions?: readonly GroundMotion[];
  chart(charts: typeof import("./design-charts.ts")): Chart | readonly Chart[];
}

/** The library names an ignored option as a key, and a command names it as a flag. */
const withFlagName = (each: Diagnostic): Diagnostic =>
  each.code === "ignored-option" ? { ...each, code: "ignored-flag", text: undefined } : each;

async function present(flags: DesignFlags, presentation: Presentation): Promise<void> {
  const { result, text, warnings: ownWarnings = [], notes = [], chart, motions = [] } = presentation;
  const synthetic = result.synthetic === true || motions.some((motion) => motion.synthetic);
  if (flags.plot) await saveChart(flags.plot, chart(await import("./design-charts.ts")), synthetic);
  const warnings = [...ownWarnings, ...result.diagnostics.map(withFlagName)];
  tell(say, ...warnings);
  const basis = [
    result.source && `Coefficients: ${result.source}.`,
    synthetic && "This result rests on synthetic records.",
  ];
  const lines = presentation.notes?.map(textOf);
  emit(flags, { ...result, notes: lines, ...warned([...warnings, ...notes]), synthetic }, () =>
    paragraphs(text, lines?.join("\n"), basis.filter(Boolean).join(" ")),
  );
}

/** Where an error may name an input: its first word, any word in camel case, and the period of `designResidual`. */
const INPUT_NAME = /^[a-z]+(?= )|(?<= )[a-z]+(?:[A-Z][a-z]+)+\b|(?<=, or )period\b/g;

/** Sets a command's action. An error that names a library input names its flag instead. */
export function setAction<T>(
  command: Command,
  work: (flags: DesignFlags & T, ...args: string[]) => Promise<Presentation>,
): void {
  const names = command.options.map((option) => option.attributeName());
  command.action(async () => {
    try {
      if (command.opts().plot) checkChartPath(command.opts().plot);
      await present(command.opts(), await work(command.opts(), ...command.args));
    } catch (error) {
      if (error instanceof InputError)
        error.message = error.message.replace(INPUT_NAME, (name) => (names.includes(name) ? flagOf(name) : name));
      throw error;
    }
  });
}
