import { createHash } from "node:crypto";
import type * as z from "zod";
import { decodeJson, encodeJson } from "../../common/json.ts";
import type { Store } from "./store.ts";

const TAG = Buffer.from("QSSEAL01");
const HEAD = 40;

/** A stored result is missing or fails its checksum. Once it is removed, running again recomputes it. */
export class Damaged extends Error {
  override readonly name: string = "Damaged";
}

const checksum = (subject: string, body: Uint8Array): Buffer =>
  createHash("sha256").update(subject).update(body).digest();

/**
 * Puts a tag and a SHA-256 before the body. The checksum also covers the object's name, so a misplaced object fails it.
 */
export function addChecksum(subject: string, body: Uint8Array): Uint8Array {
  return Buffer.concat([TAG, checksum(subject, body), body]);
}

export function verifyChecksum(subject: string, bytes: Uint8Array): Uint8Array | undefined {
  const body = bytes.subarray(HEAD);
  return TAG.equals(bytes.subarray(0, 8)) && checksum(subject, body).equals(bytes.subarray(8, HEAD)) ? body : undefined;
}

/** Reads an object until `open` accepts it. It tries more than once, since the damage may be in the transfer. */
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

/** Reads a result that can be computed again, or throws `Damaged`. With `discard`, a damaged one is removed first. */
export async function readResult<T>(
  store: Store,
  key: string,
  runId: string,
  decode: (body: Uint8Array) => T | undefined,
  discard: boolean,
): Promise<T> {
  const body = await readChecked(store, key, (bytes) => verifyChecksum(`${runId}/${key}`, bytes));
  const result = body && decode(body);
  if (result !== undefined) return result;
  if (discard) await store.remove(key);
  throw new Damaged(`the stored result ${key} is missing or damaged`);
}

export const checksummedJson = (subject: string, value: unknown): Uint8Array => addChecksum(subject, encodeJson(value));

/** Undefined if the object is missing, fails its checksum, or does not fit the schema. */
export const readChecksummedJson = <T>(
  store: Store,
  key: string,
  subject: string,
  schema: z.ZodType<T>,
): Promise<T | undefined> => readChecked(store, key, (bytes) => decodeJson(verifyChecksum(subject, bytes), schema));
