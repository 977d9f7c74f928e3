// What the driver of a detached run would have told its user. It is left in the bucket for `status` and `fetch`.

import { readChecked, seal, unseal } from "../sweep/store/checksum.ts";
import type { Store } from "../sweep/store/store.ts";

const KEY = "notices";
const MOST_NOTICES = 100;
const OVERFLOW = "Later notices are only in the driver's log.";

export async function readNotices(store: Store): Promise<string[]> {
  const body = await readChecked(store, KEY, (bytes) => unseal(KEY, bytes));
  return body ? JSON.parse(Buffer.from(body).toString()) : [];
}

/** Calls must not overlap. */
export async function addNotice(store: Store, text: string): Promise<void> {
  const earlier = await readNotices(store);
  if (earlier.length > MOST_NOTICES) return;
  const notices = [...earlier, earlier.length < MOST_NOTICES ? text : OVERFLOW];
  await store.replace(KEY, seal(KEY, Buffer.from(JSON.stringify(notices))));
}
