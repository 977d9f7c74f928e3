import { InputError } from "../../common/errors.ts";
import { columnOf } from "../../files/number-table/columns.ts";
import { numberTable } from "../../files/number-table/number-table.ts";
import { parseSheet } from "../../files/sheets/sheet.ts";
import { unitIn } from "../reading/units.ts";
import {
  dateIn,
  distanceBetween,
  type Format,
  field,
  headerOf,
  notAcceleration,
  numberField,
  optionalNumber,
} from "./format.ts";

export const jma: Format = {
  name: "JMA",
  holds: "ground motion",
  hasColumns: true,
  matches: (head) => /^\W*SITE CODE\s*=/m.test(head),
  read(lines) {
    const header = headerOf(lines, 0, 30);
    if (/^\W*period/im.test(header)) throw notAcceleration("response spectra");
    const unitName = field(header, /UNIT\s*=([^,;\n]*)/, "the unit");
    const unit = unitIn(unitName);
    if (unit === undefined) throw notAcceleration(/\/s/.test(unitName) ? "velocity" : `values in ${unitName}`);
    const sheet = parseSheet(lines);
    const table = numberTable(sheet);
    if (!table?.labels) throw new InputError("its columns do not match its NS,EW,UD line; download the file again");
    // After the site come the epicentre's latitude and longitude, the depth, the magnitude and the origin's serial date.
    const [site = "", ...source] = table.heading.find((row) => row.cells[0].includes("SITE CODE"))?.cells ?? [];
    const [latitude, longitude, , magnitude, origin] = source.map(sheet.number);
    const date = dateIn(/INITIAL TIME.*/.exec(header)?.[0] ?? "");
    const station = [/LAT\.?=\s*([\d.]+)/, /LON\.?=\s*([\d.]+)/].map((pattern) => optionalNumber(header, pattern));
    return table.labels.map((label, i) => ({
      values: columnOf(table, i),
      unit,
      dt: 1 / numberField(header, /SAMPLING RATE\s*=\s*([\d.]+)/, "the sampling rate"),
      label,
      column: i + 1,
      facts: {
        component: label,
        station: /=\s*([0-9A-Z]+|\S+)/.exec(site)?.[1],
        event: origin ? `JMA ${origin}` : undefined,
        date,
        magnitude: magnitude || undefined,
        distance: distanceBetween([latitude, longitude, ...station]),
      },
    }));
  },
};
