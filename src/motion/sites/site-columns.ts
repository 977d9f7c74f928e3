// Which column of a site table gives what. A heading counts only if every word of it is known to mean that.

import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import { quoted } from "../../common/words.ts";
import { spelling, type Title } from "../../files/headed-table/heading.ts";
import { pickedTitle } from "../../files/headed-table/heading-names.ts";
import { splitTrailingUnit, splitUnit, toSi } from "../../files/si.ts";

export const FACTS = ["avs30", "groundType", "magnitude", "distance", "event"] as const;
const KEYS = ["record", "sequenceNumber", "station"] as const;

export type Fact = (typeof FACTS)[number];
export type SiteProperty = Fact | (typeof KEYS)[number];

const mappingSchema = z.strictObject(
  Object.fromEntries([...FACTS, ...KEYS].map((name) => [name, z.string().min(1).nullable().optional()])),
);

export const siteFileSchema = z.strictObject({
  file: z.string().min(1),
  sheet: z.string().optional().describe("Every visible sheet by default"),
  columns: mappingSchema.optional().describe("The heading that gives each property, or null to take none"),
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

/** A heading, in lower case and without spaces, that has one of the terms and otherwise only some harmless words. */
const meaning = (terms: string, words = "(?!)"): RegExp =>
  new RegExp(`^(?:${words}){0,4}(?:${terms})(?:${words}|${terms}){0,4}$`);

const STATION = "station|sta|site|観測点|地点";

interface Vocabulary {
  /** The first that any column has decides. An earthquake's name and its code, for one, are no rivals. */
  readonly meanings: readonly RegExp[];
  /** Headings that may have been meant for it, and are named if none is certain. */
  readonly near?: RegExp;
}

const VOCABULARY: Readonly<Record<SiteProperty, Vocabulary>> = {
  avs30: {
    meanings: [
      meaning(
        "a?vs30",
        "preferred|selectedforanalysis|site|station|measured|estimated|inferred|value|average|jshis|ps検層|実測|推定|値",
      ),
    ],
    near: /vs|波速度/,
  },
  groundType: {
    meanings: [
      meaning(
        "(?:ground|site|soil)(?:type|class(?:ification)?|category)|地盤種別",
        "ec8|nehrp|jra|[hr]\\d\\d?|道示|鉄道|耐震設計上の|iiii|iiv",
      ),
      meaning("ec8(?:code|class)|nehrp(?:class)?", "preferred|basedonvs30"),
    ],
    near: /^(?:ground|soil|siteclass)|地盤/,
  },
  magnitude: {
    meanings: [
      meaning(
        "magnitude|mag|m[wj]|mjma|マグニチュード|(?<!m)m(?!m)",
        "earthquake|event|eq|moment|jma|preferred|地震|規模|気象庁",
      ),
    ],
    near: /mag|^m[a-z]?$|mw|マグニ|規模/,
  },
  distance: {
    meanings: [
      meaning("dist(?:ance)?|repi|epid|epicentral|震央(?:からの)?距離", "epi|(?:to|from)(?:the)?epicent(?:re|er)|[δr]"),
    ],
    near: /dist|^r(?:rup|jb|hyp[a-z]*|x)?(?:km)?$|^(?:clst|hyp)d|距離/,
  },
  event: {
    meanings: [
      meaning("event|earthquake|eq|地震", "name|of|title|en|ja|名称?|通称|対象"),
      meaning("(?:event|earthquake|eq|地震)(?:id|code|no|番号)"),
    ],
    near: /^(?:event|earthquake|地震(?!波))(?!.*(?:mag|規模|マグニ))/,
  },
  record: {
    meanings: [
      meaning(
        "record|file|wave(?:form)?|波形|地震波|ファイル",
        "name|id|path|data|データ|名称?|acc|horizontal|vertical|[hv]?[12]|[hv]|ns|ew|ud",
      ),
    ],
    near: /^(?:record|file|wave|波形|ファイル)/,
  },
  sequenceNumber: { meanings: [meaning("recordsequencenumber|rsn")] },
  station: {
    meanings: [
      meaning(`(?:${STATION})?(?:code|id|コード|記号|番号)`, "no"),
      meaning("station|観測点"),
      meaning(STATION, "name|no|number|名称?"),
    ],
    near: /^(?:station|site|観測点|地点)/,
  },
};

/** Without a footnote's mark. */
const wordsOf = (text: string): string =>
  spelling(text)
    .replace(/(?:[※*†]|注)\d?\)?$/, "")
    .replace(/[()[\],:・]/g, "");

/** A group such as "Site data" only sorts the columns. Any other may change what a number means, as "Hypocentral" does. */
const PLAIN_GROUP = new RegExp(
  `^(?:${STATION}|source|path|earthquake|event|record|ground|soil|data|information|parameters?|conditions?|properties|metadata|地震|震源|地盤|記録|geotechnical|mainshock|本震|サイト|特性|諸元|情報|条件|データ|の)+$`,
);

const isBareDistance = ({ stem, bracket }: Title): boolean => !/epi|震央/.test(wordsOf(`${stem}${bracket ?? ""}`));

const fitsGroup = (title: Title, pattern: RegExp): boolean => {
  const { group, stem } = title;
  const words = wordsOf(splitUnit(group ?? "").stem);
  // Under 震源 or Source, a bare distance is that to the hypocentre.
  const isPlain = PLAIN_GROUP.test(words) && !(/震源|source/.test(words) && isBareDistance(title));
  return words === "" || isPlain || pattern.test(words + wordsOf(stem));
};

/** The title with its unit, if its words have the meaning. What is in brackets is a unit, or else more words. */
function readAs(title: Title, pattern: RegExp): Title | undefined {
  // M (t) is a mass.
  const fitsUnit = (unit: string): boolean =>
    !VOCABULARY.magnitude.meanings.includes(pattern) || toSi(unit)?.unit === "";
  const { stem, bracket } = title;
  if (pattern.test(wordsOf(stem + (bracket ?? "")))) return { ...title, bracket: undefined };
  if (bracket !== undefined)
    return toSi(bracket) && fitsUnit(bracket) && pattern.test(wordsOf(stem)) ? title : undefined;
  const trailing = splitTrailingUnit(stem);
  return trailing && fitsUnit(trailing.bracket) && pattern.test(wordsOf(trailing.stem))
    ? { ...title, bracket: trailing.bracket }
    : undefined;
}

const ALL_MEANINGS = Object.values(VOCABULARY).flatMap(({ meanings }) => meanings);

export function isSiteHeading(title: string): boolean {
  const own = { place: 0, title, ...splitUnit(title) };
  return ALL_MEANINGS.some((pattern) => readAs(own, pattern));
}

export interface SiteColumns {
  /** A fact has one column at most. A key may have several, the surest first. */
  readonly of: Readonly<Record<SiteProperty, readonly Title[]>>;
  /** For each property that no column gives though some may be meant to, a sentence that names them. */
  readonly nearMisses: Partial<Record<SiteProperty, string>>;
  /** On the numbers that are read from under a group whose words are not known. */
  readonly warnings: readonly string[];
}

const MOST_NAMED = 6;

function listed(titles: readonly Title[]): string {
  const names = titles
    .slice(0, MOST_NAMED)
    .map(({ title, group }) => quoted(title) + (group ? ` under ${quoted(group)}` : ""));
  return names.join(", ") + (titles.length > MOST_NAMED ? ` and ${titles.length - MOST_NAMED} more` : "");
}

const howToPick = (name: string, { title }: Title): string =>
  `with sites: { file: FILE, columns: { ${name}: ${JSON.stringify(title)} } }, or --site-column ${JSON.stringify(`${name}=${title}`)}`;

function certainColumns(name: SiteProperty, titles: readonly Title[]): Title[] {
  const found = VOCABULARY[name].meanings.map((pattern) =>
    titles.flatMap((title) =>
      name === "distance" && isBareDistance(title) && !fitsGroup(title, pattern) ? [] : (readAs(title, pattern) ?? []),
    ),
  );
  if (KEYS.some((key) => key === name)) return found.flat();
  const [first = []] = found.filter((each) => each.length > 0);
  if (first.length > 1)
    throw new InputError(`its columns ${listed(first)} could each give ${name}; pick one ${howToPick(name, first[0])}`);
  return first;
}

function pickedColumn(name: SiteProperty, titles: readonly Title[], heading: string): Title {
  const title = pickedTitle(titles, name, heading);
  return VOCABULARY[name].meanings.map((pattern) => readAs(title, pattern)).find(Boolean) ?? title;
}

export function siteColumnsOf(titles: readonly Title[], mapping: SiteFile["columns"] = {}): SiteColumns {
  const names = [...FACTS, ...KEYS];
  const picked = new Map(
    names.flatMap((name) => {
      const heading = mapping[name];
      return heading === undefined
        ? []
        : [[name, heading === null ? [] : [pickedColumn(name, titles, heading)]] as const];
    }),
  );
  const without = (used: readonly (readonly Title[])[]): Title[] =>
    titles.filter(({ place }) => !used.flat().some((each) => each.place === place));
  const free = without([...picked.values()]);
  const of = Object.fromEntries(names.map((name) => [name, picked.get(name) ?? certainColumns(name, free)])) as Record<
    SiteProperty,
    Title[]
  >;
  const unused = without(Object.values(of));
  const nearMisses = names.flatMap((name) => {
    const near = unused.filter(({ stem }) => VOCABULARY[name].near?.test(wordsOf(stem)));
    if (picked.has(name) || of[name].length > 0 || near.length === 0) return [];
    const subject = near.length > 1 ? `its columns ${listed(near)} are` : `its column ${listed(near)} is`;
    return [
      [
        name,
        `${subject} not used for ${name}; to use ${near.length > 1 ? "one" : "it"}, say so ${howToPick(name, near[0])}`,
      ],
    ];
  });
  const warnings = (["avs30", "magnitude", "distance"] as const).flatMap((name) =>
    of[name]
      .filter((title) => !picked.has(name) && !fitsGroup(title, VOCABULARY[name].meanings[0]))
      .map(
        (title) =>
          `its column ${listed([title])} is read as ${name}; if that is right, say so ${howToPick(name, title)}`,
      ),
  );
  return { of, nearMisses: Object.fromEntries(nearMisses), warnings };
}
