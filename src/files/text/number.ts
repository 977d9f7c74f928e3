const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?$/;
const SHORT = 15;
const POWERS_OF_TEN = Array.from({ length: SHORT }, (_, exponent) => Number(`1e${exponent}`));

/**
 * A fast path for a few digits with a point; NaN for other text. The mantissa and the power of ten are exact
 * doubles, so the value equals Number()'s (Clinger, 1990).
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

/** Splits "1.5-2.5" in two. It leaves "1.5-102" whole, since Fortran may write an exponent without its E. */
export const cutAtSigns = (line: string): string[] => line.split(/[ \t]+|(?<=[\d.])(?=[+-]\d*\.)/).filter(Boolean);

/** Undefined unless the line holds only numbers, separated by blanks or by their signs. */
export function numbersIn(line: string): number[] | undefined {
  const values = cutAtSigns(line)
    .flatMap((cell) => cell.split(/(?<=[\d.])(?=-)/))
    .map(parseNumber);
  return values.some(Number.isNaN) ? undefined : values;
}
