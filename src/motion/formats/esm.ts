import { unitFactor } from "../reading/units.ts";
import {
  type Format,
  field,
  findLine,
  headerOf,
  isoDate,
  notAcceleration,
  numberField,
  numbersOn,
  optionalField,
  optionalNumber,
} from "./format.ts";

const key = (name: string): RegExp => new RegExp(`^${name}:(.*)`, "m");

/** The Engineering Strong Motion database's DYNA 1.2. */
export const esm: Format = {
  name: "ESM",
  holds: "ground motion",
  matches: (head) => /^EVENT_NAME:/m.test(head) && /^EVENT_(?:ID|DATE_YYYYMMDD):/m.test(head),
  read(lines) {
    const body = findLine(lines, /^\s*[+-]?[\d.]+(?:[eEdD][+-]?\d+)?\s*$/, 0);
    const header = headerOf(lines, 0, body);
    const quantity = field(header, key("DATA_TYPE"), "the kind of data");
    if (!/^(?:(?:UN)?PROCESSED )?ACCELERATION$/i.test(quantity)) throw notAcceleration(quantity);
    const date = /^EVENT_DATE_YYYYMMDD: *(\d{4})(\d\d)(\d\d)/m.exec(header);
    const unit = unitFactor(field(header, key("UNITS"), "the unit"));
    return [
      {
        values: numbersOn(lines, body),
        unit,
        dt: numberField(header, key("SAMPLING_INTERVAL_S"), "the time step"),
        claimedCount: numberField(header, key("NDATA"), "the sample count"),
        claimedPeak: unit === 0.01 ? optionalField(header, key("PGA_CM/S\\^2")) : undefined,
        facts: {
          component: optionalField(header, key("STREAM")),
          // Surface sensors stand in vaults a few metres deep.
          borehole: (optionalNumber(header, key("SENSOR_DEPTH_M")) ?? 0) > 5,
          uncorrected: /^PROCESSING: *none/im.test(header),
          station: optionalField(header, key("STATION_CODE")),
          event: optionalField(header, key("EVENT_ID")),
          date: date ? isoDate(date[1], date[2], date[3]) : undefined,
          magnitude: optionalNumber(header, key("MAGNITUDE_W")) ?? optionalNumber(header, key("MAGNITUDE_L")),
          distance: optionalNumber(header, key("EPICENTRAL_DISTANCE_KM")),
          avs30: optionalNumber(header, key("VS30_M/S")),
        },
      },
    ];
  },
};
