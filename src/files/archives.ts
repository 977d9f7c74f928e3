// Unpacks in memory, one entry at a time. No entry is ever written to disk, so its path is only a label.

import { posix } from "node:path";
import { pipeline, Readable } from "node:stream";
import { crc32, createGunzip } from "node:zlib";
import type { Entry as ZipEntry, ZipFile } from "yauzl";
import { InputError, messageOf } from "../common/errors.ts";
import { LIMITS, megabytes } from "../common/limits.ts";
import { isZip } from "./sheet.ts";
import { decodeText } from "./text.ts";

export interface Place {
  /** The base name. */
  readonly name: string;
  /** The path, with "!/" after each archive. */
  readonly origin: string;
}

export type Entry = Place & ({ readonly bytes: Buffer } | { readonly problem: string });

type Chunks = AsyncIterable<Buffer>;

interface Budget {
  bytes: number;
  entries: number;
}

/** Ends the whole archive, where any other error costs only one entry. */
class OverLimit extends InputError {}

async function collect(chunks: Chunks, limit: number): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limit) throw new OverLimit(`it holds a file larger than the limit of ${megabytes(limit)}`);
    parts.push(chunk);
  }
  return parts.length === 1 ? parts[0] : Buffer.concat(parts);
}

/** The first bytes, and the whole stream again. */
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

async function* metered(chunks: Chunks, budget: Budget): Chunks {
  for await (const chunk of chunks) {
    budget.bytes -= chunk.length;
    if (budget.bytes < 0)
      throw new OverLimit(`it unpacks to more than the limit of ${megabytes(LIMITS.unpackedBytes)}`);
    yield chunk;
  }
}

async function openZip(bytes: Uint8Array): Promise<{ zip: ZipFile; entries: ZipEntry[] }> {
  const { default: yauzl } = await import("yauzl");
  return new Promise((resolve, reject) => {
    yauzl.fromBuffer(
      Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
      { decodeStrings: false },
      (error, zip) => {
        if (error) return reject(new InputError(`the zip is damaged (${error.message}); download it again`));
        if (zip.entryCount > LIMITS.archiveEntries) return reject(tooManyEntries());
        const entries: ZipEntry[] = [];
        zip.on("entry", (entry) => entries.push(entry)).on("error", reject);
        zip.on("end", () => resolve({ zip, entries }));
      },
    );
  });
}

const tooManyEntries = (): OverLimit => new OverLimit(`it has more than ${LIMITS.archiveEntries} entries, the limit`);
const zipName = (entry: ZipEntry): string =>
  (decodeText(entry.fileName as unknown as Buffer) ?? "").replaceAll("\\", "/");
const unpackedSize = (entries: readonly ZipEntry[]): number =>
  entries.reduce((total, entry) => total + entry.uncompressedSize, 0);

async function* unzipped(zip: ZipFile, entry: ZipEntry): Chunks {
  if (entry.isEncrypted()) throw new InputError("it is encrypted; unpack it first");
  const stream = await new Promise<Readable>((resolve, reject) =>
    zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
  );
  let checksum = 0;
  for await (const chunk of stream) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new Error("its checksum is wrong");
}

export async function checkWorkbookSize(bytes: Uint8Array): Promise<void> {
  const { zip, entries } = await openZip(bytes);
  if (unpackedSize(entries) > LIMITS.fileBytes) {
    throw new InputError(
      `the workbook unpacks to more than the limit of ${megabytes(LIMITS.fileBytes)}; save it as CSV`,
    );
  }
  // Unpacking once proves the declared sizes and the checksums.
  for (const entry of entries) {
    await collect(unzipped(zip, entry), LIMITS.fileBytes).catch((error) => {
      throw new InputError(`the workbook is damaged (${messageOf(error)}); save it again`);
    });
  }
}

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
    yield* expand(place, chunks, depth + 1, budget);
  } catch (error) {
    if (error instanceof OverLimit) throw error;
    yield { ...place, problem: describe(error) };
  }
}

async function* expand(place: Place, source: Chunks, depth: number, budget: Budget): AsyncGenerator<Entry> {
  if (depth > LIMITS.archiveDepth)
    throw new OverLimit(`it is packed more than ${LIMITS.archiveDepth} layers deep, the limit`);
  const [head, chunks] = await peek(source);
  const ignore = (): void => {};
  if (head[0] === 0x1f && head[1] === 0x8b) {
    const unpacked = pipeline(Readable.from(chunks), createGunzip({ chunkSize: 1 << 18 }), ignore);
    yield* expand({ ...place, name: place.name.replace(/\.gz$/i, "") }, metered(unpacked, budget), depth + 1, budget);
  } else if (head.toString("latin1", 257, 262) === "ustar") {
    const { default: tar } = await import("tar-stream");
    const extract = tar.extract();
    pipeline(Readable.from(chunks), extract as unknown as NodeJS.WritableStream, ignore);
    for await (const entry of extract) {
      if (entry.header.type === "file") yield* member(place, entry.header.name, entry as Chunks, depth, budget);
      entry.resume();
    }
  } else if (isZip(head)) {
    const bytes = await collect(chunks, LIMITS.zipBytes);
    const { zip, entries } = await openZip(bytes);
    if (entries.some((entry) => zipName(entry) === "xl/workbook.xml")) yield { ...place, bytes };
    else {
      for (const entry of entries.filter((each) => !zipName(each).endsWith("/"))) {
        yield* member(place, zipName(entry), metered(unzipped(zip, entry), budget), depth, budget);
      }
    }
  } else yield { ...place, bytes: await collect(chunks, LIMITS.fileBytes) };
}

function describe(error: unknown): string {
  return error instanceof InputError
    ? error.message
    : `it cannot be read (${messageOf(error)}); copy or download it again`;
}

/** The file itself, or each file inside it if it is a zip, a tar or gzipped. */
export async function* unpack(place: Place, chunks: Chunks): AsyncGenerator<Entry> {
  try {
    yield* expand(place, chunks, 0, { bytes: LIMITS.unpackedBytes, entries: LIMITS.archiveEntries });
  } catch (error) {
    yield { ...place, problem: describe(error) };
  }
}
