import { unitIn } from "../units.ts";
import {
  dateIn,
  type Format,
  findLine,
  headerOf,
  notAcceleration,
  numberField,
  numbersOn,
  optionalField,
} from "./format.ts";

const key = (name: string): RegExp => new RegExp(`^${name}[^:\\n]*:(.*)`, "m");

/** The Italian archive's layout before it took over ESM's. Its spectra have the same header. */
export const itaca: Format = {
  name: "ITACA",
  matches: (head) => key("Event Date & Time").test(head) && key("Station Code / Name").test(head),
  read(lines) {
    const body = findLine(lines, /^\s*[+-]?\d*\.\d/, 0);
    const [header, title] = [headerOf(lines, 0, body), headerOf(lines, Math.max(0, body - 1), body)];
    const other =
      /velocity|displacement/i.exec(title)?.[0] ?? (/spectr|period|damping/i.test(title) && "response spectra");
    if (other) throw notAcceleration(other);
    const event = optionalField(header, key("Event Date & Time"));
    const unit = unitIn(title);
    return [
      {
        values: numbersOn(lines, body, lines.length, 14),
        unit,
        dt: numberField(header, key("Time Increment"), "the time step"),
        claimedCount: numberField(header, key("Number of Data"), "the sample count"),
        claimedPeak: unit === 1 ? optionalField(header, key("PGA \\(m/s/s\\)")) : undefined,
        facts: {
          component: optionalField(header, key("Orientation")),
          station: optionalField(header, /^Station Code[^:\n]*:([^/\n]*)/m),
          event,
          date: dateIn(event ?? ""),
        },
      },
    ];
  },
};
