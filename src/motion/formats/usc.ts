// The University of Southern California's volumes I and II, which follow Caltech's.

import { FileError } from "../../files/file-error.ts";
import { downloadAgain, type Format, findLine, notAcceleration, numbersOn, sectionsOf } from "./format.ts";
import { dateIn, Header, headerOf } from "./header.ts";

const VOLUME_1 = /^FILE +\d+ OF UNCORRECTED ACCELEROGRAM DATA/m;
const VOLUME_2 = /^CORRECTED ACCELEROGRAM .*\bCOMP\b/m;
/** A line of text has 72 characters, and then the number of its punched card. */
const CARD_NUMBER = /^(.{72}).*/gm;

/** Acceleration, velocity and displacement come in files of their own, under one header. */
export const usc: Format = {
  name: "USC volume II",
  matches: (head) => VOLUME_2.test(head),
  read(lines) {
    const channels = sectionsOf(lines, VOLUME_2).flatMap(([start, end]) => {
      const at = findLine(lines, /POINTS OF ACC\w* DATA/, start, end);
      if (at === end) return [];
      const header = new Header(headerOf(lines, start, at).text.replace(CARD_NUMBER, "$1"));
      const title = headerOf(lines, at);
      const component = header.field(/\bCOMP +(\S+)/);
      const [event, date] = [header.field(/^(.*EARTHQUAKE)/m), dateIn(header.text)];
      return {
        values: numbersOn(lines, at + 1, findLine(lines, /POINTS OF|END OF/, at + 1, end), 10),
        // Caltech's own volumes are in mm/s², and say so here.
        unit: /\bMM\/SEC/.test(title.text) ? 0.001 : 0.01,
        dt: title.timeStep(/SPACED AT\s+([\d.]+)/),
        claimedCount: title.sampleCount(/(\d+) POINTS/),
        claimedPeak: /\bMM\/SEC/.test(title.text) ? undefined : header.field(/^PEAK ACCELERATION =\s*(\S+)\s+CM/m),
        facts: {
          component,
          station: header.field(/^STATION (?:USC#|NO\.) *(\w+)/m),
          event: [event, date].filter(Boolean).join(" ") || undefined,
          date,
          magnitude: header.number(/^MAGNITUDE =\s*([\d.]+)/m),
          distance: header.number(/EPICENTRAL DISTANCE =\s*([\d.]+)/),
        },
      };
    });
    if (channels.length > 0) return channels;
    const other = headerOf(lines, 0, 100).field(/POINTS OF (VEL|DIS)/);
    if (other) throw notAcceleration(other === "VEL" ? "velocity" : "displacement");
    throw downloadAgain("this USC volume II file has no block of acceleration");
  },
};

export const uscUncorrected: Format = {
  name: "USC volume I",
  instead: "volume II",
  matches: (head) => VOLUME_1.test(head),
  read() {
    throw new FileError("its samples were digitised at uneven times");
  },
};
