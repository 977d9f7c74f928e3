import { unitIn } from "../reading/units.ts";
import {
  dateIn,
  distanceIn,
  type Format,
  findLine,
  headerOf,
  numberField,
  numbersOn,
  optionalField,
  optionalNumber,
  sectionsOf,
} from "./format.ts";

const CHANNEL_START = /^\W*VOL1DS\b/m;
/** Lines of text, of integers and of reals. The sampling rate opens the second line of reals. */
const HEADER = { text: 13, integers: 7, reals: 7 };

/** Iran's Road, Housing and Urban Development Research Center. */
export const bhrc: Format = {
  name: "BHRC volume 1",
  holds: "ground motion",
  instead: "a corrected record",
  matches: (head) => CHANNEL_START.test(head),
  read(lines) {
    return sectionsOf(lines, CHANNEL_START).map(([start, end]) => {
      const header = headerOf(lines, start, start + HEADER.text);
      const reals = start + HEADER.text + HEADER.integers;
      const count = numberField(header, /NO\. OF POINTS\s*=\s*(\d+)/, "the sample count");
      const rough = count / numberField(header, /DURATION\s*=\s*([\d.]+)/, "the duration");
      const stated = optionalNumber(headerOf(lines, reals + 1, reals + 2), /^\s*(\S+)/) ?? 0;
      const component = optionalField(header, /^COMP +([A-Z]+)/m);
      const event = optionalField(header, /^Origin Time *:(.*)/m)?.replace(/\s+/g, " ");
      return {
        values: numbersOn(lines, reals + HEADER.reals, findLine(lines, /^\/&/, reals, end), 13),
        unit: unitIn(header),
        dt: 1 / (Math.abs(stated / rough - 1) < 0.01 ? stated : rough),
        label: component,
        claimedCount: count,
        facts: {
          component,
          uncorrected: true,
          station: optionalField(header, /^(.*?) Station /m),
          event,
          date: dateIn(event ?? ""),
          magnitude: optionalNumber(header, /Mw ?(\d\.\d)/),
          distance: distanceIn(header, /^(Epicenter.*)/m, /( Station .*)/),
        },
      };
    });
  },
};
