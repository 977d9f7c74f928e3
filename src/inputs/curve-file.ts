import { InputError } from "../common/errors.ts";
import { GRAVITY } from "../common/numbers.ts";
import type { CurvePoint } from "../design/idealise.ts";
import { columnOf } from "../files/number-table.ts";
import { columnsLike, withTableFile } from "./table-file.ts";

const LENGTHS = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048 };
const FORCES = { N: 1, kN: 1e3, MN: 1e6, kgf: GRAVITY, tf: 1e3 * GRAVITY, kip: 4448.2216152605 };

/** In brackets, or after a whole word: the N of "force k N" is no unit. */
const UNIT_AT_END = /(?:[([/]\s?|\p{L}{2}[_ ])([A-Za-z]+)\s?[)\]]?$/u;

export interface CurveOptions {
  /** The equivalent mass, kg. */
  readonly mass: number;
  /** For a file whose heading gives none. */
  readonly lengthUnit?: string;
  readonly forceUnit?: string;
}

function unitOf(
  units: Readonly<Record<string, number>>,
  heading: string,
  given: string | undefined,
  flag: string,
): number {
  const find = (name: string | undefined): string | undefined =>
    Object.keys(units).find((unit) => unit.toLowerCase() === name?.toLowerCase());
  const [stated, asked] = [find(UNIT_AT_END.exec(heading)?.[1]), find(given)];
  if (stated && asked && stated !== asked)
    throw new InputError(`its heading says ${stated}, and ${flag} says ${asked}; drop the flag`);
  const unit = stated ?? asked;
  if (!unit || (given && !asked))
    throw new InputError(
      `${given ? `${given} is not a known unit` : "its heading gives no unit"}; give ${flag} as one of ${Object.keys(units).join(", ")}`,
    );
  return units[unit];
}

/** A pushover or a cyclic test. Its columns are told by their headings, or are displacement and then force. */
export function readCurve(path: string, { mass, lengthUnit, forceUnit }: CurveOptions): Promise<CurvePoint[]> {
  if (!(mass > 0)) throw new InputError("a curve needs the equivalent mass, in kg, above zero; give --mass");
  return withTableFile(path, (table) => {
    const [across, up] = [
      columnsLike(table, /disp|deflec|変位|[([](?:mm|cm|m|in)[)\]]/i),
      columnsLike(table, /force|load|shear|荷重|水平力|[([](?:[kM]?N|tf|kgf|kip)[)\]]/i),
    ];
    const named = across.length === 1 && up.length === 1 && across[0] !== up[0];
    if (!named && (table.width !== 2 || up[0] === 0 || across[0] === 1))
      throw new InputError("its columns cannot be told apart; head one with displacement and one with force");
    const [x, y] = named ? [across[0], up[0]] : [0, 1];
    const length = unitOf(LENGTHS, table.labels?.[x] ?? "", lengthUnit, "--length-unit");
    const force = unitOf(FORCES, table.labels?.[y] ?? "", forceUnit, "--force-unit");
    const forces = columnOf(table, y);
    return columnOf(table, x).map((value, i) => ({
      displacement: value * length,
      coefficient: (forces[i] * force) / (mass * GRAVITY),
    }));
  });
}
