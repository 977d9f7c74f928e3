// From a file's channels to records. What a header claims is checked here, for every format.

import { unique } from "../../common/collections.ts";
import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { GRAVITY, significant } from "../../common/numbers.ts";
import {
  type Diagnostic,
  distinctMessages,
  type Message,
  message,
  textOf,
  warning,
} from "../../diagnostics/diagnostic.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import type { Place } from "../../files/io/archives.ts";
import type { Warn } from "../../files/number-table/table-file.ts";
import { parseNumber } from "../../files/text/number.ts";
import { exportedCsv } from "../formats/exported-csv.ts";
import { type Channel, damaged, downloadAgain, type ReadOptions, tooManySamples } from "../formats/format.ts";
import type { GroundMotion } from "../record.ts";
import { samplesOf } from "../samples.ts";
import { channelsOf, type FileChannels } from "./channels.ts";
import { directionAndPlace } from "./direction-and-place.ts";
import { sensorAt } from "./sensor.ts";
import { unitFactor } from "./units.ts";
import { headerLines, linesOnQuantity, linesOnStep, linesOnUnit } from "./unread-header.ts";

/** In m/s². The strongest motions on record are near 4 g, and a tenth of a gal is below what networks publish. */
const PLAUSIBLE_PEAK = { low: 1e-3, high: 4.5 * GRAVITY };

export interface ReadResult {
  readonly records: readonly GroundMotion[];
  /** A warning with no record's `id` is about the whole file. */
  readonly warnings: readonly { readonly id?: string; readonly diagnostic: Diagnostic }[];
  /** By id, the header lines of each record that is taken as acceleration only because the user gave a unit. */
  readonly unconfirmed: ReadonlyMap<string, Message>;
  /** The options that had no effect on this file, with the reasons. */
  readonly ignored: ReadonlyMap<keyof ReadOptions, Message>;
}

function checkClaims({ values, claimedCount, claimedPeak }: Channel): void {
  if (claimedCount !== undefined && claimedCount !== values.length)
    throw downloadAgain(`it has ${values.length} samples, but its header says ${claimedCount}`);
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
  if (!(Math.abs(peak - claimed) <= 0.005 * claimed + lastDigit))
    throw downloadAgain(`its peak is ${significant(peak, 6)}, but its header says ${claimedPeak}`);
}

function missingUnitOrStep(channel: Channel, lacksUnit: boolean, lacksStep: boolean): InputError {
  const missing = [
    ...(lacksUnit ? [{ name: "unit", flag: "--unit (g, gal or m/s2)", lines: linesOnUnit(channel) }] : []),
    ...(lacksStep ? [{ name: "time step", flag: "--dt (seconds)", lines: linesOnStep(channel) }] : []),
  ];
  const lines = unique(missing.flatMap((each) => each.lines));
  const unread = lines.length > 0 ? ` that is understood (its header has ${textOf(headerLines(lines))})` : "";
  return new InputError(
    `the file gives no ${missing.map(({ name }) => name).join(" or ")}${unread}; state it with ${missing.map(({ flag }) => flag).join(" and ")}, or under records in the study file`,
  );
}

/** Weak motion is believable where the file itself gives the unit. */
export function implausiblePeak(peak: number, hasOwnUnit: boolean): Diagnostic[] {
  const low = hasOwnUnit ? PLAUSIBLE_PEAK.low : PLAUSIBLE_PEAK.low * 20;
  return peak < low || peak > PLAUSIBLE_PEAK.high
    ? [warning("implausible-peak", { peak: significant(peak / GRAVITY, 3) })]
    : [];
}

