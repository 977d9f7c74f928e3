const ITEMS_AT_ONCE = 1000;

const indented = (text: string, indent: string): string => text.replaceAll("\n", `\n${indent}`);

/** The text of JSON.stringify(value, null, 2) in parts, so that a table of many rows is never one string. */
export function* jsonParts(value: unknown, indent = ""): Generator<string> {
  const isPlain = value instanceof Object && Object.getPrototypeOf(value) === Object.prototype;
  const entries = isPlain
    ? Object.entries(value).filter(([, each]) => each !== undefined && typeof each !== "function")
    : [];
  if (entries.length > 0) {
    for (const [i, [key, each]] of entries.entries()) {
      yield `${i === 0 ? "{" : ","}\n${indent}  ${JSON.stringify(key)}: `;
      yield* jsonParts(each, `${indent}  `);
    }
    yield `\n${indent}}`;
  } else if (Array.isArray(value) && value.length > ITEMS_AT_ONCE) {
    for (let at = 0; at < value.length; at += ITEMS_AT_ONCE) {
      const items = JSON.stringify(value.slice(at, at + ITEMS_AT_ONCE), null, 2).slice(1, -2);
      yield (at === 0 ? "[" : ",") + indented(items, indent);
    }
    yield `\n${indent}]`;
  } else yield indented(JSON.stringify(value, null, 2) ?? "null", indent);
}
