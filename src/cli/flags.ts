import { type Command, InvalidArgumentError, Option } from "commander";
import { plainForms } from "../files/text/encoding.ts";
import { parseNumber } from "../files/text/number.ts";

export function asNumber(text: string): number {
  const value = parseNumber(plainForms(text).trim());
  if (Number.isNaN(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

export const asNumbers = (text: string): number[] => plainForms(text).split(",").map(asNumber);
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

export function withSiteFlags(command: Command): Command {
  return command
    .option("--sites <file>", "table of stations with their AVS30 or ground type")
    .option(
      "--site-column <PROPERTY=HEADING>",
      "which of its columns gives a property, as magnitude=Mw; repeatable",
      repeated,
    );
}

export function withStudyFlags(command: Command): Command {
  command.option(
    "--records <[SUITE=]PATH>",
    "file, folder, glob or archive, in place of the study's records; repeatable",
    repeated,
  );
  return withSiteFlags(withReadFlags(command))
    .option("--inventory <file>", "CSV file or workbook with one structure to a row, in place of the study's")
    .option("--skip-bad", "go on without damaged record files")
    .option("--set <NAME=V1,V2>", "replace a parameter; repeatable", repeated);
}

export function withStackFlags(command: Command): Command {
  return command
    .addOption(new Option("--runner <runner>", "where the cases are solved").choices(["local", "aws"]))
    .option("--stack <name>", "the deployed stack (default: Quakesweep)")
    .option("--region <region>", "the stack's region (default: the AWS profile's)")
    .option("--profile <name>", "the AWS profile (default: AWS_PROFILE, or the default one)");
}

export const withPluginFlag = (command: Command): Command =>
  command.option("--plugin <file>", "module that exports an analysis of your own; repeatable", repeated);

export function withOutputFlags(command: Command): Command {
  return withPluginFlag(
    command
      .option("--parquet", "also write cases.parquet")
      .option("--xlsx", "also write tables.xlsx")
      .option("--png", "also write the figures as PNG")
      .option("--tables-only", "write no file of cases, and on AWS download none")
      .option("--no-report", "leave out report.html"),
  );
}

/** For a command that takes over the run's own output flags. It goes after `withOutputFlags`. */
export function withOppositeFlags(command: Command): Command {
  return command
    .option("--no-parquet", "drop the run's --parquet")
    .option("--no-xlsx", "drop the run's --xlsx")
    .option("--no-png", "drop the run's --png");
}

export function withExecutionFlags(command: Command): Command {
  return withOutputFlags(withStackFlags(command))
    .option("--jobs <n>", "threads, or invokes in flight", asNumber)
    .option("--shard-size <cases>", "cases in a shard (default: by estimated time)", asNumber)
    .option("--case-timeout <seconds>", "stop a case that takes longer, and let it fail alone", asNumber)
    .option("--reduce-size <cases>", "on AWS, the most cases that one function reduces (default: 50000)", asNumber)
    .option("--detach", "hand the run to Step Functions and return")
    .option("--max-cost <usd>", "refuse or stop an AWS run that would cost more", asNumber);
}

/** Commander's options under the library's names. */
export type Flags<T> = Omit<T, "plugins"> & { readonly json?: boolean; readonly plugin?: readonly string[] };

export const optionsOf = <T>({ json: _, plugin, ...flags }: Flags<T>): T => ({ ...flags, plugins: plugin }) as T;

/** Commander keeps the last value of a flag that is given twice, without a word. */
export function warnOfRepeats(command: Command, warn: (text: string) => void): void {
  for (const option of command.options.filter((each) => each.required && each.parseArg !== repeated)) {
    const values: string[] = [];
    command.on(`option:${option.name()}`, (value: string) => {
      if (values.length > 0 && values.at(-1) !== value)
        warn(`Warning: ${option.long} is given again, so ${values.at(-1)} has no effect.`);
      values.push(value);
    });
  }
  for (const each of command.commands) warnOfRepeats(each, warn);
}
