// Applies flags such as --set and --records to a study, and warns of the keys that they override.

import { existsSync } from "node:fs";
import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import { flagOf, suggest } from "../../common/words.ts";
import { type Diagnostic, message, warning } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { parseYaml } from "../../files/text/yaml.ts";
import { type RecordSource, sourceSchema } from "../../motion/collection/source.ts";
import { READ_OPTIONS, type ReadOptions } from "../../motion/formats/format.ts";
import { processingSchema } from "../../motion/processing/processing.ts";
import { type Study, studySchema } from "./schema.ts";

export interface Overrides extends ReadOptions {
  /** Each `[SUITE=]PATH`. They replace the study's own records. */
  readonly records?: readonly string[];
  /** Each `NAME=V1,V2`, or values by name. */
  readonly set?: readonly string[] | Readonly<Record<string, unknown>>;
  readonly sites?: string;
  /** Each `PROPERTY=HEADING`, for the site table. */
  readonly siteColumn?: readonly string[];
  /** A file that replaces the study's inventory. */
  readonly inventory?: string;
}

function parseSettings(set: Overrides["set"], warnings: Diagnostic[]): Record<string, unknown> {
  if (!Array.isArray(set)) return { ...set };
  const settings = new Map<string, unknown>();
  for (const setting of set as readonly string[]) {
    const [, written, text] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
    if (!written) throw new InputError(`--set ${setting}: write NAME=VALUE or NAME=V1,V2`);
    const name = written.trim();
    // Commas in a formula do not separate values.
    const { data } = /^\s*=/.test(text)
      ? { data: text.trim() }
      : parseYaml(/^\s*[[{]/.test(text) ? text : `[${text}]`, `--set ${name}`);
    if (settings.has(name)) warnings.push(warning("set-twice", { name }));
    settings.set(name, Array.isArray(data) && data.length === 1 ? data[0] : data);
  }
  return Object.fromEntries(settings);
}

/** Changes the study's parameters, and returns the names that were set. */
export function applySettings(study: Study, set: Overrides["set"], warnings: Diagnostic[]): string[] {
  const settings = parseSettings(set, warnings);
  Object.assign(
    study.parameters,
    parseWith(studySchema.shape.parameters, settings, ([name]) => `--set ${name}`),
  );
  for (const name of Object.keys(settings)) {
    const owners = (study.variants ?? []).filter(({ parameters }) => parameters && Object.hasOwn(parameters, name));
    for (const { parameters } of owners) delete parameters?.[name];
    const cases = owners.map((owner) => owner.case);
    if (cases.length > 0) warnings.push(warning("set-replaces-variant", { name, cases }));
  }
  return Object.keys(settings);
}

const isInherited = (key: string): boolean => key === "select" || key in processingSchema.shape;

/** The reading and processing keys of the study's sources that the new sources lack, each as "key: value". */
function droppedKeys(old: readonly RecordSource[], sources: readonly RecordSource[], flags: ReadOptions): string[] {
  const asText = ([key, value]: [string, unknown]): string => `${key}: ${JSON.stringify(value)}`;
  const matters = ([key]: [string, unknown]): boolean =>
    isInherited(key) || (READ_OPTIONS.some((each) => each === key) && !(key in flags));
  const kept = sources.flatMap(Object.entries).map(asText);
  return unique(old.flatMap(Object.entries).filter(matters).map(asText)).filter((text) => !kept.includes(text));
}

/** The new sources inherit the selection and processing of the study's sources, except synthetic ones. */
function replacedSources(study: Study, given: readonly string[]): RecordSource[] {
  const suites = (study.variants ?? []).flatMap((variant) => variant.suite ?? []);
  return given.map((text) => {
    const named = existsSync(text) ? null : /^([\p{L}\p{N}_-]+)=(.+)$/su.exec(text);
    if (named && suites.length > 0 && !suites.includes(named[1]))
      throw new InputError(
        `--records ${text}: the study has no suite ${named[1]}; ${suggest(named[1], unique(suites))}`,
      );
    const suite = named?.[1] ?? suites[0];
    const real = (study.records ?? []).filter((source) => !source.synthetic);
    const model = real.find((source) => source.suite === suite) ?? real[0] ?? {};
    const inherited = Object.entries(model).filter(([key]) => isInherited(key));
    return { ...Object.fromEntries(inherited), path: named?.[2] ?? text, ...(suite === undefined ? {} : { suite }) };
  });
}

export function readOptionsOf(flags: ReadOptions): ReadOptions {
  const given = Object.fromEntries(
    READ_OPTIONS.flatMap((key) => (flags[key] === undefined ? [] : [[key, flags[key]]])),
  );
  const { path: _, ...options } = parseWith(sourceSchema, { ...given, path: "." }, ([key]) => flagOf(String(key)));
  return options;
}

/** The sources to read. A flag is only a default: a source's own key wins. */
export function sourcesOf(study: Study, overrides: Overrides, warnings: Diagnostic[]): RecordSource[] | undefined {
  const flags = readOptionsOf(overrides);
  const old = study.records ?? [];
  const sources = overrides.records?.length ? replacedSources(study, overrides.records) : study.records;
  const keys = droppedKeys(old, sources ?? [], flags);
  if (keys.length > 0) warnings.push(warning("source-keys-dropped", { count: old.length, keys }));
  const files = sources?.filter((source) => !source.synthetic) ?? [];
  for (const [key, value] of Object.entries(flags) as [keyof ReadOptions, unknown][]) {
    const overriding = files.find((source) => source[key] !== undefined && String(source[key]) !== String(value));
    if (files.length === 0) warnings.push(noEffect(flagOf(key), message("study-without-files")));
    if (overriding)
      warnings.push(warning("flag-overridden", { key, path: overriding.path, value: String(overriding[key]) }));
  }
  return sources?.map((source) => (source.synthetic ? source : { ...flags, ...source }));
}
