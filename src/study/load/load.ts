import { existsSync, statSync } from "node:fs";
import { dirname, parse } from "node:path";
import { InputError } from "../../common/errors.ts";
import { type Locate, type Path, parseWith } from "../../common/parse.ts";
import { suggest } from "../../common/words.ts";
import { ignoredOptions, noEffect } from "../../diagnostics/ignored-options.ts";
import { typedPath } from "../../files/io/paths.ts";
import { type Document, readDocument } from "../../files/text/yaml.ts";
import { withSiteColumns } from "../../motion/sites/site-columns.ts";
import { applySettings, type Overrides, readOptionsOf, sourcesOf } from "./overrides.ts";
import { presetNames, presetPath } from "./presets.ts";
import { type Study, type StudyInput, studySchema } from "./schema.ts";

export interface LoadedStudy {
  /** With its overrides, its structures read in, and its paths relative to the working folder. */
  readonly study: Study & { readonly name: string };
  readonly isPreset: boolean;
  /** The parameters that `--set` gave. */
  readonly settings: readonly string[];
  readonly overrides: Overrides;
  readonly locate: Locate;
  /** Whether the user wrote a key, which may have a default. */
  stated(path: Path): boolean;
  readonly warnings: readonly string[];
}

async function documentOf(
  source: string | StudyInput,
): Promise<Document & { folder: string; name: string; isPreset?: boolean }> {
  if (typeof source !== "string")
    return { data: source, locate: (path) => ["study", ...path.slice(0, -1)].join("."), folder: ".", name: "study" };
  const isFile = existsSync(source) && !statSync(source).isDirectory();
  const path = isFile ? source : presetPath(source);
  if (!path)
    throw new InputError(`${source}: there is no such study file or preset; ${suggest(source, presetNames())}`);
  return { ...(await readDocument(path, source)), folder: dirname(path), name: parse(path).name, isPreset: !isFile };
}

/** What the study gives, and every variant then gives in its place. */
function overruledKeys({ variants, parameters, structure }: Study): string[] {
  if (!variants) return [];
  const keys = Object.keys(parameters).filter((name) =>
    variants.every((variant) => Object.hasOwn(variant.parameters ?? {}, name)),
  );
  return structure && variants.every((variant) => variant.structure) ? [...keys, "structure"] : keys;
}

/** `analysis` stands in for that of a study which names none. */
export async function loadStudy(
  source: string | StudyInput,
  overrides: Overrides = {},
  analysis?: string,
): Promise<LoadedStudy> {
  const document = await documentOf(source);
  const isMap = document.data instanceof Object && !Array.isArray(document.data);
  const study = parseWith(
    studySchema,
    analysis && isMap ? { analysis, ...(document.data as object) } : document.data,
    document.locate,
  );
  const fromFile = (path: string): string => typedPath(path, document.folder);

  const warnings: string[] = [];
  const warn = (text: string): number => warnings.push(text);
  /** A flag replaces a table's file and its sheet. The headings that the study picks still hold. */
  function located<T extends { file: string; sheet?: string }>(
    own: string | T | undefined,
    key: "sites" | "inventory",
  ): string | T | undefined {
    const given = overrides[key];
    if (typeof own !== "object") return given ?? (own && fromFile(own));
    const { sheet, ...rest } = own;
    if (given !== undefined && sheet !== undefined)
      warn(noEffect(`The sheet ${sheet}`, `--${key} replaces the study's`));
    const found = given === undefined ? { ...own, file: fromFile(own.file) } : { ...rest, file: given };
    return Object.keys(found).length > 1 ? (found as T) : found.file;
  }
  const settings = applySettings(study, overrides.set, warn);
  for (const key of overruledKeys(study)) warn(noEffect(`The study's ${key}`, "every variant has its own"));
  study.records = study.records?.map((each) =>
    each.path === undefined ? each : { ...each, path: fromFile(each.path) },
  );
  study.records = sourcesOf(study, overrides, warn);
  study.sites = withSiteColumns(located(study.sites, "sites"), overrides.siteColumn);
  study.inventory = located(study.inventory, "inventory");
  if (study.inventory === undefined) delete study.inventory;

  for (const { published } of Object.values(study.tables))
    if (published?.file) published.file = fromFile(published.file);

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
    if (path[0] === "parameters" && settings.includes(String(path[1]))) return `--set ${path[1]}`;
    const depth = path.indexOf("structure") + 1;
    return files.get(path.slice(0, depth).join())?.(path.slice(depth)) ?? document.locate(path);
  };
  if (!study.records?.length) warnings.push(...ignoredOptions(study, ["select", "sites"], "the study has no records"));
  const stated = (path: Path): boolean =>
    path.reduce<unknown>((value, key) => (value as Record<string, unknown> | undefined)?.[key], document.data) !==
    undefined;
  const { isPreset = false } = document;
  const { records, set, sites, siteColumn, inventory } = overrides;
  return {
    study: { ...study, name: study.name ?? document.name },
    isPreset,
    settings,
    overrides: { records, set, sites, siteColumn, inventory, ...readOptionsOf(overrides) },
    locate,
    stated,
    warnings,
  };
}
