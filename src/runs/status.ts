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

export function statusOf(
  { id, name, status, runner, synthetic, cases, failures, cost, time }: Manifest,
  solved: number,
): RunStatus {
  return { id, name, status, runner, synthetic, cases, solved, failures, cost, started: time.started };
}
