import { InputError } from "../../common/errors.ts";
import { directionOf, labelIn } from "../reading/direction.ts";
import { unitIn } from "../reading/units.ts";
import {
  type Channel,
  dateIn,
  distanceBetween,
  type Format,
  findLine,
  headerOf,
  notAcceleration,
  numberField,
  numbersOn,
  optionalField,
  optionalNumber,
  sectionsOf,
} from "./format.ts";

const CHANNEL_START = /\(Format v\d+\.\d+ with +\d+ text lines\)/i;
/** The time step in milliseconds is the 62nd real of the header. */
const STEP_INDEX = 61;
/** Among its integers, 400 to 402 for the orientation are vertical, and 10 to 49 for the station are structures. */
const [STATION_TYPE_INDEX, ORIENTATION_INDEX] = [18, 53];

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
  const last = findLine(lines, /^End-of-data|^\/&/i, at, end);
  const integers = findLine(lines, /Integer-header values follow/i, start, reals);
  const codes = numbersOn(lines, integers + 1, reals, widthIn(headerOf(lines, integers, integers + 1)));
  const [orientation, stationType] = [codes[ORIENTATION_INDEX], codes[STATION_TYPE_INDEX]];
  const stated = labelIn(optionalField(header, /^Sta Cha[n:][^:\n]*:(.*)/im));
  const seedCode = optionalField(headerOf(lines, last, last + 1), /Chan\s*([A-Z]\w\w)\b/);
  const component = stated && directionOf(stated) ? stated : (seedCode ?? stated);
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
      component,
      vertical: orientation >= 400 && orientation <= 402 ? true : undefined,
      location:
        optionalField(header, /Location:(.*)/i) ?? (stationType >= 10 && stationType < 50 ? "a structure" : undefined),
      uncorrected: /^\s*(?:uncorrected|raw)/i.test(lines[start]),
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
  holds: "ground motion",
  matches: (head) => CHANNEL_START.test(head),
  read(lines) {
    const sections = sectionsOf(lines, CHANNEL_START);
    const wanted = sections.filter(([start]) => /^(?!.*spectr).*accel/i.test(lines[start].slice(0, 100)));
    if (wanted.length > 0) return wanted.map(([start, end]) => readChannel(lines, start, end));
    const [[first = 0] = []] = sections;
    const other = /velocity|displacement|spectr/i.exec(headerOf(lines, first, first + 1))?.[0];
    throw notAcceleration(other?.replace(/spectr/i, "spectra") ?? "other data");
  },
};
