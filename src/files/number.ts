const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?$/;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** Most cells are a few digits with a point, and need no pattern. NaN for any other. See `scanNumbers` on exactness. */
function shortDecimal(text: string): number {
  const { length } = text;
  if (length > 15) return Number.NaN;
  const first = text.charCodeAt(0) === 45 ? 1 : 0;
  let mantissa = 0;
  let point = -1;
  for (let at = first; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) mantissa = mantissa * 10 + (code - 48);
    else if (code === 46 && point < 0) point = at;
    else return Number.NaN;
  }
  if (length === first + (point < 0 ? 0 : 1)) return Number.NaN;
  return ((first ? -1 : 1) * mantissa) / POWERS_OF_TEN[point < 0 ? 0 : length - 1 - point];
}

/** A finite decimal number, with an E or Fortran D exponent. NaN for anything else. */
export function parseNumber(text: string): number {
  const short = shortDecimal(text);
  if (!Number.isNaN(short)) return short;
  if (!DECIMAL.test(text)) return Number.NaN;
  const value = Number(text) || Number(text.replace(/[dD]/, "e"));
  return Number.isFinite(value) ? value : Number.NaN;
}

/** A blank follows the end of the line. */
const codeAt = (line: string, at: number): number => (at < line.length ? line.charCodeAt(at) : 32);

/**
 * Appends the numbers on a line, which are apart by blanks or by their own signs, and returns false at anything else.
 * A whole mantissa under 2^53 times a power of ten under 10^23 is exact, so the values equal Number()'s.
 */
export function scanNumbers(line: string, into: number[]): boolean {
  const { length } = line;
  for (let at = 0; at < length; ) {
    const start = at;
    let code = codeAt(line, at);
    if (code === 32 || code === 9) {
      at++;
      continue;
    }
    const sign = code === 45 ? -1 : 1;
    if (code === 45 || code === 43) code = codeAt(line, ++at);
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (; (code >= 48 && code <= 57) || (code === 46 && point < 0); code = codeAt(line, ++at)) {
      if (code === 46) point = digits;
      else {
        mantissa = mantissa * 10 + (code - 48);
        digits++;
      }
    }
    let exponent = point < 0 ? 0 : point - digits;
    if ((code | 32) === 101 || (code | 32) === 100) {
      code = codeAt(line, ++at);
      const direction = code === 45 ? -1 : 1;
      if (code === 45 || code === 43) code = codeAt(line, ++at);
      if (code < 48 || code > 57) return false;
      let written = 0;
      for (; code >= 48 && code <= 57; code = codeAt(line, ++at)) written = written * 10 + (code - 48);
      exponent += direction * written;
    }
    if (digits === 0 || (code !== 32 && code !== 9 && code !== 45)) return false;
    const exact = digits <= 15 && Math.abs(exponent) <= 22;
    if (exact)
      into.push(sign * (exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent]));
    else {
      const value = parseNumber(line.slice(start, at));
      if (Number.isNaN(value)) return false;
      into.push(value);
    }
  }
  return true;
}
