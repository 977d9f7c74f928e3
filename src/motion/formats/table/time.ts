import { columnOf, rawColumn } from "../../../files/columns.ts";
import type { NumberTable } from "../../../files/number-table.ts";
import { evenStep } from "../../../files/time-step.ts";

export const TIME = /^(?:t(?![a-z])|time|sec|relativetime|elapsed|zeit|tiempo|時間|時刻|経過)/i;
const INDEX = /^(?:no\b|n$|i$|index|step|sample|番号|ステップ)/i;
const CLOCK = /(?<![\d:])(?:(\d\d?):)?(\d\d?):(\d\d(?:[.,]\d+)?)(?:Z|[+-]\d\d:?\d\d)?$/;

/** Times that are rounded may repeat. */
export function rises(values: Float64Array): boolean {
  let [up, level] = [0, 0];
  for (let i = 1; i < values.length; i++) {
    if (values[i] > values[i - 1]) up++;
    else if (values[i] === values[i - 1]) level++;
  }
  const steps = values.length - 1;
  return up >= 0.9 * steps || (up + level === steps && up >= 0.09 * steps && up >= 5);
}

/** From a column of text such as 14:46:23.01. Undefined if there is none, or if it shows only whole seconds. */
function clockStep({ sheet, texts, lines }: NumberTable): number | undefined {
  const place = texts.find((each) => CLOCK.test(sheet.cellsAt(lines[0] - 1)[each]?.slice(-40) ?? ""));
  if (place === undefined) return undefined;
  const times = new Float64Array(lines.length);
  for (let [i, turned] = [0, 0]; i < times.length; i++) {
    const [, hours, minutes, seconds = ""] = CLOCK.exec(sheet.cellsAt(lines[i] - 1)[place]?.slice(-40) ?? "") ?? [];
    const [time, turn] = [
      3600 * Number(hours ?? 0) + 60 * Number(minutes) + Number(seconds.replace(",", ".")),
      hours ? 86_400 : 3600,
    ];
    if (Number.isNaN(time)) return undefined;
    if (time + turned < times[i - 1] - turn / 2) turned += turn;
    times[i] = time + turned;
  }
  const since = times.map((time) => Number((time - times[0]).toFixed(6)));
  return since.every(Number.isInteger) ? undefined : evenStep(since, lines);
}

/** The columns that count samples or time, and the step if one is time. Without a heading, only leading ones can be. */
export function timeColumns(table: NumberTable): { indices: number[]; dt: number | undefined } {
  const indices: number[] = [];
  let dt: number | undefined;
  for (let index = 0; index < table.width && table.width > 1 && dt === undefined; index++) {
    const label = table.labels?.[index] ?? "";
    const leads = index === indices.length && index < 2;
    if (!leads && !TIME.test(label)) continue;
    // T and N are directions too.
    const isNamed = (TIME.test(label) || INDEX.test(label)) && !/^[TN]\b/.test(label);
    if (!(leads && isNamed) && !rises(rawColumn(table, index))) continue;
    const step = evenStep(columnOf(table, index), table.lines);
    indices.push(index);
    if (/\bms(?:ec)?\b|_ms\b|ミリ秒/i.test(label)) dt = step / 1000;
    // Whole steps are a sample index, whatever the heading says.
    else if (step < 1) dt = step;
  }
  return { indices, dt: dt ?? clockStep(table) };
}
