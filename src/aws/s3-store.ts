import { setTimeout } from "node:timers/promises";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
} from "@aws-sdk/client-s3";
import { inFolder, type RunStorage, type Store } from "../sweep/store/store.ts";
import type { Access } from "./client-config.ts";
import { clientConfig } from "./client-config.ts";
import { maybeSkewed, networkText, problemOf, statusOf } from "./problems.ts";

const ATTEMPTS = 12;
const IDLE_TIMEOUT_SECONDS = 30;

/**
 * Retries a call, since the SDK retries neither a 409 on a conditional write nor a truncated body. The HTTP status
 * `expected` is no error, and gives undefined.
 */
async function withRetries<T>(
  action: string,
  key: string,
  expected: number,
  call: () => Promise<T>,
): Promise<T | undefined> {
  for (let attempt = 1, skews = 0; ; attempt++) {
    try {
      return await call();
    } catch (error) {
      if (maybeSkewed(error) && skews++ === 0) continue;
      const [problem, status = 500] = [problemOf(error, `${action} on ${key}`), statusOf(error)];
      if (problem) throw problem;
      if (status === expected) return undefined;
      const final = status >= 400 && status < 500 && ![400, 408, 409, 429].includes(status);
      if (final || attempt >= ATTEMPTS) throw new Error(`${action} on ${key} failed: ${networkText(error)}`);
      await setTimeout(Math.min(1000, 5 << attempt) * (0.5 + Math.random() / 2));
    }
  }
}

export function s3Store(Bucket: string, access: Access = {}, idleTimeout: number = IDLE_TIMEOUT_SECONDS): Store {
  // Readers check their own SHA-256. The SDK's check would hide a damaged object behind an error, and keep it from being replaced.
  const client = new S3Client({
    ...clientConfig(access, idleTimeout),
    responseChecksumValidation: "WHEN_REQUIRED",
  });
  // A 412 means that the object is there, perhaps from this call's own first attempt.
  const put = async (Key: string, Body: Uint8Array, IfNoneMatch?: string): Promise<void> => {
    const command = new PutObjectCommand({ Bucket, Key, Body, IfNoneMatch });
    await withRetries("s3:PutObject", Key, 412, () => client.send(command));
  };
  return {
    get: (Key) =>
      withRetries("s3:GetObject", Key, 404, async () => {
        const { Body } = await client.send(new GetObjectCommand({ Bucket, Key }));
        return Body?.transformToByteArray();
      }),
    async size(Key) {
      const command = new HeadObjectCommand({ Bucket, Key });
      return (await withRetries("s3:GetObject", Key, 404, () => client.send(command)))?.ContentLength;
    },
    create: (key, bytes) => put(key, bytes, "*"),
    replace: (key, bytes) => put(key, bytes),
    async remove(Key) {
      const command = new DeleteObjectCommand({ Bucket, Key });
      await withRetries("s3:DeleteObject", Key, 404, () => client.send(command));
    },
    async list(Prefix) {
      const names = new Set<string>();
      let ContinuationToken: string | undefined;
      do {
        const command = new ListObjectsV2Command({ Bucket, Prefix, Delimiter: "/", ContinuationToken });
        const page = await withRetries("s3:ListBucket", Prefix, 0, () => client.send(command));
        for (const { Key = "" } of page?.Contents ?? []) names.add(Key.slice(Prefix.length));
        for (const { Prefix: folder = "" } of page?.CommonPrefixes ?? []) names.add(folder.slice(Prefix.length));
        ContinuationToken = page?.NextContinuationToken;
      } while (ContinuationToken);
      return [...names];
    },
    async listAfter(Prefix, after) {
      const command = new ListObjectsV2Command({ Bucket, Prefix, StartAfter: Prefix + after });
      const page = await withRetries("s3:ListBucket", Prefix, 0, () => client.send(command));
      const names = (page?.Contents ?? []).map(({ Key = "" }) => Key.slice(Prefix.length));
      return { names, more: page?.IsTruncated === true };
    },
  };
}

/** The bucket's layout, which infra/permissions.ts follows. Only what is under partial/ expires. */
export function bucketStorage(bucket: Store, runId: string): RunStorage {
  return {
    run: inFolder(bucket, `runs/${runId}/`),
    inputs: inFolder(bucket, "records/"),
    shards: inFolder(bucket, `partial/${runId}/shards/`),
    sums: inFolder(bucket, `partial/${runId}/sums/`),
    pages: inFolder(bucket, `partial/${runId}/pages/`),
  };
}
