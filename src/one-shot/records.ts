import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { picked } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { type OnNotice, textOf } from "../diagnostics/diagnostic.ts";
import { unknownOptions } from "../diagnostics/ignored-options.ts";
import { safeFileStem } from "../files/io/file-names.ts";
import { checkReplaceable } from "../files/io/replace.ts";
import { writeAtomically } from "../files/io/write.ts";
import { type Collection, type CollectOptions, loadRecords, requireRecords } from "../motion/collection/collect.ts";
import type { RecordSummary } from "../motion/collection/duplicates.ts";
import { collectMeasured } from "../motion/collection/measured-records.ts";
import { recordingsOf } from "../motion/collection/recordings.ts";
import { exportedCsv, exportedRecordText, isExportedRecord } from "../motion/formats/exported-csv.ts";
import { READ_OPTIONS, type ReadOptions } from "../motion/formats/format.ts";
import type { Measures } from "../motion/measures/measures.ts";
import { OPTIONAL_MEASURES } from "../motion/measures/optional-measures.ts";
import { processingText } from "../motion/processing/processing.ts";
import { decodeMotion, type GroundMotion } from "../motion/record.ts";
import { readSiteTable } from "../motion/sites/read-site-table.ts";
import { type SiteFile, withSiteColumns } from "../motion/sites/site-columns.ts";
import { RecordBuffer } from "../study/record-buffer.ts";
import {
  type Diagnosed,
  diagnosed,
  type Paths,
  refuseInputs,
  SOURCE_OPTIONS,
  type SourceOptions,
  sourcesAt,
} from "./sources.ts";

export interface ListOptions extends SourceOptions {
  readonly sites?: string | SiteFile;
  /** Each `PROPERTY=HEADING`, as the flag has it. */
  readonly siteColumn?: readonly string[];
}

type Listing = Omit<Collection, keyof Diagnosed> & Diagnosed;

/** Every component and sensor, unless a selection says otherwise. */
async function collect(paths: Paths, options: ListOptions, more: CollectOptions): Promise<Collection> {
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

const asListing = (found: Collection): Listing => ({ ...found, ...diagnosed(found.warnings, found.notices) });

/** Every component under some paths, with its measures, and every file that was skipped. It keeps no samples. */
export const listRecords = (paths: readonly string[], options: ListOptions = {}): Promise<Listing> =>
  collect(paths, options, { measures: OPTIONAL_MEASURES }).then(asListing);

/** Without the measures that take longer than the reading. */
export const listQuickly = (paths: readonly string[], options: ListOptions): Promise<Listing> =>
  collect(paths, options, {}).then(asListing);

export const recordsAt = (path: string, options: ReadOptions): ReturnType<typeof loadRecords> =>
  loadRecords(sourcesAt(path, picked(options, READ_OPTIONS))[0]);

/** The horizontal surface records at a path, with their samples in m/s². Any damaged file is an error. */
export async function readRecords(
  path: string,
  options: ReadOptions & { readonly onNotice?: OnNotice } = {},
): Promise<(GroundMotion & Measures)[]> {
  const { records, warnings, notices = [] } = await recordsAt(path, options);
  // Here onNotice gets a warning without "Warning: ".
  for (const each of [...unknownOptions(options, [...READ_OPTIONS, "onNotice"]), ...warnings, ...notices])
    options.onNotice?.(textOf(each));
  return records;
}

const LONGEST_STEM = 70;

/** A file name that is valid on every system, and that keeps the component. */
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
    const stem = safeFileStem(stemOf(id), [stemOf(id)]);
    const key = stem.normalize("NFC").toLowerCase();
    return `${stem}${taken.size === taken.add(key).size ? `~${hash.slice(0, 8)}` : ""}.csv`;
  });
}

function writeRecords(
  records: readonly RecordSummary[],
  folder: string,
  buffer: RecordBuffer,
  processing: string,
): string[] {
  const files = fileNames(records).map((name) => join(folder, name));
  const origins = records.filter(({ format }) => format === exportedCsv.name).map(({ origin }) => origin);
  // No file is written before all are known to be free.
  for (const file of files) {
    checkReplaceable(file, isExportedRecord);
    if (existsSync(file)) refuseInputs(file, origins);
  }
  // The old names and folders showed which components belong together, so the new files must say that themselves.
  const recordings = recordingsOf(records);
  const hashes = new Map<string | undefined, string>(records.map(({ id, hash }) => [id, hash]));
  for (const [i, record] of records.entries()) {
    const recording = record.station ? undefined : hashes.get(recordings.get(record))?.slice(0, 16);
    writeAtomically(
      files[i],
      exportedRecordText({ ...record, recording, ...decodeMotion(buffer.get(record.hash)) }, processing),
    );
  }
  return files;
}

/** Writes each record, as read and processed, as CSV that reads back the same. `files` goes with `records`. */
export async function exportRecords(
  paths: Paths,
  folder: string,
  options: ListOptions = {},
): Promise<Listing & { readonly files: readonly string[] }> {
  if (!folder || (existsSync(folder) && !statSync(folder).isDirectory()))
    throw new InputError(`${folder}: records are exported into a folder; name one`);
  const buffer = new RecordBuffer();
  try {
    const keep = (hash: string, bytes: Uint8Array): void => buffer.keep(hash, bytes);
    const found = await collect(paths, options, { measures: OPTIONAL_MEASURES, keep });
    const sources = sourcesAt(paths, options);
    requireRecords(found, sources, options.skipBad);
    return { ...asListing(found), files: writeRecords(found.records, folder, buffer, processingText(sources[0])) };
  } finally {
    buffer.discard();
  }
}
