// The templates from which a message's words are made. docs/architecture.md has an example.
//
//   {name}               the value; a list is joined by commas, and a message is put into words
//   {name:quoted:or}     the value after each of these FORMATS
//   {name?# row|# rows}  the first text for 1, true or a list of one, and else the second; # is the count
//   [; see {name}]       left out if the value is undefined, false or empty

import { byteSize, display, dollars, duration } from "../common/display.ts";
import { flagOf, grouped, quoted } from "../common/words.ts";

/** The names of a template's values. */
export type Placeholders<Template> = Template extends `${string}{${infer Inside}}${infer Rest}`
  ? NameIn<Inside> | Placeholders<Rest>
  : never;

/** A brace that a space follows is plain text, as in an example of YAML. */
type NameIn<Inside> = Inside extends ` ${string}`
  ? never
  : Inside extends `${infer Name}?${string}`
    ? Name
    : Inside extends `${infer Name}:${string}`
      ? Name
      : Inside;

export type Plain = string | number | boolean | null | undefined;

type Format = (items: readonly Plain[]) => readonly Plain[];

const eachNumber =
  (format: (value: number) => string): Format =>
  (items) =>
    items.map((item) => (typeof item === "number" ? format(item) : item));

const joinedBy =
  (joint: string): Format =>
  (items) => [items.join(joint)];

const FORMATS: Readonly<Record<string, Format>> = {
  grouped: eachNumber(grouped),
  display: eachNumber(display),
  duration: eachNumber(duration),
  bytes: eachNumber(byteSize),
  dollars: eachNumber(dollars),
  percent: eachNumber((share) => `${Math.round(100 * share)}%`),
  quoted: (items) => items.map((item) => quoted(String(item))),
  flag: (items) => items.map((item) => flagOf(String(item))),
  and: joinedBy(" and "),
  or: joinedBy(" or "),
  semicolons: joinedBy("; "),
  sentences: joinedBy(". "),
  spaces: joinedBy(" "),
};

const PLACEHOLDER = /\{(\w+)(?:\?([^|}]*)\|([^}]*)|:([\w:]+))?\}/g;
const SECTION_OR_PLACEHOLDER = /\[([^[\]]*\{\w[^[\]]*)\]|\{\w[^}]*\}/g;

export const isList = <T>(value: T | readonly T[]): value is readonly T[] => Array.isArray(value);

const isAbsent = (value: Plain | readonly Plain[]): boolean =>
  Array.isArray(value) ? value.length === 0 : value !== 0 && !value;

/** A value is never read as a template, so a user's braces and brackets stay as they are. */
export function fill(template: string, valueFor: (name: string) => Plain | readonly Plain[]): string {
  if (!template.includes("{")) return template;
  const replace = (_: string, name: string, one?: string, other?: string, formats?: string): string => {
    const value = valueFor(name);
    if (one !== undefined && other !== undefined) {
      const count = Array.isArray(value) ? value.length : Number(value);
      return (count === 1 ? one : other).replace("#", grouped(count));
    }
    const steps = formats?.split(":") ?? [];
    return steps.reduce<readonly Plain[]>((items, format) => FORMATS[format](items), [value].flat()).join(", ");
  };
  return template.replace(SECTION_OR_PLACEHOLDER, (whole, section?: string) => {
    const isLeftOut = section && [...section.matchAll(PLACEHOLDER)].some(([, name]) => isAbsent(valueFor(name)));
    return isLeftOut ? "" : (section ?? whole).replace(PLACEHOLDER, replace);
  });
}

/** Matches any text that `fill` can make of a template. A group has the first use of each plain placeholder. */
export function patternOf(template: string): RegExp {
  const named = new Set<string>();
  const groupFor = (_: string, name: string, one?: string): string => {
    if (one !== undefined || named.has(name)) return ".*?";
    named.add(name);
    return `(?<${name}>.*?)`;
  };
  const sourceOf = (text: string): string =>
    text.replace(new RegExp(`${SECTION_OR_PLACEHOLDER.source}|[^\\w ]`, "g"), (part, section?: string) => {
      if (section) return `(?:${sourceOf(section)})?`;
      return part.length > 1 ? part.replace(PLACEHOLDER, groupFor) : `\\${part}`;
    });
  return new RegExp(`^${sourceOf(template)}$`, "s");
}
