// What labels, titles and names say of a component's direction.

export const DIRECTIONS = ["horizontal", "vertical"] as const;
export type Direction = (typeof DIRECTIONS)[number];

const VERTICAL =
  /^(?:U-?D\d?|D-?U|UP(?:-?DOWN)?|U|DOWN|DW?N|V(?:ER(?:T(?:ICAL[E]?)?)?|RT|T|\d)?|Z|[BCDEHS][GHLN]Z|上下(?:動|方向|成分)?|鉛直(?:動|方向|成分)?)$/;
const HORIZONTAL = new RegExp(
  `^(?:${[
    "(?:N-?S|S-?N|E-?W|W-?E)\\d?|[NSEWXY]|NOR(?:TH)?|SOU(?:TH)?|EAST?|WEST?|[NS][EW]|(?:NORTH|SOUTH|EAST|WEST)-?(?:NORTH|SOUTH|EAST|WEST|WARD)",
    "[NS] ?\\d\\d?(?:\\.\\d+)? ?[EW]|N ?\\d{1,3}(?: ?E)?|(?:[0-2]?\\d?\\d|3[0-5]\\d|360)(?:\\.\\d+)?",
    "[LTR]\\d?|LN|LG|TR|LONG?(?:ITUDINAL)?|TRA(?:NS?(?:VERSE?|VERSAL)?)?|RAD(?:IAL)?|TANG\\w*|F[NP]|S[NP]",
    "H\\d?|HOR(?:IZ(?:ONTAL)?)?\\d?|[BCDEHS][GHLN][ENRT12]",
    "(?:南北|東西|水平|橋軸|橋軸直角|線路|線路直角)(?:動|方向|成分)?",
  ].join("|")})$`,
);

export function directionOf(label: string): Direction | undefined {
  // A SEED channel may have its location code after it, as in BHZ00.
  const word = label
    .slice(0, 40)
    .trim()
    .toUpperCase()
    .replace(/(?<=^[BCDEHS][GHLN][ENZ12])[._]?\d\d$/, "");
  if (VERTICAL.test(word)) return "vertical";
  return HORIZONTAL.test(word) ? "horizontal" : undefined;
}

export function axisOf(label: string): string | undefined {
  if (directionOf(label) === "vertical") return "UD";
  if (/^(?:N-?S|S-?N|N|S|NORTH|SOUTH|[BCDEHS][GHLN]N)$/i.test(label)) return "NS";
  return /^(?:E-?W|W-?E|E|W|EAST|WEST|[BCDEHS][GHLN]E)$/i.test(label) ? "EW" : undefined;
}

/** From "90 Deg (Sta Chn: 4)" or "Up    Location: Roof", the direction alone. */
export const labelIn = (text: string | undefined): string | undefined =>
  text?.replace(/\s*(?:\(|deg|location|from\b).*/is, "").trim() || undefined;

const JAPANESE: Readonly<Record<string, string>> = { 南北: "NS", 東西: "EW", 上下: "UD", 鉛直: "UD" };
/** These words mean a direction anywhere in a title. */
const UNAMBIGUOUS =
  /(?<![A-Za-z])(?:N-?S|E-?W|U-?D|vert(?:ical)?|[BH][GLN][ENZ])(?![A-Za-z]|[ _-]?array)|(?:南北|東西|上下|鉛直)(?![線部水流端弦道]|アレ)/gi;
const IN_CAPITALS = /(?<![A-Z])(?:NS|EW|UD|UP|DWN)(?![A-Za-z])/g;

const canonicalName = (name: string): string => JAPANESE[name] ?? name.replace("-", "").toUpperCase();

export function componentInTitle(title: string): string | undefined {
  const stated = /(?:\bcomp(?:onent)?\b\.?|\borientation|\bdirection|成分|方向)\s?[:=]?\s?([^\s,;()]+)/i.exec(
    title,
  )?.[1];
  if (stated && directionOf(stated)) return canonicalName(stated);
  const before = /(?<![A-Za-z])([A-Z]) ?(?:成分|方向)/.exec(title)?.[1];
  if (before && directionOf(before) && title.match(/成分|方向/g)?.length === 1) return before;
  const names = new Set(
    [...title.matchAll(UNAMBIGUOUS), ...title.matchAll(IN_CAPITALS)].map(([name]) => canonicalName(name)),
  );
  const directions = new Set([...names].map((name) => (directionOf(name) === "vertical" ? "UD" : name)));
  return directions.size === 1 ? [...names][0] : undefined;
}

/** The direction in a column's heading or a sheet's name, such as "acc_z (g)", "AccUD" or "V". */
export function componentInHeading(heading: string): string | undefined {
  const named = componentInTitle(heading);
  if (named) return named;
  const words = heading
    .replace(/[([][^)\]]*[)\]]/g, (bracket) => (/^.[A-Z]{1,2}.$/.test(bracket) ? bracket : " "))
    .replace(/^(?:acc(?:el(?:eration)?)?|加速度|a(?=[xyzv]\b))/i, " ")
    .split(/[^\p{L}\p{N}]+/u)
    // A number alone may be an azimuth, but is as often a channel. A small t is time.
    .filter((word) => !/^(?:\d+|t|s)$/.test(word) && directionOf(word));
  return words.length === 1 ? canonicalName(words[0]) : undefined;
}

/** Header lines such as "Componente: Z", whose value is one word. `isDirection` says that the key names a direction. */
export const valuesOfKeys = (header: string): { line: string; value: string; isDirection: boolean }[] =>
  [...header.matchAll(/^\W*(\p{L}[^:=\n]*)[:=] *(\p{L}[^\s,;]*) *$/gmu)].map(([line, key, value]) => ({
    line,
    value,
    isDirection: /^(?:[ck]omp(?:on|os)|orienta|direc)\p{L}*\s*$|(?:成分|方向)\s*$/iu.test(key),
  }));

/** From a line such as "components: E N Z", which ends in a different direction for each of `count` columns. */
export function componentsInList(header: string, count: number): string[] | undefined {
  const lists = header.split("\n").map((line) => {
    const words = line.split(/[\s,;:=/()]+/).filter(Boolean);
    return words
      .slice(words.findLastIndex((word) => !/\p{L}/u.test(word) || !directionOf(word)) + 1)
      .map(canonicalName);
  });
  const fitting = lists.filter((list) => list.length === count && new Set(list).size === count);
  return count > 1 && fitting.length === 1 ? fitting[0] : undefined;
}

/** From a file's name. A single letter counts as horizontal only as a capital that ends a longer name. */
export function directionInName(name: string): Direction | undefined {
  const stem = name
    .replace(/\.(?:csv|txt|dat|acc|at2|xlsx|sac|asc|tsv|prn)$/i, "")
    .replace(/(?:scaled?|set|warm|back|close|ramp)[-_ ]up/i, "");
  const titled = componentInTitle(stem) ?? "";
  if (directionOf(titled) === "horizontal" && !/[-_. (](?:UD\d?|UP|V|Z)\)?$/.test(stem)) return "horizontal";
  const last = /[-_. (]([A-Za-z]+|UD\d)\)?$/.exec(stem)?.[1] ?? stem;
  if ([last, titled].some((each) => !/^(?:v\d|vt|u|dn)$/i.test(each) && directionOf(each) === "vertical"))
    return "vertical";
  return /[-_. (](?:[NEXY]|F[NP]|H[12]|LG|TR)\)?$/.test(stem) ? "horizontal" : undefined;
}
