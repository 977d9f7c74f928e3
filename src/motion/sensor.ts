// Where a sensor stood, from the words of its file.

import type { RecordFacts } from "./record.ts";

export const SENSORS = ["surface", "borehole", "structure"] as const;

const BOREHOLE = /down-?hole|bore-?hole|\bdepth\b|\bdeep\b|below (?:the )?(?:ground|surface)|underground|\bwell\b/i;
const SURFACE =
  /free[- ]?field|\bFF\b|^(?:on |at )?(?:the )?(?:ground|grnd)(?! (?:floor|flr))\b|^(?:\w+ )?surface|outcrop|^(?:rock|soil)\b/i;
const STRUCTURE =
  /\b(?:deck|roof|floor|flr|level|stor(?:e?y|ies)|basement|bent|column|pier|abutment|tower|pylon|girder|span|crest|dam|wall|slab|footing|foundation|pile|building|bldg|bridge|tunnel|wharf|truss|penthouse|structure)s?\b/i;

/** Undefined for words that are not known. */
export function sensorAt(location: string): (typeof SENSORS)[number] | undefined {
  if (BOREHOLE.test(location) && !/\b0+(?:\.0*)? ?(?:m|ft)\b(?<!\d\d ?(?:m|ft))/.test(location)) return "borehole";
  if (SURFACE.test(location)) return "surface";
  return STRUCTURE.test(location) ? "structure" : undefined;
}

export const sensorOf = ({ borehole, structure }: RecordFacts): (typeof SENSORS)[number] =>
  structure ? "structure" : borehole ? "borehole" : "surface";
