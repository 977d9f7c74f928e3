// Which column of a site table gives what. A heading counts only if every word of it is known to mean that.

import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import { shortened } from "../../common/words.ts";
import { type Diagnostic, message, textOf, warning } from "../../diagnostics/diagnostic.ts";
import { spellingKey } from "../../files/headed-table/heading.ts";
import { pickedTitle } from "../../files/headed-table/heading-names.ts";
import type { Title } from "../../files/headed-table/heading-rows.ts";
import { splitTrailingUnit, splitUnit, toSi } from "../../files/si.ts";

export const FACTS = ["avs30", "groundType", "magnitude", "distance", "event"] as const;
const KEYS = ["record", "sequenceNumber", "station"] as const;

export type SiteProperty = (typeof FACTS | typeof KEYS)[number];

const MEANINGS: Readonly<Record<SiteProperty, string>> = {
  avs30: "the average shear-wave velocity of the top 30 m",
  groundType: "the ground type",
  magnitude: "the earthquake's magnitude",
  distance: "the distance from the earthquake",
  event: "the earthquake's name",
  record: "the record's name",
  sequenceNumber: "PEER's record sequence number (RSN)",
  station: "the station's code",
};

const heading = z.string().min(1).nullable().optional();
const mappingSchema = z.strictObject(
  Object.fromEntries([...FACTS, ...KEYS].map((name) => [name, heading.describe(`The heading for ${MEANINGS[name]}`)])),
);

export const siteFileSchema = z.strictObject({
  file: z.string().min(1).describe("The path of a CSV file or a workbook"),
  sheet: z
    .string()
    .optional()
    .describe("The name of the workbook's sheet to read. By default, every visible sheet is read"),
  columns: mappingSchema
    .optional()
    .describe("For each property, the heading of its column. With null, that property is not read"),
});

export type SiteFile = z.output<typeof siteFileSchema>;

export const siteFileOf = (sites: string | SiteFile): SiteFile => (typeof sites === "string" ? { file: sites } : sites);

/** Adds the flags' `PROPERTY=HEADING`. With nothing after the sign, no column gives that property. */
export function withSiteColumns(
  sites: string | SiteFile | undefined,
  flags: readonly string[] = [],
): string | SiteFile | undefined {
  if (flags.length === 0) return sites;
  if (!sites) throw new InputError("--site-column picks a column of a site table; name one with --sites");
  const pairs = flags.map((flag) => {
    const [, name, heading] = /^([^=]+)=(.*)$/s.exec(flag) ?? [];
    if (!name) throw new InputError(`--site-column ${flag}: write PROPERTY=HEADING, such as magnitude=Mw`);
    return [name.trim(), heading.trim() || null];
  });
  const own = siteFileOf(sites);
  const given = parseWith(mappingSchema, Object.fromEntries(pairs), () => "--site-column");
  return { ...own, columns: { ...own.columns, ...given } };
}

/** Matches a heading, in lower case and without spaces, that has one of `terms` and otherwise only `words`. */
const headingPattern = (terms: string, words = "(?!)"): RegExp =>
  new RegExp(`^(?:${words}){0,4}(?:${terms})(?:${words}|${terms}){0,4}$`);

const STATION = "station|sta|site|観測点|地点";

interface Vocabulary {
  /** The first pattern that any column matches decides. So an event's name and its code do not conflict. */
  readonly patterns: readonly RegExp[];
  /** Headings that may have been meant. A warning names them if no column matches. */
  readonly near?: RegExp;
}

