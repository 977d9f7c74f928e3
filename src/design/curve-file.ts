import { InputError } from "../common/errors.ts";
import { GRAVITY } from "../common/numbers.ts";
import { idleFlags } from "../common/unused.ts";
import { quoted } from "../common/words.ts";
import { columnOf, columnsLike } from "../files/columns.ts";
import type { NumberTable } from "../files/number-table.ts";
import { type Warn, withTableFile } from "../files/table-file.ts";
import type { CurvePoint } from "./idealise.ts";

const LENGTHS = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048 };
const FORCES = { N: 1, kN: 1e3, MN: 1e6, kgf: GRAVITY, tf: 1e3 * GRAVITY, kip: 4448.2216152605, lbf: 4.4482216152605 };
const SPELLINGS: Readonly<Record<string, string>> = { kips: "kip", tonf: "tf", lb: "lbf", lbs: "lbf" };
const MULTIPLIER = /(?<![A-Za-z])[x×*] ?1\d|[([][^)\]]{0,12}(?:10|\.0*1|e[+-]?\d)|千/;
const OTHER_UNIT = /[([](?:%|rad|deg|[μu]m|kN ?[-·.*]? ?m)[)\]]/i;

/** In brackets, or after a whole word: the N of "force k N" is no unit. */
const UNIT_AT_END = /(?:[([/]\s?|\p{L}{2}[_ ])([A-Za-z]+)\s?[)\]]?$/u;

export interface CurveOptions {
  /** The equivalent mass, kg. A curve of seismic coefficients needs none. */
  readonly mass?: number;
  readonly onNotice?: Warn;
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
    Object.keys(units).find(
      (unit) => unit.toLowerCase() === (SPELLINGS[name?.toLowerCase() ?? ""] ?? name?.toLowerCase()),
    );
  if (MULTIPLIER.test(heading) || OTHER_UNIT.test(heading))
    throw new InputError(
      `its heading ${quoted(heading)} has a multiplier or another kind of unit; give the values in one of ${Object.keys(units).join(", ")}`,
    );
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

const DISPLACEMENT = /disp|deflec|変位|[([](?:mm|cm|m|in)[)\]]/i;
const FORCE = /force|load(?! ?(?:case|step))|shear|荷重|水平力|[([](?:[kM]?N|tf|kgf|kip)[)\]]/i;
const COEFFICIENT = /^(?:(?:seismic |base shear )?coefficient|forceOverWeight|(?:水平)?震度)$/i;
/** The product's own tables are in metres, and do not say so. */
const OWN_HEADINGS = /^displacement,coefficient$|^time,ground,displacement,velocity,force,forceOverWeight$/;

function axesOf(table: NumberTable): { x: number; y: number; isCoefficient: boolean } {
  if (table.width < 2) throw new InputError("it has one column of numbers, and a curve needs displacement and force");
  const [across, weighed] = [columnsLike(table, DISPLACEMENT), columnsLike(table, COEFFICIENT)];
  const up = weighed.length > 0 ? weighed : columnsLike(table, FORCE);
  const isCoefficient = weighed.length > 0;
  if (across.length === 1 && up.length === 1 && across[0] !== up[0]) return { x: across[0], y: up[0], isCoefficient };
  if (table.width === 2 && up[0] !== 0 && across[0] !== 1) return { x: 0, y: 1, isCoefficient };
  const rivals = [across, up]
    .filter((each) => each.length > 1)
    .flatMap((each) => each.map((i) => quoted(table.labels?.[i] ?? "")));
  if (rivals.length > 0)
    throw new InputError(`it has the columns ${rivals.join(", ")}; keep one of displacement and one of force`);
  throw new InputError("its columns cannot be told apart; head one with displacement and one with force");
}

/** A pushover or a cyclic test. Its columns are told by their headings, or are displacement and then force. */
export function readCurve(
  path: string,
  { mass, lengthUnit, forceUnit, onNotice }: CurveOptions = {},
): Promise<CurvePoint[]> {
  return withTableFile(path, onNotice, (table) => {
    const { labels = [] } = table;
    const { x, y, isCoefficient } = axesOf(table);
    if (!isCoefficient && !(Number(mass) > 0))
      throw new InputError("a curve of forces needs the equivalent mass, in kg, above zero; give --mass");
    if (isCoefficient)
      for (const warning of idleFlags({ mass, forceUnit }, ["mass", "forceUnit"], "the curve is of force over weight"))
        onNotice?.(`Warning: ${warning}`);
    const length = unitOf(
      LENGTHS,
      OWN_HEADINGS.test(labels.join()) ? "(m)" : (labels[x] ?? ""),
      lengthUnit,
      "--length-unit",
    );
    const force = isCoefficient ? 1 : unitOf(FORCES, labels[y] ?? "", forceUnit, "--force-unit");
    const [weight, forces] = [isCoefficient ? 1 : Number(mass) * GRAVITY, columnOf(table, y)];
    return Array.from(columnOf(table, x), (value, i) => ({
      displacement: value * length,
      coefficient: (forces[i] * force) / weight,
    }));
  });
}
