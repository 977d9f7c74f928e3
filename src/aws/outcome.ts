import type { Failure } from "../sweep/schedule/orchestrator.ts";
import { readChecked, seal, unseal } from "../sweep/store/checksum.ts";
import type { Store } from "../sweep/store/store.ts";

const KEY = "failures";

/** Why a detached run ended incomplete. The driver leaves it for `status` and `fetch`. */
export const writeFailures = (store: Store, failures: readonly Failure[]): Promise<void> =>
  store.replace(KEY, seal(KEY, Buffer.from(JSON.stringify(failures))));
export const clearFailures = (store: Store): Promise<void> => store.remove(KEY);

export async function readFailures(store: Store): Promise<Failure[]> {
  const body = await readChecked(store, KEY, (bytes) => unseal(KEY, bytes));
  return body ? JSON.parse(Buffer.from(body).toString()) : [];
}
