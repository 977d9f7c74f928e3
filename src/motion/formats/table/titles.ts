// Reads the time step, the sample count and the unit from the text above a table.

import { InputError } from "../../../common/errors.ts";
import type { Row } from "../../../files/sheets/lines.ts";
import { sizeIn } from "../../../files/si.ts";
import { parseNumber } from "../../../files/text/number.ts";
import { directionOf } from "../../reading/direction.ts";
import { hasScaledUnit, unitIn } from "../../reading/units.ts";

export const rowsText = (rows: readonly Row[]): string =>
  rows
    .slice(-100)
    .map((row) => row.cells.join(" ").slice(0, 300))
    .join("\n");

/** The text above one column: in each row, the first cell as a key, and then the column's cell. */
export const textOver = (rows: readonly Row[], place: number): string =>
  rowsText(rows.map(({ line, cells }) => ({ line, cells: [/\d/.test(cells[0]) ? "" : cells[0], cells[place] ?? ""] })));

const NUMBER = String.raw`((?:\d+[.,]|\.)?\d+(?:[ed][-+]?\d+)?)(?![.,/:]?\d| ?m sec)`;
/** A unit may come before the number, as in "Time step (s): 0.01". */
const JOINT = String.raw`\s?(?:[([]\s?(\w*|秒)\s?[)\]])?\s?(?:[:=,]|of|at|is)?\s?[:=]?\s?`;
const STEP_NAMES = String.raw`\bdt|[Δ⊿△]t|\bdelta[ _-]?t\b|time[ _-]?(?:step|increment|interval)|sampl\w+[ _-]?(?:interval|period|time|step)(?:_s)?|\bintervals?(?= of)|spaced|時間刻み|刻み(?:時間|幅)?|時間間隔|サンプリング(?:間隔|周期)|データ間隔`;
const RATE_NAMES = String.raw`sampl\w+[ _-]?(?:rate|freq\w*)?|(?:tasa|frecuencia) de muestreo|\bfs\b|サンプリング(?:周波数|レート)?`;
const STEP = new RegExp(String.raw`(?:${STEP_NAMES})${JOINT}${NUMBER}\s?(ms|ミリ秒|[uμ]s)?`, "gi");
const RATE = new RegExp(String.raw`(?:${RATE_NAMES})${JOINT}${NUMBER}\s?(k?Hz|sps)?`, "gi");
const PER_SECOND = new RegExp(
  String.raw`(?<![\d.])${NUMBER}\s?(?:sps\b|(?:samples|pts|points)\s?(?:/|per )s|Hz sampl)`,
  "gi",
);

const numberIn = (text: string): number => parseNumber(text.replace(",", "."));

/** Writes 5×10^-3 as 5e-3. */
export const withExponents = (text: string): string =>
  text.replace(/(?<=\d) ?[×x*·] ?10 ?(?:\^|\*\*)? ?[({]?(-\d)[)}]?/g, "e$1");

export const isSameStep = (a: number, b: number): boolean => Math.abs(a / b - 1) <= 0.01;

/** As in "dt = 0.01", "SAMPLING INTERVAL (sec) : 0.005" or "sampling rate: 100 Hz". */
export function stepsIn(text: string): number[] {
  const titles = withExponents(text);
  const seconds = [...titles.matchAll(STEP)].map(
    ([, before = "", value, after]) => numberIn(value) / Math.round(1 / (sizeIn(after ?? before, "s") ?? 1)),
  );
  const rates = [...titles.matchAll(RATE)]
    .filter(
      ([all, before = "", , after]) => after || /^(?:k?hz|sps)$/i.test(before) || /rate|fre[qc]|tasa|周波数/i.test(all),
    )
    .map(([, before = "", value, after]) => numberIn(value) * (sizeIn(after ?? before, "Hz") ?? 1));
  const perSecond = [...rates, ...[...titles.matchAll(PER_SECOND)].map((match) => numberIn(match[1]))];
  const steps = [...seconds, ...perSecond.map((rate) => 1 / rate)].filter((step) => step > 0 && step < 1);
  return steps.filter((step, i) => steps.findIndex((other) => isSameStep(other, step)) === i);
}

