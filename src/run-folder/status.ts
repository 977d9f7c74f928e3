import { hostname } from "node:os";
import { shellWord } from "../common/display.ts";
import { InputError, messageOf } from "../common/errors.ts";
import { counted } from "../common/words.ts";
import { gapsIn, totalOf } from "../sweep/store/ranges.ts";
import { storedRanges } from "../sweep/store/results.ts";
import type { RunStorage } from "../sweep/store/store.ts";
import type { RunFolder } from "./folder.ts";
import { isAlive } from "./lock.ts";
import type { Manifest, RunState } from "./manifest.ts";

export type RunStatus = Pick<Manifest, "id" | "name" | "runner" | "synthetic" | "cases" | "failures" | "cost"> & {
  readonly status: RunState | "damaged";
  readonly solved: number;
  readonly started: string;
  readonly folder?: string;
  /** For a detached run on AWS, the notices of its driver function. */
  readonly notices?: readonly string[];
};

export type ReadableStatus = RunStatus & { readonly status: RunState };

export async function solvedIn(storage: RunStorage, cases: number): Promise<number> {
  return cases - totalOf(gapsIn(await storedRanges(storage.shards), cases));
}

const wasKilled = ({ status, owner }: Manifest): boolean =>
  status === "running" && owner?.host === hostname() && !isAlive(owner.pid);

export function statusOf(manifest: Manifest, solved: number): ReadableStatus {
  const { id, name, runner, synthetic, cases, failures, cost, time } = manifest;
  const status = wasKilled(manifest) ? "interrupted" : manifest.status;
  return { id, name, status, runner, synthetic, cases, solved, failures, cost, started: time.started };
}

/** The entry of a run that does not open, so that the other runs can still be listed. */
export function damagedStatus(id: string, error: unknown): RunStatus {
  const nothing = { cases: 0, solved: 0, cost: { dollars: 0 }, started: "", synthetic: false };
  return { id, name: id, status: "damaged", runner: "local", failures: [{ message: messageOf(error) }], ...nothing };
}

export function missingCasesError({ folder, manifest }: RunFolder, count: number): InputError {
  const place = shellWord(folder);
  if (casesAreRemote(manifest))
    return new InputError(
      `${folder}: it was made with --tables-only, and its cases are in the bucket; bring them with quakesweep fetch ${place}`,
    );
  const command = manifest.status === "detached" ? "fetch" : "resume";
  return new InputError(`${folder}: it lacks ${counted(count, "case")}; finish it with quakesweep ${command} ${place}`);
}

/** Whether a run is finished, with its cases left in the bucket. */
export const casesAreRemote = ({ status, tablesOnly, runner }: Manifest): boolean =>
  status === "complete" && tablesOnly === true && runner !== "local";
