// The University of Southern California's volumes I and II, which follow Caltech's.

import { InputError } from "../../common/errors.ts";
import {
  dateIn,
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

const VOLUME_1 = /^FILE +\d+ OF UNCORRECTED ACCELEROGRAM DATA/m;
const VOLUME_2 = /^CORRECTED ACCELEROGRAM .*\bCOMP\b/m;
/** The rest of a line of text is the card's own number. */
const TEXT_WIDTH = 72;

/** Acceleration, velocity and displacement come in files of their own, under one header. */
export const usc: Format = {
  name: "USC volume II",
  matches: (head) => VOLUME_2.test(head),
  read(lines) {
    const channels = sectionsOf(lines, VOLUME_2).flatMap(([start, end]) => {
      const at = findLine(lines, /POINTS OF ACC\w* DATA/, start, end);
      if (at === end) return [];
      const header = headerOf(lines, start, at).replace(new RegExp(`^(.{${TEXT_WIDTH}}).*`, "gm"), "$1");
      const title = headerOf(lines, at, at + 1);
      const component = optionalField(header, /\bCOMP +(\S+)/);
      const [event, date] = [optionalField(header, /^(.*EARTHQUAKE)/m), dateIn(header)];
      return {
        values: numbersOn(lines, at + 1, findLine(lines, /POINTS OF|END OF/, at + 1, end), 10),
        // Caltech's own volumes are in mm/s², and say so here.
        unit: /\bMM\/SEC/.test(title) ? 0.001 : 0.01,
        dt: numberField(title, /SPACED AT\s+([\d.]+)/, "the time step"),
        label: component,
        claimedCount: numberField(title, /(\d+) POINTS/, "the sample count"),
        claimedPeak: /\bMM\/SEC/.test(title) ? undefined : optionalField(header, /^PEAK ACCELERATION =\s*(\S+)\s+CM/m),
        facts: {
          component,
          station: optionalField(header, /^STATION (?:USC#|NO\.) *(\w+)/m),
          event: [event, date].filter(Boolean).join(" ") || undefined,
          date,
          magnitude: optionalNumber(header, /^MAGNITUDE =\s*([\d.]+)/m),
          distance: optionalNumber(header, /EPICENTRAL DISTANCE =\s*([\d.]+)/),
        },
      };
    });
    if (channels.length > 0) return channels;
    const other = /POINTS OF (VEL|DIS)/.exec(headerOf(lines, 0, 100))?.[1];
    if (other) throw notAcceleration(other === "VEL" ? "velocity" : "displacement");
    throw new InputError("this USC volume II file has no block of acceleration; download the file again");
  },
};

export const uscUncorrected: Format = {
  name: "USC volume I",
  instead: "volume II",
  matches: (head) => VOLUME_1.test(head),
  read() {
    throw new InputError("its samples were digitised at uneven times");
  },
};
