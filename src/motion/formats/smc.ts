import { InputError } from "../../common/errors.ts";
import {
  dateIn,
  type Format,
  facing,
  findLine,
  headerOf,
  notAcceleration,
  numbersOn,
  optionalField,
  optionalNumber,
} from "./format.ts";

const TITLE = /^[0-5] ((?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA)\s*$/m;

/** USGS SMC: 11 lines of text, 6 of integers, 10 of reals, comments, then cm/s². */
export const smc: Format = {
  name: "USGS SMC",
  matches: (head) => TITLE.test(head),
  read(lines) {
    const start = findLine(lines, TITLE, 0);
    const header = headerOf(lines, start, start + 11);
    const kind = optionalField(header, TITLE) ?? "other data";
    if (!kind.endsWith("ACCELEROGRAM")) throw notAcceleration(kind);
    const integers = numbersOn(lines, start + 11, start + 17, 10);
    const reals = numbersOn(lines, start + 17, start + 27, 15).map((value) =>
      Math.abs(value) > 1e38 ? undefined : value,
    );
    if (integers.length !== 48 || reals.length !== 50)
      throw new InputError("its header is incomplete; download the file again");
    const [tilt, comments, count] = [integers[12], integers[15], integers[16]];
    if (!reals[1]) throw new InputError("its samples are unevenly spaced; use the corrected accelerogram");
    if (!Number.isInteger(comments) || comments < 0)
      throw new InputError("its header is damaged; download the file again");
    const component = optionalField(header, /component=\s*(\S+)/);
    const event = lines[start + 3].slice(0, 80).trim().replace(/\s+/g, " ");
    return [
      {
        values: numbersOn(lines, start + 27 + comments, lines.length, 10),
        unit: 0.01,
        dt: 1 / reals[1],
        claimedCount: count,
        claimedPeak: optionalField(header, /\bpk[a-z ]*=\s*(-?[\d.]+)/),
        facts: {
          ...facing(component),
          ...(tilt === 0 || tilt === 180 ? { vertical: true } : {}),
          station: optionalField(header, /^station =(.*)component=/m),
          event,
          date: dateIn(event),
          magnitude: optionalNumber(header, /Moment Mag=\s*([\d.]+)/) ?? optionalNumber(header, /Ml=\s*([\d.]+)/),
          distance: optionalNumber(header, /epicentral dist =\s*([\d.]+)/),
        },
      },
    ];
  },
};
