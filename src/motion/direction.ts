// The one place that decides whether a component is vertical, for every format.

export type Direction = "horizontal" | "vertical";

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

/** Undefined for a label that is not known. */
export function directionOf(label: string): Direction | undefined {
  const word = label.slice(0, 40).trim().toUpperCase();
  if (VERTICAL.test(word)) return "vertical";
  return HORIZONTAL.test(word) ? "horizontal" : undefined;
}

/** NS, EW or UD, for the labels that mean one of them. */
export function axisOf(label: string): string | undefined {
  if (directionOf(label) === "vertical") return "UD";
  if (/^(?:N-?S|S-?N|N|S|NORTH|SOUTH|[BCDEHS][GHLN]N)$/i.test(label)) return "NS";
  return /^(?:E-?W|W-?E|E|W|EAST|WEST|[BCDEHS][GHLN]E)$/i.test(label) ? "EW" : undefined;
}

/** From "90 Deg (Sta Chn: 4)" or "Up    Location: Roof", the direction alone. */
export const labelIn = (text: string | undefined): string | undefined =>
  text?.replace(/\s*(?:\(|deg|location|from\b).*/is, "").trim() || undefined;

const JAPANESE: Readonly<Record<string, string>> = { 南北: "NS", 東西: "EW", 上下: "UD", 鉛直: "UD" };
/** These mean a direction wherever they stand. */
const PLAIN =
  /(?<![A-Za-z])(?:N-?S|E-?W|U-?D|vert(?:ical)?|[BH][GLN][ENZ])(?![A-Za-z]|[ _-]?array)|(?:南北|東西|上下|鉛直)(?![線部水流端弦道]|アレ)/gi;
const IN_CAPITALS = /(?<![A-Z])(?:NS|EW|UD|UP|DWN)(?![A-Za-z])/g;

const tidy = (name: string): string => JAPANESE[name] ?? name.replace("-", "").toUpperCase();

/** The one direction that a title names. */
export function componentInTitle(title: string): string | undefined {
  const stated = /(?:\bcomp(?:onent)?\b\.?|\borientation|\bdirection|成分|方向)\s?[:=]?\s?([^\s,;()]+)/i.exec(
    title,
  )?.[1];
  if (stated && directionOf(stated)) return tidy(stated);
  const names = new Set([...title.matchAll(PLAIN), ...title.matchAll(IN_CAPITALS)].map(([name]) => tidy(name)));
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
    // A bare number may be an azimuth, but is as often a channel's. A small t is time.
    .filter((word) => !/^(?:\d+|t|s)$/.test(word) && directionOf(word));
  return words.length === 1 ? tidy(words[0]) : undefined;
}

/** For a file that does not say. */
export const isNamedVertical = (name: string): boolean => {
  const stem = name
    .replace(/\.(?:csv|txt|dat|acc|at2|xlsx|sac|asc|tsv|prn)$/i, "")
    .replace(/(?:scaled?|set|warm|back|close|ramp)[-_ ]up/i, "");
  if (directionOf(componentInTitle(stem) ?? "") === "horizontal" && !/[-_. (](?:UD\d?|UP|V|Z)\)?$/.test(stem))
    return false;
  const last = /[-_. (]([A-Za-z]+|UD\d)\)?$/.exec(stem)?.[1] ?? stem;
  return [last, componentInTitle(stem) ?? ""].some(
    (each) => !/^(?:v\d|vt|u|dn)$/i.test(each) && directionOf(each) === "vertical",
  );
};
