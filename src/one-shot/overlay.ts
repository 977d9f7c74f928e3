// A design spectrum from a file, to draw over the records'.

import { parse } from "node:path";
import { log } from "../common/elementary.ts";
import { InputError } from "../common/errors.ts";
import { GRAVITY, power } from "../common/numbers.ts";
import { quoted } from "../common/words.ts";
import { at, message, warning } from "../diagnostics/diagnostic.ts";
import { noEffect } from "../diagnostics/ignored-options.ts";
import { columnOf, emptyHeadings, rawColumn } from "../files/number-table/columns.ts";
import { unitsAbove } from "../files/number-table/number-table.ts";
import { type Warn, withTableFile } from "../files/number-table/table-file.ts";
import { type Conversion, isSameConversion, sizeIn, toSi } from "../files/si.ts";
import { normalizeText } from "../files/text/encoding.ts";
import { hasScaledUnit, unitIn } from "../motion/reading/units.ts";

interface Ordinate {
  /** The period, s. */
  readonly x: number;
  readonly y: number;
}

export interface Overlay {
  readonly name: string;
  /** Its values are in this SI unit, or have none. */
  readonly si: string;
  readonly points: readonly Ordinate[];
}

const BRACKETED = /[([]([^()[\]]+)[)\]]\s*$/;
const PERIOD = /^(?:period|T(?![a-z])|周期|固有周期|等価固有周期)/i;
const COEFFICIENT = /coefficient|震度|^k_?h/i;
const KINDS = ["m/s²", "m/s", "m", "m²/s²"];

function conversionOf(text: string): Conversion | undefined {
  if (text.trim() === "%") return { unit: "", factor: 0.01 };
  const acceleration = unitIn(`(${text})`);
  const conversion = acceleration === undefined ? toSi(text.trim()) : { unit: "m/s²", factor: acceleration };
  return conversion && (KINDS.includes(conversion.unit) || /^(?:-|無次元)$/.test(text)) ? conversion : undefined;
}

/** A column's unit: that of its heading, or else the given one. */
function unitOf(heading: string, given: Conversion | undefined, isDimensionless: boolean, warn: Warn): Conversion {
  if (hasScaledUnit(heading))
    throw new InputError(`its heading ${quoted(heading)} has a multiplier; give the values in gal, g or m/s2`);
  const bracket = /%\s*$/.test(heading) && !/\d\s*%/.test(heading) ? "%" : BRACKETED.exec(heading)?.[1];
  const acceleration = unitIn(heading) ?? (/\/\s*g\b/.test(heading) ? GRAVITY : undefined);
  const stated = acceleration === undefined ? bracket && conversionOf(bracket) : { unit: "m/s²", factor: acceleration };
  if (stated && given && (stated.unit !== given.unit || Math.abs(stated.factor / given.factor - 1) > 1e-9))
    warn(noEffect("--overlay-unit", message("heading-gives-unit", { heading })));
  if (!stated && given && bracket && !/\d/.test(bracket))
    warn(warning("overlay-unit-unused", { unit: bracket, heading }));
  const found = stated || given || (isDimensionless || COEFFICIENT.test(heading) ? { unit: "", factor: 1 } : undefined);
  if (found) return found;
  throw new InputError(
    `${heading ? `its column ${quoted(heading)}` : "it"} gives no unit; head it like "Sa (gal)", or pass --overlay-unit`,
  );
}

/**
 * Reads a column of periods, and a column for each curve. `isDimensionless` says that the plotted quantity has no unit.
 */
