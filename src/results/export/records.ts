// records.csv: a row for each record of a run, with all that the run knows of it.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { unique } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";
import { notice, tell } from "../../diagnostics/diagnostic.ts";
import { firstBytes } from "../../files/io/read.ts";
import { writeAtomically } from "../../files/io/write.ts";
import { csvOf } from "../../files/text/csv.ts";
import type { RecordSummary } from "../../motion/collection/duplicates.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import type { Listener } from "../../run-folder/options.ts";
import { RECORDS_FILE, userFolder } from "../../run-folder/upgrade.ts";

/** No flatfile starts so, and a file that does is therefore ours to replace. */
const FIRST_COLUMNS = ["record", "suite", "recordCluster", "recordHash"];

/** What the file said, or what was assumed of it, beside the properties that tables can read. */
const OF_FILE = ["origin", "format", "dt", "samples", "start", "distanceTo", "location", "assumed"] as const;
const MARKS = ["vertical", "borehole", "structure", "uncorrected"] as const;

const isOwnFile = (path: string): boolean =>
  firstBytes(path, 100).toString().replace("\ufeff", "").startsWith(`${FIRST_COLUMNS.join()},`);

function fileValue(record: RecordSummary | undefined, name: (typeof OF_FILE | typeof MARKS)[number]): Value {
  const value = record?.[name] ?? null;
  return typeof value === "object" && value !== null ? value.join(" and ") : value;
}

export function exportRecordList({ folder, plan, manifest }: RunFolder, { onNotice }: Listener): void {
  if (manifest.records.length === 0) return;
  const path = join(userFolder(folder), RECORDS_FILE);
  if (existsSync(path) && !isOwnFile(path)) {
    tell(onNotice, notice("records-file-taken", { path }));
    return;
  }
  const { inputs } = plan.job;
  const records = new Map(manifest.records.map((record) => [`${record.suite} ${record.id}`, record]));
  const properties = unique(inputs.flatMap((input) => Object.keys(input.properties)));
  const ofFile = [...OF_FILE, ...MARKS];
  const rows = inputs.map(({ id, suite, cluster, hash, properties: values }) => [
    ...[id, suite, cluster, hash],
    ...properties.map((name) => values[name]),
    ...ofFile.map((name) => fileValue(records.get(`${suite} ${id}`), name)),
  ]);
  // A site table's column may have the name of one of these.
  const fileColumns = ofFile.map((name) => (properties.includes(name) ? `file_${name}` : name));
  writeAtomically(join(folder, RECORDS_FILE), csvOf([...FIRST_COLUMNS, ...properties, ...fileColumns], rows));
}