function toMotion(channel: Channel, options: ReadOptions, warn: Warn): Motion {
  checkClaims(channel);
  const given = options.unit === undefined ? undefined : unitFactor(options.unit);
  const [unit, dt] = [channel.unit ?? given, channel.dt ?? options.dt];
  if (unit === undefined || dt === undefined) throw missingUnitOrStep(channel, unit === undefined, dt === undefined);
  if (!(dt >= 1e-6 && dt <= 1)) throw new InputError(`its time step of ${dt} s is not between 0.000001 and 1 s`);
  if (given !== undefined && Math.abs(given / unit - 1) > 1e-9)
    warn(warning("unit-overruled", { given: options.unit }));
  if (options.dt !== undefined && Math.abs(options.dt / dt - 1) > 1e-6)
    warn(warning("step-overruled", { dt, given: options.dt }));
  for (const each of channel.warnings ?? []) warn(each);

  const samples = samplesOf(channel.values);
  samples.pass("scale", unit);
  const [acceleration, peak] = [samples.values(), samples.pass("peak")];
  const onStep = channel.dt === undefined ? linesOnStep(channel, dt) : [];
  if (onStep.length > 0) warn(warning("unread-step", { dt, lines: headerLines(onStep) }));
  const onUnit = channel.unit === undefined ? linesOnUnit(channel, { unit, peak }) : [];
  if (onUnit.length > 0) warn(warning("unread-unit", { unit: options.unit, lines: headerLines(onUnit) }));
  for (const each of implausiblePeak(peak, channel.unit !== undefined)) warn(each);
  return { dt, acceleration };
}

function unusedOptions(
  { format, channels }: FileChannels,
  options: ReadOptions,
  isChosen: boolean,
): ReadResult["ignored"] {
  const isTable = ["table", "workbook"].includes(format);
  const isWrapped = channels.every((channel) => channel.column === undefined);
  const isSingle = channels.length === 1 && channels[0].column === 1;
  const isLaidOut = isTable && (isSingle || isWrapped === (options.layout === "wrapped"));
  const ignored = new Map<keyof ReadOptions, Message>();
  if (options.column !== undefined && !isChosen) ignored.set("column", message("one-component"));
  if (options.layout && !isLaidOut) ignored.set("layout", message("known-layout"));
  if (options.skipLines !== undefined && !isTable) ignored.set("skipLines", message("known-format"));
  if (options.fieldWidth !== undefined && format !== "table") ignored.set("fieldWidth", message("known-format"));
  return ignored;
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

  const warnings: ReadResult["warnings"][number][] = (file.warnings ?? []).map((diagnostic) => ({ diagnostic }));
  const others = several ? (wanted ? "left" : "taken") : "none";
  const hasOffSurface = channels.some(({ facts }) => (sensorAt(facts.location ?? "") ?? "surface") !== "surface");
  const overruled: Diagnostic[] = [];
  const unconfirmed = new Map<string, Message>();
  const records = channels.flatMap((channel, i): GroundMotion[] => {
    if (several && wanted && i !== chosen) return [];
    const id = several ? `${name}#${labels[i]}` : name;
    const warn: Warn = (diagnostic) => warnings.push({ id, diagnostic });
    const read = (): Motion => toMotion(channel, options, warn);
    const motion = several ? within(`component ${labels[i]}`, read) : read();
    const words = channel.unit === undefined ? linesOnQuantity(channel) : [];
    if (words.length > 0) unconfirmed.set(id, headerLines(words));
    const context = { name, holds, others, hasOffSurface } as const;
    const placed = directionAndPlace(channel, context, options, (each) => overruled.push(each));
    const { synthetic = false } = channel;
    const facts = Object.fromEntries(
      Object.entries(channel.facts).filter(([key, value]) => value !== undefined && !["assumed", "hint"].includes(key)),
    );
    if (facts.recording && format !== exportedCsv.name) facts.recording = `${origin}#${facts.recording}`;
    return [{ ...facts, ...placed, ...motion, id, origin, format, synthetic }];
  });
  // These are given for the file, since the selection may leave the record out because of them.
  for (const diagnostic of distinctMessages(overruled)) warnings.push({ diagnostic });
  const isChosen = chosen >= 0 || channels[0].facts.component?.toLowerCase() === wanted;
  return { records, warnings, unconfirmed, ignored: unusedOptions(file, options, isChosen) };
}
