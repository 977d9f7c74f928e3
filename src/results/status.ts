import { hostname } from "node:os";
import { gapsIn, totalOf } from "../sweep/ranges.ts";
import { storedRanges } from "../sweep/results.ts";
import type { RunStorage } from "../sweep/store.ts";
import type { Manifest } from "./manifest.ts";

export type RunStatus = Pick<
  Manifest,
  "id" | "name" | "status" | "runner" | "synthetic" | "cases" | "failures" | "cost"
> & {
  readonly solved: number;
  readonly started: string;
  readonly folder?: string;
};

export async function solvedIn(storage: RunStorage, cases: number): Promise<number> {
  return cases - totalOf(gapsIn(await storedRanges(storage.shards), cases));
}

export function isAlive(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

const wasKilled = ({ status, owner }: Manifest): boolean =>
  status === "running" && owner?.host === hostname() && !isAlive(owner.pid);

export function statusOf(manifest: Manifest, solved: number): RunStatus {
  const { id, name, runner, synthetic, cases, failures, cost, time } = manifest;
  const status = wasKilled(manifest) ? "interrupted" : manifest.status;
  return { id, name, status, runner, synthetic, cases, solved, failures, cost, started: time.started };
}
