// The one place that decides a channel's direction and its sensor's place, for every format.
// Each is known from the file, or else from the user, or else it is assumed and marked so.

import { quoted } from "../../common/words.ts";
import { warning } from "../../diagnostics/diagnostic.ts";
import type { Warn } from "../../files/number-table/table-file.ts";
import type { Channel, Format, ReadOptions } from "../formats/format.ts";
import type { Assumption, RecordFacts } from "../record.ts";
import { type Direction, directionInName, directionOf, valuesOfKeys } from "./direction.ts";
import { namesSurface, placeInTitle, type Sensor, sensorAt, sensorOf, structureIn } from "./sensor.ts";

interface FileContext {
  /** The file's name. */
  readonly name: string;
  readonly holds: Format["holds"];
  /** Whether the file holds other channels, and whether they are taken too. */
  readonly others: "none" | "left" | "taken";
  readonly hasOffSurface: boolean;
}

interface Evidence<T> {
  /** What the file states. It overrides the user's option. */
  readonly stated?: T;
  /** What its format usually holds. The user's option overrides it. */
  readonly usual?: T;
  readonly hint?: string;
}

function directionEvidence(
  { facts, header = "", synthetic }: Channel,
  { name, holds, others }: FileContext,
): Evidence<Direction> {
  const { component, vertical } = facts;
  const keyed = others === "none" ? valuesOfKeys(header) : [];
  const label = component ?? keyed.find(({ isDirection }) => isDirection)?.value;
  const labelled = label === undefined ? undefined : directionOf(label);
  if (vertical || labelled === "vertical") return { stated: "vertical" };
  if (labelled || vertical === false) return { stated: "horizontal" };
  const stated = others === "none" ? directionInName(name) : undefined;
  if (stated) return { stated };
  if (label !== undefined) return { hint: `has the unknown direction ${quoted(label)}` };
  if (others === "taken") return { hint: "is one of several columns with no direction" };
  const line = keyed.find(({ value }) => directionOf(value) === "vertical")?.line;
  return {
    usual: synthetic || holds === "horizontal ground motion" ? "horizontal" : undefined,
    hint: line && `has the header line ${quoted(line)}`,
  };
}

function placeEvidence(
  { facts, header = "", heading = "", isOnSurface }: Channel,
  { name, holds, hasOffSurface }: FileContext,
): Evidence<Sensor> {
  const { location, borehole, structure, component = "" } = facts;
  const located = location === undefined ? undefined : sensorAt(location);
  if (located) return { stated: located };
  if (borehole || structure) return { stated: structure ? "structure" : "borehole" };
  if (location !== undefined) return { hint: `has the unknown place ${quoted(location)}` };
  if (holds && !facts.assumed?.includes("place"))
    return borehole === false ? { stated: "surface" } : { usual: "surface" };
  if (isOnSurface) return { stated: "surface" };
  const named = placeInTitle(name);
  if (named) return { hint: `has ${quoted(named)} in its name` };
  if (namesSurface(name)) return { usual: "surface" };
  const channel = /(?<![A-Z])(?:NS|EW|UD)1(?![A-Z\d])/i.exec(`${component} ${heading} ${header} ${name}`)?.[0];
  if (channel) return { hint: `is named ${channel}, as KiK-net's borehole channels are` };
  const word = structureIn(`${header}\n${heading}`);
  if (word) return { hint: `has ${quoted(word)} in its header` };
  return { hint: hasOffSurface ? "is in one file with records of a borehole or a structure" : undefined };
}

export function directionAndPlace(
  channel: Channel,
  context: FileContext,
  options: ReadOptions,
  warn: Warn,
): RecordFacts {
  const assumed: Assumption[] = [];
  const hints: string[] = [];
  const decide = <T extends string>(what: Assumption, evidence: Evidence<T>, given?: T): T | undefined => {
    const { stated, usual, hint } = evidence;
    if (stated && given && stated !== given) warn(warning(`${what}-overruled`, { stated, given }));
    const known = stated ?? given ?? usual;
    if (!known) assumed.push(what);
    if (!known && hint) hints.push(hint);
    return known;
  };
  const direction = decide("direction", directionEvidence(channel, context), options.direction);
  const place = decide("place", placeEvidence(channel, context), options.sensorPlace);
  // An exported record has its hint in its header.
  const hint = hints.join(", and ") || channel.facts.hint;
  const isPlaced = channel.facts.location !== undefined || (place ?? "surface") !== sensorOf(channel.facts);
  return {
    ...(isPlaced && { borehole: place === "borehole", structure: place === "structure" }),
    vertical: direction === "vertical",
    ...(assumed.length > 0 && { assumed, ...(hint && { hint }) }),
  };
}
