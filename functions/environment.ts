import { bucketStorage, s3Store } from "../src/aws/s3-store.ts";
import type { RunStorage, Store } from "../src/sweep/store/store.ts";

/** The part of Lambda's context that the handlers use. */
export interface Context {
  getRemainingTimeInMillis(): number;
}

let bucket: Store | undefined;

/** One client serves every invoke of a warm function. */
export function storageOf(runId: string): RunStorage {
  bucket ??= s3Store(process.env.BUCKET as string);
  return bucketStorage(bucket, runId);
}
