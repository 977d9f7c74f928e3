// Reads lines that hold nothing but short decimal numbers. See plain-lines.ts.

export const heapStart: usize = __heap_base;

const NEWLINE = 10;
const MINUS = 45;
const POINT = 46;

/** Up to these, the mantissa and the power of ten are exact doubles, so the result is rounded once (Clinger, 1990). */
const MOST_DIGITS = 15;
const MOST_EXPONENT = 22;
const POWERS = memory.data(8 * (MOST_EXPONENT + 1));
for (let i = 0, power: f64 = 1; i <= MOST_EXPONENT; i++, power *= 10) store<f64>(POWERS + 8 * i, power);

/** The address of the next line. */
export let place: usize = 0;
export let linesRead: i32 = 0;

const isSign = (code: i32): bool => code === MINUS || code === 43;

/** Stores the number at `at`, and returns its end. Returns zero if there is none, or if it would not be exact. */
function readNumber(at: usize, out: usize): usize {
  const first: i32 = load<u8>(at);
  if (isSign(first)) at++;
  let mantissa: i64 = 0;
  let digits = 0;
  let point = -1;
  let code: i32 = load<u8>(at);
  for (; <u32>(code - 48) < 10 || (code === POINT && point < 0); code = load<u8>(++at)) {
    if (code === POINT) point = digits;
    else {
      mantissa = mantissa * 10 + (code - 48);
      digits++;
    }
  }
  let exponent = point < 0 ? 0 : point - digits;
  // E or D, in either case.
  if ((code | 33) === 101) {
    const sign: i32 = load<u8>(++at);
    if (isSign(sign)) at++;
    const start = at;
    let written = 0;
    for (code = load<u8>(at); <u32>(code - 48) < 10; code = load<u8>(++at)) written = written * 10 + (code - 48);
    if (at === start || at > start + 4) return 0;
    exponent += sign === MINUS ? -written : written;
  }
  if (digits === 0 || digits > MOST_DIGITS || abs(exponent) > MOST_EXPONENT) return 0;
  const power = load<f64>(POWERS + 8 * abs(exponent));
  const size = exponent < 0 ? <f64>mantissa / power : <f64>mantissa * power;
  store<f64>(out, first === MINUS ? -size : size);
  return at;
}

function pastBlanks(at: usize, delimiter: i32): usize {
  for (let code: i32 = load<u8>(at); (code === 32 || code === 9) && code !== delimiter; ) code = load<u8>(++at);
  return at;
}

/** Reads the line at `place`, and moves on. Returns the end of the stored numbers, or zero without moving. */
function readLine(out: usize, delimiter: i32): usize {
  let at = pastBlanks(place, delimiter);
  while (load<u8>(at) !== NEWLINE) {
    const end = readNumber(at, out);
    if (end === 0) return 0;
    out += 8;
    at = pastBlanks(end, delimiter);
    const next: i32 = load<u8>(at);
    if (next === NEWLINE) break;
    if (delimiter === 0 ? at === end && next !== MINUS : next !== delimiter) return 0;
    if (delimiter !== 0) at = pastBlanks(at + 1, delimiter);
  }
  place = at + 1;
  return out;
}

/**
 * Reads from `start` to `end`, or past the first line that is not plain, and gives how many numbers it stored.
 * Each line ends in a newline. A `delimiter` of zero means blanks, and a `width` of zero any count.
 */
export function scan(start: usize, end: usize, out: usize, delimiter: i32, width: i32): i32 {
  let filled = out;
  place = start;
  for (linesRead = 0; place < end; linesRead++) {
    const line = place;
    const reached = readLine(filled, delimiter);
    if (reached === 0 || (width > 0 && reached !== filled + 8 * width)) {
      place = line;
      while (load<u8>(place++) !== NEWLINE);
      break;
    }
    filled = reached;
  }
  return <i32>((filled - out) / 8);
}
