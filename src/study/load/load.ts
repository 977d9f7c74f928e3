import { existsSync, statSync } from "node:fs";
import { dirname, parse } from "node:path";
import { InputError } from "../../common/errors.ts";
import { type Locate, type Path, parseWith } from "../../common/parse.ts";
import { suggest } from "../../common/words.ts";
import { type Diagnostic, distinctMessages, message, warning } from "../../diagnostics/diagnostic.ts";
import { ignoredOptions } from "../../diagnostics/ignored-options.ts";
import { resolveUserPath } from "../../files/io/paths.ts";
import { type Document, readDocument } from "../../files/text/yaml.ts";
import { withSiteColumns } from "../../motion/sites/site-columns.ts";
import { resolveHazard } from "../tables/hazard-file.ts";
import { applySettings, type Overrides, readOptionsOf, sourcesOf } from "./overrides.ts";
import { presetNames, presetPath } from "./presets.ts";
import { type Study, type StudyInput, sectionsOf, studySchema } from "./schema.ts";

export interface LoadedStudy {
  /** With its overrides, its structures read in, and its paths relative to the working folder. */
  readonly study: Study & { readonly name: string };
  readonly isPreset: boolean;
  /** The parameters that `--set` gave. */
  readonly settings: readonly string[];
  readonly overrides: Overrides;
  readonly locate: Locate;
  /** Whether the user wrote a key, rather than leaving it to its default. */
  stated(path: Path): boolean;
  readonly warnings: readonly Diagnostic[];
  /** From the files that its tables name. They are reported with the tables' checks, which `reduce --study` repeats. */
  readonly tableWarnings: readonly Diagnostic[];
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

function overriddenKeys({ variants, parameters, structure }: Study): string[] {
  if (!variants) return [];
  const keys = Object.keys(parameters).filter((name) =>
    variants.every((variant) => Object.hasOwn(variant.parameters ?? {}, name)),
  );
  return structure && variants.every((variant) => variant.structure) ? [...keys, "structure"] : keys;
}

/** `analysis` is the default for a study that names none. */
export async function loadStudy(
  source: string | StudyInput,
  overrides: Overrides = {},
  analysis?: string,
): Promise<LoadedStudy> {
  const document = await documentOf(source);
  const { data, isPreset = false } = document;
  const isMap = data instanceof Object && !Array.isArray(data);
  const study = parseWith(studySchema, analysis && isMap ? { analysis, ...data } : data, document.locate);
  const fromFile = (path: string): string => resolveUserPath(path, document.folder);

  const warnings: Diagnostic[] = [];
  /** A flag replaces a table's file and sheet, but not the study's choice of headings. */
  function tableSource<T extends { file: string; sheet?: string }>(
    own: string | T | undefined,
    key: "sites" | "inventory",
  ): string | T | undefined {
    const given = overrides[key];
    if (typeof own !== "object") return given ?? (own && fromFile(own));
    const { sheet, ...rest } = own;
    if (given !== undefined && sheet !== undefined) warnings.push(warning("sheet-overridden", { sheet, key }));
    const found = given === undefined ? { ...own, file: fromFile(own.file) } : { ...rest, file: given };
    return Object.keys(found).length > 1 ? (found as T) : found.file;
  }
  const settings = applySettings(study, overrides.set, warnings);
  for (const key of overriddenKeys(study)) warnings.push(warning("set-by-variants", { key }));
  for (const each of study.records ?? []) if (each.path !== undefined) each.path = fromFile(each.path);
  study.records = sourcesOf(study, overrides, warnings);
  study.sites = withSiteColumns(tableSource(study.sites, "sites"), overrides.siteColumn);
  study.inventory = tableSource(study.inventory, "inventory");
  if (study.inventory === undefined) delete study.inventory;

  for (const { published } of Object.values(study.tables))
    if (published?.file) published.file = fromFile(published.file);

  const files = new Map<string, Locate>();
  for (const { section, at } of sectionsOf(study)) {
    if (typeof section.structure !== "string") continue;
    const file = await readDocument(fromFile(section.structure));
    section.structure = file.data as Record<string, unknown>;
    files.set([...at, "structure"].join(), file.locate);
  }
  const locate: Locate = (path) => {
    if (path[0] === "parameters" && settings.includes(String(path[1]))) return `--set ${path[1]}`;
    const depth = path.indexOf("structure") + 1;
    return files.get(path.slice(0, depth).join())?.(path.slice(depth)) ?? document.locate(path);
  };
  const tableWarnings: Diagnostic[] = [];
  for (const [name, spec] of Object.entries(study.tables)) {
    if (spec.risk?.file) spec.risk.file = fromFile(spec.risk.file);
    if (spec.risk) spec.risk = await resolveHazard(spec.risk, locate(["tables", name, "risk"]), tableWarnings);
  }
  if (!study.records?.length)
    warnings.push(...ignoredOptions(study, ["select", "sites"], message("study-without-records")));
  const stated = (path: Path): boolean =>
    path.reduce<unknown>((value, key) => (value as Record<string, unknown> | undefined)?.[key], data) !== undefined;
  const { records, set, sites, siteColumn, inventory } = overrides;
  return {
    study: { ...study, name: study.name ?? document.name },
    isPreset,
    settings,
    overrides: { records, set, sites, siteColumn, inventory, ...readOptionsOf(overrides) },
    locate,
    stated,
    warnings,
    tableWarnings: distinctMessages(tableWarnings),
  };
}
