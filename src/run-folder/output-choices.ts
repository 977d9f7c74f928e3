// The options on which files a run writes. run.json stores them, so that resume needs none given again.

import type { Listener, OutputOptions } from "./options.ts";

/** Plugins are not among them: a folder that was passed on must never name code to run. */
export type OutputChoices = Omit<OutputOptions, "plugins">;
type Name = keyof OutputChoices;

/** For each: the value that holds unless it is chosen, and the flags that give true and false. */
const CHOICES: Readonly<Record<Name, { usual: boolean; on: string; off: string }>> = {
  parquet: { usual: false, on: "--parquet", off: "--no-parquet" },
  xlsx: { usual: false, on: "--xlsx", off: "--no-xlsx" },
  png: { usual: false, on: "--png", off: "--no-png" },
  tablesOnly: { usual: false, on: "--tables-only", off: "--no-tables-only" },
  report: { usual: true, on: "--report", off: "--no-report" },
};
const NAMES = Object.keys(CHOICES) as Name[];

/** Of each pair, `checkOutputs` allows only one to be chosen. */
const RIVALS: Readonly<Partial<Record<Name, Name>>> = {
  parquet: "tablesOnly",
  tablesOnly: "parquet",
  png: "report",
  report: "png",
};

const isChosen = (options: OutputChoices, name: Name | undefined): boolean =>
  name !== undefined && options[name] === !CHOICES[name].usual;

const chosen = (names: readonly Name[]): OutputChoices =>
  Object.fromEntries(names.map((name) => [name, !CHOICES[name].usual]));

/** Those that depart from the usual. */
export const choicesIn = (options: OutputChoices): OutputChoices =>
  chosen(NAMES.filter((name) => isChosen(options, name)));

export const flagsOf = (options: OutputChoices): string[] =>
  NAMES.filter((name) => isChosen(options, name)).map((name) => CHOICES[name][options[name] ? "on" : "off"]);

/** Fills in what a command leaves open with the run's stored choices, but for any that is at odds with the command's. */
export function withStoredChoices<Options extends OutputChoices & Listener>(
  given: Options,
  stored: OutputChoices = {},
): Options {
  const isOpen = (name: Name): boolean => given[name] === undefined && !isChosen(given, RIVALS[name]);
  const taken = NAMES.filter((name) => isChosen(stored, name) && isOpen(name));
  if (taken.length > 0) {
    const opposites = taken.map((name) => CHOICES[name][CHOICES[name].usual ? "on" : "off"]);
    given.onNotice?.(
      `The run keeps its ${flagsOf(chosen(taken)).join(" ")}. To change that, pass ${opposites.join(" or ")}.`,
    );
  }
  return { ...given, ...chosen(taken) };
}
