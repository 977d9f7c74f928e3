import { directionOf, labelIn } from "../reading/direction.ts";
import { unitIn } from "../reading/units.ts";
import {
  type Channel,
  downloadAgain,
  type Format,
  findLine,
  notAcceleration,
  numbersOn,
  sectionsOf,
} from "./format.ts";
import { dateIn, distanceBetween, type Header, headerOf } from "./header.ts";

const CHANNEL_START = /\(Format v\d+\.\d+ with +\d+ text lines\)/i;
/** The time step in milliseconds is the 62nd real of the header. */
const STEP_INDEX = 61;
/** In the integer header. Station types 10 to 49 are structures, and orientations 400 to 402 are vertical. */
const [STATION_TYPE_INDEX, ORIENTATION_INDEX] = [18, 53];

function readChannel(lines: readonly string[], start: number, end: number): Channel {
  const reals = findLine(lines, /Real-header values follow/i, start, end);
  const at = findLine(lines, /^\s*\d+ [\w .]*pts\b/i, reals, end);
  if (at >= end) throw downloadAgain(`the channel at line ${start + 1} has no data`);
  const [header, title, realTitle] = [headerOf(lines, start, reals), headerOf(lines, at), headerOf(lines, reals)];
  if (/counts/i.test(title.text)) throw notAcceleration("raw counts");
  const widthIn = (line: Header): number | undefined => line.number(/Format\s*=\s*\(\d*[EFI]([1-9]\d?)/i);
  const realLines = realTitle.requiredNumber(/on\s+(\d+) lines/i, "the length of its header");
  const last = findLine(lines, /^End-of-data|^\/&/i, at, end);
  const integers = findLine(lines, /Integer-header values follow/i, start, reals);
  const codes = numbersOn(lines, integers + 1, reals, widthIn(headerOf(lines, integers)));
  const [orientation, stationType] = [codes[ORIENTATION_INDEX], codes[STATION_TYPE_INDEX]];
  const stated = labelIn(header.field(/^Sta Cha[n:][^:\n]*:(.*)/im));
  const seedCode = headerOf(lines, last).field(/Chan\s*([A-Z]\w\w)\b/);
  const component = stated && directionOf(stated) ? stated : (seedCode ?? stated);
  const event = header.field(/^Origin:\s*(\S+ \S+)/m);
  const coordinates = [
    /^Hypocenter:\s*(\S+)/m,
    /^Hypocenter:\s*\S+\s+(\S+)/m,
    /^Coords:\s*(\S+)/m,
    /^Coords:\s*\S+\s+(\S+)/m,
  ];
  const unit = unitIn(title.text) ?? unitIn(title.field(/units\s*=\s*([^(,]+)/i));
  return {
    values: numbersOn(lines, at + 1, last, widthIn(title)),
    unit,
    dt: numbersOn(lines, reals + 1, reals + 1 + realLines, widthIn(realTitle))[STEP_INDEX] / 1000,
    claimedCount: title.sampleCount(/(\d+)/),
    claimedPeak: unit === 0.01 ? header.field(/, Max\s*=\s*(\S+) cm/) : undefined,
    facts: {
      component,
      vertical: orientation >= 400 && orientation <= 402 ? true : undefined,
      location: header.field(/Location:(.*)/i) ?? (stationType >= 10 && stationType < 50 ? "a structure" : undefined),
      uncorrected: /^\s*(?:uncorrected|raw)/i.test(lines[start]),
      station: header.field(/Code:\s*(\S+)/),
      event,
      date: dateIn(event ?? header.text),
      magnitude: header.number(/\bM[wL]\s*=\s*([\d.]+)/i),
      distance: distanceBetween(coordinates.map((field) => header.number(field))),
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
    const other = /velocity|displacement|spectr/i.exec(headerOf(lines, first).text)?.[0];
    throw notAcceleration(other?.replace(/spectr/i, "spectra") ?? "other data");
  },
};
