// Whether an edited study asks for the cases that a run has stored. Its job is made as `run` would make it, so that
// files are compared by their content.

import { existsSync } from "node:fs";
import { basename } from "node:path";
import { domainWith } from "../analyses/domain.ts";
import type { AnyAnalysis } from "../analyses/types.ts";
import { compareText } from "../common/collections.ts";
import { shellWord } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { type Diagnostic, type Message, message, notice, textOf, warning } from "../diagnostics/diagnostic.ts";
import { siteFileOf } from "../motion/sites/site-columns.ts";
import type { RunFolder } from "../run-folder/folder.ts";
import type { LoadedStudy } from "../study/load/load.ts";
import { inventoryFileOf, type Study, studySchema } from "../study/load/schema.ts";
import { prepare } from "../study/prepare.ts";
import type { Job } from "../sweep/job/job.ts";
import { isFromOtherVersion, isSame, prepareAgain } from "./migrate.ts";
import { missingRecordFile, recordDifference, siteDifference } from "./same-records.ts";

type Key = keyof Study;

/** Every other key of a study may affect its cases. */
const TABLE_KEYS: readonly Key[] = [
  "$schema",
  "name",
  "description",
  "tables",
  "figures",
  "published",
  "bootstrap",
  "recordColumns",
  "measures",
];
const CASE_KEYS = (Object.keys(studySchema.shape) as Key[]).filter((key) => !TABLE_KEYS.includes(key));
const RECORD_KEYS: readonly Key[] = ["records", "select", "sites"];

interface Comparison {
  /** The parts of the study that differ from the run's. */
  readonly parts: (string | Message)[];
  readonly warnings: Diagnostic[];
}

/**
 * What to compare when a file cannot be read. A stored path is relative to the run's working folder, so only its last
 * part counts.
 */
function asWritten(study: Study, key: Key): unknown {
  if (key === "sites")
    return study.sites && { ...siteFileOf(study.sites), file: basename(siteFileOf(study.sites).file) };
  if (key === "inventory") return study.inventory !== undefined;
  return key === "records"
    ? study.records?.map((source) => ({ ...source, path: source.path && basename(source.path) }))
    : study[key];
}

const writtenDifferences = (was: Study, study: Study, keys: readonly Key[]): string[] =>
  keys.filter((key) => !isSame(asWritten(was, key), asWritten(study, key)));

/** The run's job with this release's defaults. Its tables are left out, since this release may refuse them. */
async function storedJob(run: RunFolder, domain: ReturnType<typeof domainWith>): Promise<Job> {
  if (!isFromOtherVersion(run, domain)) return run.plan.job;
  const study = { ...run.manifest.study, tables: {}, figures: undefined };
  const again = await prepareAgain({ ...run, manifest: { ...run.manifest, study } }, domain).catch((error) =>
    error instanceof InputError ? run : Promise.reject(error),
  );
  return again.plan.job;
}

function jobDifferences(stored: Job, job: Job): string[] {
  // The order in which the parameters are written changes only the order of the cases.
  const partsOf = ({ variants, inventory }: Job): Record<string, unknown> => ({
    inventory,
    parameters: variants.map(({ structure: _, axes, ...rest }) => ({
      ...rest,
      axes: axes.toSorted((a, b) => compareText(a.name, b.name)),
    })),
    structure: variants.flatMap(({ structure }) => structure ?? []),
  });
  const [was, now] = [partsOf(stored), partsOf(job)];
  return Object.keys(was).filter((part) => !isSame(was[part], now[part]));
}

