import { isAscii, isUtf8 } from "node:buffer";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { ambiguousWord, decode, decodeLegacy } from "./legacy-encodings.ts";

/** Usually only this many first characters are outside ASCII, so the rest can take a fast path. */
const HEADING = 4096;

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function wideEncoding(bytes: Buffer): string | undefined {
  const mark = bytes.toString("hex", 0, 4);
  if (mark === "fffe0000") return "utf32le";
  if (mark === "0000feff") return "utf32be";
  if (mark.startsWith("fffe")) return "utf16le";
  if (mark.startsWith("feff")) return "utf16be";
  // Without a mark, UTF-16 shows as zeros in every other byte.
  const head = bytes.subarray(0, 4096);
  if (!head.includes(0)) return undefined;
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) zeros[i % 2] += Number(head[i] === 0);
  if (zeros[1] > head.length / 4 && zeros[0] < head.length / 20) return "utf16le";
  return zeros[0] > head.length / 4 && zeros[1] < head.length / 20 ? "utf16be" : undefined;
}

/** The names in one archive share an encoding, and a short one alone cannot show it. */
export function decodeNames(names: readonly Buffer[]): string[] {
  const all = Buffer.concat(names.flatMap((name) => [name.filter((byte) => byte !== 0), Buffer.of(0)]));
  return (isUtf8(all) ? all.toString("utf8") : decodeLegacy(all, "cp437")).split("\0").slice(0, names.length);
}

function decodeNarrow(bytes: Buffer): string {
  // This is several times faster than decoding it as UTF-8.
  if (isAscii(bytes)) return bytes.toString("latin1");
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const end = bytes.indexOf("\n", HEADING);
  return end > 0 && isAscii(bytes.subarray(end))
    ? decodeLegacy(bytes.subarray(0, end)) + bytes.toString("latin1", end)
    : decodeLegacy(bytes);
}

/** Programs in C pad a title with zeros. */
const withoutPadding = (head: string): string =>
  head.replace(/[^\r\n]+/g, (line) => (/^[^\0]*[A-Za-z]{3}/.test(line) ? line.replaceAll("\0", " ") : line));

function isBinary(bytes: Buffer): boolean {
  const head = bytes.subarray(0, 1024).subarray(0, -8).toString("latin1");
  return head.includes("\0") && (!head.includes("\n") || /(?![\t\n\r])[^ -\xff]/.test(withoutPadding(head)));
}

/** Text in any usual encoding, with "\n" for every kind of line end. Undefined for a binary file. */
export function decodeText(content: Uint8Array): string | undefined {
  const bytes = asBuffer(content);
  const wide = wideEncoding(bytes);
  if (!wide && isBinary(bytes)) return undefined;
  let text = wide ? decode(bytes, wide) : decodeNarrow(bytes);
  if (text.lastIndexOf("\0", 1024) >= 0) text = withoutPadding(text.slice(0, 1024)) + text.slice(1024);
  let end = text.length;
  // DOS's end-of-file mark, and padding.
  while (end > 0 && (text[end - 1] === "\x1a" || text[end - 1] === "\0")) end--;
  const whole = text.slice(0, end).replace(/^\ufeff+/, "");
  // `includes` is faster than the pattern when there is no carriage return.
  return whole.includes("\r") ? whole.replace(/\r(?:\r{0,2}\n)?/g, "\n") : whole;
}

/** Warns if the file is valid both as Windows-1252 and as Shift_JIS. `text` is what `decodeText` gave. */
export function encodingWarnings(bytes: Buffer, text: string): Diagnostic[] {
  const readings = isUtf8(bytes) || wideEncoding(bytes) ? undefined : ambiguousWord(bytes, text);
  return readings ? [warning("ambiguous-encoding", readings)] : [];
}

const isAsciiText = (text: string): boolean => Buffer.byteLength(text) === text.length;

/** Normalizes full-width characters, typographic minus signs and unusual spaces (NFKC and a few more). */
export function normalizeText(text: string): string {
  if (isAsciiText(text)) return text;
  const end = text.indexOf("\n", HEADING);
  if (end > 0 && end < text.length - HEADING && isAsciiText(text.slice(end)))
    return normalizeText(text.slice(0, end)) + text.slice(end);
  return text
    .normalize("NFKC")
    .replace(/[\u2010-\u2013\u2212]/g, "-")
    .replaceAll("\u2215", "/")
    .replace(/[\u200b\u200e\u200f\ufeff]/g, "");
}
