import { unknown } from "../common/unused.ts";
import type { Warn } from "../files/table-file.ts";
import { type Collection, collectRecords, loadRecords } from "../motion/collect.ts";
import { READ_OPTIONS, type ReadOptions } from "../motion/formats/format.ts";
import type { Measures } from "../motion/measures.ts";
import type { GroundMotion } from "../motion/record.ts";
import { readSiteTable } from "../motion/sites.ts";
import type { RecordSource } from "../motion/source.ts";
import { syntheticSuiteNames } from "../motion/synthetic.ts";
import { readOptionsOf } from "./overrides.ts";

/** A path, or a built-in suite written as "synthetic:NAME". */
function sourceAt(path: string, options: ReadOptions): RecordSource {
  const synthetic = syntheticSuiteNames.find((name) => path === `synthetic:${name}`);
  return { ...readOptionsOf(options), ...(synthetic ? { synthetic } : { path }) };
}

/** Every component under some paths, with its measures, and every file that was skipped. It keeps no samples. */
export async function listRecords(
  paths: readonly string[],
  options: ReadOptions & { readonly sites?: string } = {},
): Promise<Collection> {
  const sites = options.sites ? await readSiteTable(options.sites) : undefined;
  const collection = await collectRecords(
    paths.map((path) => sourceAt(path, options)),
    { select: { component: "any", sensor: "any" }, sites },
  );
  return { ...collection, warnings: [...unknown(options, [...READ_OPTIONS, "sites"]), ...collection.warnings] };
}

/** The horizontal surface records at a path, with their samples in m/s². Any damaged file is an error. */
export async function readRecords(
  path: string,
  options: ReadOptions & { readonly onNotice?: Warn } = {},
): Promise<(GroundMotion & Measures)[]> {
  const { records, warnings } = await loadRecords(sourceAt(path, options));
  for (const warning of [...unknown(options, [...READ_OPTIONS, "onNotice"]), ...warnings]) options.onNotice?.(warning);
  return records;
}
