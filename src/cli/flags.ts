import { type Command, InvalidArgumentError, Option } from "commander";
import type { OptionTable } from "../common/options.ts";
import { type OnNotice, tell, warning } from "../diagnostics/diagnostic.ts";
import { normalizeText } from "../files/text/encoding.ts";
import { parseNumber } from "../files/text/number.ts";
import { OUTPUT_OPTIONS } from "../run-folder/options.ts";
import { SOLVING_OPTIONS, STACK_OPTIONS } from "../runs/options.ts";

export function asNumber(text: string): number {
  const value = parseNumber(normalizeText(text).trim());
  if (Number.isNaN(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

export const asNumbers = (text: string): number[] => normalizeText(text).split(",").map(asNumber);
export const repeated = (text: string, before: readonly string[] = []): string[] => [...before, text];

/** Every command takes --json. */
export const subcommand = (parent: Command, name: string, description: string): Command =>
  parent.command(name).description(description).option("--json", "print the result as JSON");

export function withReadFlags(command: Command): Command {
  const group = command.optionsGroup();
  return command
    .optionsGroup("Reading record files:")
    .option("--unit <unit>", "the unit of acceleration, for files that do not state it: g, gal, m/s2 and others")
    .option("--dt <seconds>", "the time step, for files that do not state it", asNumber)
    .option(
      "--direction <direction>",
      "the direction of the motion, for files that do not state it: horizontal or vertical",
    )
    .option(
      "--sensor-place <place>",
      "where the sensor was, for files that do not state it: surface, borehole or structure",
    )
    .option("--column <name-or-number>", "the one component to read from a file that has several")
    .option("--skip-lines <n>", "the number of header lines to skip, in a file of an unknown format", asNumber)
    .option(
      "--field-width <n>",
      "the number of characters in each value, for files with no space between values",
      asNumber,
    )
    .addOption(
      new Option(
        "--layout <layout>",
        "whether several values on one line are different components (columns) or successive samples (wrapped)",
      ).choices(["columns", "wrapped"]),
    )
    .optionsGroup(group);
}

const { plugins: _, ...FILE_OPTIONS } = OUTPUT_OPTIONS;
/** The headings under which the help lists the flags that several commands share. */
const GROUPS = {
  "Local or AWS:": STACK_OPTIONS,
  "Files to write:": FILE_OPTIONS,
  "Solving the cases:": SOLVING_OPTIONS,
};

export function withFlags(command: Command, table: OptionTable): Command {
  for (const [name, { flag, help, kind, choices }] of Object.entries(table)) {
    const added = new Option(flag, help);
    for (const [heading, members] of Object.entries(GROUPS)) if (name in members) added.helpGroup(heading);
    if (choices) added.choices(choices);
    if (kind === "number") added.argParser(asNumber);
    if (kind === "list") added.argParser(repeated);
    command.addOption(added);
  }
  return command;
}

export const withPluginFlag = (command: Command): Command => withFlags(command, { plugins: OUTPUT_OPTIONS.plugins });

/** For a command that takes over the run's own output flags. They go after the flags that they undo. */
export function withOppositeFlags(command: Command): Command {
  return command
    .option("--no-parquet", "do not write cases.parquet, although the run was started with --parquet")
    .option("--no-xlsx", "do not write tables.xlsx, although the run was started with --xlsx")
    .option("--no-png", "do not write PNG figures, although the run was started with --png");
}

/** Commander's options under the library's names. */
export type Flags<T> = Omit<T, "plugins"> & { readonly json?: boolean; readonly plugin?: readonly string[] };

export const optionsOf = <T>({ json: _, plugin, ...flags }: Flags<T>): T => ({ ...flags, plugins: plugin }) as T;

/** Commander keeps the last value of a flag that is given twice, without a word. */
export function warnOfRepeats(command: Command, onNotice: OnNotice): void {
  for (const option of command.options.filter((each) => each.required && each.parseArg !== repeated)) {
    const values: string[] = [];
    command.on(`option:${option.name()}`, (value: string) => {
      if (values.length > 0 && values.at(-1) !== value)
        tell(onNotice, warning("repeated-flag", { flag: option.long, value: values.at(-1) }));
      values.push(value);
    });
  }
  for (const each of command.commands) warnOfRepeats(each, onNotice);
}
