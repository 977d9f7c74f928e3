import { unitIn } from "../reading/units.ts";
import { type Format, findLine, notAcceleration, numbersOn } from "./format.ts";
import { dateIn, headerOf } from "./header.ts";

/** The Italian archive's layout before it took over ESM's. Its spectra have the same header. */
export const itaca: Format = {
  name: "ITACA",
  holds: "ground motion",
  matches: (head) => /^Event Date & Time.*:/m.test(head) && /^Station Code \/ Name.*:/m.test(head),
  read(lines) {
    const body = findLine(lines, /^\s*[+-]?\d*\.\d/, 0);
    const [header, title] = [headerOf(lines, 0, body), headerOf(lines, Math.max(0, body - 1), body)];
    const other =
      /velocity|displacement/i.exec(title.text)?.[0] ??
      (/spectr|period|damping/i.test(title.text) && "response spectra");
    if (other) throw notAcceleration(other);
    const event = header.field("Event Date & Time");
    const unit = unitIn(title.text);
    return {
      values: numbersOn(lines, body, lines.length, 14),
      unit,
      dt: header.timeStep("Time Increment"),
      claimedCount: header.sampleCount("Number of Data"),
      claimedPeak: unit === 1 ? header.field("PGA \\(m/s/s\\)") : undefined,
      facts: {
        component: header.field("Orientation"),
        station: header.field(/^Station Code[^:\n]*:([^/\n]*)/m),
        event,
        date: dateIn(event),
      },
    };
  },
};
