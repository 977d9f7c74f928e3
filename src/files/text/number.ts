const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?$/;
const SHORT = 15;
const POWERS_OF_TEN = Array.from({ length: SHORT }, (_, exponent) => Number(`1e${exponent}`));

/**
 * Most cells are a few digits with a point, and need no pattern. NaN for any other. A whole mantissa under 2^53 and
 * a power of ten under 10^23 are exact, so the value equals Number()'s.
 */
function shortDecimal(text: string): number {
  const { length } = text;
  if (length > SHORT) return Number.NaN;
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

/** A whole number after a sign is not cut off, since it may be an exponent that Fortran wrote without its E. */
export const cutAtSigns = (line: string): string[] => line.split(/[ \t]+|(?<=[\d.])(?=[+-]\d*\.)/).filter(Boolean);

/** The numbers on a line, if they are apart by blanks or by their own signs, and it holds nothing else. */
export function numbersIn(line: string): number[] | undefined {
  const values = cutAtSigns(line)
    .flatMap((cell) => cell.split(/(?<=[\d.])(?=-)/))
    .map(parseNumber);
  return values.some(Number.isNaN) ? undefined : values;
}
