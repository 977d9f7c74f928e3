import type * as z from "zod";
import { InputError } from "./errors.ts";
import { quoted, suggest } from "./words.ts";

export type Path = readonly (string | number)[];

/** Says where a path stands in the user's input, such as "pier.yaml:7". */
export type Locate = (path: Path) => string;

const KINDS: Readonly<Record<string, string>> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "a set of keys and values",
  record: "a set of keys and values",
};

function shown(value: unknown): string {
  if (typeof value === "string") return ` ${quoted(value)}`;
  return typeof value === "number" || typeof value === "boolean" ? ` ${value}` : "";
}

function typeMessage(expected: string, input: unknown): string {
  if (input === undefined) return "is missing; add it";
  const text = typeof input === "string" && expected === "number" ? input.trim() : "";
  const hint = /^-?[\d.]+ ?%$/.test(text)
    ? `; write ${Number.parseFloat(text) / 100}`
    : /^-?\d+,\d+$/.test(text)
      ? "; use a decimal point, and [ ] around a list"
      : "";
  return `must be ${KINDS[expected] ?? expected}${hint}`;
}

/** Each message follows the key and its value, as in `damping 5 must be below 1`. */
function plainMessage(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return typeMessage(issue.expected, issue.input);
    case "invalid_value":
      return issue.input === undefined
        ? `is missing; choose from ${issue.values.join(", ")}`
        : `is not known; ${suggest(String(issue.input), issue.values.map(String))}`;
    case "too_small":
      return issue.origin === "number"
        ? `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}`
        : `needs at least ${issue.minimum} ${issue.origin === "string" ? "character" : "item"}(s)`;
    case "too_big":
      return issue.origin === "number"
        ? `must be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}`
        : `may have at most ${issue.maximum} items`;
    case "invalid_key":
      return issue.issues[0].message;
    case "invalid_union":
      return issue.input === undefined ? "is missing; add it" : "has none of the forms that it may have";
    case "unrecognized_keys": {
      const known = Object.keys((issue.inst as z.ZodObject | undefined)?.shape ?? {});
      return `is not a known key; ${suggest(issue.keys[0], known)}`;
    }
    default:
      return undefined;
  }
}

const faultsIn = (issues: readonly z.core.$ZodIssue[]): number =>
  issues.reduce((count, issue) => count + (issue.code === "unrecognized_keys" ? issue.keys.length : 1), 0);

/** For a union, the helpful message is that of the branch which fits the value's type and has the fewest faults. */
function mostSpecific(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== "invalid_union") return issue;
  const typed = issue.errors.filter(([first]) => first.code !== "invalid_type" || first.path.length > 0);
  const fitting = typed.filter((issues) => faultsIn(issues) === Math.min(...typed.map(faultsIn)));
  return fitting.length === 1
    ? mostSpecific({ ...firstCause(fitting[0]), path: [...issue.path, ...firstCause(fitting[0]).path] })
    : issue;
}

/** A misspelt key also leaves one missing, and is the cause. */
const firstCause = (issues: readonly z.core.$ZodIssue[]): z.core.$ZodIssue =>
  issues.find((issue) => issue.code === "unrecognized_keys") ?? issues[0];

/** Parses outside data, or throws an InputError such as `pier.yaml:7: damping 5 is a ratio; for 5% write 0.05`. */
export function parseWith<T>(schema: z.ZodType<T>, data: unknown, locate?: Locate, at: Path = []): T {
  const result = schema.safeParse(data, { error: plainMessage, reportInput: true });
  if (result.success) return result.data;
  const issue = mostSpecific(firstCause(result.error.issues));
  const path = [...at, ...(issue.path as Path), ...(issue.code === "unrecognized_keys" ? [issue.keys[0]] : [])];
  const key = path.findLast((part) => typeof part === "string") ?? "the input";
  const [place, last] = [locate ? `${locate(path)}: ` : "", path.at(-1)];
  if (issue.input === null) {
    const what = typeof last === "number" ? `item ${last + 1} of ${key}` : key;
    throw new InputError(`${place}${what} is empty; give it a value or remove it`);
  }
  const value = issue.code === "invalid_key" ? "" : shown(issue.input);
  throw new InputError(`${place}${key}${value} ${issue.message}`);
}
