// Turns the result.json that a program wrote into an outcome. Whatever is in doubt fails the case.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { MB } from "../../common/limits.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { decodeText } from "../../files/text/encoding.ts";
import { readIfFile } from "./folder-contents.ts";
import { RESULT_FILE, type SolverSpec } from "./schema.ts";

export interface Result {
  readonly status: "ok" | "collapsed" | "failed";
  readonly values?: Readonly<Record<string, number>>;
  readonly reasons: readonly Message[];
}

export const failure = (reason: Message): Result => ({ status: "failed", reasons: [reason] });

/** JSON has no word for these numbers, but Python, C and Fortran write them. Strings are matched so as to skip them. */
const NOT_FINITE = /"(?:[^"\\]|\\.)*"|[+-]?\b(?:nan|inf(?:inity)?)\b/gi;
const NAN = "\0NaN";

function parse(text: string): unknown {
  const asJson = (word: string): string => {
    if (word.startsWith('"')) return word;
    return /nan/i.test(word) ? JSON.stringify(NAN) : `${word.startsWith("-") ? "-" : ""}1e999`;
  };
  try {
    return JSON.parse(text.replace(NOT_FINITE, asJson), (_, value) => (value === NAN ? Number.NaN : value));
  } catch {
    return undefined;
  }
}

const excerpt = (text: string): string => {
  const line = text.replace(/\s+/g, " ").trim();
  return line.length > 120 ? `${line.slice(0, 60)} ... ${line.slice(-55)}` : line;
};

function valueFault(output: string, value: unknown, isCollapsed: boolean): Message | undefined {
  if (typeof value !== "number") return message("result-not-number", { output, value: excerpt(JSON.stringify(value)) });
  if (Number.isFinite(value) || (isCollapsed && value === Infinity)) return undefined;
  return message("not-finite", { output, value: String(value) });
}

export function readResultFile(folder: string, outputs: SolverSpec["outputs"]): Result {
  const path = join(folder, RESULT_FILE);
  if (!existsSync(path)) return failure(message("result-missing"));
  const bytes = readIfFile(path, 4 * MB);
  if (!bytes) return failure(message("result-unreadable"));
  const text = decodeText(bytes) ?? "";
  const parsed = parse(text);
  if (!(parsed instanceof Object) || Array.isArray(parsed))
    return failure(message("result-not-json", { text: excerpt(text) || "nothing" }));

  const { status = "ok", reason, ...given } = parsed as Record<string, unknown>;
  const own = reason
    ? [message("verbatim", { text: typeof reason === "string" ? reason : JSON.stringify(reason) })]
    : [];
  if (status === "failed") return failure(message("result-says-failed", { reason: own[0] }));
  if (status !== "ok" && status !== "collapsed")
    return failure(message("result-status", { status: excerpt(JSON.stringify(status)) }));
  const others = Object.keys(given).filter((name) => !Object.hasOwn(outputs, name));
  const values: Record<string, number> = {};
  for (const [output, { optional }] of Object.entries(outputs)) {
    // JavaScript writes NaN as null, so null too needs the output to be optional.
    const value = Object.hasOwn(given, output) ? given[output] : null;
    if (value === null && (optional || status === "collapsed")) continue;
    // An analysis that diverges often leaves NaN. To fail the case would take a collapse out of the fragility.
    if (status === "collapsed" && (Number.isNaN(value) || value === -Infinity)) continue;
    const fault =
      value === null
        ? message("result-lacks-output", { output, others: others.slice(0, 5) })
        : valueFault(output, value, status === "collapsed");
    if (fault) return failure(fault);
    values[output] = value as number;
  }
  const unused = others.length > 0 ? [message("result-has-more", { names: excerpt(others.join(", ")) })] : [];
  const collapse = status === "collapsed" && own.length === 0 ? [message("result-says-collapsed")] : [];
  return { status, values, reasons: [...collapse, ...own, ...unused] };
}
