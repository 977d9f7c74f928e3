// Unpacks in memory, one entry at a time. No entry is ever written to disk, so its path is only a label.

import { posix } from "node:path";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError, messageOf } from "../../common/errors.ts";
import { LIMITS, megabytes } from "../../common/limits.ts";
import { decodeNames } from "../text/encoding.ts";
import { ArchiveLimitError, openZip, tooManyEntries, unzipped, WORKBOOK_INDEX, zipNames } from "./zip.ts";

export interface Place {
  readonly name: string;
  /** The path, with "!/" after each archive. */
  readonly origin: string;
}

export type Entry = Place & ({ readonly bytes: Buffer } | { readonly problem: string });

/** PEER's search report describes the files beside it, so it is read before them. */
export const COMPANION = /^_SearchResults.*\.csv$/i;

export const companionsFirst = (a: string, b: string): number =>
  Number(COMPANION.test(posix.basename(b))) - Number(COMPANION.test(posix.basename(a)));

export const UNREADABLE_NAME =
  "its name is in an encoding that cannot be read here; rename it, or pack the files as a zip";

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] <= 5;
const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;
const isTar = (bytes: Buffer): boolean => bytes.toString("latin1", 257, 262) === "ustar";

export const isStreamed = (head: Buffer): boolean => isGzip(head) || isTar(head);

type Chunks = AsyncIterable<Buffer>;

interface Budget {
  bytes: number;
  entries: number;
}

async function collect(chunks: Chunks, limit: number): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limit) throw new ArchiveLimitError(`it holds a file larger than the limit of ${megabytes(limit)}`);
    parts.push(chunk);
  }
  return parts.length === 1 ? parts[0] : Buffer.concat(parts);
}

/** Returns the first bytes without consuming them. */
async function peek(chunks: Chunks): Promise<[Buffer, Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (head.length < 512) {
    const next = await iterator.next();
    if (next.done) break;
    head = head.length === 0 ? next.value : Buffer.concat([head, next.value]);
  }
  async function* again(): Chunks {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head, again()];
}

async function* withinBudget(chunks: Chunks, budget: Budget): Chunks {
  for await (const chunk of chunks) {
    budget.bytes -= chunk.length;
    if (budget.bytes < 0)
      throw new ArchiveLimitError(`it unpacks to more than the limit of ${megabytes(LIMITS.unpackedBytes)}`);
    yield chunk;
  }
}

/** A pax header has the name in UTF-8, which the library has decoded already. */
const tarName = ({ name, pax }: { name: string; pax?: unknown }): string =>
  (pax as { path?: string } | null)?.path ?? decodeNames([Buffer.from(name, "latin1")])[0];

async function* member(
  parent: Place,
  path: string,
  chunks: Chunks,
  depth: number,
  budget: Budget,
): AsyncGenerator<Entry> {
  if (--budget.entries < 0) throw tooManyEntries();
  const place = { name: posix.basename(path), origin: `${parent.origin}!/${path.replace(/^\.\//, "")}` };
  try {
    // A garbled name is refused, since the name may give a record's direction.
    if (path.includes("\ufffd")) throw new InputError(UNREADABLE_NAME);
    yield* expand(place, chunks, depth + 1, budget);
  } catch (error) {
    if (error instanceof ArchiveLimitError) throw error;
    yield { ...place, problem: problemWith(error) };
  }
}

async function* expand(place: Place, source: Chunks, depth: number, budget: Budget): AsyncGenerator<Entry> {
  if (depth > LIMITS.archiveDepth)
    throw new ArchiveLimitError(`it is packed more than ${LIMITS.archiveDepth} layers deep, the limit`);
  const [head, chunks] = await peek(source);
  const ignore = (): void => {};
  if (isGzip(head)) {
    const unpacked = pipeline(Readable.from(chunks), createGunzip({ chunkSize: 1 << 18 }), ignore);
    yield* expand(
      { ...place, name: place.name.replace(/\.gz$/i, "") },
      withinBudget(unpacked, budget),
      depth + 1,
      budget,
    );
  } else if (isTar(head)) {
    const { default: tar } = await import("tar-stream");
    // As latin1, a name keeps its bytes. The option is missing from the library's types.
    const extract = tar.extract({ filenameEncoding: "latin1" } as Parameters<typeof tar.extract>[0]);
    pipeline(Readable.from(chunks), extract as unknown as NodeJS.WritableStream, ignore);
    for await (const entry of extract) {
      if (entry.header.type === "file") yield* member(place, tarName(entry.header), entry as Chunks, depth, budget);
      entry.resume();
    }
  } else if (isZip(head)) {
    const bytes = await collect(chunks, LIMITS.zipBytes);
    const { zip, entries } = await openZip(bytes);
    const names = [...zipNames(entries)].filter(([, name]) => !name.endsWith("/"));
    if (names.some(([, name]) => name === WORKBOOK_INDEX)) return yield { ...place, bytes };
    for (const [entry, name] of names.sort(([, a], [, b]) => companionsFirst(a, b)))
      yield* member(place, name, withinBudget(unzipped(zip, entry), budget), depth, budget);
  } else yield { ...place, bytes: await collect(chunks, LIMITS.fileBytes) };
}

const problemWith = (error: unknown): string =>
  error instanceof InputError ? error.message : `it cannot be read (${messageOf(error)}); copy or download it again`;

/** The file itself, or each file inside it if it is a zip, a tar or gzipped. */
export async function* unpack(place: Place, chunks: Chunks): AsyncGenerator<Entry> {
  try {
    yield* expand(place, chunks, 0, { bytes: LIMITS.unpackedBytes, entries: LIMITS.archiveEntries });
  } catch (error) {
    yield { ...place, problem: problemWith(error) };
  }
}
