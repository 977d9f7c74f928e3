// S3's part: the five calls that quakesweep makes, on the files of a folder. Several emulators may share the folder.

import { folderStore } from "../src/sweep/store/folder-store.ts";
import type { Store } from "../src/sweep/store/store.ts";
import { type Call, errorReply, escapeXml, type Reply } from "./calls.ts";

const PAGE = 1000;
/** Such a key cannot lead out of the folder. */
const PLAIN_KEY = /^(?:[\w-][\w.-]*(?:\/|$))*$/;

async function namesUnder(store: Store, folder: string, isDeep: boolean): Promise<string[]> {
  const names = (await store.list(folder)).map((name) => folder + name);
  if (!isDeep) return names;
  return (await Promise.all(names.map((name) => (name.endsWith("/") ? namesUnder(store, name, true) : name)))).flat();
}

async function list(store: Store, query: URLSearchParams): Promise<Reply> {
  const prefix = query.get("prefix") ?? "";
  const after = query.get("continuation-token") ?? query.get("start-after") ?? "";
  const found = await namesUnder(store, prefix.replace(/[^/]*$/, ""), !query.has("delimiter"));
  const names = found.filter((name) => name.startsWith(prefix) && name > after).sort();
  const page = names.slice(0, PAGE).map(escapeXml);
  const entries = page.map((name) =>
    name.endsWith("/")
      ? `<CommonPrefixes><Prefix>${name}</Prefix></CommonPrefixes>`
      : `<Contents><Key>${name}</Key></Contents>`,
  );
  const next = names.length > PAGE ? `<NextContinuationToken>${page.at(-1)}</NextContinuationToken>` : "";
  const body = `<ListBucketResult><IsTruncated>${next !== ""}</IsTruncated>${next}${entries.join("")}</ListBucketResult>`;
  return { status: 200, body };
}

export function folderBucket(folder: string): (call: Call) => Promise<Reply> {
  const store = folderStore(folder);
  return async (call) => {
    const { pathname, searchParams } = new URL(call.path, "http://127.0.0.1");
    const key = decodeURIComponent(pathname).split("/").slice(2).join("/");
    if (!PLAIN_KEY.test(key) || !PLAIN_KEY.test(searchParams.get("prefix") ?? ""))
      return errorReply(call, 403, "InvalidArgument", "The emulator takes only letters, digits and . _ - in a key.");
    if (call.action === "s3:ListBucket") return list(store, searchParams);
    if (call.method === "DELETE") return store.remove(key).then(() => ({ status: 204 }));
    const size = await store.size(key);
    if (call.method === "PUT") {
      const isConditional = call.headers["if-none-match"] === "*";
      if (isConditional && size !== undefined) return errorReply(call, 412, "PreconditionFailed", "The key exists.");
      await (isConditional ? store.create(key, call.body) : store.replace(key, call.body));
      return { status: 200 };
    }
    const bytes = call.method === "GET" ? await store.get(key) : undefined;
    const length = call.method === "GET" ? bytes?.length : size;
    if (length === undefined) return errorReply(call, 404, "NoSuchKey", "The specified key does not exist.");
    return { status: 200, headers: { "content-length": String(length) }, body: bytes && Buffer.from(bytes) };
  };
}
