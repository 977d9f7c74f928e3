// The unit that a number format prints after a column's numbers, as 0" mm" does.

import { InputError } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { quoted } from "../../common/words.ts";
import type { NumberTable } from "../number-table/number-table.ts";
import type { Sheet } from "../sheets/sheet.ts";
import { isSameConversion, splitUnit, toSi, unbracketed } from "../si.ts";
import { plainForms } from "../text/encoding.ts";

const areAlike = (a: string, b: string): boolean => a === b || isSameConversion(toSi(a), toSi(b));

/**
 * The unit of the numbers on some lines of a column: its heading's, or else the one that all their formats print.
 * Where these disagree it gives the fault. A percentage is no unit here, since each cell keeps its own.
 */
export function unitOfColumn(
  { cells }: Sheet,
  place: number,
  lines: readonly number[],
  bracket: string | undefined,
): { unit?: string; fault?: string } {
  const headed = bracket !== undefined && toSi(bracket) ? bracket : undefined;
  const firstLines = new Map<string, number>();
  for (const line of lines) {
    const suffix = unbracketed(plainForms(cells?.formatAt(line - 1, place)?.suffix ?? ""));
    if (suffix !== "%" && !firstLines.has(suffix)) firstLines.set(suffix, line);
  }
  const unit = headed ?? [...firstLines.keys()].find((suffix) => /\p{L}/u.test(suffix));
  if (unit === undefined) return {};
  // Under a heading's unit, only another known unit contradicts it.
  const odd = [...firstLines].find(
    ([suffix]) => !areAlike(suffix, unit) && (headed === undefined || (suffix !== "" && toSi(suffix))),
  );
  if (!odd) return { unit };
  const other = headed === undefined ? `that of line ${firstLines.get(unit)} shows` : "its heading says";
  return {
    unit,
    fault: `the cell of line ${odd[1]} is formatted to show ${odd[0] ? quoted(odd[0]) : "no unit"}, and ${other} ${quoted(unit)}; give the whole column one unit, in its heading`,
  };
}

/** A worksheet's table of numbers, as it is shown: with its formats' units, and with percentages under a heading in %. */
export function withFormatUnits(table: NumberTable): NumberTable {
  const { sheet, places, lines, values, width } = table;
  if (!sheet.cells) return table;
  const labels = places.map((place, column) => {
    const label = table.labels?.[column] ?? "";
    const rows = [...lines.keys()].filter((row) => !Number.isNaN(values[row * width + column]));
    const { bracket } = splitUnit(label);
    const filledLines = rows.map((row) => lines[row]);
    const { unit, fault } = unitOfColumn(sheet, place, filledLines, bracket);
    if (fault) throw new InputError(`in column ${place + 1}, ${fault}`);
    // In "h = 5%" the sign belongs to a figure, and is no unit.
    if (/(?<!\d ?)%/.test(label))
      for (const row of rows)
        if (sheet.cells?.formatAt(lines[row] - 1, place)?.scale === 100)
          values[row * width + column] = significant(100 * values[row * width + column], 15);
    return unit === undefined || (unit === bracket && toSi(unit)) ? label : `${label} (${unit})`.trim();
  });
  return labels.some(Boolean) ? { ...table, labels } : table;
}