const MENTION = new RegExp(String.raw`${STEP_NAMES}|${RATE_NAMES}|(?<=[\dk])S/s`, "i");

export const mentionsStep = (line: string): boolean => MENTION.test(line.replace(/samples/gi, "")) && /\d/.test(line);

/** A step or a usual rate with no name of its own, as the second of "dt = 0.02 → 0.005". */
const UNNAMED = /(?<![\w.]|[=:] ?)(?:(0?\.0\d+)(?!\d| ?(?:Hz|[g%]))|([1-9]\d?00|[12]?50) ?Hz)/gi;

/** Other steps on the line that gives the step. */
export function conflictingSteps(titles: string): number[] {
  return titles.split("\n").flatMap((line) => {
    const named = stepsIn(line);
    const others = [...line.matchAll(UNNAMED)].map(([, step, rate]) => Number(step) || 1 / Number(rate));
    return named.length > 0 ? others.filter((step) => !named.some((each) => isSameStep(each, step))) : [];
  });
}

/** A resampled record's titles may give its old step too. Then the user says which holds. */
export function stepIn(titles: string, given: number | undefined): number | undefined {
  const steps = stepsIn(titles);
  if (given !== undefined && conflictingSteps(titles).some((step) => isSameStep(step, given))) return given;
  if (steps.length <= 1) return steps[0];
  if (given !== undefined && steps.some((step) => isSameStep(step, given))) return given;
  throw new InputError(`its header gives the time steps ${steps.join(" and ")} s; say which holds with --dt`);
}

const COUNT = /(?:\bnpts|(?:number|no\.?) of (?:points|data|samples)|データ(?:個)?数)\s?[:=]?\s?(\d+)/i;

export function countIn(titles: string): number | undefined {
  return Number((COUNT.exec(titles) ?? /(\d+) (?:points|samples)\b(?!\s?(?:\/|per))/i.exec(titles))?.[1]) || undefined;
}

/** A factor other than 1, which may or may not have been applied to the samples. */
export const factorIn = (titles: string): string | undefined =>
  /(?:scal\w+[ _]?factor|multiplier|倍率|換算係数|スケール\S*) ?[:=]? ?(?!1(?:\.0*)?(?![\d.eE]))\d[\d.eE-]*/i.exec(
    titles,
  )?.[0];

/** The bracket after a column's name, which may be a unit. One in capitals is an agency or the like. */
export const bracketedUnit = (label: string): string[] =>
  (/[([]([^\s()[\]]{1,20})[)\]]$/.exec(label) ?? [])
    .slice(1)
    .filter((word) => /[\p{Ll}\p{Lo}%]/u.test(word) && !directionOf(word));

const UNIT = String.raw`(?:gals?|ガル|[cm]?m\/s[\w/^*]{1,5})`;
const QUOTED_PEAK = new RegExp(
  String.raw`(?<![\w.])(?<a>\d+(?:\.\d+)?) ?(?<u>${UNIT})|(?:peak|max|pga|最大)[^\d\n([]{0,20}[([](?<v>g|${UNIT})[)\]] ?[:=]? ?-?(?<b>\d+(?:\.\d+)?)`,
  "gi",
);

/** The samples' unit. A figure such as "PGA = 300 gal" gives it only if that is the samples' own peak. */
export function unitInTitles(titles: string, peak: () => number): number | undefined {
  if (hasScaledUnit(titles)) return unitIn(titles);
  const text = titles.replace(STEP, " ").replace(COUNT, " ");
  const [figure] = [...text.matchAll(QUOTED_PEAK)].filter(
    ({ groups }) => Math.abs(Number(groups?.a ?? groups?.b) / peak() - 1) < 0.02,
  );
  return unitIn(text.replace(QUOTED_PEAK, " ")) ?? unitIn(`(${figure?.groups?.u ?? figure?.groups?.v})`);
}
