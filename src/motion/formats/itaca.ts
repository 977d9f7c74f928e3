import { unitIn } from "../reading/units.ts";
import {
  dateIn,
  type Format,
  findLine,
  headerOf,
  keyed,
  notAcceleration,
  numberField,
  numbersOn,
  optionalField,
} from "./format.ts";

/** The Italian archive's layout before it took over ESM's. Its spectra have the same header. */
export const itaca: Format = {
  name: "ITACA",
  holds: "ground motion",
  matches: (head) => keyed("Event Date & Time").test(head) && keyed("Station Code / Name").test(head),
  read(lines) {
    const body = findLine(lines, /^\s*[+-]?\d*\.\d/, 0);
    const [header, title] = [headerOf(lines, 0, body), headerOf(lines, Math.max(0, body - 1), body)];
    const other =
      /velocity|displacement/i.exec(title)?.[0] ?? (/spectr|period|damping/i.test(title) && "response spectra");
    if (other) throw notAcceleration(other);
    const event = optionalField(header, keyed("Event Date & Time"));
    const unit = unitIn(title);
    return [
      {
        values: numbersOn(lines, body, lines.length, 14),
        unit,
        dt: numberField(header, keyed("Time Increment"), "the time step"),
        claimedCount: numberField(header, keyed("Number of Data"), "the sample count"),
        claimedPeak: unit === 1 ? optionalField(header, keyed("PGA \\(m/s/s\\)")) : undefined,
        facts: {
          component: optionalField(header, keyed("Orientation")),
          station: optionalField(header, /^Station Code[^:\n]*:([^/\n]*)/m),
          event,
          date: dateIn(event ?? ""),
        },
      },
    ];
  },
};
