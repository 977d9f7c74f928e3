import { columnOf, firstColumnStep } from "../../files/number-table/columns.ts";
import { numberTable } from "../../files/number-table/number-table.ts";
import { parseSheet, rowsOf } from "../../files/sheets/sheet.ts";
import { downloadAgain, type Format } from "./format.ts";
import { dateIn, distanceBetween } from "./header.ts";

/** NIED's CSV: gal with the offsets in the header. KiK-net's has six components, the borehole's first. */
export const knetCsv: Format = {
  name: "K-NET CSV",
  holds: "ground motion",
  hasColumns: true,
  matches: (head) => /^"?#(?:K-NET|KiK-net) CSV/im.test(head),
  read(lines) {
    const sheet = parseSheet(lines);
    const rows = rowsOf(sheet, 0, 60);
    const titles = rows.findIndex((row) => /^#Time$/i.test(row.cells[0]));
    const under = (title: string, offset = 1): string[] => {
      const row = rows.findIndex(({ cells }) => cells[0].toLowerCase().startsWith(`#${title}`));
      if (row < 0 || row + offset > titles) throw downloadAgain(`the header has no #${title} line`);
      return rows[row + offset].cells.map((cell) => cell.replace(/^#/, ""));
    };
    const [event, station] = [under("origintime"), under("code")];
    const rate = sheet.number(under("samplingfrequency")[0]);
    const offsets = under("offset", 2).map(sheet.number);
    const table = numberTable(sheet, rows[titles].line);
    const names = rows[titles].cells.slice(2);
    if (!table || table.width !== names.length + 1 || offsets.length !== names.length || offsets.some(Number.isNaN))
      throw downloadAgain("its columns, offsets and titles do not agree");
    if (!(Math.abs(firstColumnStep(table) * rate - 1) < 0.001))
      throw downloadAgain(`its times contradict the header's ${rate} Hz`);
    return names.map((name, i) => {
      const component = /[NEU]-?[SWD]/.exec(name)?.[0].replace("-", "") ?? ["NS", "EW", "UD"][i % 3];
      return {
        values: columnOf(table, i + 1).map((value) => value - offsets[i]),
        unit: 0.01,
        dt: 1 / rate,
        label: names.length > 3 ? `${component}${i < 3 ? 1 : 2}` : component,
        column: i + 3,
        claimedCount: Math.round(rate * sheet.number(under("durationtime")[0])),
        facts: {
          component,
          borehole: names.length > 3 && i < 3,
          station: station[0],
          event: event[0],
          date: dateIn(event[0]),
          magnitude: sheet.number(event[4] ?? "") || undefined,
          distance: distanceBetween(
            [event[1], event[2], station[1], station[2]].map((cell) => sheet.number(cell ?? "")),
          ),
        },
      };
    });
  },
};
