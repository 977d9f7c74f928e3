import type { Ending } from "../runs/runner.ts";
import type { RunFolder } from "./folder.ts";
import { type Manifest, writeManifest } from "./manifest.ts";
import type { Listener, OutputOptions } from "./options.ts";
import { writeOutputs } from "./outputs.ts";
import { type RunResult, resultOf } from "./result.ts";

/** Writes a run's outputs, if it has any, and only then says in run.json how it ended. */
export async function conclude(
  run: RunFolder,
  ending: Ending,
  began: number,
  options: OutputOptions & Listener,
  work: Manifest["work"] = run.manifest.work,
): Promise<RunResult> {
  const { reduction, failures } = ending;
  const updated = (status: Manifest["status"]): RunFolder => {
    const { time, cost, aws } = run.manifest;
    const seconds = Math.round(1000 * time.seconds + performance.now() - began) / 1000;
    const finished = status === "complete" ? (time.finished ?? new Date().toISOString()) : undefined;
    const changes = {
      owner: undefined,
      status,
      counts: reduction?.counts,
      work,
      failures,
      cost: ending.cost ?? cost,
      aws: ending.aws ?? aws,
    };
    return { ...run, manifest: { ...run.manifest, ...changes, time: { started: time.started, finished, seconds } } };
  };
  let { status } = ending;
  try {
    if (reduction) await writeOutputs(updated(status), reduction, ending.exportedBy, options);
  } catch (error) {
    if (!options.signal?.aborted) throw error;
    status = "interrupted";
  }
  const ended = updated(status);
  await writeManifest(run.storage.run, ended.manifest);
  return resultOf(ended, status === "complete" ? reduction : undefined);
}
