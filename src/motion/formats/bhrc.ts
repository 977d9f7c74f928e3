import { unitIn } from "../reading/units.ts";
import { type Format, findLine, numbersOn, sectionsOf } from "./format.ts";
import { dateIn, headerOf } from "./header.ts";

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
      const count = header.sampleCount(/NO\. OF POINTS\s*=\s*(\d+)/);
      const estimatedRate = count / header.requiredNumber(/DURATION\s*=\s*([\d.]+)/, "the duration");
      const statedRate = headerOf(lines, reals + 1).number(/^\s*(\S+)/) ?? 0;
      const component = header.field(/^COMP +([A-Z]+)/m);
      const event = header.field(/^Origin Time *:(.*)/m)?.replace(/\s+/g, " ");
      return {
        values: numbersOn(lines, reals + HEADER.reals, findLine(lines, /^\/&/, reals, end), 13),
        unit: unitIn(header.text),
        dt: 1 / (Math.abs(statedRate / estimatedRate - 1) < 0.01 ? statedRate : estimatedRate),
        claimedCount: count,
        facts: {
          component,
          uncorrected: true,
          station: header.field(/^(.*?) Station /m),
          event,
          date: dateIn(event),
          magnitude: header.number(/Mw ?(\d\.\d)/),
          distance: header.distance(/^(Epicenter.*)/m, /( Station .*)/),
        },
      };
    });
  },
};