const VOCABULARY: Readonly<Record<SiteProperty, Vocabulary>> = {
  avs30: {
    patterns: [
      headingPattern(
        "a?vs30",
        "preferred|selectedforanalysis|site|station|measured|estimated|inferred|value|average|jshis|ps検層|実測|推定|値",
      ),
    ],
    near: /vs|波速度/,
  },
  groundType: {
    patterns: [
      headingPattern(
        "(?:ground|site|soil)(?:type|class(?:ification)?|category)|地盤種別",
        "ec8|nehrp|jra|[hr]\\d\\d?|道示|鉄道|耐震設計上の|iiii|iiv",
      ),
      headingPattern("ec8(?:code|class)|nehrp(?:class)?", "preferred|basedonvs30"),
    ],
    near: /^(?:ground|soil|siteclass)|地盤/,
  },
  magnitude: {
    patterns: [
      headingPattern(
        "magnitude|mag|m[wj]|mjma|マグニチュード|(?<!m)m(?!m)",
        "earthquake|event|eq|moment|jma|preferred|地震|規模|気象庁",
      ),
    ],
    near: /mag|^m[a-z]?$|mw|マグニ|規模/,
  },
  distance: {
    patterns: [
      headingPattern(
        "dist(?:ance)?|repi|epid|epicentral|震央(?:からの)?距離",
        "epi|(?:to|from)(?:the)?epicent(?:re|er)|[δr]",
      ),
    ],
    near: /dist|^r(?:rup|jb|hyp[a-z]*|x)?(?:km)?$|^(?:clst|hyp)d|距離/,
  },
  event: {
    patterns: [
      headingPattern("event|earthquake|eq|地震", "name|of|title|en|ja|名称?|通称|対象"),
      headingPattern("(?:event|earthquake|eq|地震)(?:id|code|no|番号)"),
    ],
    near: /^(?:event|earthquake|地震(?!波))(?!.*(?:mag|規模|マグニ))/,
  },
  record: {
    patterns: [
      headingPattern(
        "record|file|wave(?:form)?|波形|地震波|ファイル",
        "name|id|path|data|データ|名称?|acc|horizontal|vertical|[hv]?[12]|[hv]|ns|ew|ud",
      ),
    ],
    near: /^(?:record|file|wave|波形|ファイル)/,
  },
  sequenceNumber: { patterns: [headingPattern("recordsequencenumber|rsn")] },
  station: {
    patterns: [
      headingPattern(`(?:${STATION})?(?:code|id|コード|記号|番号)`, "no"),
      headingPattern("station|観測点"),
      headingPattern(STATION, "name|no|number|名称?"),
    ],
    near: /^(?:station|site|観測点|地点)/,
  },
};

/** Without a footnote's mark. */
const wordsOf = (text: string): string =>
  spellingKey(text)
    .replace(/(?:[※*†]|注)\d?\)?$/, "")
    .replace(/[()[\],:・]/g, "");

/** A group such as "Site data" only sorts the columns. Any other may change what a number means, as "Hypocentral" does. */
const PLAIN_GROUP = new RegExp(
  `^(?:${STATION}|source|path|earthquake|event|record|ground|soil|data|information|parameters?|conditions?|properties|metadata|地震|震源|地盤|記録|geotechnical|mainshock|本震|サイト|特性|諸元|情報|条件|データ|の)+$`,
);

const isUnqualifiedDistance = ({ stem, bracket }: Title): boolean =>
  !/epi|震央/.test(wordsOf(`${stem}${bracket ?? ""}`));

const fitsGroup = (title: Title, pattern: RegExp): boolean => {
  const { group, stem } = title;
  const words = wordsOf(splitUnit(group ?? "").stem);
  // Under 震源 or Source, an unqualified distance is to the hypocentre.
  const isPlain = PLAIN_GROUP.test(words) && !(/震源|source/.test(words) && isUnqualifiedDistance(title));
  return words === "" || isPlain || pattern.test(words + wordsOf(stem));
};

/** The title with its unit, if it matches. Its bracket is either a unit or a part of the name. */
function matchTitle(title: Title, pattern: RegExp): Title | undefined {
  // M (t) is a mass.
  const fitsUnit = (unit: string): boolean =>
    !VOCABULARY.magnitude.patterns.includes(pattern) || toSi(unit)?.unit === "";
  const { stem, bracket } = title;
  if (pattern.test(wordsOf(stem + (bracket ?? "")))) return { ...title, bracket: undefined };
  if (bracket !== undefined)
    return toSi(bracket) && fitsUnit(bracket) && pattern.test(wordsOf(stem)) ? title : undefined;
  const trailing = splitTrailingUnit(stem);
  return trailing && fitsUnit(trailing.bracket) && pattern.test(wordsOf(trailing.stem))
    ? { ...title, bracket: trailing.bracket }
    : undefined;
}

