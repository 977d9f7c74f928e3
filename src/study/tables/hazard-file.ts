// Reads a hazard curve, so that a run stores its points and needs no file again.

import { log } from "../../common/elementary.ts";
import { InputError } from "../../common/errors.ts";
import { GRAVITY, significant } from "../../common/numbers.ts";
import { quoted } from "../../common/words.ts";
import { at, type Diagnostic, notice, warning } from "../../diagnostics/diagnostic.ts";
import { type HeadedColumn, type HeadedTable, readHeadedTable } from "../../files/headed-table/headed-table.ts";
import { checkFormatUnits, notANumber, thousandsWarnings } from "../../files/headed-table/typed-cells.ts";
import { splitTrailingUnit, toSi } from "../../files/si.ts";
import type { HazardSpec } from "../../tables/step-types/risk.ts";

/** The ways in which a file may give how often an intensity is exceeded, and the annual rate that each means. */
const FREQUENCIES: Readonly<Record<string, (value: number) => number>> = {
  annualRate: (rate) => rate,
  annualProbability: (probability) => -log(1 - probability),
  returnPeriod: (years) => 1 / years,
};

const SYNONYMS: readonly (readonly [RegExp, string])[] = [
  [/^(?:mean )?annual (?:exceedance )?(?:rate|frequency)(?: of exceedance)?$|^年超過頻度$/i, "annualRate"],
  [/^annual (?:exceedance )?probability(?: of exceedance)?$|^年超過確率$/i, "annualProbability"],
  [/^再現期間$/, "returnPeriod"],
];

const YEARLY = /^(?:(?:1|回)?\s*\/\s*|per\s+)?(?:y|yrs?|years?|年|a)(?:\^?-1)?$|^[-%]$/i;

interface Point {
  readonly intensity: number;
  readonly rate: number;
  readonly place: string;
}

/** The probability in a number of years, as hazard maps give it. */
const IN_YEARS =
  /^(?:(?:exceedance )?probability(?: of exceedance)?|poe?|pe) in (\d+) ?(?:years?|yrs?|y)$|^(\d+) ?年間?の?超過確率$/i;

const yearsIn = (stem: string): number | undefined => {
  const match = IN_YEARS.exec(stem.replaceAll("_", " "));
  return match ? Number(match[1] ?? match[2]) : undefined;
};

function synonymOf(stem: string): { name: string } | undefined {
  const years = yearsIn(stem);
  const name = years ? `in${years}Years` : SYNONYMS.find(([pattern]) => pattern.test(stem.replaceAll("_", " ")))?.[1];
  return name === undefined ? undefined : { name };
}

/** Undefined for a column that gives no frequency. */
function toRateOf({ name, stem }: HeadedColumn): ((value: number) => number) | undefined {
  const years = yearsIn(stem);
  if (years) return (probability) => FREQUENCIES.annualProbability(probability) / years;
  return Object.hasOwn(FREQUENCIES, name) ? FREQUENCIES[name] : undefined;
}

/** Two columns of one curve differ by no more than this fraction, which allows for rounding to two digits. */
const ROUNDING = 0.1;

/** The columns of a curve. The frequencies are in the order of preference. */
function columnsOf({ path, columns }: HeadedTable, warnings: Diagnostic[]) {
  const rank = ({ name }: HeadedColumn): number => [...Object.keys(FREQUENCIES), name].indexOf(name);
  const frequencies = columns.filter(toRateOf).sort((a, b) => rank(a) - rank(b));
  const others = columns.filter((each) => !frequencies.includes(each));
  const intensity = others.find(({ name }) => name === "intensity") ?? (others.length === 1 ? others[0] : undefined);
  if (frequencies.length === 0 || !intensity)
    throw new InputError(
      `${path}: a hazard curve needs the column intensity, with its unit, and one of annual rate, annual probability and return period, as in "intensity (m/s2),annual rate". For several years, write "probability in 50 years"`,
    );
  const notYearly = frequencies.find(({ bracket }) => bracket !== undefined && !YEARLY.test(bracket));
  if (notYearly)
    throw new InputError(
      `${path}: ${quoted(notYearly.title)} must be for one year, or in years, with no factor; convert it. For several years, head it as "probability in 50 years"`,
    );
  const unread = others.filter((each) => each !== intensity);
  const label = unread.find(({ cells }) => {
    const filled = cells.filter(Boolean);
    return ![0, 1, filled.length].includes(new Set(filled).size);
  });
  if (label)
    throw new InputError(
      `${path}: its column ${quoted(label.title)} seems to tell several curves apart; keep the rows of one curve, or remove that column`,
    );
  if (unread.length > 0)
    warnings.push(at(path, warning("hazard-columns-unread", { unread: unread.map(({ title }) => title) })));
  if (intensity.name !== "intensity")
    warnings.push(at(path, warning("hazard-measure-unchecked", { title: intensity.title })));
  return { frequencies, intensity };
}

