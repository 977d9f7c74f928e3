import { InputError } from "../../common/errors.ts";
import { columnOf } from "../../files/number-table/columns.ts";
import { numberTable } from "../../files/number-table/number-table.ts";
import { parseSheet } from "../../files/sheets/sheet.ts";
import { unitIn } from "../reading/units.ts";
import {
  dateIn,
  distanceIn,
  type Format,
  findLine,
  headerOf,
  keyed,
  numberField,
  optionalField,
  optionalNumber,
} from "./format.ts";

/** Turkey's national network: three uncorrected components in columns. */
export const afad: Format = {
  name: "AFAD",
  holds: "ground motion",
  hasColumns: true,
  matches: (head) => /^\W*STRONG GROUND MOTION RECORDS OF T/m.test(head),
  read(lines) {
    const titles = findLine(lines, /^\s*(?:(?:N-S|E-W|U-D)\s*)+$/, 0);
    const header = headerOf(lines, 0, titles);
    const table = numberTable(parseSheet(lines, { skipLines: titles + 1 }), titles + 1);
    const components = headerOf(lines, titles, titles + 1).match(/\w-\w/g) ?? [];
    if (table?.width !== components.length)
      throw new InputError("its columns do not match its N-S E-W U-D line; download the file again");
    const event = optionalField(header, keyed("EARTHQUAKE DATE"))?.replace(/\s*\(.*/, "");

    return components.map((name, i) => ({
      values: columnOf(table, i),
      unit: unitIn(optionalField(header, /^.*PGA VALUES([^:\n]*)/m) ?? ""),
      dt: numberField(header, keyed("SAMPLING INTERVAL"), "the time step"),
      label: name.replace("-", ""),
      column: i + 1,
      claimedCount: numberField(header, keyed("NUMBER OF DATA"), "the sample count"),
      facts: {
        component: name.replace("-", ""),
        uncorrected: /^RAW PGA/m.test(header),
        station: optionalField(header, keyed("STATION ID")),
        event,
        date: dateIn(event?.replaceAll(".", "/") ?? ""),
        magnitude: optionalNumber(header, /^EARTHQUAKE MAGNITUDE *: *([\d.]+)/m),
        distance: distanceIn(header, keyed("EPICENTER COORD"), keyed("STATION COORD")),
      },
    }));
  },
};
