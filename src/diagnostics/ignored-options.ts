// An option either takes effect, or draws a warning that names it.

import { type Diagnostic, hasCode, type Message, suggestion, warning } from "./diagnostic.ts";

export const noEffect = (name: string | Message, why: Message): Diagnostic => warning("ignored-option", { name, why });

const namesGiven = (options: object): string[] =>
  Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : name));

/** A warning for each of `names` that is given. */
export const ignoredOptions = (options: object, names: readonly string[], why: Message): Diagnostic[] =>
  namesGiven(options).flatMap((name) => (names.includes(name) ? noEffect(name, why) : []));

/** The same, by the names of the flags. */
export const ignoredFlags = (options: object, names: readonly string[], why: Message): Diagnostic[] =>
  namesGiven(options).flatMap((name) => (names.includes(name) ? warning("ignored-flag", { name, why }) : []));

/** For a library call, whose options no schema refuses. */
export const unknownOptions = (options: object, known: readonly string[]): Diagnostic[] =>
  namesGiven(options).flatMap((name) => {
    if (known.includes(name)) return [];
    const advice = suggestion(name, known);
    return warning("unknown-option", { name, suggestion: advice, isQuestion: hasCode(advice, "did-you-mean") });
  });
