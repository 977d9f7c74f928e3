import { InputError } from "../../common/errors.ts";
import { unitIn } from "../units.ts";
import {
  dateIn,
  distanceBetween,
  type Format,
  facing,
  findLine,
  headerOf,
  numberField,
  numbersOn,
  optionalField,
  optionalNumber,
  sectionStarts,
} from "./format.ts";

const CHANNEL_START = /^corrected accelerogram.*\bchan\s+\d/i;

function signedPlace(header: string, line: RegExp): (number | undefined)[] {
  const found = /([\d.]+)([NS]),\s*([\d.]+)([EW])/.exec(line.exec(header)?.[0] ?? "");
  return found ? [Number(found[1]) * (found[2] === "S" ? -1 : 1), Number(found[3]) * (found[4] === "W" ? -1 : 1)] : [];
}

/** California's volume 2. Velocity and displacement follow each channel's acceleration. */
export const csmip: Format = {
  name: "CSMIP V2",
  matches: (head) => head.split("\n").some((line) => CHANNEL_START.test(line)),
  read(lines) {
    const starts = sectionStarts(lines, CHANNEL_START);
    return starts.slice(0, -1).map((start, i) => {
      const at = findLine(lines, /points of accel data/i, start, starts[i + 1]);
      if (at === starts[i + 1])
        throw new InputError(`the channel at line ${start + 1} has no acceleration; download the file again`);
      const [header, title] = [headerOf(lines, start, at), headerOf(lines, at, at + 1)];
      const end = findLine(lines, /points of|^\/&/i, at + 1, starts[i + 1]);
      const component = optionalField(header, /^chan +\d+:(.*)/im)?.replace(/\s*deg.*/i, "");
      const date = dateIn(headerOf(lines, start + 2, start + 4));
      const unit = unitIn(title);
      const event = optionalField(header, /^(.*earthquake)/im);
      return {
        values: numbersOn(lines, at + 1, end, optionalNumber(title, /\(\d+[fe]([1-9]\d?)\./i) ?? 10),
        unit,
        dt: numberField(title, /spaced at\s+([\d.]+)/i, "the time step"),
        label: component,
        claimedCount: numberField(title, /(\d+) points/i, "the sample count"),
        claimedPeak: unit === 0.01 ? optionalField(header, /^peak acceleration\s*=\s*(\S+)\s+cm/im) : undefined,
        facts: {
          ...facing(component),
          station: optionalField(header, /^station no\.\s*(\w+)/im),
          event: event ? `${event} ${date}` : date,
          date,
          magnitude: optionalNumber(header, /\bM[LW]\s*[=:]\s*(\d\.\d+)/i),
          distance: distanceBetween([
            ...signedPlace(header, /^hypocenter.*/im),
            ...signedPlace(header, /^station no.*/im),
          ]),
        },
      };
    });
  },
};
