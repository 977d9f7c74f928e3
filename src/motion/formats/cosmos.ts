import { InputError } from "../../common/errors.ts";
import { unitIn } from "../units.ts";
import {
  type Channel,
  dateIn,
  distanceBetween,
  type Format,
  facing,
  findLine,
  headerOf,
  notAcceleration,
  numberField,
  numbersOn,
  optionalField,
  optionalNumber,
  sectionStarts,
} from "./format.ts";

const CHANNEL_START = /\(Format v\d+\.\d+ with +\d+ text lines\)/i;
/** The time step in milliseconds is the 62nd real of the header. */
const STEP_INDEX = 61;

function readChannel(lines: readonly string[], start: number, end: number): Channel {
  const reals = findLine(lines, /Real-header values follow/i, start, end);
  const at = findLine(lines, /^\s*\d+ [\w .]*pts\b/i, reals, end);
  if (at >= end) throw new InputError(`the channel at line ${start + 1} has no data; download the file again`);
  const [header, title, realTitle] = [
    headerOf(lines, start, reals),
    headerOf(lines, at, at + 1),
    headerOf(lines, reals, reals + 1),
  ];
  if (/counts/i.test(title)) throw notAcceleration("raw counts");
  const widthIn = (text: string): number | undefined => optionalNumber(text, /Format\s*=\s*\(\d*[EFI]([1-9]\d?)/i);
  const realLines = numberField(realTitle, /on\s+(\d+) lines/i, "the length of its header");
  const last = findLine(lines, /^End-of-data/i, at, end);
  const component =
    optionalField(header, /^Sta Chan[^:\n]*:\s*(\d+|Up|Down)\b/im) ??
    optionalField(headerOf(lines, last, last + 1), /Chan\s*(\w+)/);
  const event = optionalField(header, /^Origin:\s*(\S+ \S+)/m);
  const places = [
    /^Hypocenter:\s*(\S+)/m,
    /^Hypocenter:\s*\S+\s+(\S+)/m,
    /^Coords:\s*(\S+)/m,
    /^Coords:\s*\S+\s+(\S+)/m,
  ];
  const unit = unitIn(title) ?? unitIn(optionalField(title, /units\s*=\s*([^(,]+)/i) ?? "");
  return {
    values: numbersOn(lines, at + 1, last, widthIn(title)),
    unit,
    dt: numbersOn(lines, reals + 1, reals + 1 + realLines, widthIn(realTitle))[STEP_INDEX] / 1000,
    label: component,
    claimedCount: numberField(title, /(\d+)/, "the sample count"),
    claimedPeak: unit === 0.01 ? optionalField(header, /, Max\s*=\s*(\S+) cm/) : undefined,
    facts: {
      ...facing(component),
      station: optionalField(header, /Code:\s*(\S+)/),
      event,
      date: dateIn(event ?? header),
      magnitude: optionalNumber(header, /\bM[wL]\s*=\s*([\d.]+)/i),
      distance: distanceBetween(places.map((place) => optionalNumber(header, place))),
    },
  };
}

export const cosmos: Format = {
  name: "COSMOS V2c",
  matches: (head) => CHANNEL_START.test(head),
  read(lines) {
    const starts = sectionStarts(lines, CHANNEL_START);
    const channels = starts
      .slice(0, -1)
      .flatMap((start, i) => (/accel/i.test(lines[start]) ? readChannel(lines, start, starts[i + 1]) : []));
    if (channels.length === 0)
      throw notAcceleration(/velocity|displacement|spectr\w+/i.exec(lines[starts[0]] ?? "")?.[0] ?? "other data");
    return channels;
  },
};
