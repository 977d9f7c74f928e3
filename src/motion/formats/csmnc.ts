import { unitIn } from "../reading/units.ts";
import { type Format, findLine, notAcceleration, numbersOn } from "./format.ts";
import { dateIn, headerOf } from "./header.ts";

const SIZES = /^NO\. OF POINTS:.*EQUALLY SPACED INTERVALS/m;

/** China's Strong Motion Networks Center. */
export const csmnc: Format = {
  name: "CSMNC",
  holds: "ground motion",
  matches: (head) => SIZES.test(head) && /^COMP\./m.test(head),
  read(lines) {
    const body = findLine(lines, /^\s*[+-]?\d*\.\d[\d\sEe.+-]*$/, findLine(lines, SIZES, 0));
    const header = headerOf(lines, 0, body);
    const kind = header.field(/^(.*UNIT:.*)/m) ?? "";
    const other = /VELOCITY|DISPLACEMENT/.exec(kind)?.[0];
    if (other) throw notAcceleration(other);
    const event = header.field(/(\d{4}-\d\d?-\d\d? +\d\d?:\d\d?)/);
    return {
      values: numbersOn(lines, body),
      unit: unitIn(kind),
      dt: header.timeStep(/INTERVALS OF:\s*([\d.]+)/),
      claimedCount: header.sampleCount(/^NO\. OF POINTS:\s*(\d+)/m),
      claimedPeak: header.field(/^PEAK VALUE:\s*(\S+)/m),
      facts: {
        component: header.field(/^COMP\.(.*)/m),
        location: header.field(/^OBSERVING POINT:(.*)/m),
        uncorrected: kind.includes("UNCORRECTED"),
        station: header.field(/^STATION: *(\S+)/m),
        event: event ?? header.field(/^(.*EARTHQUAKE)/m),
        date: dateIn(event),
        magnitude: header.number(/^MAG\w*\.?:? *([\d.]+)/m),
        distance: header.distance(/^(EPICENTER.*)/m, /^(STATION:.*)/m),
      },
    };
  },
};
