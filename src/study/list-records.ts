import { type Collection, collectRecords, type RecordSource } from "../motion/collect.ts";
import type { ReadOptions } from "../motion/formats/format.ts";
import { readSiteTable } from "../motion/sites.ts";
import { syntheticSuiteNames } from "../motion/synthetic.ts";
import { readOptionsOf } from "./load.ts";

/** A path, or a built-in suite written as "synthetic:NAME". */
export function sourceAt(path: string, options: ReadOptions): RecordSource {
  const synthetic = syntheticSuiteNames.find((name) => path === `synthetic:${name}`);
  return synthetic ? { synthetic } : { ...readOptionsOf(options), path };
}

/** Every component under some paths, with its measures, and every file that was skipped. It keeps no samples. */
export async function listRecords(
  paths: readonly string[],
  options: ReadOptions & { readonly sites?: string } = {},
): Promise<Collection> {
  const sites = options.sites ? await readSiteTable(options.sites) : undefined;
  return collectRecords(
    paths.map((path) => sourceAt(path, options)),
    { select: { component: "any", sensor: "any" }, sites },
  );
}
