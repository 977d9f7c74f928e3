import { sum } from "../../common/numbers.ts";
import { damaged, type Format, findLine, numbersOn } from "./format.ts";
import { dateIn, distanceBetween, headerOf } from "./header.ts";

function withoutMean(counts: Float64Array, scale: number): Float64Array {
  const mean = sum(counts) / counts.length;
  for (let i = 0; i < counts.length; i++) counts[i] = (counts[i] - mean) * scale;
  return counts;
}

/** NIED's ASCII layout, for K-NET and KiK-net. */
export const knet: Format = {
  name: "K-NET",
  holds: "ground motion",
  matches: (head) => /^Origin Time\s/m.test(head) && /^Station Code\s/m.test(head),
  read(lines) {
    const body = findLine(lines, /^Memo\./, 0) + 1;
    const header = headerOf(lines, 0, body);
    const counts = numbersOn(lines, body);
    const fraction = counts.find((count) => !Number.isSafeInteger(count));
    if (fraction !== undefined) throw damaged(`${fraction} is among the counts, which are whole numbers`);
    const rate = header.requiredNumber(/^Sampling Freq\(Hz\)\s+([\d.]+)/m, "the sampling rate");
    const scale =
      header.requiredNumber(/^Scale Factor\s+([\d.]+)\(gal\)/m, "the scale factor") /
      header.requiredNumber(/^Scale Factor.*\/\s*([\d.]+)/m, "the scale factor");
    // KiK-net numbers its channels: 1 to 3 in the borehole, 4 to 6 at the surface.
    const direction = header.requiredField(/^Dir\.(.*)/m, "the direction");
    const channel = Number(direction);
    const event = header.field(/^Origin Time(.*)/m);
    const coordinates = [/^Lat\.(.*)/m, /^Long\.(.*)/m, /^Station Lat\.(.*)/m, /^Station Long\.(.*)/m];
    return {
      values: withoutMean(counts, scale),
      unit: 0.01,
      dt: 1 / rate,
      claimedCount: Math.round(rate * header.requiredNumber(/^Duration Time\(s\)(.*)/m, "the duration")),
      claimedPeak: header.requiredField(/^Max\. Acc\. \(gal\)(.*)/m, "the peak"),
      facts: {
        component: channel ? ["NS", "EW", "UD"][(channel - 1) % 3] : direction.replace("-", ""),
        borehole: channel <= 3,
        station: header.field(/^Station Code(.*)/m),
        event,
        date: dateIn(event),
        magnitude: header.number(/^Mag\.(.*)/m),
        distance: distanceBetween(coordinates.map((field) => header.number(field))),
      },
    };
  },
};
