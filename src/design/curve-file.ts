import { InputError } from "../common/errors.ts";
import { GRAVITY } from "../common/numbers.ts";
import { quoted } from "../common/words.ts";
import { at, message, type OnNotice, tell, warning } from "../diagnostics/diagnostic.ts";
import { ignoredFlags } from "../diagnostics/ignored-options.ts";
import { columnOf, columnsLike } from "../files/number-table/columns.ts";
import { type NumberTable, unitsAbove } from "../files/number-table/number-table.ts";
import { type Warn, withTableFile } from "../files/number-table/table-file.ts";
import { sizeIn, splitTrailingUnit, splitUnit, toSi } from "../files/si.ts";
import type { CurvePoint } from "./idealise.ts";

const EXAMPLES = { m: "m, cm, mm, in, ft", N: "N, kN, MN, kgf, tf, kip, lbf" };
const MULTIPLIER = /(?<![A-Za-z])[x×*] ?1\d|[([][^)\]]{0,12}(?:10|\.0*1|e[+-]?\d)|千/;

export interface CurveOptions {
  /** The equivalent mass, kg. A curve of seismic coefficients needs none. */
  readonly mass?: number;
  readonly onNotice?: OnNotice;
  /** For a file whose heading gives none. */
  readonly lengthUnit?: string;
  readonly forceUnit?: string;
}

/** On a curve's axes a pound is a force, and an n can only be a newton. */
const sizeOf = (unit: string, si: string): number | undefined =>
  sizeIn(unit.replace(/^lbs?$/i, "lbf").replace(/^n$/, "N"), si);

/** The size of a column's unit in `si`, from its heading or else from the flag. */
function unitOf(si: "m" | "N", heading: string, given: string | undefined, flag: string, warn: Warn): number {
  const { stem, bracket } = splitUnit(heading);
  const trailing = splitTrailingUnit(stem);
  // The N of "force k N" is no unit.
  const unit =
    bracket ?? (/\p{L}{2}$/u.test(trailing?.stem ?? "") || stem.includes("/") ? trailing?.bracket : undefined);
  const [stated, asked] = [unit, given].map((each) => (each === undefined ? undefined : sizeOf(each, si)));
  if (MULTIPLIER.test(heading) || (bracket !== undefined && stated === undefined && toSi(bracket)))
    throw new InputError(
      `its heading ${quoted(heading)} has a multiplier or another kind of unit; give the values in one of ${EXAMPLES[si]}`,
    );
  if (stated && asked && stated !== asked)
    throw new InputError(`its heading says ${unit}, and ${flag} says ${given}; drop the flag`);
  const size = stated ?? asked;
  if (size === undefined || (given && !asked)) {
    const unknown = given ?? bracket;
    throw new InputError(
      `${unknown ? `${unknown} is not a known unit` : "its heading gives no unit"}; give ${flag} as one of ${EXAMPLES[si]}`,
    );
  }
  if (bracket !== undefined && stated === undefined)
    warn(warning("curve-unit-unknown", { unit: bracket, heading, given }));
  return size;
}

const DISPLACEMENT = /disp|deflec|変位|[([](?:mm|cm|m|in)[)\]]/i;
const FORCE = /force|load(?! ?(?:case|step))|shear|荷重|水平力|[([](?:[kM]?N|tf|kgf|kip)[)\]]/i;
const COEFFICIENT = /^(?:(?:seismic |base shear )?coefficient|forceOverWeight|(?:水平)?震度)$/i;
/** quakesweep's own tables are in metres, and do not say so. */
const OWN_HEADINGS = /^displacement,coefficient$|^time,ground,displacement,velocity,force,forceOverWeight$/;

function axesOf(table: NumberTable): { x: number; y: number; isCoefficient: boolean } {
  if (table.width < 2) throw new InputError("it has one column of numbers, and a curve needs displacement and force");
  const [displacements, coefficients] = [columnsLike(table, DISPLACEMENT), columnsLike(table, COEFFICIENT)];
  const isCoefficient = coefficients.length > 0;
  const forces = isCoefficient ? coefficients : columnsLike(table, FORCE);
  if (displacements.length === 1 && forces.length === 1 && displacements[0] !== forces[0])
    return { x: displacements[0], y: forces[0], isCoefficient };
  if (table.width === 2 && forces[0] !== 0 && displacements[0] !== 1) return { x: 0, y: 1, isCoefficient };
  const ambiguous = [displacements, forces]
    .filter((each) => each.length > 1)
    .flatMap((each) => each.map((i) => quoted(table.labels?.[i] ?? "")));
  if (ambiguous.length > 0)
    throw new InputError(`it has the columns ${ambiguous.join(", ")}; keep one of displacement and one of force`);
  throw new InputError("its columns cannot be told apart; head one with displacement and one with force");
}

/** A pushover or a cyclic test. Its columns are found by their headings, or are displacement and then force. */
export function readCurve(
  path: string,
  { mass, lengthUnit, forceUnit, onNotice }: CurveOptions = {},
): Promise<CurvePoint[]> {
  const report: Warn = (each) => tell(onNotice, each);
  const warn: Warn = (each) => report(at(path, each));
  return withTableFile(path, report, (table) => {
    const { labels = [] } = table;
    const { x, y, isCoefficient } = axesOf(table);
    if (!isCoefficient && !(Number(mass) > 0))
      throw new InputError("a curve of forces needs the equivalent mass, in kg, above zero; give --mass");
    if (isCoefficient)
      tell(onNotice, ...ignoredFlags({ mass, forceUnit }, ["mass", "forceUnit"], message("curve-of-coefficients")));
    const lengthHeading = OWN_HEADINGS.test(labels.join()) ? "(m)" : (labels[x] ?? "");
    const length = unitOf("m", lengthHeading, lengthUnit, "--length-unit", warn);
    const force = isCoefficient ? 1 : unitOf("N", labels[y] ?? "", forceUnit, "--force-unit", warn);
    for (const [column, si, size] of [
      [x, "m", length],
      [y, "N", force],
    ] as const) {
      const other = unitsAbove(table, column).find((unit) => (sizeIn(unit, si) ?? size) !== size);
      if (other) warn(warning("curve-unit-not-applied", { unit: other }));
    }
    const [weight, forces] = [isCoefficient ? 1 : Number(mass) * GRAVITY, columnOf(table, y)];
    return Array.from(columnOf(table, x), (value, i) => ({
      displacement: value * length,
      coefficient: (forces[i] * force) / weight,
    }));
  });
}