/** `given` are the keys in the edited file. For an input that is not read again, the run's stored one is used. */
async function compareContent(
  run: RunFolder,
  loaded: LoadedStudy,
  given: readonly Key[],
  analysis: AnyAnalysis,
  signal: AbortSignal | undefined,
): Promise<Comparison> {
  const [{ manifest, plan }, { study }] = [run, loaded];
  const { parts, warnings }: Comparison = { parts: [], warnings: [] };

  const namesRecords = RECORD_KEYS.some((key) => given.includes(key));
  const missing = namesRecords ? await missingRecordFile(study) : undefined;
  if (missing) {
    parts.push(...writtenDifferences(manifest.study, study, RECORD_KEYS));
    warnings.push(warning("records-not-compared", { hasSites: Boolean(study.sites), file: missing }));
  }
  const readsRecords = namesRecords && !missing;

  const file = given.includes("inventory") ? inventoryFileOf(study)?.file : undefined;
  const isInventoryGone = file !== undefined && !existsSync(file);
  if (isInventoryGone && !plan.job.inventory) return { parts: [...parts, "inventory"], warnings };
  if (isInventoryGone) warnings.push(warning("inventory-not-compared", { file }));
  const readsInventory = given.includes("inventory") && !isInventoryGone;

  const domain = { ...domainWith(), analyses: [analysis] };
  const prepared = await prepare(loaded, domain, {
    signal,
    // A run does not store this flag. A file that has gone bad since is found by the comparison.
    skipBad: true,
    collection: readsRecords ? undefined : { records: manifest.records, skipped: manifest.skipped, warnings: [] },
    inventory: readsInventory ? undefined : plan.job.inventory,
  });
  parts.push(...jobDifferences(await storedJob(run, domain), prepared.plan.job));

  const ofSites = namesRecords ? await siteDifference(manifest, study) : undefined;
  const ofRecords = ofSites ? undefined : recordDifference(manifest, study, prepared.collection);
  if (ofSites) parts.push(message("site-table-part", { example: ofSites }));
  if (ofRecords?.mayBeOfRelease) warnings.push(warning("records-differ", { example: ofRecords.example }));
  else if (ofRecords) parts.push(message("records-part", { example: ofRecords.example }));
  return { parts, warnings };
}

async function compare(
  run: RunFolder,
  loaded: LoadedStudy,
  given: readonly Key[],
  analysis: AnyAnalysis | undefined,
  signal: AbortSignal | undefined,
): Promise<Comparison> {
  const [{ study: was, overrides }, { study }] = [run.manifest, loaded];
  if (was.analysis !== study.analysis) return { parts: ["analysis"], warnings: [] };
  const byText = (cause: string | Message): Comparison => ({
    parts: writtenDifferences(was, study, given),
    warnings:
      study.inventory || study.records?.some(({ path }) => path) ? [warning("files-not-compared", { cause })] : [],
  });
  if (!analysis) return byText(message("needs-plugin", { analysis: study.analysis }));
  // The study of a run of 0.1.0 may be incomplete without the flags, which that release did not store.
  return compareContent(run, loaded, given, analysis, signal).catch((error) =>
    error instanceof InputError && !overrides ? byText(error.message) : Promise.reject(error),
  );
}

/**
 * Refuses a study that asks for other cases. A run of 0.1.0 does not say which flags changed its own, and gets a
 * warning. A file that names no analysis is compared in the keys that it gives.
 */
export async function checkSameCases(
  run: RunFolder,
  loaded: LoadedStudy,
  name: string,
  { analysis, signal }: { readonly analysis?: AnyAnalysis; readonly signal?: AbortSignal },
): Promise<{ warnings: Diagnostic[]; notices: Diagnostic[] }> {
  const given = CASE_KEYS.filter((key) => loaded.stated(["analysis"]) || loaded.stated([key]));
  if (given.length === 0) return { warnings: [], notices: [notice("no-record-read")] };
  const { study: was, overrides } = run.manifest;
  const kept = Object.fromEntries(CASE_KEYS.filter((key) => !given.includes(key)).map((key) => [key, was[key]]));
  const whole = { ...loaded, study: { ...loaded.study, ...kept } };
  const { parts, warnings } = await compare(run, whole, given, analysis, signal);

  const fault = message("study-differs", { name, parts });
  if (parts.length > 0 && (overrides || parts.includes("analysis")))
    throw new InputError(
      `${textOf(fault)}; run it into a new folder with --reuse ${shellWord(run.folder)}, or give a file that has only tables and figures`,
    );
  if (parts.length > 0) warnings.push(warning("cases-unchanged", { fault }));
  const flags = Object.entries(overrides ?? {})
    .filter(([, value]) => !(value instanceof Object) || Object.keys(value).length > 0)
    .map(([key]) => key);
  const notices = flags.length > 0 ? [notice("flags-still-apply", { name, flags })] : [];
  return { warnings, notices };
}
