export const GENERATED =
  "This page is generated from the descriptions in the code. To change it, edit those and run `npm run docs`.";

export const code = (text: unknown): string => `\`${text}\``;

/** As GitHub makes it from a heading. */
export const linkTo = (heading: string, text = heading): string =>
  `[${text}](#${heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-")})`;

/** Flags, names in camel case, and YAML in braces. */
const NAME = /(?<![\w-])(?:--runner aws|--[a-z][a-z-]*|[a-z]+(?:[A-Z][a-z]+)+\b)|\{[^}]*\}/g;

/** A description from the code, as a sentence. `owner` is what it describes, and is named if it is missing. */
export function sentence(description: string | undefined, owner: string): string {
  if (!description?.trim()) throw new Error(`${owner} has no description; write one in the code`);
  const text = description.replace(NAME, code);
  return text.endsWith(".") ? text : `${text}.`;
}

/** A column that is empty in every row is left out. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return "";
  const isUsed = (_: string, column: number): boolean => rows.some((row) => row[column]);
  return [headings, headings.map(() => "---"), ...rows]
    .map((row) => row.filter(isUsed).map((cell) => cell.replaceAll("|", "\\|")))
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

export const blocks = (...parts: readonly (string | false | undefined)[]): string => parts.filter(Boolean).join("\n\n");

export const fenced = (language: string, ...lines: string[]): string =>
  [`\`\`\`${language}`, ...lines, "```"].join("\n");

export const listOf = (items: readonly string[], last: "and" | "or"): string =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} ${last} ${items.at(-1)}` : items.join("");
