import { createHash } from "node:crypto";
import type { Store } from "./store.ts";

const TAG = Buffer.from("QSSEAL01");
const HEAD = 40;

/** An object that is missing or fails its checksum. It has been removed, so running again makes it anew. */
export class Damaged extends Error {
  override readonly name: string = "Damaged";
}

const checksum = (subject: string, body: Uint8Array): Buffer =>
  createHash("sha256").update(subject).update(body).digest();

/** A tag, a SHA-256 and the body. The checksum covers `subject` too, so an object in the wrong place fails it. */
export function seal(subject: string, body: Uint8Array): Uint8Array {
  return Buffer.concat([TAG, checksum(subject, body), body]);
}

export function unseal(subject: string, bytes: Uint8Array): Uint8Array | undefined {
  const body = bytes.subarray(HEAD);
  return TAG.equals(bytes.subarray(0, 8)) && checksum(subject, body).equals(bytes.subarray(8, HEAD)) ? body : undefined;
}

/** Reads an object that `open` accepts. It tries more than once, since the fault may be the transfer's. */
export async function readChecked<T>(
  store: Store,
  key: string,
  open: (bytes: Uint8Array) => T | undefined,
): Promise<T | undefined> {
  for (let attempt = 0; attempt < 6; attempt++) {
    const bytes = await store.get(key);
    if (!bytes) return undefined;
    const opened = open(bytes);
    if (opened !== undefined) return opened;
  }
  return undefined;
}

/** For objects that can be made again. With `discard`, a damaged one is removed to make way. */
export async function readSealed(store: Store, key: string, subject: string, discard: boolean): Promise<Uint8Array> {
  const body = await readChecked(store, key, (bytes) => unseal(subject, bytes));
  if (body) return body;
  if (discard) await store.remove(key);
  throw new Damaged(`the stored result ${key} is missing or damaged`);
}
