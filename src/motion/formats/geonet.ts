import { type Format, findLine, numbersOn, sectionsOf } from "./format.ts";
import { dateIn, headerOf } from "./header.ts";

const CHANNEL_START = /^(?:Un)?corrected accelerogram .*(?:GNS|Geological)/i;
const NUMERIC_HEADER = 10;
const PER_LINE = 10;

/** In mm/s². Velocity and displacement follow each channel's acceleration, with no line between. */
export const geonet: Format = {
  name: "GeoNet V2A",
  holds: "ground motion",
  matches: (head) => /^Corrected accelerogram .*(?:GNS|Geological)/im.test(head),
  read(lines) {
    return sectionsOf(lines, CHANNEL_START).map(([start, end]) => {
      const numbers = findLine(lines, /^[\s\d-]{40,}$/, start, end);
      const header = headerOf(lines, start, numbers);
      const count = header.sampleCount(/^Number of points\s+(\d+)/m);
      const all = numbersOn(lines, numbers + NUMERIC_HEADER, end, 80 / PER_LINE);
      // A lost line would pull velocity into the acceleration, so the total must be whole blocks.
      const blocks = all.length === count ? 1 : 3;
      const component = header.field(/^Component\s+(\S+)/m);
      const event = header.field(/^(\d{4} \w+ .*) UT/m)?.replace(/\s+/g, " ");
      return {
        values: all.slice(0, all.length === blocks * count ? count : Math.max(0, all.length - 2 * count)),
        unit: 0.001 * (header.number(/in units of\s+([\d.]+) mm/) ?? 1),
        dt: header.timeStep(/(?:data at|intervals of)\s+([\d.]+) s/),
        claimedCount: count,
        claimedPeak: header.field(/^Acceleration:\s+peak\s+(\S+) mm/im),
        facts: {
          component,
          uncorrected: /^un/i.test(header.text),
          station: header.field(/^Site\s+(\S+)/m),
          event,
          date: dateIn(event),
          magnitude: header.number(/km M[wL]?\s*([\d.]+)/),
          distance: header.number(/Dist\s+([\d.]+)km/),
        },
      };
    });
  },
};

export const geonetUncorrected: Format = {
  ...geonet,
  name: "GeoNet V1A",
  instead: "the V2A file",
  matches: (head) => head.split("\n").some((line) => CHANNEL_START.test(line)),
};
