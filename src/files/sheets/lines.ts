import { InputError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { grouped } from "../../common/words.ts";
import { plainForms } from "../text/encoding.ts";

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

export const linesOf = (text: string): string[] => linesAsTyped(plainForms(text));

export function linesAsTyped(text: string): string[] {
  const lines = text.split("\n", MOST_LINES + 1);
  if (lines.length > MOST_LINES) throw tooManyLines();
  return lines;
}

/** The places of a few hundred lines that are not blank, spread over the whole. */
export function sampleOf(lines: readonly string[], from = 0): number[] {
  const stride = Math.ceil((lines.length - from) / SAMPLE_SIZE);
  const places: number[] = [];
  for (let start = from; start < lines.length; start += stride) {
    // Even strides could meet only one line of every few.
    let place = Math.max(start + Math.floor(((places.length * GOLDEN) % 1) * stride), (places.at(-1) ?? -1) + 1);
    while (place < lines.length && !/[^\s,;|\p{Cc}]/u.test(lines[place])) place++;
    if (place >= lines.length) break;
    places.push(place);
    start = Math.max(start, place - stride + 1);
  }
  return places;
}

/** The size of a file's largest block of numbers. */
export interface Census {
  readonly lines: number;
  readonly numbers: number;
  /** In the whole file, whatever else they hold. */
  readonly linesWithDigits: number;
}

const [APART, DIGIT, INSIDE, SIGN, END, LETTER, NOTHING] = [0, 1, 2, 3, 4, 5, 6];
const KINDS = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  const kind = [/[ \t,;|"]/, /\d/, /[.eEdD]/, /[+-]/, /[\r\n]/].findIndex((pattern) => pattern.test(character));
  return kind >= 0 ? kind : code === 0 ? NOTHING : LETTER;
});

/** Of the line that starts at `from`: where it ends, how many numbers it seems to hold, and whether it has words too. */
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
    else if (kind === NOTHING) continue;
    else if (kind === LETTER) isText = true;
    else if (kind === APART || (kind === SIGN && before !== INSIDE)) inNumber = false;
    before = kind;
  }
  return { end, numbers, isText };
}

/** Counts on the bytes, so that a file which is too large is refused before any of it is built in memory. */
export function censusOf(bytes: Uint8Array): Census {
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
