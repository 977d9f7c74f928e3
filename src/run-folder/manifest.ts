import { hostname } from "node:os";
import * as z from "zod";
import { shellWord } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { decodeJson, fitsSchema, listOf, opaque, withKeys } from "../common/json.ts";
import { engineVersion } from "../common/version.generated.ts";
import { type Diagnostic, lineOf, type Reported, reported } from "../diagnostics/diagnostic.ts";
import { diagnosticIn } from "../diagnostics/stored.ts";
import type { RecordSummary, Skipped } from "../motion/collection/duplicates.ts";
import type { Overrides } from "../study/load/overrides.ts";
import type { Prepared } from "../study/prepare.ts";
import { anyFormatSchema, checkFormat, FORMAT_VERSION } from "../sweep/job/job.ts";
import { reasonCountSchema } from "../sweep/reduce/reason-counts.ts";
import { countsSchema } from "../sweep/reduce/reducer.ts";
import { usageSchema } from "../sweep/schedule/dispatcher.ts";
import { failureSchema } from "../sweep/schedule/orchestrator.ts";
import { readChecked } from "../sweep/store/checksum.ts";
import { JOB_KEY, type Store } from "../sweep/store/store.ts";
import type { OutputChoices } from "./output-choices.ts";

export const MANIFEST_KEY = "run.json";

const texts = listOf(z.string());

export const manifestSchema = z.object({
  formatVersion: z.number(),
  id: z.string(),
  name: z.string(),
  /** The release that last solved or resumed the run. */
  engine: z.string(),
  status: z.enum(["running", "detached", "complete", "incomplete", "interrupted"]),
  /** Whether any record is synthetic. */
  synthetic: z.boolean(),
  runner: z.enum(["local", "aws", "emulated"]),
  /** The emulator's folder, if `aws` names an emulated stack. */
  emulatorDir: z.string().optional(),
  aws: z.object({ stack: z.string(), region: z.string(), execution: z.string().optional() }).optional(),
  /** The process that is running it. If that process is gone, the run was killed. */
  owner: z.object({ host: z.string(), pid: z.number() }).optional(),
  cases: z.number(),
  /** Set if cases.csv was not written. */
  tablesOnly: z.boolean().optional(),
  /** The files that `run` or `resume` was last asked for. Releases up to 0.2.0 did not record them. */
  outputChoices: opaque<OutputChoices>().optional(),
  counts: countsSchema.optional(),
  /** How many solved cases have each reason, for a command that reads only one case. Earlier runs lack it. */
  reasonCounts: listOf(reasonCountSchema).optional(),
  /** The cases that the last command solved, found stored, and took from another run. */
  work: z.object({ solved: z.number(), resumed: z.number(), reused: z.number() }).optional(),
  failures: listOf(failureSchema),
  /** `seconds` is the sum over all commands that have worked on the run. */
  time: z.object({ started: z.string(), finished: z.string().optional(), seconds: z.number() }),
  cost: usageSchema.partial().extend({ dollars: z.number(), emulated: z.boolean().optional() }),
  /** Warnings and notices as they were printed. */
  notices: texts,
  /** The same with their codes. Releases up to 0.2.0 did not record them. */
  diagnostics: listOf(
    withKeys<Reported>({ code: z.string(), severity: z.string(), values: opaque(), text: z.string() }),
  ).optional(),
  /** The notices about tables and figures, which are dropped when those are replaced. */
  tableNotices: texts.optional(),
  resampling: texts,
  units: z.record(z.string(), z.string()),
  /** What each table holds, once the run is complete. */
  tables: z.record(z.string(), opaque()).optional(),
  /** What flags changed in the study. Version 0.1.0 did not record it. */
  overrides: opaque<Overrides>().optional(),
  study: withKeys<Prepared["study"]>({
    name: z.string(),
    analysis: z.string(),
    records: listOf(opaque()).optional(),
    parameters: opaque(),
    tables: z.record(
      z.string(),
      z.looseObject({ published: z.looseObject({ rows: listOf(opaque()).optional() }).optional() }),
    ),
    bootstrap: opaque(),
  }),
  records: listOf(
    withKeys<RecordSummary>({
      id: z.string(),
      origin: z.string(),
      hash: z.string(),
      dt: z.number(),
      samples: z.number(),
    }),
  ),
  skipped: listOf(withKeys<Skipped>({ origin: z.string(), kind: z.string(), reason: z.string() })),
});

export type Manifest = Readonly<z.infer<typeof manifestSchema>>;
export type RunState = Manifest["status"];

export const thisProcess = (): Manifest["owner"] => ({ host: hostname(), pid: process.pid });

export const noticeFields = (diagnostics: readonly Diagnostic[]): { notices: string[]; diagnostics: Reported[] } => ({
  notices: diagnostics.map(lineOf),
  diagnostics: diagnostics.map(reported),
});

/** A run's warnings and notices. Those that an earlier release stored have only their text. */
export function diagnosticsOf({ notices, diagnostics = [] }: Manifest): Diagnostic[] {
  const byLine = new Map(diagnostics.map((each) => [lineOf(each), each]));
  return notices.map((line) => byLine.get(line) ?? diagnosticIn(line));
}

export function newManifest(prepared: Prepared): Manifest {
  const { id, plan, study, collection, notices, tableNotices, resampling, overrides } = prepared;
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
    ...noticeFields(notices),
    tableNotices: tableNotices.map(lineOf),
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

function faultIn(stored: object): string {
  const issue = manifestSchema.safeParse(stored, { reportInput: true }).error?.issues[0];
  return issue?.input === undefined ? "lacks some of its keys" : `has a wrong ${issue.path.join(".")}`;
}

/** The same folder is refused if its job is no longer the study's: after `reduce --study`, or in a later release. */
export const damagedManifestError = (folder: string, fault: string): InputError =>
  new InputError(
    `${folder}: its ${MANIFEST_KEY} ${fault}; run the study again into the same folder. If that is refused, as after reduce --study, run it into a new folder with --reuse ${shellWord(folder)}`,
  );

export async function readManifest(store: Store, place: string): Promise<Manifest> {
  const stored = await readChecked(store, MANIFEST_KEY, (bytes) => decodeJson(bytes, anyFormatSchema));
  // Beside a job, a manifest without a format is ours, and is damaged.
  if (stored && (stored.formatVersion !== undefined || !(await store.size(JOB_KEY)))) checkFormat(stored, place);
  if (fitsSchema(stored, manifestSchema)) return stored;
  throw damagedManifestError(place, stored ? faultIn(stored) : "is missing or damaged");
}
