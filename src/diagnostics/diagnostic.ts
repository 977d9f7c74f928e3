// Warnings, notices, notes and reasons are data. They are put into words only where they are shown or stored.

import { nearestTo } from "../common/words.ts";
import { english } from "./english/index.ts";
import { fill, isList, type Placeholders, type Plain } from "./template.ts";

export type Code = keyof typeof english;
export type Severity = "warning" | "notice";
type Field = Plain | Message | readonly (Plain | Message)[];
type Values<C extends Code> = Readonly<Record<Placeholders<(typeof english)[C]>, Field>>;
type Arguments<C extends Code> = [Placeholders<(typeof english)[C]>] extends [never] ? [] : [values: Values<C>];

/** A case's reason, a table's note, or a clause of a longer message. */
export interface Message {
  readonly code: Code;
  readonly values: Readonly<Record<string, Field>>;
  /** Where it arose, such as "pier.yaml:7". */
  readonly place?: string;
  /** The words of a message that was read back from a stored file or a result. */
  readonly text?: string;
}

export interface Diagnostic extends Message {
  readonly severity: Severity;
}

export const message = <C extends Code>(code: C, ...[values]: Arguments<C>): Message => ({
  code,
  values: values ?? {},
});

const withSeverity =
  (severity: Severity) =>
  <C extends Code>(code: C, ...[values]: Arguments<C>): Diagnostic => ({ code, severity, values: values ?? {} });

/** Something that may make a result wrong. An ordinary run draws none. */
export const warning = withSeverity("warning");

/** What was done or assumed. */
export const notice = withSeverity("notice");

/** Puts a place before any that the message has already. */
export const at = <T extends Message>(place: string, inner: T): T => ({
  ...inner,
  place: inner.place === undefined ? place : `${place}: ${inner.place}`,
  ...(inner.text !== undefined && { text: `${place}: ${inner.text}` }),
});

export const hasCode = (each: Message, ...codes: readonly Code[]): boolean => codes.includes(each.code);

export const isWarning = ({ severity }: Diagnostic): boolean => severity === "warning";

const inWords = (field: Plain | Message): Plain =>
  typeof field === "object" && field !== null ? textOf(field) : field;

export function textOf({ code, values, place, text }: Message): string {
  if (text !== undefined) return text;
  const words = fill(english[code], (name) => {
    const field = values[name];
    return isList(field) ? field.map(inWords) : inWords(field);
  });
  return place === undefined ? words : `${place}: ${words}`;
}

/** As it is printed, with "Warning: " before a warning. */
export const lineOf = (each: Diagnostic): string => (isWarning(each) ? `Warning: ${textOf(each)}` : textOf(each));

/** Each once, in order. */
export const distinctMessages = <T extends Message>(messages: readonly T[]): T[] => [
  ...new Map(messages.map((each) => [textOf(each), each])).values(),
];

/** Advice for a misspelt name: the nearest choice, or else all of them. */
export function suggestion(name: string, choices: readonly string[]): Message {
  const nearest = nearestTo(name, choices);
  if (nearest !== undefined) return message("did-you-mean", { name: nearest });
  return choices.length > 0 ? message("choose-from", { choices }) : message("none-defined");
}

/** A diagnostic with its words, as `--json`, run.json and the library's results have it. */
export type Reported = Diagnostic & { readonly text: string };

export const reported = (each: Diagnostic): Reported => ({ ...each, text: textOf(each) });

/** The part of a result that holds its warnings. */
export interface Warned {
  readonly warnings: readonly string[];
  /** The same warnings, and any notices, with their codes and values. */
  readonly diagnostics: readonly Reported[];
}

export const warned = (diagnostics: readonly Diagnostic[]): Warned => ({
  warnings: diagnostics.filter(isWarning).map(textOf),
  diagnostics: diagnostics.map(reported),
});

export type OnNotice = (text: string) => void;

/** The command's own listener, which also keeps each diagnostic for `--json`. */
export type Recorder = OnNotice & { record?(diagnostic: Diagnostic): void };

/** Hands diagnostics to a caller's `onNotice`, which takes them as they are printed. */
export function tell(onNotice: Recorder | undefined, ...diagnostics: readonly Diagnostic[]): void {
  for (const each of diagnostics) {
    onNotice?.(lineOf(each));
    onNotice?.record?.(each);
  }
}
