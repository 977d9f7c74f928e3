// What the lines above a table state.

import { parseNumber } from "../../../files/number.ts";
import type { Row } from "../../../files/sheet.ts";

export const textOf = (rows: readonly Row[]): string =>
  rows
    .slice(-100)
    .map((row) => row.cells.join(" ").slice(0, 300))
    .join("\n");

const NUMBER = String.raw`(\d*[.,]?\d+(?:e-?\d+)?)(?![.,]?\d)`;
/** A unit may come before the number, as in "Time step (s): 0.01". */
const JOINT = String.raw`\s?(?:[([]\s?(\w*|秒)\s?[)\]])?\s?(?:[:=]|of|at|is)?\s?[:=]?\s?`;
const STEP_NAMES = String.raw`\bdt|[Δ⊿△]t|\bdelta[ _-]?t\b|time[ _-]?(?:step|increment|interval)|sampl\w+[ _-]?(?:interval|period|time|step)(?:_s)?|\bintervals?(?= of)|spaced|時間刻み|刻み(?:時間|幅)?|時間間隔|サンプリング(?:間隔|周期)|データ間隔`;
const RATE_NAMES = String.raw`sampl\w+[ _-]?(?:rate|freq\w*)?|\bfs\b|サンプリング(?:周波数|レート)?`;
const STEP = new RegExp(String.raw`(?:${STEP_NAMES})${JOINT}${NUMBER}\s?(ms|ミリ秒)?`, "i");
const RATE = new RegExp(String.raw`(?:${RATE_NAMES})${JOINT}${NUMBER}\s?(Hz|sps)?`, "i");
const PER_SECOND = new RegExp(
  String.raw`(?<![\d.])${NUMBER}\s?(?:sps\b|(?:samples|pts|points)\s?(?:/|per )s|Hz sampl)`,
  "i",
);

const numberIn = (text: string): number => parseNumber(text.replace(",", "."));

/** As in "dt = 0.01", "SAMPLING INTERVAL (sec) : 0.005" or "sampling rate: 100 Hz". */
export function stepIn(titles: string): number | undefined {
  const step = STEP.exec(titles);
  const seconds = step && numberIn(step[2]) / (step[3] || /^ms/i.test(step[1] ?? "") ? 1000 : 1);
  if (seconds && seconds < 1) return seconds;
  const rate = RATE.exec(titles);
  const isRate = rate && (rate[3] || /^(?:hz|sps)$/i.test(rate[1] ?? "") || /rate|freq|周波数/i.test(rate[0]));
  const perSecond = numberIn((isRate ? rate[2] : PER_SECOND.exec(titles)?.[1]) ?? "");
  return perSecond > 1 ? 1 / perSecond : undefined;
}

export function countIn(titles: string): number | undefined {
  const named = /(?:\bnpts|(?:number|no\.?) of (?:points|data|samples)|データ(?:個)?数)\s?[:=]?\s?(\d+)/i.exec(titles);
  return Number((named ?? /(\d+) (?:points|samples)\b(?!\s?(?:\/|per))/i.exec(titles))?.[1]) || undefined;
}