const ALL_PATTERNS = Object.values(VOCABULARY).flatMap(({ patterns }) => patterns);

export function isSiteHeading(title: string): boolean {
  const own = { place: 0, title, ...splitUnit(title) };
  return ALL_PATTERNS.some((pattern) => matchTitle(own, pattern));
}

export interface SiteColumns {
  /** A fact has one column at most. A key may have several, with the most reliable first. */
  readonly of: Readonly<Record<SiteProperty, readonly Title[]>>;
  /** For each property that no column gives, the columns that may have been meant for it. */
  readonly nearMisses: ReadonlyMap<SiteProperty, readonly Title[]>;
  /** For numbers that are read from under a group whose words are not known. */
  readonly warnings: readonly Diagnostic[];
}

/** The values of a message that lists some columns, and shows how to pick the first. */
function choiceOf(name: SiteProperty, titles: readonly Title[]) {
  const columns = titles.map(({ title, group }) => message("column-in-group", { title, group }));
  const [heading, flag] = [titles[0].title, `${name}=${titles[0].title}`].map((text) => JSON.stringify(text));
  return { name, heading, flag, ...shortened(columns, 6) };
}

/** One warning if there is a near miss. `isSentence` is false for a clause of a longer message. */
export function nearMissWarning({ nearMisses }: SiteColumns, name: SiteProperty, isSentence = false): Diagnostic[] {
  const titles = nearMisses.get(name);
  return titles ? [warning("site-column-unused", { ...choiceOf(name, titles), isSentence })] : [];
}

function certainColumns(name: SiteProperty, titles: readonly Title[]): Title[] {
  const found = VOCABULARY[name].patterns.map((pattern) =>
    titles.flatMap((title) =>
      name === "distance" && isUnqualifiedDistance(title) && !fitsGroup(title, pattern)
        ? []
        : (matchTitle(title, pattern) ?? []),
    ),
  );
  if (KEYS.some((key) => key === name)) return found.flat();
  const [first = []] = found.filter((each) => each.length > 0);
  if (first.length > 1) throw new InputError(textOf(message("site-column-ambiguous", choiceOf(name, first))));
  return first;
}

function pickedColumn(name: SiteProperty, titles: readonly Title[], heading: string): Title {
  const title = pickedTitle(titles, name, heading);
  return VOCABULARY[name].patterns.map((pattern) => matchTitle(title, pattern)).find(Boolean) ?? title;
}

export function siteColumnsOf(titles: readonly Title[], mapping: SiteFile["columns"] = {}): SiteColumns {
  const names = [...FACTS, ...KEYS];
  const picked = new Map<SiteProperty, Title[]>();
  for (const name of names) {
    const heading = mapping[name];
    if (heading !== undefined) picked.set(name, heading === null ? [] : [pickedColumn(name, titles, heading)]);
  }
  const without = (used: readonly (readonly Title[])[]): Title[] =>
    titles.filter(({ place }) => !used.flat().some((each) => each.place === place));
  const free = without([...picked.values()]);
  const entries = names.map((name) => [name, picked.get(name) ?? certainColumns(name, free)]);
  const of: SiteColumns["of"] = Object.fromEntries(entries);
  const unused = without(Object.values(of));
  const nearMisses = names.flatMap((name) => {
    const near = unused.filter(({ stem }) => VOCABULARY[name].near?.test(wordsOf(stem)));
    return picked.has(name) || of[name].length > 0 || near.length === 0 ? [] : [[name, near] as const];
  });
  const warnings = (["avs30", "magnitude", "distance"] as const).flatMap((name) =>
    of[name]
      .filter((title) => !picked.has(name) && !fitsGroup(title, VOCABULARY[name].patterns[0]))
      .map((title) => warning("site-column-uncertain", choiceOf(name, [title]))),
  );
  return { of, nearMisses: new Map(nearMisses), warnings };
}
