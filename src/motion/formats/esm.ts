import { unitFactor } from "../reading/units.ts";
import { type Format, findLine, notAcceleration, numbersOn } from "./format.ts";
import { headerOf, isoDate } from "./header.ts";

const key = (name: string): RegExp => new RegExp(`^${name}:(.*)`, "m");

/** The Engineering Strong Motion database's DYNA 1.2. */
export const esm: Format = {
  name: "ESM",
  holds: "ground motion",
  matches: (head) => /^EVENT_NAME:/m.test(head) && /^EVENT_(?:ID|DATE_YYYYMMDD):/m.test(head),
  read(lines) {
    const body = findLine(lines, /^\s*[+-]?[\d.]+(?:[eEdD][+-]?\d+)?\s*$/, 0);
    const header = headerOf(lines, 0, body);
    const quantity = header.requiredField(key("DATA_TYPE"), "the kind of data");
    if (!/^(?:(?:UN)?PROCESSED )?ACCELERATION$/i.test(quantity)) throw notAcceleration(quantity);
    const date = /^EVENT_DATE_YYYYMMDD: *(\d{4})(\d\d)(\d\d)/m.exec(header.text);
    const unit = unitFactor(header.requiredField(key("UNITS"), "the unit"));
    return {
      values: numbersOn(lines, body),
      unit,
      dt: header.timeStep(key("SAMPLING_INTERVAL_S")),
      claimedCount: header.sampleCount(key("NDATA")),
      claimedPeak: unit === 0.01 ? header.field(key("PGA_CM/S\\^2")) : undefined,
      facts: {
        component: header.field(key("STREAM")),
        // Surface sensors stand in vaults a few metres deep.
        borehole: (header.number(key("SENSOR_DEPTH_M")) ?? 0) > 5,
        uncorrected: /^PROCESSING: *none/im.test(header.text),
        station: header.field(key("STATION_CODE")),
        event: header.field(key("EVENT_ID")),
        date: date ? isoDate(date[1], date[2], date[3]) : undefined,
        magnitude: header.number(key("MAGNITUDE_W")) ?? header.number(key("MAGNITUDE_L")),
        distance: header.number(key("EPICENTRAL_DISTANCE_KM")),
        avs30: header.number(key("VS30_M/S")),
      },
    };
  },
};
