import { InputError } from "../../common/errors.ts";
import { columnOf } from "../../files/number-table/columns.ts";
import { numberTable } from "../../files/number-table/number-table.ts";
import { evenStep } from "../../files/number-table/time-step.ts";
import { parseSheet } from "../../files/sheets/sheet.ts";
import { unitIn } from "../reading/units.ts";
import {
  dateIn,
  distanceBetween,
  type Format,
  field,
  headerOf,
  keyed,
  notAcceleration,
  numberField,
  optionalField,
  optionalNumber,
} from "./format.ts";

/** Taiwan's Central Weather Bureau: time and three components under a commented header. */
export const cwb: Format = {
  name: "CWB",
  holds: "ground motion",
  hasColumns: true,
  matches: (head) => /^#StationCode:/m.test(head) && /^#DataSequence:/m.test(head),
  read(lines) {
    const header = headerOf(lines, 0, 60);
    const unitName = field(header, /^#AmplitudeUnit:(.*)/m, "the unit");
    if (unitIn(unitName) === undefined) throw notAcceleration(`values in ${unitName}`);
    const components =
      field(header, /^#DataSequence: *Time(.*)/m, "the order of its columns").match(/[UNE](?=\()/g) ?? [];
    const table = numberTable(parseSheet(lines));
    if (table?.width !== components.length + 1) throw new InputError("its columns do not match its #DataSequence line");
    const rate = numberField(header, /^#SampleRate\(Hz\):(.*)/m, "the sampling rate");
    const dt = evenStep(columnOf(table, 0), table.lines);
    if (!(Math.abs(dt * rate - 1) < 0.001)) throw new InputError(`its times contradict the header's ${rate} Hz`);
    const event = optionalField(header, keyed("#Origin ?Time"));
    const places = ["EpicenterLatitude", "EpicenterLongitude", "StationLatitude", "StationLongitude"];
    return components.map((component, i) => ({
      values: columnOf(table, i + 1),
      unit: unitIn(unitName),
      dt,
      label: component,
      column: i + 2,
      claimedCount: Math.round(rate * numberField(header, /^#RecordLength\(sec\):(.*)/m, "the duration")),
      claimedPeak: optionalField(header, new RegExp(`^#AmplitudeMAX\\. ${component}:(.*)`, "m"))
        ?.split("~")
        .map((peak) => peak.trim())
        .sort((a, b) => Math.abs(Number(b)) - Math.abs(Number(a)))[0],
      facts: {
        component,
        station: optionalField(header, /^#StationCode:(.*)/m),
        event,
        date: dateIn(event ?? optionalField(header, keyed("#StartTime")) ?? ""),
        magnitude: optionalNumber(header, keyed("#Magnitude")),
        distance: distanceBetween(places.map((name) => optionalNumber(header, keyed(`#${name}`)))),
      },
    }));
  },
};
