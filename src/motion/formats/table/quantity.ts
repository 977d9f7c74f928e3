// Recognizes tables that hold something other than ground acceleration.

import { sum } from "../../../common/numbers.ts";
import { rawColumn } from "../../../files/number-table/columns.ts";
import type { NumberTable } from "../../../files/number-table/number-table.ts";
import { evenStep } from "../../../files/number-table/time-step.ts";
import { unitIn } from "../../reading/units.ts";
import { NotARecord } from "../../record.ts";
import { notAcceleration } from "../format.ts";
import { rises } from "./time.ts";

const ACCELERATION = /acc|acel|加速度/i;
const VELOCITY_UNIT = /kine|カイン|(?:m|in)\s?\/\s?s(?:ec)?(?!\s?[\w/^*])/i;
const VELOCITY = /\bvel|(?<!加)速度/i;
const DISPLACEMENT = /\bdisp(?!lay)|\bdsp\b|変位/i;
/** Other time series. The patterns exclude names of analyses, such as "strain-compatible". */
const OTHERS: readonly (readonly [quantity: string, words: RegExp])[] = [
  ["strain", /(?<![a-z])strains?(?![a-z]|[- ](?:compat|dep|level))|(?:ひずみ|歪)(?!み?依存)/i],
  ["stress", /(?<![a-z])stress(?:es)?(?![a-z]| (?:drop|analy|method|site))|応力(?!解析|降下|法)/i],
  ["pressure", /pressure|水圧|土圧/i],
  ["raw counts", /[([]counts?[)\]]|units? ?[:=] ?counts?\b/i],
];
const OTHER_UNIT = /[([](?:[kMG]?Pa|[kM]?N\/m+\^?2|[pk]s[fi]|rad|%|mV|volts?)[)\]]/i;
/** A title that gives a figure, such as a peak velocity, does not say what the table holds. */
const FIGURE = /peak|max|pg[vd]|shear[- ]?(?:wave|vel)|vs ?30|最大|[基規]準化|\d\s?(?:kine|カイン|[cm]?m\b)/i;
const ABSCISSA = /^(?:period|per\b|freq|f\s?[([]hz|周期|固有周期|等価固有周期|周波数|振動数)/i;
const ORDINATE = /^(?:P?S[_ -]?[avd]|PS[AV]|S[_ ]?e|RotD\d+|FAS)(?![a-z])|spectr|fourier|応答|震度/i;
const SPECTRA = /spectr|espectr|fourier|スペクトル/i;
const SURELY_TIME = /^(?:t\b|[Tt]ime|TIME|sec|時間|時刻|経過)/;
/** A spectrum crosses its mean at most this often. */
const FEW_CROSSINGS = 12;

export const namesAcceleration = (text: string): boolean => unitIn(text) !== undefined || ACCELERATION.test(text);

const namedOther = (text: string): string | undefined => OTHERS.find(([, words]) => words.test(text))?.[0];

function quantityInLabel(label: string, labels: readonly string[]): string | undefined {
  if (namesAcceleration(label)) return undefined;
  // As in a, v, d or ag, vg, dg.
  const isTrio = ["a", "v", "d"].every((letter) =>
    labels.some((each) => each.toLowerCase().replace(/ ?[([].*/, "") === letter + label.slice(1).toLowerCase()),
  );
  if (VELOCITY.test(label) || VELOCITY_UNIT.test(label) || (isTrio && /^v/i.test(label))) return "velocity";
  if (DISPLACEMENT.test(label) || /[([](?:mm|cm|m|in)[)\]]/i.test(label) || (isTrio && /^d/i.test(label)))
    return "displacement";
  if (/force|\bload|荷重|[([]k?N[)\]]/i.test(label)) return "force";
  return namedOther(label) ?? (OTHER_UNIT.test(label) ? "another quantity, by its unit" : undefined);
}

const withoutFigures = (titles: string): string =>
  titles
    .split("\n")
    .filter((line) => !FIGURE.test(line))
    .join("\n");

export function namesSeveralQuantities(titles: string): boolean {
  const text = withoutFigures(titles);
  return namesAcceleration(text) && (VELOCITY.test(text) || DISPLACEMENT.test(text) || namedOther(text) !== undefined);
}

function quantityInTitles(titles: string): string | undefined {
  const text = withoutFigures(titles);
  if (unitIn(text) !== undefined) return undefined;
  if (VELOCITY_UNIT.test(text)) return "velocity";
  if (/(?:units?|単位)\s?[:=]?\s?\(?(?:mm|cm|m)(?![\w/])/i.test(text)) return "displacement";
  if (ACCELERATION.test(text)) return undefined;
  return VELOCITY.test(text) ? "velocity" : DISPLACEMENT.test(text) ? "displacement" : namedOther(text);
}

function quantityInName(name: string): string | undefined {
  if (ACCELERATION.test(name)) return undefined;
  if (/(?<![a-z])(?:vel(?:ocity)?|vt2)(?![a-z])|速度/i.test(name)) return "velocity, by its name";
  return /(?<![a-z])(?:disp?|dsp|displacement|dt2)(?![a-z\d])|変位/i.test(name)
    ? "displacement, by its name"
    : undefined;
}

/** What a column holds, if that is not acceleration. Its heading decides, or else the titles, or else the file's name. */
export function otherQuantity(
  label: string,
  labels: readonly string[],
  titles: string,
  name: string,
): string | undefined {
  if (namesAcceleration(label)) return undefined;
  const stated = quantityInLabel(label, labels) ?? quantityInTitles(titles);
  return stated ?? (namesAcceleration(titles) ? undefined : quantityInName(name));
}

export function isOneSigned(values: ArrayLike<number>): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] < 0) return false;
  return true;
}

/** A pulse has zeros, and a record with an offset crosses its mean often. Neither counts. */
function isSmoothCurve(values: Float64Array): boolean {
  const mean = sum(values) / values.length;
  const crossings = values.filter((value, i) => i > 0 && value > mean !== values[i - 1] > mean).length;
  return crossings > 0 && crossings <= FEW_CROSSINGS && !values.subarray(1).includes(0);
}

function isEven(values: Float64Array): boolean {
  try {
    return evenStep(values, []) > 0;
  } catch {
    return false;
  }
}

/** Throws NotARecord for a spectrum or a curve, even one with bad cells. */
export function refuseCurves(table: NumberTable, heading: string): void {
  const { labels = [], width } = table;
  const firstWords = table.heading
    .slice(-2)
    .flatMap(({ cells }) => (cells.length >= width && width > 1 ? cells[0] : []));
  const isByPeriod = ABSCISSA.test(labels[0] ?? "") && !/range|band|[:=]/i.test(labels[0]);
  if (isByPeriod || (labels.length === 0 && firstWords.some((word) => /^(?:period|周期)/i.test(word))))
    throw notAcceleration("a table of spectra");

  const first = rawColumn(table, 0);
  const hasAbscissa = width > 1 && isOneSigned(first);
  const columns = Array.from({ length: width - Number(hasAbscissa) }, (_, i) => i + Number(hasAbscissa));
  if (!columns.every((index) => isOneSigned(rawColumn(table, index)))) return;
  if (SPECTRA.test(heading) || labels.some((label) => ORDINATE.test(label)))
    throw notAcceleration("a table of spectra");
  if (labels.some((label) => SURELY_TIME.test(label) || (table.texts.length > 0 && /^acc/i.test(label)))) return;
  if (table.texts.length > 0) throw new NotARecord("it is a list with columns of text, and no accelerogram");
  const isIrregular = table.values.some(Number.isNaN) || (hasAbscissa && rises(first) && !isEven(first));
  if (isIrregular || columns.every((index) => isSmoothCurve(rawColumn(table, index))))
    throw new NotARecord(
      "it never changes sign, so it is a spectrum or a curve, and no accelerogram",
      "if it is one, head its columns with time and acceleration",
    );
}
