// From a file's channels to records. What a header claims is checked here, for every format.

import { unique } from "../../common/collections.ts";
import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { GRAVITY, significant } from "../../common/numbers.ts";
import type { Place } from "../../files/io/archives.ts";
import { parseNumber } from "../../files/text/number.ts";
import { type Channel, damaged, downloadAgain, type ReadOptions, tooManySamples } from "../formats/format.ts";
import { own } from "../formats/own.ts";
import type { GroundMotion } from "../record.ts";
import { samplesOf } from "../samples.ts";
import { channelsOf, type FileChannels } from "./channels.ts";
import { directionAndPlace } from "./direction-and-place.ts";
import { sensorAt } from "./sensor.ts";
import { unitFactor } from "./units.ts";
import { linesOnQuantity, linesOnStep, linesOnUnit, shownLines } from "./unread-header.ts";

/** In m/s². The strongest motions on record are near 4 g, and a tenth of a gal is below what networks publish. */
const PLAUSIBLE_PEAK = { low: 1e-3, high: 4.5 * GRAVITY };

type Warn = (text: string) => void;

export interface ReadResult {
  readonly records: readonly GroundMotion[];
  /** Each is on one record, or with no `id` on the file. */
  readonly warnings: readonly { readonly id?: string; readonly text: string }[];
  /** By record, the header of one that is taken as acceleration only because the user gave a unit. */
  readonly unconfirmed: ReadonlyMap<string, string>;
  /** The options that this file had no use for, each with why. */
  readonly idle: Readonly<Partial<Record<keyof ReadOptions, string>>>;
}

function checkClaims({ values, claimedCount, claimedPeak }: Channel): void {
  if (claimedCount !== undefined && claimedCount !== values.length) {
    throw downloadAgain(`it has ${values.length} samples, but its header says ${claimedCount}`);
  }
  if (values.length < 2) throw downloadAgain("it has fewer than two samples");
  if (values.length > LIMITS.samples) throw tooManySamples();
  const peak = samplesOf(values).pass("peak");
  if (peak === 0)
    throw new InputError("every sample is zero; remove the file, or pick another component with --column");
  if (!(peak < 1e15 && peak > 1e-15)) throw damaged(`its peak of ${peak} cannot be a ground motion's`);
  const claimed = Math.abs(parseNumber(claimedPeak ?? ""));
  // Fortran prints stars for a peak that is too wide.
  if (claimedPeak === undefined || /^\*+$/.test(claimedPeak)) return;
  const exponent = Number(/[eEdD]([+-]?\d+)$/.exec(claimedPeak)?.[1] ?? 0);
  const lastDigit = Number(`1e${exponent - (/\.(\d*)/.exec(claimedPeak)?.[1].length ?? 0)}`);
  if (!(Math.abs(peak - claimed) <= 0.005 * claimed + lastDigit)) {
    throw downloadAgain(`its peak is ${significant(peak, 6)}, but its header says ${claimedPeak}`);
  }
}

function toMotion(channel: Channel, options: ReadOptions, warn: Warn): Pick<GroundMotion, "dt" | "acceleration"> {
  checkClaims(channel);
  const given = options.unit === undefined ? undefined : unitFactor(options.unit);
  const [unit, dt] = [channel.unit ?? given, channel.dt ?? options.dt];
  if (unit === undefined || dt === undefined) {
    const lacks = [unit === undefined && "unit", dt === undefined && "time step"].filter(Boolean).join(" or ");
    const flags = [unit === undefined && "--unit (g, gal or m/s2)", dt === undefined && "--dt (seconds)"]
      .filter(Boolean)
      .join(" and ");
    const lines = unique([
      ...(unit === undefined ? linesOnUnit(channel) : []),
      ...(dt === undefined ? linesOnStep(channel) : []),
    ]);
    const unread = lines.length > 0 ? ` that is understood (its header has ${shownLines(lines)})` : "";
    throw new InputError(
      `the file gives no ${lacks}${unread}; state it with ${flags}, or under records in the study file`,
    );
  }
  if (!(dt >= 1e-6 && dt <= 1)) throw new InputError(`its time step of ${dt} s is not between 0.000001 and 1 s`);
  if (given !== undefined && Math.abs(given / unit - 1) > 1e-9)
    warn(`the file states its own unit, which is used in place of ${options.unit}`);
  if (options.dt !== undefined && Math.abs(options.dt / dt - 1) > 1e-6)
    warn(`the file's own step of ${dt} s is used in place of ${options.dt} s`);
  for (const warning of channel.warnings ?? []) warn(warning);

  const samples = samplesOf(channel.values);
  samples.pass("scale", unit);
  const [acceleration, peak] = [samples.values(), samples.pass("peak")];
  const check = (used: string, lines: readonly string[]): void => {
    if (lines.length > 0) warn(`it is read with ${used}; check that against its header's ${shownLines(lines)}`);
  };
  if (channel.dt === undefined) check(`the step ${dt} s`, linesOnStep(channel, dt));
  if (channel.unit === undefined) check(`the unit ${options.unit}`, linesOnUnit(channel, { unit, peak }));
  // Weak motion is believable where the file itself gives the unit.
  const low = channel.unit === undefined ? PLAUSIBLE_PEAK.low * 20 : PLAUSIBLE_PEAK.low;
  if (peak < low || peak > PLAUSIBLE_PEAK.high)
    warn(`its peak of ${significant(peak / GRAVITY, 3)} g is implausible; check the unit`);
  return { dt, acceleration };
}

