// The driver function of a detached run has no terminal. It leaves its notices and failures in the bucket, for
// `status` and `fetch`.

import * as z from "zod";
import { lineOf, notice } from "../diagnostics/diagnostic.ts";
import { type Failure, failureSchema } from "../sweep/schedule/orchestrator.ts";
import { checksummedJson, readChecksummedJson } from "../sweep/store/checksum.ts";
import type { Store } from "../sweep/store/store.ts";

const MOST_NOTICES = 100;

export const readNotices = async (store: Store): Promise<string[]> =>
  (await readChecksummedJson(store, "notices", "notices", z.array(z.string()))) ?? [];

/** Calls must not overlap. */
export async function addNotice(store: Store, text: string): Promise<void> {
  const earlier = await readNotices(store);
  if (earlier.length > MOST_NOTICES) return;
  const next = earlier.length < MOST_NOTICES ? text : lineOf(notice("notices-cut-short"));
  await store.replace("notices", checksummedJson("notices", [...earlier, next]));
}

export const readFailures = async (store: Store): Promise<Failure[]> =>
  (await readChecksummedJson(store, "failures", "failures", z.array(failureSchema))) ?? [];

export const writeFailures = (store: Store, failures: readonly Failure[]): Promise<void> =>
  store.replace("failures", checksummedJson("failures", failures));

export const clearFailures = (store: Store): Promise<void> => store.remove("failures");
