import { InputError } from "../../common/errors.ts";
import {
  dateIn,
  distanceBetween,
  type Format,
  field,
  findLine,
  headerOf,
  numberField,
  numbersOn,
  optionalField,
  optionalNumber,
  withoutMean,
} from "./format.ts";

/** NIED's ASCII layout, for K-NET and KiK-net. */
export const knet: Format = {
  name: "K-NET",
  holds: "ground motion",
  matches: (head) => /^Origin Time\s/m.test(head) && /^Station Code\s/m.test(head),
  read(lines) {
    const body = findLine(lines, /^Memo\./, 0) + 1;
    const header = headerOf(lines, 0, body);
    const counts = numbersOn(lines, body);
    const stray = counts.find((count) => !Number.isSafeInteger(count));
    if (stray !== undefined)
      throw new InputError(`${stray} is among the counts, which are whole numbers; the file is damaged`);
    const rate = numberField(header, /^Sampling Freq\(Hz\)\s+([\d.]+)/m, "the sampling rate");
    const scale =
      numberField(header, /^Scale Factor\s+([\d.]+)\(gal\)/m, "the scale factor") /
      numberField(header, /^Scale Factor.*\/\s*([\d.]+)/m, "the scale factor");
    // KiK-net numbers its channels: 1 to 3 in the borehole, 4 to 6 at the surface.
    const direction = field(header, /^Dir\.(.*)/m, "the direction");
    const channel = Number(direction);
    const event = optionalField(header, /^Origin Time(.*)/m);
    const places = [/^Lat\.(.*)/m, /^Long\.(.*)/m, /^Station Lat\.(.*)/m, /^Station Long\.(.*)/m];
    return [
      {
        values: withoutMean(counts, scale),
        unit: 0.01,
        dt: 1 / rate,
        claimedCount: Math.round(rate * numberField(header, /^Duration Time\(s\)(.*)/m, "the duration")),
        claimedPeak: field(header, /^Max\. Acc\. \(gal\)(.*)/m, "the peak"),
        facts: {
          component: channel ? ["NS", "EW", "UD"][(channel - 1) % 3] : direction.replace("-", ""),
          borehole: channel <= 3,
          station: optionalField(header, /^Station Code(.*)/m),
          event,
          date: dateIn(event ?? ""),
          magnitude: optionalNumber(header, /^Mag\.(.*)/m),
          distance: distanceBetween(places.map((place) => optionalNumber(header, place))),
        },
      },
    ];
  },
};
