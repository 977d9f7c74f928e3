import { type Command, InvalidArgumentError, Option } from "commander";
import type { OptionTable } from "../common/options.ts";
import { type OnNotice, tell, warning } from "../diagnostics/diagnostic.ts";
import { normalizeText } from "../files/text/encoding.ts";
import { parseNumber } from "../files/text/number.ts";
import { OUTPUT_OPTIONS } from "../run-folder/options.ts";

export function asNumber(text: string): number {
  const value = parseNumber(normalizeText(text).trim());
  if (Number.isNaN(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

export const asNumbers = (text: string): number[] => normalizeText(text).split(",").map(asNumber);
export const repeated = (text: string, before: readonly string[] = []): string[] => [...before, text];

/** Every command takes --json. */
export const subcommand = (parent: Command, usage: string, description: string): Command =>
  parent.command(usage).description(description).option("--json", "print the result as JSON");

export function withReadFlags(command: Command): Command {
  return command
    .option("--unit <unit>", "unit of record files that give none: g, gal, m/s2, ...")
    .option("--dt <seconds>", "time step of record files that give none", asNumber)
    .option("--direction <direction>", "of record files that give none: horizontal or vertical")
    .option("--sensor-place <place>", "of record files that give none: surface, borehole or structure")
    .option("--column <name-or-number>", "take one component of each file that holds several")
    .option("--skip-lines <n>", "lines of a header of an unknown kind", asNumber)
    .option("--field-width <n>", "characters to a number, where numbers touch", asNumber)
    .addOption(new Option("--layout <layout>", "what several values to a line mean").choices(["columns", "wrapped"]));
}

export function withFlags(command: Command, table: OptionTable): Command {
  for (const { flag, help, kind, choices } of Object.values(table)) {
    const added = new Option(flag, help);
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
    .option("--no-parquet", "drop the run's --parquet")
    .option("--no-xlsx", "drop the run's --xlsx")
    .option("--no-png", "drop the run's --png");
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
