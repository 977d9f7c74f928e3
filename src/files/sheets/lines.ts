import { InputError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { grouped } from "../../common/words.ts";
import { normalizeText } from "../text/encoding.ts";

export interface Row {
  /** From 1, as an editor counts. */
  readonly line: number;
  /** Trimmed, and without empty cells at the end. */
  readonly cells: readonly string[];
}

const MOST_LINES = 2 * LIMITS.samples;
const SAMPLE_SIZE = 400;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const tooManyLines = (): InputError => new InputError(`it has over ${grouped(MOST_LINES)} lines, the limit`);

export const linesOf = (text: string): string[] => linesAsTyped(normalizeText(text));

export function linesAsTyped(text: string): string[] {
  const lines = text.split("\n", MOST_LINES + 1);
  if (lines.length > MOST_LINES) throw tooManyLines();
  return lines;
}

/** The indices of a few hundred lines that are not blank, spread over the file. */
export function sampleOf(lines: readonly string[], from = 0): number[] {
  const stride = Math.ceil((lines.length - from) / SAMPLE_SIZE);
  const places: number[] = [];
  for (let start = from; start < lines.length; start += stride) {
    // Golden-ratio offsets avoid aliasing with a pattern that repeats every few lines.
    let place = Math.max(start + Math.floor(((places.length * GOLDEN) % 1) * stride), (places.at(-1) ?? -1) + 1);
    while (place < lines.length && !/[^\s,;|\p{Cc}]/u.test(lines[place])) place++;
    if (place >= lines.length) break;
    places.push(place);
    start = Math.max(start, place - stride + 1);
  }
  return places;
}

interface BlockSize {
  readonly lines: number;
  readonly numbers: number;
  /** Counted over the whole file. */
  readonly linesWithDigits: number;
}

const [SEPARATOR, DIGIT, IN_NUMBER, SIGN, END, LETTER, NUL] = [0, 1, 2, 3, 4, 5, 6];
const KINDS = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  const kind = [/[ \t,;|"]/, /\d/, /[.eEdD]/, /[+-]/, /[\r\n]/].findIndex((pattern) => pattern.test(character));
  return kind >= 0 ? kind : code === 0 ? NUL : LETTER;
});

/** Where the line at `from` ends, about how many numbers it holds, and whether it has words. */
function scanLine(bytes: Uint8Array, from: number): { end: number; numbers: number; isText: boolean } {
  let numbers = 0;
  let before = END;
  let isText = false;
  let inNumber = false;
  let end = from;
  for (; end < bytes.length; end++) {
    const kind = KINDS[bytes[end]];
    if (kind === DIGIT) {
      if (!inNumber) numbers++;
      inNumber = true;
    } else if (kind === END) break;
    else if (kind === NUL) continue;
    else if (kind === LETTER) isText = true;
    else if (kind === SEPARATOR || (kind === SIGN && before !== IN_NUMBER)) inNumber = false;
    before = kind;
  }
  return { end, numbers, isText };
}

/** Counts in the raw bytes, so that a file which is too large is refused before it is decoded. */
export function largestBlock(bytes: Uint8Array): BlockSize {
  const most = { lines: 0, numbers: 0, linesWithDigits: 0 };
  const block = { lines: 0, numbers: 0 };
  for (let at = 0, feeds = 0; at < bytes.length && most.lines <= LIMITS.samples; ) {
    const { end, numbers, isText } = scanLine(bytes, at);
    if (bytes[end] === 10 && ++feeds > MOST_LINES) throw tooManyLines();
    if (numbers > 0) most.linesWithDigits++;
    block.lines = isText ? 0 : block.lines + Number(numbers > 0);
    block.numbers = isText ? 0 : block.numbers + numbers;
    most.lines = Math.max(most.lines, block.lines);
    most.numbers = Math.max(most.numbers, block.numbers);
    at = end + 1;
  }
  return most;
}
