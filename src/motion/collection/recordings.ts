// The components that one station recorded of one earthquake, and any scaled copies, are one recording.

import { compareText, groupBy } from "../../common/collections.ts";
import { type Diagnostic, type Message, message, notice, warning } from "../../diagnostics/diagnostic.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { DAY } from "../formats/header.ts";
import { axisOf } from "../reading/direction.ts";
import { sensorOf } from "../reading/sensor.ts";
import type { RecordSummary } from "./duplicates.ts";

/** A direction in a name, set off from the letters around it. */
const DIRECTION =
  /(?<!\p{L})(?:(?:N-?S|E-?W|U-?D)\d?|[HB][NGLH][ENZ123]|H[12]|F[NP]|LG|TR|(?<=.)[NEXYZLTV])(?![\p{L}\d])|南北|東西|上下|鉛直|(?:橋軸|線路)(?:直角)?/giu;
/** An azimuth at the end of a name, as in ELC180. */
const AZIMUTH = /[0-3]\d\d(?=(?:\.\w+)?$)/;

const labelOf = (id: string): string => /#([^#]*?)(?:~[\da-f]{8})?$/.exec(id)?.[1] ?? "";

/** A record's file and column. */
const originOf = ({ origin, id, synthetic }: RecordSummary): string =>
  synthetic ? id.replace(/~.*/, "") : `${origin}${labelOf(id) && `#${labelOf(id)}`}`;

/** Replaces the direction in a file's name, a column's heading or a folder's name by *. */
function withoutDirection(whole: string): string {
  const place = whole.replace(/(?<=^|[/\\])(?:NS|EW|UD)(?=[/\\])/gi, "*");
  const name = Math.max(place.lastIndexOf("/"), place.lastIndexOf("\\")) + 1;
  const last = [...place.slice(name).matchAll(DIRECTION)].at(-1);
  return last ? `${place.slice(0, name + last.index)}*${place.slice(name + last.index + last[0].length)}` : place;
}

/** Finds exact pairs: two columns of one file, or two azimuths at a right angle. */
function pairsAmong(places: readonly string[]): Map<string, string> {
  const stemOf = (place: string): string =>
    place.includes("#") ? place.replace(/#[^#]*$/, "#*") : place.replace(AZIMUTH, "*");
  const angleOf = (place: string): number => Number(AZIMUTH.exec(place)?.[0]);
  const pairs = [...groupBy(places, stemOf)].filter(
    ([stem, two]) =>
      two.length === 2 && (stem.endsWith("#*") || Math.abs(angleOf(two[0]) - angleOf(two[1])) % 180 === 90),
  );
  return new Map(pairs.flatMap(([stem, two]) => two.map((place) => [place, stem])));
}

/** A recording is named by its first id, so that no path enters a job. */
export function recordingsOf(records: readonly RecordSummary[]): Map<RecordSummary, string> {
  const pairs = pairsAmong([...new Set(records.filter((record) => !record.synthetic).map(originOf))]);
  const keyOf = (record: RecordSummary): string => {
    if (record.station) return `${record.station}\n${record.event ?? record.date}`;
    return record.recording ?? pairs.get(originOf(record)) ?? withoutDirection(originOf(record));
  };
  const named = [...groupBy(records, keyOf).values()].flatMap((members) => {
    const [first] = members.map((record) => record.id).sort(compareText);
    return members.map((record) => [record, first] as const);
  });
  return new Map(named);
}

/** In degrees from north, for a label that gives it. */
function azimuthOf(label = ""): number | undefined {
  const axis = axisOf(label);
  if (axis) return axis === "NS" ? 0 : 90;
  const [, pole, angle, side] = /^([NS])? ?(\d{1,3}(?:\.\d+)?) ?([EW])?$/i.exec(label.trim().toUpperCase()) ?? [];
  if (angle === undefined) return undefined;
  return (pole === "S") === (side === "W") ? Number(angle) : 360 - Number(angle);
}

const ANGLE_TOLERANCE = 2;

/** The steps by which `b` starts after `a`. One step counts as none, since some programs start time at dt. */
export function lagOf(a: RecordSummary, b: RecordSummary): number {
  const seconds = (b.start ?? 0) - (a.start ?? 0);
  // Midnight may come between them.
  const steps = Math.round((seconds - DAY * Math.round(seconds / DAY)) / a.dt);
  return Math.abs(steps) > 1 ? steps : 0;
}

/** Pads the components with leading zeros, so that they start together. */
export function aligned(components: readonly (RecordSummary & Motion)[]): Motion[] {
  const lags = components.map((each) => lagOf(components[0], each));
  return components.map(({ dt, acceleration }, i) => {
    const lag = lags[i] - Math.min(...lags);
    const padded = new Float64Array(lag + acceleration.length);
    padded.set(acceleration, lag);
    return { dt, acceleration: padded };
  });
}

/** A recorder's channels may start at different times, but by less than a quarter of their length. */
export const overlap = (a: RecordSummary, b: RecordSummary): boolean =>
  Math.abs(lagOf(a, b)) < Math.min(a.samples, b.samples) / 4;

/** For the pairs or trios of components that are in separate files, none of which names a station. */
export function matchedByNameWarnings(
  sets: readonly (readonly RecordSummary[])[],
  noun: "pair" | "trio",
): Diagnostic[] {
  const guessed = sets.filter((set) =>
    set.every(({ station, origin }, i) => !station && (i === 0 || origin !== set[0].origin)),
  );
  if (guessed.length === 0) return [];
  const files = guessed[0].map(({ origin }) => origin).join(" + ");
  const isTrio = noun === "trio";
  return [(isTrio ? notice : warning)("matched-by-name", { count: guessed.length, files, isTrio })];
}

export function whyNoPair(horizontal: readonly RecordSummary[]): Message | undefined {
  if (horizontal.length < 2) return message("no-second-component");
  if (horizontal.length > 2) return message("too-many-components", { count: horizontal.length });
  const [a, b] = horizontal;
  if (Math.abs(a.dt / b.dt - 1) > 1e-9) return message("component-steps-differ");
  if (!overlap(a, b)) return message("component-starts-differ", { first: a.start ?? 0, second: b.start ?? 0 });
  const angle = Math.abs((azimuthOf(a.component) ?? Number.NaN) - (azimuthOf(b.component) ?? Number.NaN)) % 180;
  return Math.abs(angle - 90) > ANGLE_TOLERANCE || (a.component !== undefined && a.component === b.component)
    ? message("not-orthogonal", { first: a.component, second: b.component })
    : undefined;
}

/** What one sensor recorded. */
interface ComponentSet {
  readonly horizontal: readonly RecordSummary[];
  readonly vertical: readonly RecordSummary[];
  readonly fault: Message | undefined;
}

export function componentSets(records: readonly RecordSummary[]): ComponentSet[] {
  const recordings = recordingsOf(records);
  const sensors = groupBy(records, (record) => [recordings.get(record), sensorOf(record), record.location].join("\n"));
  const stemOf = (record: RecordSummary): string =>
    withoutDirection(originOf(record).replace(/#[^#]*$/, "#")).replace(AZIMUTH, "*");
  return [...sensors.values()]
    .flatMap((members) =>
      // One station may have several instruments, or several earthquakes on one day.
      members.filter((record) => !record.vertical).length > 2 ? [...groupBy(members, stemOf).values()] : [members],
    )
    .map((members) => {
      const horizontal = members.filter((record) => !record.vertical);
      return { horizontal, vertical: members.filter((record) => record.vertical), fault: whyNoPair(horizontal) };
    });
}
