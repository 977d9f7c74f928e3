import { significant } from "./numbers.ts";
import type { Value } from "./values.ts";

/** A value for people to read: four significant digits, and whole numbers whole. */
export function display(value: Value | undefined): string {
  if (typeof value !== "number") return String(value ?? "");
  if (!Number.isFinite(value)) return "";
  return String(Number.isInteger(value) ? value : significant(value, 4));
}

export function duration(seconds: number): string {
  if (seconds < 90) return `${significant(seconds, 2)} s`;
  return seconds < 5400 ? `${significant(seconds / 60, 2)} min` : `${significant(seconds / 3600, 2)} h`;
}

export function byteSize(bytes: number): string {
  const units = [
    ["TB", 1e12],
    ["GB", 1e9],
    ["MB", 1e6],
  ] as const;
  const [unit, size] = units.find(([, each]) => bytes >= each) ?? ["kB", 1000];
  return `${significant(bytes / size, 2)} ${unit}`;
}

export const dollars = (amount: number): string =>
  `$${
    amount >= 1
      ? amount.toFixed(2)
      : significant(amount, 2)
          .toFixed(amount >= 0.001 ? 4 : 7)
          .replace(/(\.\d\d+?)0+$/, "$1")
  }`;

export const costText = (cost: { readonly dollars: number; readonly emulated?: boolean }): string =>
  `${dollars(cost.dollars)}${cost.emulated ? " (emulated)" : ""}`;

/** Shows control characters as escapes, so that a file's name cannot steer the terminal. Line ends pass. */
export function escapeControls(text: string): string {
  return text.replace(
    /(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** One argument for a command that the user may paste into a shell. */
export const shellWord = (text: string): string =>
  /^[\w./:@+-]+$/.test(text) && !text.startsWith("-") ? text : `'${text.replaceAll("'", "'\\''")}'`;
