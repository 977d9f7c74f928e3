// Codes, names and dates match however they are typed.

import { normalizeText } from "../../files/text/encoding.ts";

export const folded = (text: string | number): string => normalizeText(String(text)).trim().toLowerCase();

/** A spreadsheet drops a code's leading zeros, or guards them with an apostrophe. */
export const codeOf = (text: string | number): string =>
  folded(text)
    .replace(/^'/, "")
    .replace(/^0+(?=\d+$)/, "");

const DATE = /(?<!\d)(\d{4})[-/.年](\d\d?)(?:[-/.月](\d\d?)日?|月)?(?!\d)/g;
const two = (digits: string): string => digits.padStart(2, "0");

/** Writes every date in a text as 2011-03-11, and every time as 05:46. */
export const withPlainDates = (text: string): string =>
  folded(text)
    .replace(DATE, (_, year, month, day) => [year, two(month), ...(day ? [two(day)] : [])].join("-"))
    .replace(/(?<=-\d\d)[t\s]+(\d\d?):(\d\d?)?/g, (_, hour, minute) => ` ${two(hour)}:${minute ? two(minute) : ""}`);

/** A day as 2011-03-11. A year or a month stands for its first day, or for its last. Anything else is left as it is. */
export function dayOf(typed: unknown, end: "first" | "last"): unknown {
  if (typeof typed !== "string" && typeof typed !== "number") return typed;
  // As a number, 2011.1 may be January or October.
  if (typeof typed === "number" && !Number.isInteger(typed)) return String(typed);
  const text = withPlainDates(String(typed)).replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  const [, year, month] = /^(\d{4})(?:年|-(\d\d))?$/.exec(text) ?? [];
  if (!year || Number(month) > 12) return text;
  if (end === "first") return `${year}-${month ?? "01"}-01`;
  return new Date(Date.UTC(Number(year), Number(month ?? 12), 0)).toISOString().slice(0, 10);
}
