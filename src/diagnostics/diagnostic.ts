// Warnings, notices, notes and reasons are data. They are put into words only where they are shown or stored.

import { nearestTo } from "../common/words.ts";
import { english } from "./english/index.ts";
import { fill, type Placeholders, type Plain } from "./template.ts";

export type Code = keyof typeof english;
export type Severity = "warning" | "notice";
type Field = Plain | Message | readonly (Plain | Message)[];
type Values<C extends Code> = Readonly<Record<Placeholders<(typeof english)[C]>, Field>>;
type Arguments<C extends Code> = [Placeholders<(typeof english)[C]>] extends [never] ? [] : [values: Values<C>];

interface Data {
  readonly code: Code;
  readonly values: Readonly<Record<string, unknown>>;
  readonly severity?: Severity;
  readonly place?: string;
}

// While the folders are converted one by one, a message is still its text, and its data is looked up by that.
export type Message = string;
export type Diagnostic = string;
const known = new Map<string, Data>();

function made(code: Code, values: Readonly<Record<string, Field>>, severity?: Severity): string {
  const text = fill(english[code], (name) => values[name] as Plain);
  known.set(text, { code, values, severity: severity ?? known.get(text)?.severity });
  return text;
}

/** A case's reason, a table's note, or a clause of a longer message. */
export const message = <C extends Code>(code: C, ...[values]: Arguments<C>): Message => made(code, values ?? {});

/** Something that may make a result wrong. An ordinary run draws none. */
export const warning = <C extends Code>(code: C, ...[values]: Arguments<C>): Diagnostic =>
  made(code, values ?? {}, "warning");

/** What was done or assumed. */
export const notice = <C extends Code>(code: C, ...[values]: Arguments<C>): Diagnostic =>
  made(code, values ?? {}, "notice");

/** Says where it arose, such as "pier.yaml:7". That goes before any place that it has already. */
export function at<T extends Message>(place: string, inner: T): T {
  const data = known.get(inner);
  if (data) known.set(`${place}: ${inner}`, data);
  return `${place}: ${inner}` as T;
}

/** Only until every folder is converted: marks another folder's plain text as a warning. */
export function asWarning(text: Diagnostic): Diagnostic {
  known.set(text, { code: "verbatim", values: { text }, ...known.get(text), severity: "warning" });
  return text;
}

export const hasCode = (each: Message, ...codes: readonly Code[]): boolean =>
  codes.some((code) => known.get(each)?.code === code);

export const isWarning = (each: Diagnostic): boolean =>
  each.startsWith("Warning: ") || known.get(each)?.severity === "warning";

export const textOf = (each: Message): string => each;

/** As it is printed, with "Warning: " before a warning. */
export const lineOf = (each: Diagnostic): string =>
  known.get(each)?.severity === "warning" ? `Warning: ${each}` : each;

/** Each once, in order. */
export const distinctMessages = <T extends Message>(messages: readonly T[]): T[] => [
  ...new Map(messages.map((each) => [textOf(each), each])).values(),
];

/** The mend for a misspelt name: the nearest choice, or else all of them. */
export function suggestion(name: string, choices: readonly string[]): Message {
  const nearest = nearestTo(name, choices);
  if (nearest !== undefined) return message("did-you-mean", { name: nearest });
  return choices.length > 0 ? message("choose-from", { choices }) : message("none-defined");
}

/** A diagnostic in `--json`, in run.json and in the library's results. */
export interface Reported {
  readonly code: string;
  readonly severity: Severity;
  readonly place?: string;
  readonly values: Readonly<Record<string, unknown>>;
  readonly text: string;
}

export const reported = (each: Diagnostic): Reported => ({
  code: known.get(each)?.code ?? "verbatim",
  severity: isWarning(each) ? "warning" : "notice",
  values: known.get(each)?.values ?? {},
  text: textOf(each),
});

/** What a result of the library or of `--json` says of its warnings. */
export interface Warned {
  readonly warnings: readonly string[];
  /** The same warnings, and any notices, with their codes and values. */
  readonly diagnostics: readonly Reported[];
}

export const warned = (diagnostics: readonly Diagnostic[]): Warned => ({
  warnings: diagnostics.filter((each) => known.get(each)?.severity !== "notice").map(textOf),
  diagnostics: diagnostics.map(reported),
});

/** The way back, for a result that builds on another. */
export function revived({ code, severity, values, text }: Reported): Diagnostic {
  known.set(text, { code: code as Code, severity, values });
  return text;
}

export type OnNotice = (text: string) => void;

/** Hands diagnostics to a caller's `onNotice`, which takes them as they are printed. */
export function tell(onNotice: OnNotice | undefined, ...diagnostics: readonly Diagnostic[]): void {
  for (const each of diagnostics) onNotice?.(lineOf(each));
}
