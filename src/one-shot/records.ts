import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { picked } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { counted } from "../common/words.ts";
import { unknownOptions } from "../diagnostics/ignored-options.ts";
import { stemAmong } from "../files/io/file-names.ts";
import { checkReplaceable } from "../files/io/replace.ts";
import { writeWhole } from "../files/io/write.ts";
import type { Warn } from "../files/number-table/table-file.ts";
import {
  type Collection,
  type CollectOptions,
  collectRecords,
  loadRecords,
  requireRecords,
} from "../motion/collection/collect.ts";
import type { RecordSummary } from "../motion/collection/duplicates.ts";
import { collectMeasured, EVERY_COMPONENT } from "../motion/collection/measured-records.ts";
import { recordingsOf } from "../motion/collection/recordings.ts";
import { READ_OPTIONS, type ReadOptions } from "../motion/formats/format.ts";
import { isOwnRecord, own, ownRecordText } from "../motion/formats/own.ts";
import { FURTHER_MEASURES } from "../motion/measures/further-measures.ts";
import type { Measures } from "../motion/measures/measures.ts";
import { processingText } from "../motion/processing/processing.ts";
import { decodeMotion, type GroundMotion } from "../motion/record.ts";
import { readSiteTable } from "../motion/sites/read-site-table.ts";
import { type SiteFile, withSiteColumns } from "../motion/sites/site-columns.ts";
import { type Paths, refuseInputs, SOURCE_OPTIONS, type SourceOptions, sourcesAt } from "./sources.ts";

export interface ListOptions extends SourceOptions {
  readonly sites?: string | SiteFile;
  /** Each `PROPERTY=HEADING`, as the flag has it. */
  readonly siteColumn?: readonly string[];
}

/** Every component and sensor, unless a selection says otherwise. */
async function listingOf(paths: Paths, options: ListOptions, more: CollectOptions): Promise<Collection> {
  const sources = sourcesAt(paths, {
    ...options,
    select: {
      ...options.select,
      component: options.select?.component ?? "any",
      sensor: options.select?.sensor ?? "any",
    },
  });
  const siteFile = withSiteColumns(options.sites, options.siteColumn);
  const sites = siteFile ? await readSiteTable(siteFile) : undefined;
  const collection = await collectMeasured(sources, { sites, ...more });
  return {
    ...collection,
    warnings: [...unknownOptions(options, [...SOURCE_OPTIONS, "sites", "siteColumn"]), ...collection.warnings],
  };
}

/** Every component under some paths, with its measures, and every file that was skipped. It keeps no samples. */
export const listRecords = (paths: readonly string[], options: ListOptions = {}): Promise<Collection> =>
  listingOf(paths, options, { measures: FURTHER_MEASURES });

/** Without the measures that take longer than the reading. */
export const listQuickly = (paths: readonly string[], options: ListOptions): Promise<Collection> =>
  listingOf(paths, options, {});

/** The horizontal surface records at a path, with their samples in m/s². Any damaged file is an error. */
export async function readRecords(
  path: string,
  options: ReadOptions & { readonly onNotice?: Warn } = {},
): Promise<(GroundMotion & Measures)[]> {
  const { records, warnings, notices = [] } = await loadRecords(sourcesAt(path, picked(options, READ_OPTIONS))[0]);
  for (const text of [...unknownOptions(options, [...READ_OPTIONS, "onNotice"]), ...warnings, ...notices])
    options.onNotice?.(text);
  return records;
}

const LONGEST_STEM = 70;

/** A name that any system takes, and that keeps the component. */
function stemOf(id: string): string {
  const stem = id.replace(/\.(?:csv|txt|dat|xlsx)(?=[#~]|$)/i, "").replace(/[^\p{L}\p{N}_.~+-]+/gu, "_");
  return (
    [...stem]
      .slice(-LONGEST_STEM)
      .join("")
      .replace(/^[.~-]+/, "") || "record"
  );
}

function fileNames(records: readonly RecordSummary[]): string[] {
  const taken = new Set<string>();
  return records.map(({ id, hash }) => {
    const stem = stemAmong(stemOf(id), [stemOf(id)]);
    const key = stem.normalize("NFC").toLowerCase();
    return `${stem}${taken.size === taken.add(key).size ? `~${hash.slice(0, 8)}` : ""}.csv`;
  });
}

/** Writes each record, as read and processed, as CSV that reads back the same. `files` goes with `records`. */
export async function exportRecords(
  paths: Paths,
  folder: string,
  options: ListOptions = {},
): Promise<Collection & { readonly files: readonly string[] }> {
  if (!folder || (existsSync(folder) && !statSync(folder).isDirectory()))
    throw new InputError(`${folder}: records are exported into a folder; name one`);
  const listing = await listingOf(paths, options, { measures: FURTHER_MEASURES });
  const { records } = listing;
  const sources = sourcesAt(paths, options);
  requireRecords(listing, sources, options.skipBad);
  const files = fileNames(records).map((name) => join(folder, name));
  const origins = records.filter(({ format }) => format === own.name).map(({ origin }) => origin);
  for (const file of files) {
    checkReplaceable(file, isOwnRecord);
    if (existsSync(file)) refuseInputs(file, origins);
  }
  const waiting = new Map(records.map(({ hash }, i) => [hash, i]));
  // What the files' names and folders told of their recordings would be lost with them.
  const recordings = recordingsOf(records);
  const hashes = new Map(records.map(({ id, hash }) => [id, hash]));
  const factsOf = (record: RecordSummary): RecordSummary => ({
    ...record,
    recording: record.station ? undefined : hashes.get(recordings.get(record) as string)?.slice(0, 16),
  });
  // A second reading holds one record at a time, and no file is written before all are known to be free.
  const keep = (hash: string, bytes: Uint8Array): void => {
    const i = waiting.get(hash);
    if (i !== undefined && waiting.delete(hash))
      writeWhole(
        files[i],
        ownRecordText({ ...factsOf(records[i]), ...decodeMotion(bytes) }, processingText(sources[0])),
      );
  };
  await collectRecords(
    sources.map((source) => ({ ...source, select: EVERY_COMPONENT })),
    { keep },
  );
  if (waiting.size > 0)
    throw new Error(`${counted(waiting.size, "record")} changed or could not be written to ${folder}; export again`);
  return { ...listing, files };
}