function idleOptions({ format, channels }: FileChannels, options: ReadOptions, isChosen: boolean): ReadResult["idle"] {
  const isTable = ["table", "workbook"].includes(format);
  const isWrapped = channels.every((channel) => channel.column === undefined);
  const isSingle = channels.length === 1 && channels[0].column === 1;
  const isLaidOut = isTable && (isSingle || isWrapped === (options.layout === "wrapped"));
  return {
    column: options.column !== undefined && !isChosen ? "it holds one component, which is taken" : undefined,
    layout: options.layout && !isLaidOut ? "its format, its heading or its time column gives its layout" : undefined,
    skipLines: options.skipLines !== undefined && !isTable ? "its format is known" : undefined,
    fieldWidth: options.fieldWidth !== undefined && format !== "table" ? "its format is known" : undefined,
  };
}

/** Every component in one file. `isNamed` says that the user asked for this very file. */
export async function readRecordFile(
  bytes: Uint8Array,
  { name, origin, isNamed }: Place & { readonly isNamed?: boolean },
  options: ReadOptions = {},
): Promise<ReadResult> {
  const file = await channelsOf(bytes, { ...options, name, isNamed });
  const { format, holds, channels } = file;
  const several = channels.length > 1;
  const names = channels.map(({ label, facts }) => label ?? facts.component);
  const labels = names.map((name, i) =>
    name && names.indexOf(name) === names.lastIndexOf(name) ? name : String(channels[i].column ?? i + 1),
  );
  const wanted = String(options.column ?? "").toLowerCase();
  const byName = labels.findIndex((label) => label.toLowerCase() === wanted);
  const chosen = byName >= 0 ? byName : channels.findIndex((channel, i) => String(channel.column ?? i + 1) === wanted);
  if (several && wanted && chosen < 0)
    throw new InputError(`it has no column ${options.column}; choose from ${labels.join(", ")}`);

  const warnings: { id?: string; text: string }[] = (file.warnings ?? []).map((text) => ({ text }));
  const others = several ? (wanted ? "left" : "taken") : "none";
  const hasOffSurface = channels.some(({ facts }) => (sensorAt(facts.location ?? "") ?? "surface") !== "surface");
  const overruled = new Set<string>();
  const unconfirmed = new Map<string, string>();
  const records = channels.flatMap((channel, i): GroundMotion[] => {
    if (several && wanted && i !== chosen) return [];
    const id = several ? `${name}#${labels[i]}` : name;
    const warn = (text: string): number => warnings.push({ id, text });
    const read = (): ReturnType<typeof toMotion> => toMotion(channel, options, warn);
    const motion = several ? within(`component ${labels[i]}`, read) : read();
    const words = channel.unit === undefined ? linesOnQuantity(channel) : [];
    if (words.length > 0) unconfirmed.set(id, shownLines(words));
    // This is said of the file, since the record may be left out because of it.
    const placed = directionAndPlace(channel, { name, holds, others, hasOffSurface }, options, (text) =>
      overruled.add(text),
    );
    const { synthetic = false } = channel;
    const facts = Object.fromEntries(
      Object.entries(channel.facts).filter(([key, value]) => value !== undefined && !["assumed", "hint"].includes(key)),
    );
    if (facts.recording && format !== own.name) facts.recording = `${origin}#${facts.recording}`;
    return [{ ...facts, ...placed, ...motion, id, origin, format, synthetic }];
  });
  for (const text of overruled) warnings.push({ text });
  const isChosen = chosen >= 0 || channels[0].facts.component?.toLowerCase() === wanted;
  return { records, warnings, unconfirmed, idle: idleOptions(file, options, isChosen) };
}
