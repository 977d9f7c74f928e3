import { columnOf } from "../../files/number-table/columns.ts";
import { numberTable } from "../../files/number-table/number-table.ts";
import { parseSheet } from "../../files/sheets/sheet.ts";
import { unitIn } from "../reading/units.ts";
import { downloadAgain, type Format, findLine } from "./format.ts";
import { dateIn, headerOf } from "./header.ts";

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
    const components = headerOf(lines, titles).text.match(/\w-\w/g) ?? [];
    if (table?.width !== components.length) throw downloadAgain("its columns do not match its N-S E-W U-D line");
    const event = header.field("EARTHQUAKE DATE")?.replace(/\s*\(.*/, "");

    return components.map((name, i) => ({
      values: columnOf(table, i),
      unit: unitIn(header.field(/^.*PGA VALUES([^:\n]*)/m)),
      dt: header.timeStep("SAMPLING INTERVAL"),
      column: i + 1,
      claimedCount: header.sampleCount("NUMBER OF DATA"),
      facts: {
        component: name.replace("-", ""),
        uncorrected: /^RAW PGA/m.test(header.text),
        station: header.field("STATION ID"),
        event,
        date: dateIn(event?.replaceAll(".", "/")),
        magnitude: header.number(/^EARTHQUAKE MAGNITUDE *: *([\d.]+)/m),
        distance: header.distance("EPICENTER COORD", "STATION COORD"),
      },
    }));
  },
};
