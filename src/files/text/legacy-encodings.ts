// Text that is not Unicode, whether of a file or of a name in an archive: Shift_JIS, EUC-JP or a Western code page.

import { createRequire } from "node:module";

/** iconv-lite is loaded lazily, since its tables are large. */
export function decode(bytes: Buffer, encoding: string): string {
  const iconv: typeof import("iconv-lite") = createRequire(import.meta.url)("iconv-lite");
  return iconv.decode(bytes, encoding);
}

/** Node's own decoder needs no tables loaded. It differs from Windows only in controls and private characters. */
export function decodeShiftJis(bytes: Buffer): string {
  try {
    const text = new TextDecoder("shift_jis", { fatal: true }).decode(bytes);
    if (!/(?![\t\n\r])[\p{Cc}\p{Co}]/u.test(text)) return text;
  } catch {
    // The bytes are of another encoding, or this Node was built without that one.
  }
  return decode(bytes, "cp932");
}

/** Shift_JIS starts its symbols, its kana and the common kanji with these bytes. */
const COMMON_LEAD = /[\x81-\x9f]/g;

/** Patterns of three characters in which the middle one is plausible Western text. */
const WESTERN_CONTEXTS = [
  // Inside a word, at the start of one, and at its end.
  /^.[’–—][A-Za-z]/su,
  /^[^\p{L}\p{N}][\p{P}\p{S}][A-Za-z]/su,
  /^.[\p{P}\p{S}](?:[\t\n\r -?]|$)/su,
  // A capital, and a small letter.
  /^\P{L}\p{Lu}[A-Za-z]/su,
  /^.\p{Ll}(?:[a-z\t\n\r -?]|$)/su,
];

/** In EUC-JP, a common kanji. Western writing has such a pair only as two capitals, or at the start of a word. */
const EUC_KANJI = /(?<![\x80-\xff])[\xb0-\xcf][\xa1-\xfe]/g;
const WESTERN_PAIR = /^.\p{Lu}{2}[A-Z]|^\P{L}\p{Lu}\p{L}[A-Za-z]|^.[^\p{L}][»±]/su;

/** A Western code page's letters stand alone inside Latin words, and its marks between words. */
function isWestern(bytes: Buffer, codePage: string): boolean {
  const raw = bytes.toString("latin1");
  if (/[\x80-\xff]{3}|(?<![A-Za-z\x80-\xff])[\x81-\x9f\xe0-\xfc](?![a-z]{2}|[\s\d])/.test(raw)) return false;
  const text = ` ${decode(bytes, codePage)}`;
  const around = (pattern: RegExp, length: number): string[] =>
    Array.from(raw.matchAll(pattern), ({ index }) => text.slice(index, index + length));
  return (
    around(COMMON_LEAD, 3).every((place) => WESTERN_CONTEXTS.some((each) => each.test(place))) &&
    around(EUC_KANJI, 4).every((place) => WESTERN_PAIR.test(place))
  );
}

/** What Shift_JIS makes of the capitals in ESTAÇÃO. */
const KANA_IN_WORD = /(?<=[A-Z])[\uff61-\uff9f]{2}(?=[A-Z])/g;

/** Japanese if that decodes cleanly into words, or if the Western reading makes no sense. */
export function decodeLegacy(bytes: Buffer, codePage = "win1252"): string {
  const hasWords = (text: string): boolean =>
    /[\u2160-\u217f\u3000-\u9fff\uff01-\uffef]{2}|\u3000/.test(text.replace(KANA_IN_WORD, "")) ||
    (/[\u0391-\u03c9\u2010-\u33ff\u4e00-\u9fff\uff01-\uff5e]/.test(text) && !isWestern(bytes, codePage));
  const isValid = (text: string): boolean => !text.includes("\ufffd") && hasWords(text);
  const isUsual = (text: string): boolean => isValid(text) && !/[\uff61-\uff9f]/.test(text);
  const shiftJis = decodeShiftJis(bytes);
  if (isUsual(shiftJis)) return shiftJis;
  const euc = decode(bytes, "eucjp");
  return isUsual(euc) ? euc : ([shiftJis, euc].find(isValid) ?? decode(bytes, codePage));
}

/** One word in both encodings, if the bytes that `text` read as Western are valid Shift_JIS too. */
export function ambiguousWord(bytes: Buffer, text: string): { western: string; japanese: string } | undefined {
  const raw = bytes.toString("latin1");
  const word = raw.split(/[\t\n\r ,;"]/).find((each) => each.search(COMMON_LEAD) >= 0);
  if (word === undefined) return undefined;
  const own = Buffer.from(word, "latin1");
  const [western, japanese] = [decode(own, "win1252"), decodeShiftJis(own)];
  return text.includes(western) && !decodeShiftJis(bytes).includes("\ufffd") ? { western, japanese } : undefined;
}
