// Where a sensor stood, from the words of its file.

import type { RecordFacts } from "../record.ts";

export const SENSORS = ["surface", "borehole", "structure"] as const;
export type Sensor = (typeof SENSORS)[number];

const BOREHOLE =
  /down-?hole|bore-?hole|\bdepth\b|\bdeep\b|below (?:the )?(?:ground|surface)|underground|\bwell\b|地中|設置深|\bG\.?L\.? ?- ?\d/i;
const SURFACE =
  /free[- ]?field|\bFF\b|^(?:on |at )?(?:the )?(?:ground|grnd)(?! (?:floor|flr))\b|^(?:\w+ )?surface|outcrop|^(?:rock|soil)\b/i;
const STRUCTURE =
  /\b(?:deck|roof|floor|flr|level|stor(?:e?y|ies)|basement|bent|column|pier|abutment|tower|pylon|girder|span|crest|dam|wall|slab|footing|foundation|pile|building|bldg|bridge|tunnel|wharf|truss|penthouse|structure|top)s?\b|屋上|天端|頂部|桁|\d(?:階|F\b)/i;

/** A station may be named for a dam or a bridge, so in free text only these words place a sensor. */
const IN_TITLE =
  /down-?hole|bore-?hole|地中(?!構造|海)|(?<![a-z])G\.?L\.? ?- ?0*[1-9]\d*|(?<![a-z])roof(?![a-z])|屋上/i;
const IN_HEADING =
  /(?<![a-z])(?:deck|girder|crest|basement|top|floor)(?![a-z])|天端|頂部|桁|(?<![\w.])\d\d?(?:階|F\b)/i;

/** Free text that puts a sensor on the ground. A foundation or a pier has a surface too. */
export const namesSurface = (text: string): boolean =>
  /free[- _]?field|outcrop|ground[- _](?:surface|motion|acc)|^ground(?: ?[([]|$)|地表|地震動/im.test(text.trim());

const PARTS = /(?<![a-z])(?:dam|bridge|building|pier|abutment|deck|girder|tower|footing|pile|crest)(?![a-z])/i;
const SPANISH_PARTS = /(?<![a-z])(?:presa|corona|cortina|puente|edificio|azotea|s[oó]tano|estructura|pozo)(?![a-z])/i;
const JAPANESE_PARTS = /ダム|建物|フーチング|橋脚|橋台|主塔|天端|頂部|桁(?!数)|杭頭|支承|免震層|孔底/;
/** An earthquake has a depth too. */
const DEPTH = /(?:設置深|地下|(?<!震源の?)深度|sensor depth)\D{0,8}0*[1-9]\d*/i;

/** A structure or a depth that free text mentions. The sensor may be there, or only near it. */
export const structureIn = (text: string): string | undefined =>
  [PARTS, SPANISH_PARTS, JAPANESE_PARTS, DEPTH].map((pattern) => pattern.exec(text)?.[0]).find(Boolean);

/** The words in a title that put the sensor off the ground surface. */
export const placeInTitle = (title: string): string | undefined =>
  /surface|free[- ]?field|地表/i.test(title) ? undefined : IN_TITLE.exec(title)?.[0];

export const placeInHeading = (heading: string): string | undefined =>
  placeInTitle(heading) ?? IN_HEADING.exec(heading)?.[0];

export function sensorAt(location: string): Sensor | undefined {
  if (BOREHOLE.test(location) && !/\b0+(?:\.0*)? ?(?:m|ft)\b(?<!\d\d ?(?:m|ft))/.test(location)) return "borehole";
  if (SURFACE.test(location)) return "surface";
  return STRUCTURE.test(location) ? "structure" : undefined;
}

export const sensorOf = ({ borehole, structure }: RecordFacts): Sensor =>
  structure ? "structure" : borehole ? "borehole" : "surface";
