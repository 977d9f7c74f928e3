// The options that choose a run's output files. run.json stores them, so they need not be given again to `resume`.

import { flagOf } from "../common/words.ts";
import { notice, tell } from "../diagnostics/diagnostic.ts";
import type { Listener, OutputOptions } from "./options.ts";

/** Plugins are never stored, since a folder from someone else must not be able to name code to run. */
export type OutputChoices = Omit<OutputOptions, "plugins">;
type Name = keyof OutputChoices;

const NAMES: readonly Name[] = ["parquet", "xlsx", "png", "tablesOnly", "report"];

/** Of each pair, `checkOutputs` allows only one to be chosen. */
const CONFLICTS: Readonly<Partial<Record<Name, Name>>> = {
  parquet: "tablesOnly",
  tablesOnly: "parquet",
  png: "report",
  report: "png",
};

const defaultOf = (name: Name): boolean => name === "report";
const flagFor = (name: Name, value: boolean): string => flagOf(value ? name : `no-${name}`);

/** An option is chosen if it differs from its default. */
const isChosen = (options: OutputChoices, name: Name | undefined): boolean =>
  name !== undefined && options[name] === !defaultOf(name);

const chosen = (names: readonly Name[]): OutputChoices =>
  Object.fromEntries(names.map((name) => [name, !defaultOf(name)]));

export const choicesIn = (options: OutputChoices): OutputChoices =>
  chosen(NAMES.filter((name) => isChosen(options, name)));

export const flagsOf = (options: OutputChoices): string[] =>
  NAMES.filter((name) => isChosen(options, name)).map((name) => flagFor(name, !defaultOf(name)));

/** Adds the run's stored choices, except any that the command sets itself or conflicts with. */
export function withStoredChoices<Options extends OutputChoices & Listener>(
  given: Options,
  stored: OutputChoices = {},
): Options {
  const isOpen = (name: Name): boolean => given[name] === undefined && !isChosen(given, CONFLICTS[name]);
  const kept = NAMES.filter((name) => isChosen(stored, name) && isOpen(name));
  const opposites = kept.map((name) => flagFor(name, defaultOf(name)));
  if (kept.length > 0) tell(given.onNotice, notice("flags-kept", { flags: flagsOf(chosen(kept)), opposites }));
  return { ...given, ...chosen(kept) };
}
