// A design spectrum from a file, to draw over the records'.

import { parse } from "node:path";
import { log } from "../common/elementary.ts";
import { InputError } from "../common/errors.ts";
import { GRAVITY, power } from "../common/numbers.ts";
import { quoted } from "../common/words.ts";
import { noEffect } from "../diagnostics/ignored-options.ts";
import { columnOf, emptyHeadings, rawColumn } from "../files/number-table/columns.ts";
import { unitsAbove } from "../files/number-table/number-table.ts";
import { type Warn, withTableFile } from "../files/number-table/table-file.ts";
import { type Conversion, isSameConversion, sizeIn, toSi } from "../files/si.ts";
import { plainForms } from "../files/text/encoding.ts";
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

/** From the heading, or else as given. */
function unitOf(heading: string, given: Conversion | undefined, isPlain: boolean, warn: Warn): Conversion {
  if (hasScaledUnit(heading))
    throw new InputError(`its heading ${quoted(heading)} has a multiplier; give the values in gal, g or m/s2`);
  const bracket = /%\s*$/.test(heading) && !/\d\s*%/.test(heading) ? "%" : BRACKETED.exec(heading)?.[1];
  const acceleration = unitIn(heading) ?? (/\/\s*g\b/.test(heading) ? GRAVITY : undefined);
  const stated = acceleration === undefined ? bracket && conversionOf(bracket) : { unit: "m/s²", factor: acceleration };
  if (stated && given && (stated.unit !== given.unit || Math.abs(stated.factor / given.factor - 1) > 1e-9))
    warn(noEffect("--overlay-unit", `the heading ${quoted(heading)} gives its own`));
  if (!stated && given && bracket && !/\d/.test(bracket))
    warn(
      `The ${quoted(bracket)} in the overlay's heading ${quoted(heading)} is not a unit of a spectrum, and is not used.`,
    );
  const found = stated || given || (isPlain || COEFFICIENT.test(heading) ? { unit: "", factor: 1 } : undefined);
  if (found) return found;
  throw new InputError(
    `${heading ? `its column ${quoted(heading)}` : "it"} gives no unit; head it like "Sa (gal)", or pass --overlay-unit`,
  );
}

/** A column of periods, and one of values for each curve. `isPlain` says that what it is drawn over has no unit. */
export function readOverlays(path: string, unit: string | undefined, isPlain: boolean, warn: Warn): Promise<Overlay[]> {
  const given = unit === undefined ? undefined : conversionOf(unit);
  if (unit !== undefined && !given)
    throw new InputError(`--overlay-unit ${quoted(unit)} is not known; give one such as gal, g, m/s2, cm/s or m`);
  return withTableFile(
    path,
    (text) => warn(text.replace(/^Warning: /, "")),
    (table) => {
      const labels = table.places.map((_, i) => plainForms(table.labels?.[i] ?? ""));
      const across = Math.max(
        0,
        labels.findIndex((label) => PERIOD.test(label)),
      );
      const unitAcross = BRACKETED.exec(labels[across])?.[1];
      if (
        /freq|Hz|^(?:f|ω|omega)(?![a-z])|振動数|周波数/i.test(labels[across]) ||
        (unitAcross && unitAcross !== "T" && sizeIn(unitAcross, "s") !== 1)
      )
        throw new InputError(`it is by ${quoted(labels[across])}; give periods in seconds`);
      if (table.width < 2)
        throw new InputError("it has one column of numbers, and a spectrum needs periods and values");
      if (labels.filter((label) => PERIOD.test(label)).length > 1)
        throw new InputError("it has several columns of periods; give all its curves one");
      for (const name of emptyHeadings(table)) warn(`${path}: its column ${quoted(name)} is empty, and is not drawn.`);
      const periods = columnOf(table, across);
      const back = periods.findIndex(
        (period, i) =>
          period < 0 || (i > 0 && (period - periods[i - 1]) * (periods[periods.length - 1] - periods[0]) < 0),
      );
      if (back >= 0)
        throw new InputError(
          `line ${table.lines[back]}: the period ${periods[back]} is out of order; give the periods first, and each curve a column of its own`,
        );
      return labels.flatMap((label, column) => {
        if (column === across || /^(?:No\.?|#|番号|freq.*|.*Hz\)?)$/i.test(label)) {
          if (column !== across) warn(`${path}: its column ${quoted(label)} is not drawn.`);
          return [];
        }
        const { unit: si, factor } = unitOf(label, given, isPlain, warn);
        const isOther = (each: string): boolean =>
          Boolean(conversionOf(each)) && !isSameConversion(conversionOf(each), { unit: si, factor });
        const other = unitsAbove(table, column).find(isOther);
        if (other)
          warn(
            `${path}: the ${other} above its heading is not applied to ${quoted(label)}; if it should be, put it in that heading.`,
          );
        const values = rawColumn(table, column);
        const bare = conversionOf(BRACKETED.exec(label)?.[1] ?? "?") ? label.replace(BRACKETED, "").trim() : label;
        const name = table.width > 2 ? bare || `${parse(path).name}, column ${column + 1}` : parse(path).name;
        return { name, si, points: Array.from(periods, (x, i) => ({ x, y: factor * values[i] })) };
      });
    },
  );
}

/** What its values are multiplied by to stand beside a quantity in SI. A seismic coefficient is an acceleration in g. */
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

/** Of one drawn period to the one before. With this, straight pieces stay within 0.03% of a power such as T⁻². */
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
