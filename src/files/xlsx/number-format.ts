// What a spreadsheet's number format does to the meaning of a cell (ECMA-376, 18.8.31). Its rounding is ignored.

export interface NumberFormat {
  /** The text printed before the digits, and after them, such as a unit. */
  readonly prefix: string;
  readonly suffix: string;
  /** 100 for a percentage, and 0.001 for each comma after the digits. */
  readonly scale: number;
  /** The digits to which a whole number is padded with zeros. */
  readonly width?: number;
  readonly isEra: boolean;
}

/** Quoted text, an escaped character, padding, a colour or condition, the word General, an exponent, or a character. */
const TOKEN = /"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|e[+-]|./gis;
const DIGITS = /^(?:[0#?@]|general)$/i;

const printed = (tokens: readonly string[]): string =>
  tokens
    .map((token) => (/^(?:[_*].|\[.*\]|[.,])$/s.test(token) ? "" : token.replace(/^"(.*)"$|^\\(.)$/s, "$1$2")))
    .join("")
    .trim();

/** Reads only the first section, which is for positive numbers. */
export function parseNumberFormat(code: string): NumberFormat {
  const all: string[] = code.match(TOKEN) ?? [];
  const tokens = all.includes(";") ? all.slice(0, all.indexOf(";")) : all;
  const isDigit = (token: string): boolean => DIGITS.test(token);
  const [first, end] = [tokens.findIndex(isDigit), tokens.findLastIndex(isDigit) + 1];
  if (first < 0) return { prefix: "", suffix: "", scale: 1, isEra: tokens.some((token) => /^[ge]$/i.test(token)) };
  const digits = tokens.slice(first, end).join("");
  const commas = /^,*/.exec(tokens.slice(end).join(""))?.[0].length ?? 0;
  return {
    prefix: printed(tokens.slice(0, first)),
    suffix: printed(tokens.slice(end)),
    scale: (tokens.includes("%") ? 100 : 1) * Number(`1e-${3 * commas}`),
    width: /^0+$/.test(digits) ? digits.length : undefined,
    isEra: false,
  };
}
