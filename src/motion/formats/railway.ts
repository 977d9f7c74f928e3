import { InputError } from "../../common/errors.ts";
import { columnOf, firstColumnStep } from "../../files/number-table/columns.ts";
import { numberTable } from "../../files/number-table/number-table.ts";
import { parseSheet, rowsOf } from "../../files/sheets/sheet.ts";
import { type Format, findLine } from "./format.ts";
import { headerOf } from "./header.ts";

const TITLE = /max\s*=\s*(-?[\d.,]+)\s*\(gal\)/i;

/** The railway standard's design waves: a title, the count and step, then time and gal. */
export const railway: Format = {
  name: "railway SPR",
  holds: "horizontal ground motion",
  hasColumns: true,
  matches: (head) => /max\s*=\s*-?[\d.,]+\s*\(gal\).*\n[\s"]*\d+[ \t,;"]+[\d.,]+[ \t,;"]*$/im.test(head),
  read(lines) {
    const at = findLine(lines, TITLE, 0);
    const title = headerOf(lines, at);
    const sheet = parseSheet(lines);
    const [sizes] = rowsOf(sheet, at + 1, at + 3);
    const body = sizes && numberTable(sheet, sizes.line);
    if (body?.width !== 2) throw new InputError("it should hold two columns, time and gal");
    const [count, dt] = sizes.cells.map(sheet.number);
    const step = firstColumnStep(body);
    if (!(Math.abs(step / dt - 1) < 0.001))
      throw new InputError(`its times are ${step} s apart, but its header says ${dt} s`);
    return {
      values: columnOf(body, 1),
      unit: 0.01,
      dt,
      claimedCount: count,
      claimedPeak: title.requiredField(TITLE, "the peak").replace(",", "."),
      facts: { groundType: title.field(/(?<![A-Za-z])(G\d)/) },
    };
  },
};
