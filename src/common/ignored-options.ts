// An option either takes effect, or draws a warning that names it.

import { suggest } from "./words.ts";

export const noEffect = (name: string, why: string): string => `${name} has no effect: ${why}.`;

/** A warning for each of `names` that is given. */
export const unused = (given: object, names: readonly string[], why: string): string[] =>
  Object.entries(given).flatMap(([name, value]) =>
    names.includes(name) && value !== undefined ? noEffect(name, why) : [],
  );

/** For a library call, whose options no schema refuses. */
export const unknown = (given: object, known: readonly string[]): string[] =>
  Object.entries(given).flatMap(([name, value]) =>
    known.includes(name) || value === undefined
      ? []
      : noEffect(name, `there is no such option; ${suggest(name, known)}`).replace("?.", "?"),
  );

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** The same as `unused`, by the names of the flags. */
export const idleFlags = (options: object, names: readonly string[], why: string): string[] =>
  unused(options, names, why).map((warning) => warning.replace(/^\w+/, flagOf));
