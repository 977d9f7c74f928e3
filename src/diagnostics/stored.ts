// A case's reasons and a row's notes are cells of CSV files, and the stored format holds them as that English text.
// This file alone writes and reads it, so that all other code goes by their codes.

import { type Code, type Diagnostic, hasCode, isWarning, type Message, notice, textOf, warning } from "./diagnostic.ts";
import { reasons } from "./english/index.ts";
import { notes } from "./english/notes.ts";
import { resampling } from "./english/study.ts";
import { patternOf } from "./template.ts";

type Optional = Message | false | null | undefined;

function joined(messages: readonly Optional[], joint: string): string | undefined {
  let text: string | undefined;
  for (const each of messages) if (each) text = text ? text + joint + textOf(each) : textOf(each);
  return text;
}

/** A case's `reason`. */
export const reasonText = (...messages: readonly Optional[]): string | undefined => joined(messages, ". ");

/** A row's `note`. */
export const noteText = (...messages: readonly Optional[]): string | null => joined(messages, "; ") ?? null;

/** Reads the messages that `joint` has joined. One may itself hold the joint, so parts are added until it is whole. */
function readerOf(templates: Partial<Record<Code, string>>, joint: string): (text: string) => Diagnostic[] {
  let patterns: [Code, RegExp][] | undefined;
  const read = (text: string): Diagnostic | undefined => {
    patterns ??= Object.entries(templates).map(([code, template]) => [code as Code, patternOf(template)]);
    for (const [code, pattern] of patterns) {
      const found = pattern.exec(text);
      if (found) return { code, severity: "notice", values: { ...found.groups }, text };
    }
    return undefined;
  };
  /** Removes the first message's parts from the list, if they make a known message. */
  const takeFirst = (parts: string[]): Diagnostic | undefined => {
    for (let count = 1; count <= parts.length; count++) {
      const found = read(parts.slice(0, count).join(joint));
      if (!found) continue;
      parts.splice(0, count);
      return found;
    }
    return undefined;
  };
  return (text) => {
    const parts = text ? text.split(joint) : [];
    const messages: Diagnostic[] = [];
    while (parts.length > 0) {
      // Text that we did not write, such as a plugin's reason, stays whole up to the next known message.
      const unknown: string[] = [];
      let known: Diagnostic | undefined;
      while (parts.length > 0 && !known) {
        known = takeFirst(parts);
        if (!known) unknown.push(...parts.splice(0, 1));
      }
      if (unknown.length > 0) messages.push(notice("verbatim", { text: unknown.join(joint) }));
      if (known) messages.push(known);
    }
    return messages;
  };
}

export const reasonsIn: (text: string) => Diagnostic[] = readerOf(reasons, ". ");
export const notesIn: (text: string) => Diagnostic[] = readerOf(notes, "; ");
export const resamplingIn: (text: string) => Diagnostic[] = readerOf(resampling, "\n");

/** From a line that was stored as it was printed. */
export function diagnosticIn(line: string): Diagnostic {
  const text = line.replace(/^Warning: /, "");
  return (text === line ? notice : warning)("verbatim", { text });
}

/** A run's warnings, for a command that uses its results. Collapses are left out, because the tables' notes give them. */
export const warningsOfRun = (folder: string, diagnostics: readonly Diagnostic[] = []): Diagnostic[] =>
  diagnostics
    .filter((each) => isWarning(each) && !hasCode(each, "cases-collapsed"))
    .map((cause) => warning("of-run", { folder, cause }));