async function pointsIn(file: string, sheet: string | undefined, warnings: Diagnostic[]) {
  const names = ["intensity", ...Object.keys(FREQUENCIES)];
  const table = await readHeadedTable(file, { names, numbers: names, sheet, synonymOf, isCurve: true });
  warnings.push(...table.warnings);
  const { frequencies, intensity } = columnsOf(table, warnings);
  const numbersOf = (column: HeadedColumn, isFrequency: boolean): number[] => {
    checkFormatUnits(table, column);
    warnings.push(...thousandsWarnings(table, column));
    return column.cells.map((cell, row) => {
      const isPercent = isFrequency && (column.bracket === "%" || /[%％]$/.test(cell));
      const value = isPercent ? table.number(cell.replace(/\s*[%％]$/, "")) / 100 : table.number(cell);
      if (Number.isNaN(value)) throw new InputError(`${file}:${table.lines[row]}: ${notANumber(column.title, cell)}`);
      return value;
    });
  };
  const [rates, ...repeats] = frequencies.map((each) =>
    numbersOf(each, true).map(toRateOf(each) as (value: number) => number),
  );
  for (const [i, others] of repeats.entries()) {
    const row = others.findIndex((rate, each) => Math.abs(rate / rates[each] - 1) > ROUNDING);
    if (row >= 0)
      throw new InputError(
        `${file}:${table.lines[row]}: ${quoted(frequencies[0].title)} and ${quoted(frequencies[i + 1].title)} give different rates here; keep one of these columns`,
      );
  }
  const points = numbersOf(intensity, false).map((value, row) => ({
    intensity: value,
    rate: rates[row],
    place: `${file}:${table.lines[row]}`,
  }));
  return { points, unit: intensity.bracket ?? splitTrailingUnit(intensity.stem)?.bracket };
}

/** In order of intensity, and without the rates of zero with which a curve may end. */
function checkedCurve(given: readonly Point[], place: string, warnings: Diagnostic[]): Point[] {
  const points = given.toSorted((a, b) => a.intensity - b.intensity);
  for (const [i, { intensity, rate, place: own }] of points.entries()) {
    const fault = (text: string): InputError => new InputError(`${own}: ${text}`);
    if (!(intensity > 0))
      throw fault("the curve is drawn on log axes, so an intensity must be above zero; remove this point");
    if (!(rate >= 0 && rate < Infinity))
      throw fault(
        "this gives no annual rate. A probability must be below 1, or its heading must end in (%); mend it, or remove this point",
      );
    if (intensity === points[i - 1]?.intensity)
      throw fault(`the intensity ${intensity} stands twice; give one curve alone`);
    if (rate > points[i - 1]?.rate)
      throw fault(
        "the rate of exceedance rises with the intensity here, which it cannot; check the columns and this value",
      );
  }
  const kept = points.filter(({ rate }) => rate > 0);
  if (kept.length < 2)
    throw new InputError(`${place}: a hazard curve needs two points or more whose rate is above zero`);
  if (kept.length < points.length)
    warnings.push(at(place, notice("hazard-zeros", { count: points.length - kept.length })));
  return kept;
}

/** The curve as points in SI. `place` is that of its key in the study. */
export async function resolveHazard(spec: HazardSpec, place: string, warnings: Diagnostic[]): Promise<HazardSpec> {
  const { file, sheet, points: listed = [] } = spec;
  const { points, unit } =
    file === undefined
      ? {
          points: listed.map(([intensity, rate], i) => ({ intensity, rate, place: `${place}: point ${i + 1}` })),
          unit: spec.unit,
        }
      : await pointsIn(file, sheet, warnings);
  const known = unit ? toSi(unit) : { unit, factor: 1 };
  if (!known)
    throw new InputError(
      `${file ?? place}: the intensity's ${quoted(unit as string)} is not a known unit, such as m/s2, gal, g or cm/s`,
    );
  const si = known.unit === "g" ? { unit: "m/s²", factor: known.factor * GRAVITY } : known;
  const curve = checkedCurve(points, file ?? place, warnings);
  return { points: curve.map(({ intensity, rate }) => [significant(intensity * si.factor, 15), rate]), unit: si.unit };
}
