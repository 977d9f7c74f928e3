// One stray cell makes a carried column text, and every sum of it blank. That is refused where a formula needs a number.

import type { AnyAnalysis } from "../../analyses/types.ts";
import { InputError } from "../../common/errors.ts";
import { quoted } from "../../common/words.ts";
import { parseNumber } from "../../files/text/number.ts";
import type { LoadedStudy } from "../load/load.ts";
import type { Inventory } from "./inventory.ts";
import { usesOf } from "./uses.ts";

export function checkNumberColumns(
  { columns, asNumbers }: Inventory,
  loaded: LoadedStudy,
  analysis: AnyAnalysis,
): void {
  const hasNumerals = (name: string): boolean =>
    columns.some(
      (column) => column.name === name && column.values.some((value) => !Number.isNaN(parseNumber(String(value)))),
    );
  const use = usesOf(loaded, analysis).find(
    ({ name, kind }) => asNumbers.has(name) && (kind === "calculated" || (kind === "ordered" && hasNumerals(name))),
  );
  if (use) throw new InputError(`${asNumbers.get(use.name)}. The formula ${quoted(use.formula)} needs a number`);
}
