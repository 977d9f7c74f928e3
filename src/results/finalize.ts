import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { notice, tell } from "../diagnostics/diagnostic.ts";
import { type RunFolder, runIn } from "../run-folder/folder.ts";
import { type Manifest, type RunState, writeManifest } from "../run-folder/manifest.ts";
import type { Listener, OutputOptions } from "../run-folder/options.ts";
import { promote, userFolder } from "../run-folder/upgrade.ts";
import type { Reducer, Reduction } from "../sweep/reduce/reducer.ts";
import type { Failure } from "../sweep/schedule/orchestrator.ts";
import { writeOutputs } from "./export/outputs.ts";
import { type RunResult, resultOf } from "./result.ts";
import { describeTables } from "./tables/result-tables.ts";

/** How a run ended. With a reduction, every case is in the run's folder, unless only tables are wanted. */
export interface RunOutcome extends Partial<Pick<Manifest, "cost" | "aws">> {
  readonly status: RunState;
  readonly reduction?: Reduction;
  /** Set if cases.csv and the per-record tables were written during the reduction. */
  readonly exportedBy?: Reducer;
  /** Set if the run replaces one with the same cases, which then need not be kept twice. */
  readonly keepsCases?: boolean;
  readonly failures: readonly Failure[];
  readonly solved: number;
}

/** Writes a run's outputs, if it has any, and only then says in run.json how it ended. */
export async function finalizeRun(
  run: RunFolder,
  outcome: RunOutcome,
  began: number,
  options: OutputOptions & Listener,
  work: Manifest["work"] = run.manifest.work,
): Promise<RunResult> {
  const { reduction, failures } = outcome;
  const updated = (status: Manifest["status"]): RunFolder => {
    const { time, cost, aws } = run.manifest;
    const seconds = Math.round(1000 * time.seconds + performance.now() - began) / 1000;
    const finished = status === "complete" ? (time.finished ?? new Date().toISOString()) : undefined;
    const manifest = {
      ...run.manifest,
      owner: undefined,
      status,
      tablesOnly: options.tablesOnly && !existsSync(join(run.folder, "cases.csv")) ? true : undefined,
      counts: reduction?.counts,
      reasonCounts: reduction?.cautions,
      tables: reduction && describeTables(run),
      work,
      failures,
      cost: outcome.cost ?? cost,
      aws: outcome.aws ?? aws,
      time: { started: time.started, finished, seconds },
    };
    return { ...run, manifest };
  };
  let { status } = outcome;
  try {
    if (reduction) await writeOutputs(updated(status), reduction, outcome.exportedBy, options);
  } catch (error) {
    if (!options.signal?.aborted) throw error;
    status = "interrupted";
  }
  const ended = updated(status);
  await writeManifest(run.storage.run, ended.manifest);
  const folder = userFolder(run.folder);
  if (folder !== run.folder && status === "complete") {
    const kept = promote(folder, (await runIn(folder))?.id ?? "earlier");
    for (const name of outcome.keepsCases ? ["store", "cases.csv", "cases.parquet", "job.json"] : [])
      rmSync(join(kept, name), { recursive: true, force: true });
    tell(options.onNotice, notice("earlier-results-kept", { sameCases: outcome.keepsCases, kept }));
  }
  return resultOf({ ...ended, folder }, status === "complete" ? reduction : undefined);
}
