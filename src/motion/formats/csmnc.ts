import { unitIn } from "../reading/units.ts";
import {
  dateIn,
  distanceIn,
  type Format,
  findLine,
  headerOf,
  notAcceleration,
  numberField,
  numbersOn,
  optionalField,
  optionalNumber,
} from "./format.ts";

const SIZES = /^NO\. OF POINTS:.*EQUALLY SPACED INTERVALS/m;

/** China's Strong Motion Networks Center. */
export const csmnc: Format = {
  name: "CSMNC",
  holds: "ground motion",
  matches: (head) => SIZES.test(head) && /^COMP\./m.test(head),
  read(lines) {
    const body = findLine(lines, /^\s*[+-]?\d*\.\d[\d\sEe.+-]*$/, findLine(lines, SIZES, 0));
    const header = headerOf(lines, 0, body);
    const kind = optionalField(header, /^(.*UNIT:.*)/m) ?? "";
    const other = /VELOCITY|DISPLACEMENT/.exec(kind)?.[0];
    if (other) throw notAcceleration(other);
    const event = optionalField(header, /(\d{4}-\d\d?-\d\d? +\d\d?:\d\d?)/);
    return [
      {
        values: numbersOn(lines, body),
        unit: unitIn(kind),
        dt: numberField(header, /INTERVALS OF:\s*([\d.]+)/, "the time step"),
        claimedCount: numberField(header, /^NO\. OF POINTS:\s*(\d+)/m, "the sample count"),
        claimedPeak: optionalField(header, /^PEAK VALUE:\s*(\S+)/m),
        facts: {
          component: optionalField(header, /^COMP\.(.*)/m),
          location: optionalField(header, /^OBSERVING POINT:(.*)/m),
          uncorrected: kind.includes("UNCORRECTED"),
          station: optionalField(header, /^STATION: *(\S+)/m),
          event: event ?? optionalField(header, /^(.*EARTHQUAKE)/m),
          date: dateIn(event ?? ""),
          magnitude: optionalNumber(header, /^MAG\w*\.?:? *([\d.]+)/m),
          distance: distanceIn(header, /^(EPICENTER.*)/m, /^(STATION:.*)/m),
        },
      },
    ];
  },
};
