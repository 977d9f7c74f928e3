// Compares a run's stored records with those that a study's files give now.

import { existsSync } from "node:fs";
import { InputError } from "../common/errors.ts";
import { engineVersion } from "../common/version.generated.ts";
import { type Message, message } from "../diagnostics/diagnostic.ts";
import { resolveUserPath } from "../files/io/paths.ts";
import { filesAt } from "../files/io/walk.ts";
import type { Collection } from "../motion/collection/collect.ts";
import { badFiles, type RecordSummary } from "../motion/collection/duplicates.ts";
import { OPTIONAL_MEASURES } from "../motion/measures/optional-measures.ts";
import { readSiteTable } from "../motion/sites/read-site-table.ts";
import { withRow } from "../motion/sites/record-metadata.ts";
import { siteFileOf } from "../motion/sites/site-columns.ts";
import type { Manifest } from "../run-folder/manifest.ts";
import { inputsOf } from "../study/inputs.ts";
import type { Study } from "../study/load/schema.ts";
import { isSame } from "./migrate.ts";

async function holdsFiles(path: string): Promise<boolean> {
  try {
    for await (const _ of filesAt(resolveUserPath(path))) return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return false;
}

/** The first of the study's sources that holds no file, or its site table if that is gone. */
export async function missingRecordFile({ records = [], sites }: Study): Promise<string | undefined> {
  for (const { path } of records) if (path !== undefined && !(await holdsFiles(path))) return path;
  const file = sites && siteFileOf(sites).file;
  return records.length > 0 && file && !existsSync(file) ? file : undefined;
}

/** The first of the values in `now` that differs from the stored one. */
function changeIn(id: string, was: object, now: object): Message | undefined {
  const [stored, blank] = [new Map(Object.entries(was)), message("blank-value")];
  const [name, value] = Object.entries(now).find(([key, each]) => !isSame(stored.get(key), each)) ?? [];
  return name
    ? message("property-changed", { name, id, was: stored.get(name) ?? blank, now: value ?? blank })
    : undefined;
}

/** An example of where the site table now differs from the stored records. It needs no record file. */
export async function siteDifference({ records }: Manifest, { sites }: Study): Promise<Message | undefined> {
  if (!sites || records.length === 0 || !existsSync(siteFileOf(sites).file)) return undefined;
  const table = await readSiteTable(sites);
  return records
    .map((record) => {
      // Files of one name are told apart by a hash, which is added after the table is read.
      const id = record.id.replace(/~[0-9a-f]{8}$/, "");
      const rows = table.rowsFor({ ...record, id, acceleration: new Float64Array() });
      const { columns, ...facts } = rows.reduce(withRow, {});
      return (
        changeIn(record.id, record, facts) ?? (record.columns && changeIn(record.id, record.columns, columns ?? {}))
      );
    })
    .find(Boolean);
}

function firstDifference(stored: readonly RecordSummary[], fresh: readonly RecordSummary[]): Message | undefined {
  // These are measured only for a study that reads them.
  const measures = OPTIONAL_MEASURES.filter((name) => [stored, fresh].every((all) => all.some((each) => name in each)));
  const [was, now] = [stored, fresh].map(
    (records) =>
      new Map(inputsOf(records, "records", measures).inputs.map((each) => [`${each.suite} ${each.id}`, each])),
  );
  for (const [key, { id }] of was) if (!now.has(key)) return message("record-gone", { id });
  for (const [key, { id, hash, properties, cluster }] of now) {
    const old = was.get(key);
    if (!old) return message("record-new", { id });
    if (old.hash !== hash) return message("record-changed", { id });
    const change = changeIn(id, { ...old.properties, recording: old.cluster }, { ...properties, recording: cluster });
    if (change) return change;
  }
  return undefined;
}

/**
 * `mayBeOfRelease` says that the study is unchanged, so the cause may be that another release read the files
 * differently.
 */
export function recordDifference(
  { records, skipped, engine, study: was }: Manifest,
  study: Study,
  fresh: Collection,
): { example: Message; mayBeOfRelease: boolean } | undefined {
  const bad = badFiles(fresh.skipped);
  const damage =
    bad.length > badFiles(skipped).length ? message("record-now-unreadable", { origin: bad[0].origin }) : undefined;
  const example = damage ?? firstDifference(records, fresh.records);
  if (!example) return undefined;
  const isUnedited = isSame([was.records, was.select, was.sites], [study.records, study.select, study.sites]);
  return { example, mayBeOfRelease: engine !== engineVersion && isUnedited };
}
