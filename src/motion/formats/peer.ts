import { GRAVITY } from "../../common/numbers.ts";
import { componentInTitle, labelIn } from "../reading/direction.ts";
import { unitIn } from "../reading/units.ts";
import type { RecordFacts } from "../record.ts";
import { type Format, findLine, notAcceleration, numbersOn } from "./format.ts";
import { headerOf, isoDate } from "./header.ts";

const SIZE_LINE = /^[ \t"]*(?:NPTS\s*=.*\bDT\s*=|\d+[ \t,]+\S+[ \t]+NPTS\s*,\s*DT\b)/im;

/** From "Kobe Japan, 1/16/1995, Nishi-Akashi, 90" or "CHI-CHI 09/20/99, TCU068, V, (CWB)". */
function factsOf(header: string): RecordFacts {
  const found = /^(?:[^:\n]*: )?([^:\n]*?)[ ,](\d{1,2})\/(\d{1,2})\/(\d{4}|\d{2})\b[^,\n]*,(.*)/m.exec(header);
  // The agency's name may follow the component.
  const [component, ...station] = (found?.[5] ?? "")
    .replace(/[ ,]*(?:\([^(),]*\)?)?[ ,]*$/, "")
    .split(",")
    .reverse();
  if (!found || station.length === 0) return { component: componentInTitle(header) };
  const date = isoDate(found[4], found[2], found[3]);
  return {
    component: /rotat/i.test(header) ? undefined : labelIn(component),
    station: station.reverse().join(",").trim(),
    event: `${found[1].replace(/[ ,]+$/, "").trim()} ${date}`,
    date,
  };
}

export const peer: Format = {
  name: "PEER",
  holds: "ground motion",
  // Other programs write such a line too, with a heading under it.
  matches: (head) => SIZE_LINE.test(head) && !/^.*\n[^\d\n]*\p{L}{3}/u.test(head.slice(head.search(SIZE_LINE))),
  read(lines) {
    const size = findLine(lines, SIZE_LINE, 0);
    const header = headerOf(lines, 0, size);
    const quantity = /\b(VELOCITY|DISPLACEMENT)\b(?= TIME| IN )/i.exec(header.text);
    if (quantity) throw notAcceleration(quantity[1]);
    const sizes = headerOf(lines, size);
    const hasKeys = /NPTS\s*=/i.test(sizes.text);
    const step = hasKeys ? /\bDT\s*=\s*([\d.]+(?:,\d+)?(?:[ED][+-]?\d+)?)/i : /^\s*\d+[\s,]+([^\s,]+)/;
    return {
      values: numbersOn(lines, size + 1),
      unit: /UNITS OF G\b(?!\s?\/)/i.test(header.text) ? GRAVITY : unitIn(header.text),
      dt: sizes.timeStep(step),
      claimedCount: sizes.sampleCount(hasKeys ? /NPTS\s*=\s*(\d+)/i : /^\s*(\d+)/),
      facts: factsOf(header.text),
    };
  },
};
