// The entries of a zip, which may be a workbook.

import type { Readable } from "node:stream";
import { crc32 } from "node:zlib";
import type { Entry as ZipEntry, ZipFile } from "yauzl";
import { groupBy } from "../../common/collections.ts";
import { InputError, messageOf } from "../../common/errors.ts";
import { LIMITS, megabytes } from "../../common/limits.ts";
import { sum } from "../../common/numbers.ts";
import { asBuffer, decodeNames } from "../text/encoding.ts";

/** Stops the reading of the whole archive. Any other error skips one entry. */
export class ArchiveLimitError extends InputError {}

export async function openZip(bytes: Uint8Array): Promise<{ zip: ZipFile; entries: ZipEntry[] }> {
  const { default: yauzl } = await import("yauzl");
  return new Promise((resolve, reject) => {
    const fail = ({ message }: Error): void =>
      reject(new InputError(`the zip is damaged (${message}); download it again`));
    yauzl.fromBuffer(asBuffer(bytes), { decodeStrings: false }, (error, zip) => {
      if (error) return fail(error);
      if (zip.entryCount > LIMITS.archiveEntries) return reject(tooManyEntries());
      const entries: ZipEntry[] = [];
      zip.on("entry", (entry) => entries.push(entry));
      zip.on("error", fail).on("end", () => resolve({ zip, entries }));
    });
  });
}

export const tooManyEntries = (): ArchiveLimitError =>
  new ArchiveLimitError(`it has more than ${LIMITS.archiveEntries} entries, the limit`);
export const WORKBOOK_INDEX = "xl/workbook.xml";
const MARKED_UTF8 = 0x800;
/** Stored, and deflated. */
const ZIP_METHODS = [0, 8];

export function zipNames(entries: readonly ZipEntry[]): Map<ZipEntry, string> {
  const groups = groupBy(entries, (entry) => entry.generalPurposeBitFlag & MARKED_UTF8).values();
  return new Map(
    [...groups].flatMap((group) => {
      const names = decodeNames(group.map((entry) => entry.fileName as unknown as Buffer));
      return group.map((entry, i) => [entry, (names[i] ?? "").replaceAll("\\", "/")] as const);
    }),
  );
}

export async function* unzipped(zip: ZipFile, entry: ZipEntry): AsyncIterable<Buffer> {
  if (entry.isEncrypted()) throw new InputError("it is encrypted; unpack it first");
  if (!ZIP_METHODS.includes(entry.compressionMethod))
    throw new InputError(`it is compressed by a method that is not read (${entry.compressionMethod}); unpack it first`);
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

const EMPTY_CELL = /<(?:\w+:)?c r="[A-Z]+\d+"[^<>]*?(?:\/>|><\/(?:\w+:)?c>)/g;
const EMPTY_ROW = /<(?:\w+:)?row r="\d+"[^<>]*?(?:\/>|><\/(?:\w+:)?row>)/g;

/** A sheet may be formatted down to its last row. Dropping its millions of empty cells saves memory. */
async function* withoutEmptyCells(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const filled = (xml: string): Buffer => Buffer.from(xml.replace(EMPTY_CELL, "").replace(EMPTY_ROW, ""), "latin1");
  let rest = "";
  for await (const chunk of chunks) {
    const text = rest + chunk.toString("latin1");
    const lastRow = Math.max(text.lastIndexOf("<row "), text.lastIndexOf(":row ") - 2);
    const end = lastRow > 0 ? lastRow : text.length;
    rest = text.slice(end);
    yield filled(text.slice(0, end));
  }
  yield filled(rest);
}

export async function workbookParts(bytes: Uint8Array): Promise<Record<string, Buffer>> {
  const { zip, entries } = await openZip(bytes);
  const tooLarge = new InputError(
    `the workbook unpacks to more than the limit of ${megabytes(LIMITS.fileBytes)}; save it as CSV`,
  );
  if (sum(entries.map((entry) => entry.uncompressedSize)) > LIMITS.unpackedBytes) throw tooLarge;
  const parts = new Map<string, Buffer>();
  let size = 0;
  try {
    for (const [entry, name] of zipNames(entries)) {
      const chunks = name.includes("worksheets/") ? withoutEmptyCells(unzipped(zip, entry)) : unzipped(zip, entry);
      const kept: Buffer[] = [];
      for await (const chunk of chunks) {
        size += chunk.length;
        if (size > LIMITS.fileBytes) throw tooLarge;
        kept.push(chunk);
      }
      parts.set(name, Buffer.concat(kept));
    }
  } catch (error) {
    throw error === tooLarge ? error : new InputError(`the workbook is damaged (${messageOf(error)}); save it again`);
  }
  return Object.fromEntries(parts);
}