export function readOverlays(
  path: string,
  unit: string | undefined,
  isDimensionless: boolean,
  warn: Warn,
): Promise<Overlay[]> {
  const given = unit === undefined ? undefined : conversionOf(unit);
  if (unit !== undefined && !given)
    throw new InputError(`--overlay-unit ${quoted(unit)} is not known; give one such as gal, g, m/s2, cm/s or m`);
  return withTableFile(path, warn, (table) => {
    const labels = table.places.map((_, i) => normalizeText(table.labels?.[i] ?? ""));
    const periodColumn = Math.max(
      0,
      labels.findIndex((label) => PERIOD.test(label)),
    );
    const periodUnit = BRACKETED.exec(labels[periodColumn])?.[1];
    if (
      /freq|Hz|^(?:f|ω|omega)(?![a-z])|振動数|周波数/i.test(labels[periodColumn]) ||
      (periodUnit && periodUnit !== "T" && sizeIn(periodUnit, "s") !== 1)
    )
      throw new InputError(`it is by ${quoted(labels[periodColumn])}; give periods in seconds`);
    if (table.width < 2) throw new InputError("it has one column of numbers, and a spectrum needs periods and values");
    if (labels.filter((label) => PERIOD.test(label)).length > 1)
      throw new InputError("it has several columns of periods; give all its curves one");
    for (const name of emptyHeadings(table)) warn(at(path, warning("overlay-column-empty", { name })));
    const periods = columnOf(table, periodColumn);
    const outOfOrder = periods.findIndex(
      (period, i) =>
        period < 0 || (i > 0 && (period - periods[i - 1]) * (periods[periods.length - 1] - periods[0]) < 0),
    );
    if (outOfOrder >= 0)
      throw new InputError(
        `line ${table.lines[outOfOrder]}: the period ${periods[outOfOrder]} is out of order; give the periods first, and each curve a column of its own`,
      );
    return labels.flatMap((label, column) => {
      if (column === periodColumn || /^(?:No\.?|#|番号|freq.*|.*Hz\)?)$/i.test(label)) {
        if (column !== periodColumn) warn(at(path, warning("overlay-column-unused", { label })));
        return [];
      }
      const { unit: si, factor } = unitOf(label, given, isDimensionless, warn);
      const isOther = (each: string): boolean =>
        Boolean(conversionOf(each)) && !isSameConversion(conversionOf(each), { unit: si, factor });
      const other = unitsAbove(table, column).find(isOther);
      if (other) warn(at(path, warning("overlay-unit-above", { unit: other, label })));
      const values = rawColumn(table, column);
      const withoutUnit = conversionOf(BRACKETED.exec(label)?.[1] ?? "?") ? label.replace(BRACKETED, "").trim() : label;
      const name = table.width > 2 ? withoutUnit || `${parse(path).name}, column ${column + 1}` : parse(path).name;
      return { name, si, points: Array.from(periods, (x, i) => ({ x, y: factor * values[i] })) };
    });
  });
}

/** The factor from an overlay's values to a quantity in SI. A seismic coefficient is an acceleration in g. */
export function factorOnto({ si }: Overlay, quantity: string, unit: string): number | undefined {
  if (si === unit) return 1;
  if (quantity === "yieldCoefficient" && si === "m/s²") return 1 / GRAVITY;
  return unit === "m/s²" && si === "" ? GRAVITY : undefined;
}

/** A code spectrum's branches are powers of the period. Its ramp from a period of zero is a straight line. */
function interpolate(a: Ordinate, b: Ordinate, x: number): Ordinate {
  if (a.x > 0 && a.y > 0 && b.y > 0) return { x, y: a.y * power(b.y / a.y, log(x / a.x) / log(b.x / a.x)) };
  return { x, y: a.y + ((b.y - a.y) * (x - a.x)) / (b.x - a.x) };
}

/** The ratio between neighbouring drawn periods. Straight segments then stay within 0.03% of a power such as T⁻². */
const PERIOD_RATIO = 1.02;

/** The overlay from period `first` to `last`, in points so close that it has the same shape on any axes. */
export function curveOf({ points }: Overlay, first: number, last: number): Ordinate[] {
  const given = points.filter(({ y }) => !Number.isNaN(y));
  if (given[0]?.x > given[given.length - 1]?.x) given.reverse();
  const periods = [first];
  for (let x = PERIOD_RATIO * (first || last / 1000); x < last; x *= PERIOD_RATIO) periods.push(x);
  if (last > first) periods.push(last);
  return given.flatMap((point, i) => {
    const next = given[i + 1];
    const between = next ? periods.filter((x) => x > point.x && x < next.x) : [];
    const own = point.x >= first && point.x <= last ? [point] : [];
    return [...own, ...between.map((x) => interpolate(point, next, x))];
  });
}
