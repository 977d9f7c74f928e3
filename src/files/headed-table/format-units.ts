// The unit that a number format prints after a column's numbers, as 0" mm" does.

import { InputError } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { quoted } from "../../common/words.ts";
import type { Sheet } from "../sheets/sheet.ts";
import { isSameConversion, splitUnit, toSi, unbracketed } from "../si.ts";
import { normalizeText } from "../text/encoding.ts";

const isSameUnit = (a: string, b: string): boolean => a === b || isSameConversion(toSi(a), toSi(b));

/**
 * A column's unit: the heading's, or else the one that all its number formats show. `fault` is set if they disagree.
 * A percentage does not count, since each cell keeps its own % sign.
 */
export function unitOfColumn(
  { cells }: Sheet,
  place: number,
  lines: readonly number[],
  bracket: string | undefined,
): { unit?: string; fault?: string } {
  const headingUnit = bracket !== undefined && toSi(bracket) ? bracket : undefined;
  const firstLines = new Map<string, number>();
  for (const line of lines) {
    const suffix = unbracketed(normalizeText(cells?.formatAt(line - 1, place)?.suffix ?? ""));
    if (suffix !== "%" && !firstLines.has(suffix)) firstLines.set(suffix, line);
  }
  const unit = headingUnit ?? [...firstLines.keys()].find((suffix) => /\p{L}/u.test(suffix));
  if (unit === undefined) return {};
  // Under a heading's unit, only another known unit contradicts it.
  const conflict = [...firstLines].find(
    ([suffix]) => !isSameUnit(suffix, unit) && (headingUnit === undefined || (suffix !== "" && toSi(suffix))),
  );
  if (!conflict) return { unit };
  const other = headingUnit === undefined ? `that of line ${firstLines.get(unit)} shows` : "its heading says";
  return {
    unit,
    fault: `the cell of line ${conflict[1]} is formatted to show ${conflict[0] ? quoted(conflict[0]) : "no unit"}, and ${other} ${quoted(unit)}; give the whole column one unit, in its heading`,
  };
}

interface Numbers {
  readonly sheet: Sheet;
  readonly labels: readonly string[] | undefined;
  readonly places: readonly number[];
  readonly lines: readonly number[];
  readonly width: number;
  readonly values: Float64Array;
}

/** Adds the units of a worksheet's number formats to its labels. Under a heading in %, 0.05 shown as 5% becomes 5. */
export function withFormatUnits<Table extends Numbers>(table: Table): Table {
  const { sheet, places, lines, values, width } = table;
  if (!sheet.cells) return table;
  const labels = places.map((place, column) => {
    const label = table.labels?.[column] ?? "";
    const rows = [...lines.keys()].filter((row) => !Number.isNaN(values[row * width + column]));
    const { bracket } = splitUnit(label);
    const filledLines = rows.map((row) => lines[row]);
    const { unit, fault } = unitOfColumn(sheet, place, filledLines, bracket);
    if (fault) throw new InputError(`in column ${place + 1}, ${fault}`);
    // The % of "h = 5%" is not the column's unit.
    if (/(?<!\d ?)%/.test(label))
      for (const row of rows)
        if (sheet.cells?.formatAt(lines[row] - 1, place)?.scale === 100)
          values[row * width + column] = significant(100 * values[row * width + column], 15);
    return unit === undefined || (unit === bracket && toSi(unit)) ? label : `${label} (${unit})`.trim();
  });
  return labels.some(Boolean) ? { ...table, labels } : table;
}
