// Gives each column a name: the user's choice, a known name that its heading spells, or the heading itself.

import { InputError } from "../../common/errors.ts";
import { quoted, suggest } from "../../common/words.ts";
import { splitTrailingUnit, splitUnit, toSi } from "../si.ts";
import { spellingKey } from "./heading.ts";
import type { Title } from "./heading-rows.ts";

/** The heading that the user picked for each name. */
type ColumnMapping = Readonly<Record<string, string>>;

export interface WantedNames {
  readonly names: readonly string[];
  readonly columns?: ColumnMapping;
  /** The known name for a synonym, and the unit if the heading ends in one. */
  synonymOf?(stem: string): { name: string; bracket?: string } | undefined;
}

export interface NamedTitle extends Title {
  readonly name: string;
  /** The name made from the heading itself, if a mapping or a synonym replaced it. */
  readonly typedName?: string;
}

export const asName = (text: string): string =>
  text
    .replace(/[^\p{L}\p{N}_]+/gu, " ")
    .trim()
    .replaceAll(" ", "_")
    .replace(/^\p{N}/u, "_$&");

function spelledName(stem: string, names: readonly string[]): string | undefined {
  const name = asName(stem);
  return names.includes(name) ? name : names.find((each) => spellingKey(each) === spellingKey(name));
}

export const isMapped = (title: string, headings: readonly string[]): boolean =>
  headings.some((each) => [title, splitUnit(title).stem].map(spellingKey).includes(spellingKey(each)));

export function isWantedTitle(title: string, { names, columns = {}, synonymOf }: WantedNames): boolean {
  const { stem } = splitUnit(title);
  return (
    spelledName(stem, names) !== undefined || synonymOf?.(stem) !== undefined || isMapped(title, Object.values(columns))
  );
}

/** The column that a mapping names, with or without its unit. A trailing unit, as in T_ms, is applied. */
export function pickedTitle(titles: readonly Title[], name: string, heading: string): Title {
  const [same = []] = [
    titles.filter(({ title }) => title === heading),
    titles.filter(({ title }) => spellingKey(title) === spellingKey(heading)),
    titles.filter(({ stem }) => spellingKey(stem) === spellingKey(heading)),
  ].filter((each) => each.length > 0);
  const all = titles.flatMap(({ title }) => title || []);
  if (same.length === 0)
    throw new InputError(
      `columns gives ${name} as ${quoted(heading)}, and no column is headed so; ${suggest(heading, all)}`,
    );
  if (same.length > 1)
    throw new InputError(
      `columns gives ${name} as ${quoted(heading)}, which fits ${same.map(({ title }) => quoted(title)).join(" and ")}; give one heading in full, or rename it`,
    );
  const trailing = same[0].bracket === undefined ? splitTrailingUnit(same[0].stem)?.bracket : undefined;
  return trailing !== undefined && toSi(trailing)?.factor !== 1 ? { ...same[0], bracket: trailing } : same[0];
}

function withDefaultName(title: Title, titles: readonly Title[], names: readonly string[]): NamedTitle {
  const { stem, bracket, place } = title;
  // Such as capacity (L1) beside capacity (L2).
  if (bracket && !toSi(bracket) && titles.some((other) => other !== title && other.stem === stem))
    return { ...title, bracket: undefined, name: asName(`${stem} ${bracket}`) };
  const spelled = spelledName(stem, names);
  // H stays H beside a column h.
  const isTaken = spelled?.length === 1 && titles.some((other) => asName(other.stem) === spelled);
  return { ...title, name: (isTaken ? undefined : spelled) ?? (asName(stem) || `column${place + 1}`) };
}

/** Throws if two columns would get the same name. */
export function namedTitles(titles: readonly Title[], wanted: WantedNames): NamedTitle[] {
  const { names, columns = {}, synonymOf } = wanted;
  const named = titles.map((title) => withDefaultName(title, titles, names));
  const picks = new Map<number, NamedTitle>();
  for (const [name, heading] of Object.entries(columns)) {
    const { place, bracket } = pickedTitle(titles, name, heading);
    const own = named[titles.findIndex((each) => each.place === place)];
    if (picks.has(place)) throw new InputError(`columns gives ${quoted(own.title)} twice; give each column once`);
    const isInName = own.bracket === undefined && !toSi(bracket ?? "");
    picks.set(place, { ...own, name, typedName: own.name, bracket: isInName ? undefined : bracket });
  }
  const isTaken = (name: string): boolean => Object.hasOwn(columns, name) || named.some((each) => each.name === name);
  const result = named.map((own): NamedTitle => {
    const picked = picks.get(own.place);
    if (picked) return picked;
    if (Object.hasOwn(columns, own.name)) return { ...own, name: `${own.name}_${own.place + 1}` };
    const synonym = synonymOf?.(own.stem);
    if (!synonym || isTaken(synonym.name) || own.name !== asName(own.stem)) return own;
    return { ...own, name: synonym.name, bracket: own.bracket ?? synonym.bracket, typedName: own.name };
  });
  for (const column of result) {
    const first = result.find(({ name }) => name === column.name) ?? column;
    if (first !== column)
      throw new InputError(
        `the columns ${quoted(first.title)} and ${quoted(column.title)} both give ${column.name}; rename or remove one`,
      );
  }
  return result;
}
