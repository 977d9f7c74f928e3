import { warning } from "../../diagnostics/diagnostic.ts";
import { NotARecord } from "../record.ts";
import { downloadAgain, type Format, findLine, notAcceleration, numbersOn } from "./format.ts";
import { dateIn, headerOf } from "./header.ts";

const TITLE =
  /^[0-5] ((?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER[A-Z ]*|UNKNOWN)\s*$/m;

/** By the 19th integer of the header. */
const STRUCTURES: Readonly<Record<number, string>> = { 1: "a building", 2: "a bridge", 3: "a dam", 4: "a structure" };

/** USGS SMC: 11 lines of text, 6 of integers, 10 of reals, comments, then cm/s². */
export const smc: Format = {
  name: "USGS SMC",
  holds: "ground motion",
  matches: (head) => TITLE.test(head),
  read(lines) {
    const start = findLine(lines, TITLE, 0);
    const header = headerOf(lines, start, start + 11);
    const kind = header.field(TITLE) ?? "other data";
    const isStated = kind.endsWith("ACCELEROGRAM");
    if (!isStated && kind !== "UNKNOWN") throw notAcceleration(kind.startsWith("FOURIER") ? "Fourier spectra" : kind);
    const integers = numbersOn(lines, start + 11, start + 17, 10);
    const reals = Array.from(numbersOn(lines, start + 17, start + 27, 15), (value) =>
      Math.abs(value) > 1e38 ? undefined : value,
    );
    if (integers.length !== 48 || reals.length !== 50) throw downloadAgain("its header is incomplete");
    const [tilt, comments, count] = [integers[12], integers[15], integers[16]];
    if (!reals[1])
      throw new NotARecord("it is an SMC file of unevenly spaced samples", "use the corrected accelerogram");
    if (!Number.isInteger(comments) || comments < 0) throw downloadAgain("its header is damaged");
    const component = header.field(/component= *(\S+)/);
    const event =
      headerOf(lines, start + 3)
        .text.slice(0, 80)
        .replace(/^\*|\s+/g, " ")
        .trim() || undefined;
    return {
      values: numbersOn(lines, start + 27 + comments, lines.length, 10),
      unit: isStated ? 0.01 : undefined,
      warnings: isStated ? [] : [warning("unstated-data-type")],
      dt: 1 / reals[1],
      claimedCount: count,
      claimedPeak: header.field(/\bpk[a-z ]*=\s*(-?[\d.]+(?:E[+-]?\d+)?)/i),
      facts: {
        component,
        vertical: tilt >= 0 && tilt <= 180 ? tilt < 45 || tilt > 135 : undefined,
        location: STRUCTURES[integers[18]],
        uncorrected: kind.startsWith("UN") && isStated,
        station: header.field(/^station =(.*)component=/m),
        event,
        date: dateIn(event),
        magnitude: header.number(/Moment Mag=\s*([\d.]+)/) ?? header.number(/Ml=\s*([\d.]+)/),
        distance: header.number(/epicentral dist =\s*([\d.]+)/),
      },
    };
  },
};
