import { hostname } from "node:os";
import { engineVersion } from "../common/version.generated.ts";
import type { RecordSummary, Skipped } from "../motion/collection/duplicates.ts";
import type { Overrides } from "../study/load/overrides.ts";
import type { Prepared } from "../study/prepare.ts";
import { FORMAT_VERSION } from "../sweep/job/job.ts";
import type { Usage } from "../sweep/schedule/dispatcher.ts";
import type { Failure } from "../sweep/schedule/orchestrator.ts";
import type { Store } from "../sweep/store/store.ts";
import type { Status } from "../tables/statuses.ts";
import type { OutputChoices } from "./output-choices.ts";

export const MANIFEST_KEY = "run.json";

export type RunState = "running" | "detached" | "complete" | "incomplete" | "interrupted";

/** run.json. */
export interface Manifest {
  readonly formatVersion: number;
  readonly id: string;
  readonly name: string;
  /** The release that last solved or resumed it. */
  readonly engine: string;
  readonly status: RunState;
  /** Whether any record is synthetic. */
  readonly synthetic: boolean;
  readonly runner: "local" | "aws";
  readonly aws?: { readonly stack: string; readonly region: string; readonly execution?: string };
  /** While it is running: the process, so that one which was killed can be told. */
  readonly owner?: { readonly host: string; readonly pid: number };
  readonly cases: number;
  /** Set if its cases were not written out. */
  readonly tablesOnly?: boolean;
  /** The files that `run` or `resume` was last asked for. Releases up to 0.2.0 did not record them. */
  readonly outputChoices?: OutputChoices;
  readonly counts?: Readonly<Record<Status, number>>;
  /** The cases that the last command solved, found stored, and took from another run. */
  readonly work?: { readonly solved: number; readonly resumed: number; readonly reused: number };
  readonly failures: readonly Failure[];
  /** `seconds` adds up the commands that have worked on the run. */
  readonly time: { readonly started: string; readonly finished?: string; readonly seconds: number };
  readonly cost: Partial<Usage> & { readonly dollars: number; readonly emulated?: boolean };
  readonly notices: readonly string[];
  /** Those of the notices that are on the tables and figures, and go when those are replaced. */
  readonly tableNotices?: readonly string[];
  readonly resampling: readonly string[];
  readonly units: Readonly<Record<string, string>>;
  /** What each table holds, once the run is complete. */
  readonly tables?: Readonly<Record<string, object>>;
  /** What flags changed in the study. Version 0.1.0 did not record it. */
  readonly overrides?: Overrides;
  readonly study: Prepared["study"];
  readonly records: readonly RecordSummary[];
  readonly skipped: readonly Skipped[];
}

export const thisProcess = (): Manifest["owner"] => ({ host: hostname(), pid: process.pid });

export function newManifest({
  id,
  plan,
  study,
  collection,
  notices,
  tableNotices,
  resampling,
  overrides,
}: Prepared): Manifest {
  return {
    formatVersion: FORMAT_VERSION,
    id,
    name: study.name,
    engine: engineVersion,
    status: "running",
    owner: thisProcess(),
    synthetic: collection.records.some((record) => record.synthetic),
    runner: "local",
    cases: plan.total,
    failures: [],
    time: { started: new Date().toISOString(), seconds: 0 },
    cost: { dollars: 0 },
    notices,
    tableNotices,
    resampling,
    units: plan.job.units,
    overrides,
    study,
    records: collection.records,
    skipped: collection.skipped,
  };
}

/** What every output of the run must say of its records, if any is synthetic. */
export function syntheticLabel({ synthetic, records }: Pick<Manifest, "synthetic" | "records">): string | undefined {
  if (!synthetic) return undefined;
  return records.every((record) => record.synthetic) ? "synthetic" : "partly synthetic";
}

export const encodeManifest = (manifest: Manifest): Uint8Array => Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`);
export const writeManifest = (store: Store, manifest: Manifest): Promise<void> =>
  store.replace(MANIFEST_KEY, encodeManifest(manifest));

export function parseManifest(bytes: Uint8Array): Manifest | undefined {
  try {
    return JSON.parse(Buffer.from(bytes).toString()) ?? undefined;
  } catch {
    return undefined;
  }
}
