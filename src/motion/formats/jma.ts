import { columnOf } from "../../files/number-table/columns.ts";
import { numberTable } from "../../files/number-table/number-table.ts";
import { parseSheet } from "../../files/sheets/sheet.ts";
import { unitIn } from "../reading/units.ts";
import { downloadAgain, type Format, notAcceleration } from "./format.ts";
import { dateIn, distanceBetween, headerOf } from "./header.ts";

export const jma: Format = {
  name: "JMA",
  holds: "ground motion",
  hasColumns: true,
  matches: (head) => /^\W*SITE CODE\s*=/m.test(head),
  read(lines) {
    const header = headerOf(lines, 0, 30);
    if (/^\W*period/im.test(header.text)) throw notAcceleration("response spectra");
    const unitName = header.requiredField(/UNIT\s*=([^,;\n]*)/, "the unit");
    const unit = unitIn(unitName);
    if (unit === undefined) throw notAcceleration(/\/s/.test(unitName) ? "velocity" : `values in ${unitName}`);
    const sheet = parseSheet(lines);
    const table = numberTable(sheet);
    if (!table?.labels) throw downloadAgain("its columns do not match its NS,EW,UD line");
    // After the site come the epicentre's latitude and longitude, the depth, the magnitude and the origin's serial date.
    const [site = "", ...source] = table.heading.find((row) => row.cells[0].includes("SITE CODE"))?.cells ?? [];
    const [latitude, longitude, , magnitude, origin] = source.map(sheet.number);
    const date = dateIn(header.field(/(INITIAL TIME.*)/));
    const station = [/LAT\.?=\s*([\d.]+)/, /LON\.?=\s*([\d.]+)/].map((pattern) => header.number(pattern));
    return table.labels.map((label, i) => ({
      values: columnOf(table, i),
      unit,
      dt: 1 / header.requiredNumber(/SAMPLING RATE\s*=\s*([\d.]+)/, "the sampling rate"),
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
