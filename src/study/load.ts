import { existsSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, parse } from "node:path";
import { InputError } from "../common/errors.ts";
import { type Locate, type Path, parseWith } from "../common/parse.ts";
import { suggest } from "../common/words.ts";
import { type Document, parseYaml, readDocument } from "../files/document.ts";
import { type RecordSource, sourceSchema } from "../motion/collect.ts";
import type { ReadOptions } from "../motion/formats/format.ts";
import { processingSchema } from "../motion/processing.ts";
import { presetNames, presetPath } from "./presets.ts";
import { type Study, type StudyInput, studySchema } from "./schema.ts";

/** What the command line, or a caller, changes in a study. */
export interface Overrides extends ReadOptions {
  /** Each `[SUITE=]PATH`. They replace the study's own records. */
  readonly records?: readonly string[];
  /** Each `NAME=V1,V2`, or values by name. */
  readonly set?: readonly string[] | Readonly<Record<string, unknown>>;
  readonly sites?: string;
}

export interface LoadedStudy {
  /** With its overrides, its structures read in, and its paths relative to the working folder. */
  readonly study: Study & { readonly name: string };
  readonly locate: Locate;
}

async function documentOf(source: string | StudyInput): Promise<Document & { folder: string; name: string }> {
  if (typeof source !== "string")
    return { data: source, locate: (path) => ["study", ...path.slice(0, -1)].join("."), folder: ".", name: "study" };
  const isFile = existsSync(source) && !statSync(source).isDirectory();
  const path = isFile ? source : presetPath(source);
  if (!path)
    throw new InputError(`${source}: there is no such study file or preset; ${suggest(source, presetNames())}`);
  return { ...(await readDocument(path, source)), folder: dirname(path), name: parse(path).name };
}

function parseSettings(set: Overrides["set"]): Record<string, unknown> {
  if (!Array.isArray(set)) return { ...set };
  return Object.fromEntries(
    set.map((setting: string) => {
      const [, name, text] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
      if (!name) throw new InputError(`--set ${setting}: write NAME=VALUE or NAME=V1,V2`);
      const { data } = parseYaml(/^\s*[[{]/.test(text) ? text : `[${text}]`, `--set ${name}`);
      return [name.trim(), Array.isArray(data) && data.length === 1 ? data[0] : data];
    }),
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
    const inherited = Object.entries(model).filter(([key]) => key === "select" || key in processingSchema.shape);
    return { ...Object.fromEntries(inherited), path: named?.[2] ?? text, ...(suite === undefined ? {} : { suite }) };
  });
}

/** The flags that describe a record file, checked. */
export function readOptionsOf({ unit, dt, column, layout }: ReadOptions): ReadOptions {
  const given = Object.fromEntries(
    Object.entries({ unit, dt, column, layout }).filter(([, value]) => value !== undefined),
  );
  const { path: _, ...options } = parseWith(sourceSchema, { ...given, path: "." }, ([key]) => `--${key}`);
  return options;
}

export async function loadStudy(source: string | StudyInput, overrides: Overrides = {}): Promise<LoadedStudy> {
  const document = await documentOf(source);
  const study = parseWith(studySchema, document.data, document.locate);
  const fromFile = (path: string): string => (isAbsolute(path) ? path : join(document.folder, path));

  const settings = parseSettings(overrides.set);
  Object.assign(
    study.parameters,
    parseWith(studySchema.shape.parameters, settings, ([name]) => `--set ${name}`),
  );
  for (const variant of study.variants ?? [])
    for (const name of Object.keys(settings)) delete variant.parameters?.[name];

  const own = study.records?.map((each) => (each.path === undefined ? each : { ...each, path: fromFile(each.path) }));
  const flags = readOptionsOf(overrides);
  // A flag fills in for a source of the study, and does not overrule what the study says of it.
  study.records = (overrides.records?.length ? replacedSources(study, overrides.records) : own)?.map((each) =>
    each.synthetic ? each : { ...flags, ...each },
  );
  study.sites = overrides.sites ?? (study.sites && fromFile(study.sites));

  const files = new Map<string, Locate>();
  const holders = [
    { holder: study, at: [] as Path },
    ...(study.variants ?? []).map((holder, i) => ({ holder, at: ["variants", i] })),
  ];
  for (const { holder, at } of holders) {
    if (typeof holder.structure !== "string") continue;
    const file = await readDocument(fromFile(holder.structure));
    holder.structure = file.data as Record<string, unknown>;
    files.set([...at, "structure"].join(), file.locate);
  }
  const locate: Locate = (path) => {
    if (path[0] === "parameters" && Object.hasOwn(settings, path[1])) return `--set ${path[1]}`;
    const depth = path.indexOf("structure") + 1;
    return files.get(path.slice(0, depth).join())?.(path.slice(depth)) ?? document.locate(path);
  };
  return { study: { ...study, name: study.name ?? document.name }, locate };
}
