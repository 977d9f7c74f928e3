// Normalizes hand-typed YAML before it is parsed. Line numbers do not change.

import { normalizeText } from "./encoding.ts";

const HAS_VERBATIM_TEXT =
  /\b(?:path|sites|inventory|file|structure|sheet|source|name|title|description)\b["']?\s*[:：]\s*\S|[/\\]|\.[A-Za-z]/;
/** A key that takes paths, with its text or its list of texts. */
const PATH_VALUE = /\b(?:records|path|sites|inventory|file|structure)["']?\s*:\s*(?:"[^"]*"|\[[^\]{]*)/g;
/** An item of the list of records, or that key itself, with no other key after it. */
const ONLY_PATHS = /^(\s*[-－]\s+|records: )([^:：]*)$/;

/** Turns tabs and wide spaces in the indent into spaces, and a full-width key into ASCII. */
const withPlainKey = (line: string): string =>
  line
    .replace(/^[ \t\u00a0\u3000]+/, (indent) => indent.replace(/[\t\u3000]/g, "  ").replaceAll("\u00a0", " "))
    .replace(/^([ -]*[\w\uff21-\uff5a-]+)(?:：\s*|:[\u00a0\u3000]\s*)/, (_, key: string) => `${normalizeText(key)}: `);

/** Doubles the backslashes of a quoted Windows path, which YAML would read as escapes. */
const withLiteralBackslashes = (line: string): string =>
  line.replace(/"[^"]*"/g, (text) =>
    /\\/.test(text.replace(/\\[\\/]|\\u[\da-f]{4}/gi, "")) ? text.replaceAll("\\", "\\\\") : text,
  );

function escapeValue(pair: string): string {
  const colon = pair.indexOf(":");
  return pair.slice(0, colon) + withLiteralBackslashes(pair.slice(colon));
}

function plainLine(typed: string, inRecords: boolean): string {
  const line = inRecords ? withLiteralBackslashes(typed) : typed.replace(PATH_VALUE, escapeValue);
  const [, start, paths] = (inRecords && ONLY_PATHS.exec(line)) || [];
  if (start) return normalizeText(start) + (/^\s*［/.test(paths) ? paths.replace(/[［］，]/g, normalizeText) : paths);
  return HAS_VERBATIM_TEXT.test(line) ? line : normalizeText(line.replaceAll("：", ": "));
}

/** Full-width syntax becomes ASCII, but file names and titles keep their characters. A Markdown fence is dropped. */
export function normalizeYaml(text: string): string {
  let section = "";
  return text
    .split("\n")
    .map((typed) => {
      const line = withPlainKey(typed).replace(/^```\w*\s*$/, "");
      section = /^(\w+):/.exec(line)?.[1] ?? section;
      return plainLine(line, section === "records");
    })
    .join("\n");
}
