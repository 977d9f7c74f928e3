// California's volumes 1 to 3, and the networks that took over their layout.

import { GRAVITY } from "../../common/numbers.ts";
import { FileError } from "../../files/file-error.ts";
import { evenStep } from "../../files/number-table/time-step.ts";
import { labelIn } from "../reading/direction.ts";
import { unitIn } from "../reading/units.ts";
import type { RecordFacts } from "../record.ts";
import {
  type Channel,
  downloadAgain,
  type Format,
  findLine,
  notAcceleration,
  numbersOn,
  sectionsOf,
} from "./format.ts";
import { dateIn, Header, headerOf } from "./header.ts";

const VOLUME_1 = /^uncorrected accelerogram data/i;
const VOLUME_2 = /^corrected accelerogram.*\bchan\s+\d/i;
const VOLUME_3 = /^\s*(?:response|fourier)[a-z ]* spectr/i;
/** A recorder whose clock was never set starts at the epoch of DOS or of Unix. */
const UNSET_CLOCK = /\b0?1\/0?1\/19[78]0\b/;
const END = /^\/&/;

const firstLine = (head: string): string => head.trimStart().split("\n", 1)[0];
const widthIn = (title: Header): number | undefined => title.number(/\(\d+[fe]([1-9]\d?)\./i);

function factsOf(header: Header, origin: Header): RecordFacts {
  const channel = header.field(/^chan +\d+:(.*)/im) ?? "";
  const date = UNSET_CLOCK.test(origin.text) ? undefined : dateIn(origin.text);
  const event = header.field(/^(.*earthquake)/im);
  return {
    component: labelIn(channel),
    location: new Header(channel).field(/location:(.*)/i),
    station: header.field(/^station no\. {0,3}(\w+)/im),
    event: event ? `${event} ${date}` : date,
    date,
    magnitude: header.number(/\bM[LW]\s*[=:]\s*(\d\.\d+)/i) || undefined,
    distance: header.distance(/^(hypocenter.*)/im, /^(station no.*)/im),
  };
}

/** Velocity and displacement follow each channel's acceleration. */
export const csmip: Format = {
  name: "CSMIP V2",
  holds: "ground motion",
  matches: (head) => head.split("\n").some((line) => VOLUME_2.test(line)),
  read: (lines) =>
    sectionsOf(lines, VOLUME_2).map(([start, end]) => {
      const at = findLine(lines, /points of accel data/i, start, end);
      if (at === end) throw downloadAgain(`the channel at line ${start + 1} has no acceleration`);
      const [header, title] = [headerOf(lines, start, at), headerOf(lines, at)];
      const facts = factsOf(header, headerOf(lines, start + 2, start + 4));
      const unit = unitIn(title.text);
      return {
        values: numbersOn(lines, at + 1, findLine(lines, /points of|^\/&/i, at + 1, end), widthIn(title) ?? 10),
        unit,
        dt: title.timeStep(/spaced at\s+([\d.]+)/i),

        claimedCount: title.sampleCount(/(\d+) points/i),
        claimedPeak: unit === 0.01 ? header.field(/^peak acceleration\s*=\s*(\S+)\s+cm/im) : undefined,
        facts,
      };
    }),
};

/** The older layout has five pairs of time and g/10 on a line, in fields of seven characters. */
function readTimeValuePairs(
  lines: readonly string[],
  start: number,
  end: number,
  count: number,
): Pick<Channel, "values" | "dt"> {
  let last = end;
  while (last > start && lines[last - 1].trim() === "") last--;
  const first = last - Math.ceil(count / 5);
  const pairs = first > start && count > 1 ? numbersOn(lines, first, last, 7) : [];
  if (pairs.length !== 2 * count || count < 2)
    throw new FileError(`it has not the ${count} samples that its header gives`);
  const times = Float64Array.from({ length: count }, (_, i) => pairs[2 * i]);
  try {
    return { values: times.map((_, i) => pairs[2 * i + 1]), dt: evenStep(times, []) };
  } catch {
    throw new FileError("its samples are unevenly spaced");
  }
}

export const csmipUncorrected: Format = {
  name: "CSMIP volume 1",
  holds: "ground motion",
  instead: "the V2 file",
  matches: (head) => VOLUME_1.test(firstLine(head)),
  read: (lines) =>
    sectionsOf(lines, VOLUME_1).map(([start, next]) => {
      const end = findLine(lines, END, start, next);
      const header = headerOf(lines, start, Math.min(end, start + 13));
      const count = header.sampleCount(/no\. of points\s*=\s*(\d+)/i);
      const facts = { ...factsOf(header, headerOf(lines, start + 1, start + 3)), uncorrected: true };
      const known = { claimedCount: count, facts };
      const at = findLine(lines, /accelerogram points at/i, start, end);
      if (at === end) {
        const unit = /SEC AND G\b/i.test(header.text) ? (unitIn(header.text) ?? GRAVITY) : undefined;
        return { ...known, ...readTimeValuePairs(lines, start, end, count), unit };
      }
      const title = headerOf(lines, at);
      return {
        ...known,
        values: numbersOn(lines, at + 1, end, widthIn(title) ?? 9),
        unit: unitIn(title.field(/units of (\S+?)\.?(?:\s|$)/i)),
        dt: 1 / title.requiredNumber(/at\s+([\d.]+)\s+pts/i, "the sampling rate"),
      };
    }),
};

export const renadic: Format = {
  ...csmipUncorrected,
  name: "RENADIC volume 1",
  matches: (head) => csmipUncorrected.matches(head) && head.includes("RENADIC"),
};

export const csmipSpectra: Format = {
  name: "CSMIP V3",
  matches: (head) => VOLUME_3.test(firstLine(head)) && /corrected accelerogram/i.test(head),
  read() {
    throw notAcceleration("response spectra");
  },
};
