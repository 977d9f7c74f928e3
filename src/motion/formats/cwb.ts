import { InputError } from "../../common/errors.ts";
import { columnOf, firstColumnStep } from "../../files/number-table/columns.ts";
import { numberTable } from "../../files/number-table/number-table.ts";
import { parseSheet } from "../../files/sheets/sheet.ts";
import { unitIn } from "../reading/units.ts";
import { type Format, notAcceleration } from "./format.ts";
import { dateIn, distanceBetween, headerOf } from "./header.ts";

/** Taiwan's Central Weather Bureau: time and three components under a commented header. */
export const cwb: Format = {
  name: "CWB",
  holds: "ground motion",
  hasColumns: true,
  matches: (head) => /^#StationCode:/m.test(head) && /^#DataSequence:/m.test(head),
  read(lines) {
    const header = headerOf(lines, 0, 60);
    const unitName = header.requiredField(/^#AmplitudeUnit:(.*)/m, "the unit");
    const unit = unitIn(unitName);
    if (unit === undefined) throw notAcceleration(`values in ${unitName}`);
    const components =
      header.requiredField(/^#DataSequence: *Time(.*)/m, "the order of its columns").match(/[UNE](?=\()/g) ?? [];
    const table = numberTable(parseSheet(lines));
    if (table?.width !== components.length + 1) throw new InputError("its columns do not match its #DataSequence line");
    const rate = header.requiredNumber(/^#SampleRate\(Hz\):(.*)/m, "the sampling rate");
    const dt = firstColumnStep(table);
    if (!(Math.abs(dt * rate - 1) < 0.001)) throw new InputError(`its times contradict the header's ${rate} Hz`);
    const event = header.field("#Origin ?Time");
    const places = ["EpicenterLatitude", "EpicenterLongitude", "StationLatitude", "StationLongitude"];
    return components.map((component, i) => ({
      values: columnOf(table, i + 1),
      unit,
      dt,
      column: i + 2,
      claimedCount: Math.round(rate * header.requiredNumber(/^#RecordLength\(sec\):(.*)/m, "the duration")),
      claimedPeak: header
        .field(new RegExp(`^#AmplitudeMAX\\. ${component}:(.*)`, "m"))
        ?.split("~")
        .map((peak) => peak.trim())
        .sort((a, b) => Math.abs(Number(b)) - Math.abs(Number(a)))[0],
      facts: {
        component,
        station: header.field(/^#StationCode:(.*)/m),
        event,
        date: dateIn(event ?? header.field("#StartTime")),
        magnitude: header.number("#Magnitude"),
        distance: distanceBetween(places.map((name) => header.number(`#${name}`))),
      },
    }));
  },
};
