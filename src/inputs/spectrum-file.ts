import { InputError } from "../common/errors.ts";
import type { CorrectionInput } from "../design/correction.ts";
import { columnOf } from "../files/number-table.ts";
import { columnsLike, withTableFile } from "./table-file.ts";

const DUCTILITY_IN_HEADING = /(?:^|[^a-z])(?:mu|μ|ductility|塑性率)\s*[=_ ]?\s*(\d+(?:[.,]\d+)?)/i;

/** Period, then values. Their ductility is a column of its own, or in each heading ("mu=2"), or else given. */
export function readSpectrum(path: string, ductility: number | undefined): Promise<CorrectionInput["ordinates"]> {
  return withTableFile(path, (table) => {
    if (columnsLike(table, /freq|Hz|振動数|周波数/i).length > 0)
      throw new InputError("it is by frequency; give periods in seconds");
    const [periodColumn = 0] = columnsLike(table, /^(?:period|T\b|T[0_(]|周期|固有周期|等価固有周期)/i);
    const [ductilityColumn] = columnsLike(table, /^(?:ductility|mu|μ|塑性率)$/i);
    const columns = table.rows[0].flatMap((_, i) => (i === periodColumn || i === ductilityColumn ? [] : i));
    const headed = columns.map(
      (i) => Number(DUCTILITY_IN_HEADING.exec(table.labels?.[i] ?? "")?.[1].replace(",", ".")) || undefined,
    );
    if (columns.length === 0 || (columns.length > 1 && headed.includes(undefined)))
      throw new InputError(
        'it needs one column of values beside the period, or one for each ductility, headed like "mu=2"',
      );
    const periods = columnOf(table, periodColumn);
    return columns.flatMap((column, i) =>
      table.rows.map((row, n) => {
        const own = ductilityColumn === undefined ? (headed[i] ?? ductility) : row[ductilityColumn];
        if (own === undefined)
          throw new InputError("it gives no ductility; add a column of that name, or pass --ductility");
        if (!(periods[n] > 0))
          throw new InputError(`line ${table.lines[n]}: the period ${periods[n]} is not above zero; remove that line`);
        return { period: periods[n], ductility: own, yieldCoefficient: row[column] };
      }),
    );
  });
}
