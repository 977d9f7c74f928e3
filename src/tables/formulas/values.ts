// What a formula's values are, and how two of them compare.

import { compareText } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";

export const isBlank = (value: Value): boolean => value === null || Number.isNaN(value);

export const areSame = (a: Value, b: Value): boolean => a === b || (isBlank(a) && isBlank(b));

export const toNumber = (value: Value): number =>
  typeof value === "number" ? value : typeof value === "boolean" ? Number(value) : Number.NaN;

/** A blank is neither true nor false. */
export const truthOf = (value: Value): boolean | null => (isBlank(value) ? null : Boolean(value));

/** Numbers this close differ by rounding alone, as 0.1 + 0.2 and 0.3 do. */
const ROUNDING = 1e-14;

export function orderOfNumbers(a: number, b: number): number {
  if (a === b || Math.abs(a - b) <= ROUNDING * Math.min(Math.abs(a), Math.abs(b))) return 0;
  return Math.sign(a - b);
}

const DATE = /^(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?)(?:[ T](\d\d?):(\d\d)(?::(\d\d))?)?)?)?$/;

/** The year, month, day, hour, minute and second, as far as they are given. */
function dateParts(value: Value): number[] {
  const parts = DATE.exec(String(value))?.slice(1) ?? [];
  return parts.filter((part) => part !== undefined).map(Number);
}

/** Compares a full date with a date, a month or a year, at the coarser precision. Undefined for any other pair. */
function orderOfDates(a: Value, b: Value): number | undefined {
  const [first, second] = [dateParts(a), dateParts(b)];
  const shared = Math.min(first.length, second.length);
  if (shared === 0 || Math.max(first.length, second.length) < 3) return undefined;
  for (let i = 0; i < shared; i++) if (first[i] !== second[i]) return Math.sign(first[i] - second[i]);
  return 0;
}

/** Text such as the station "123" is compared with a number as that number. */
function numericValue(value: Value): number {
  if (typeof value !== "string") return toNumber(value);
  if (value === "true" || value === "false") return Number(value === "true");
  return /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(value) ? Number(value) : Number.NaN;
}

/** −1, 0 or 1. NaN if either is blank, or if one is a number and the other a word. */
export function orderOf(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return orderOfNumbers(a, b);
  if (isBlank(a) || isBlank(b)) return Number.NaN;
  const order = orderOfDates(a, b) ?? orderOfNumbers(numericValue(a), numericValue(b));
  return Number.isNaN(order) && typeof a === "string" && typeof b === "string" ? compareText(a, b) : order;
}

export function areEqual(a: Value, b: Value): boolean | null {
  if (isBlank(a) || isBlank(b)) return null;
  if (a === b) return true;
  return (typeof a === "string" && typeof b === "string" ? orderOfDates(a, b) : orderOf(a, b)) === 0;
}
