// What the command line, or a caller, changes in a study, and what that leaves without effect.

import { existsSync } from "node:fs";
import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import { flagOf, suggest } from "../../common/words.ts";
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
  /** In place of the study's own. */
  readonly inventory?: string;
}

type Warn = (text: string) => void;

function parseSettings(set: Overrides["set"], warn: Warn): Record<string, unknown> {
  if (!Array.isArray(set)) return { ...set };
  const settings = new Map<string, unknown>();
  for (const setting of set as readonly string[]) {
    const [, written, text] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
    if (!written) throw new InputError(`--set ${setting}: write NAME=VALUE or NAME=V1,V2`);
    const name = written.trim();
    // A formula's commas part no values.
    const { data } = /^\s*=/.test(text)
      ? { data: text.trim() }
      : parseYaml(/^\s*[[{]/.test(text) ? text : `[${text}]`, `--set ${name}`);
    if (settings.has(name))
      warn(`--set ${name} is given twice, and only the last counts; for several values write ${name}=V1,V2.`);
    settings.set(name, Array.isArray(data) && data.length === 1 ? data[0] : data);
  }
  return Object.fromEntries(settings);
}

/** Changes the study's parameters, and gives the names that were set. */
export function applySettings(study: Study, set: Overrides["set"], warn: Warn): string[] {
  const settings = parseSettings(set, warn);
  Object.assign(
    study.parameters,
    parseWith(studySchema.shape.parameters, settings, ([name]) => `--set ${name}`),
  );
  for (const name of Object.keys(settings)) {
    const owners = (study.variants ?? []).filter(({ parameters }) => parameters && Object.hasOwn(parameters, name));
    for (const { parameters } of owners) delete parameters?.[name];
    if (owners.length > 0)
      warn(`--set ${name} also replaces the ${name} of case ${owners.map((owner) => owner.case).join(", ")}.`);
  }
  return Object.keys(settings);
}

const isInherited = (key: string): boolean => key === "select" || key in processingSchema.shape;

/** Names each key of the study's own sources that none of the new ones has. */
function warnOfDropped(
  old: readonly RecordSource[],
  sources: readonly RecordSource[],
  flags: ReadOptions,
  warn: Warn,
): void {
  const textOf = ([key, value]: [string, unknown]): string => `${key}: ${JSON.stringify(value)}`;
  const kept = sources.flatMap((source) => Object.entries(source).map(textOf));
  const matters = (key: string): boolean =>
    isInherited(key) || (READ_OPTIONS.some((each) => each === key) && !(key in flags));
  const dropped = unique(
    old.flatMap((source) =>
      Object.entries(source)
        .filter(([key]) => matters(key))
        .map(textOf),
    ),
  ).filter((text) => !kept.includes(text));
  if (dropped.length > 0)
    warn(
      `--records replaces the study's ${old.length > 1 ? `${old.length} sources` : "source"}, so these do not apply: ${dropped.join("; ")}. To keep them, give the path in the study file.`,
    );
}

/** The given records take over the selection and processing of the study's own, but not of a synthetic suite. */
function replacedSources(study: Study, given: readonly string[]): RecordSource[] {
  const suites = (study.variants ?? []).flatMap((variant) => variant.suite ?? []);
  return given.map((text) => {
    const named = existsSync(text) ? null : /^([\p{L}\p{N}_-]+)=(.+)$/su.exec(text);
    if (named && suites.length > 0 && !suites.includes(named[1]))
      throw new InputError(
        `--records ${text}: the study has no suite ${named[1]}; ${suggest(named[1], [...new Set(suites)])}`,
      );
    const suite = named?.[1] ?? suites[0];
    const real = (study.records ?? []).filter((source) => !source.synthetic);
    const model = real.find((source) => source.suite === suite) ?? real[0] ?? {};
    const inherited = Object.entries(model).filter(([key]) => isInherited(key));
    return { ...Object.fromEntries(inherited), path: named?.[2] ?? text, ...(suite === undefined ? {} : { suite }) };
  });
}

/** The flags that describe a record file, checked. */
export function readOptionsOf(flags: ReadOptions): ReadOptions {
  const given = Object.fromEntries(
    READ_OPTIONS.flatMap((key) => (flags[key] === undefined ? [] : [[key, flags[key]]])),
  );
  const { path: _, ...options } = parseWith(sourceSchema, { ...given, path: "." }, ([key]) => flagOf(String(key)));
  return options;
}

/** The sources to read. A flag fills in for a source, and does not overrule what the study says of it. */
export function sourcesOf(study: Study, overrides: Overrides, warn: Warn): RecordSource[] | undefined {
  const flags = readOptionsOf(overrides);
  const sources = overrides.records?.length ? replacedSources(study, overrides.records) : study.records;
  if (sources && sources !== study.records) warnOfDropped(study.records ?? [], sources, flags, warn);
  const files = sources?.filter((source) => !source.synthetic) ?? [];
  for (const [key, value] of Object.entries(flags) as [keyof ReadOptions, unknown][]) {
    const overruling = files.find((source) => source[key] !== undefined && String(source[key]) !== String(value));
    if (files.length === 0) warn(noEffect(flagOf(key), "the study reads no record files"));
    if (overruling)
      warn(`${flagOf(key)} has no effect on ${overruling.path}: the study gives it ${key} ${overruling[key]}.`);
  }
  return sources?.map((source) => (source.synthetic ? source : { ...flags, ...source }));
}
