import { columnLength, filledColumn, rawColumn, rowCells } from "../../../files/number-table/columns.ts";
import type { NumberTable } from "../../../files/number-table/number-table.ts";
import { evenStep } from "../../../files/number-table/time-step.ts";

export const TIME = /^(?:t(?![a-z])|time|sec|relativetime|elapsed|zeit|tiempo|時間|時刻|経過)/i;
/** Fewer numbers may rise by chance. */
export const FEWEST_TIMES = 6;
const INDEX = /^(?:no\b|n$|i$|index|step|sample|番号|ステップ)/i;
const CLOCK = /(?<![\d:])(?:(\d\d?):)?(\d\d?):(\d\d(?:[.,]\d+)?)(?:Z|[+-]\d\d:?\d\d)?$/;

/** Whether values mostly increase. Rounded times may repeat. */
export function rises(values: Float64Array): boolean {
  let [up, level] = [0, 0];
  for (let i = 1; i < values.length; i++) {
    if (values[i] > values[i - 1]) up++;
    else if (values[i] === values[i - 1]) level++;
  }
  const steps = values.length - 1;
  return up >= 0.9 * steps || (up + level === steps && up >= 0.09 * steps && up >= 5);
}

const clockPlace = (table: NumberTable): number | undefined =>
  table.texts.find((each) => CLOCK.test(rowCells(table, 0)[each]?.slice(-40) ?? ""));

/** A list of earthquakes has times of day too, but they do not follow one another closely. */
export function hasClock(table: NumberTable): boolean {
  const place = clockPlace(table);
  if (place === undefined) return false;
  const minutes = table.lines.slice(0, 20).map((line) => table.sheet.cellsAt(line - 1)[place]?.replace(/:[^:]*$/, ""));
  return new Set(minutes).size <= 2 && table.width <= 12;
}

/** From a column of text such as 14:46:23.01. Undefined if there is none, or if it shows only whole seconds. */
function clockStep(table: NumberTable): number | undefined {
  const place = clockPlace(table);
  if (place === undefined) return undefined;
  const times = new Float64Array(table.lines.length);
  for (let [i, offset] = [0, 0]; i < times.length; i++) {
    const [, hours, minutes, seconds = ""] = CLOCK.exec(rowCells(table, i)[place]?.slice(-40) ?? "") ?? [];
    const time = 3600 * Number(hours ?? 0) + 60 * Number(minutes) + Number(seconds.replace(",", "."));
    const wrapAround = hours ? 86_400 : 3600;
    if (Number.isNaN(time)) return undefined;
    if (time + offset < times[i - 1] - wrapAround / 2) offset += wrapAround;
    times[i] = time + offset;
  }
  const since = times.map((time) => Number((time - times[0]).toFixed(6)));
  return since.every(Number.isInteger) ? undefined : evenStep(since, table.lines);
}

interface TimeColumns {
  readonly indices: readonly number[];
  /** The step of a column's own times, since records side by side may each have theirs. */
  stepOf(index: number): number | undefined;
  /** The first of a column's times, unless it is zero. */
  startOf(index: number): number | undefined;
}

/** Equal steps from zero, which no record has. */
function isRamp(values: Float64Array): boolean {
  const [first, step] = [values[0], (values[values.length - 1] - values[0]) / (values.length - 1)];
  const isEven = values.every((value, i) => Math.abs(value - first - i * step) <= step / 2);
  return values.length >= FEWEST_TIMES && step > 0 && first >= 0 && first <= 1.5 * step && isEven;
}

export function timeColumns(table: NumberTable): TimeColumns {
  const indices: number[] = [];
  const steps: { index: number; dt: number; start: number }[] = [];
  for (let index = 0; index < table.width && table.width > 1; index++) {
    const label = table.labels?.[index] ?? "";
    const isLeading = index === indices.length && index < 2 && steps.length === 0;
    // T and N are directions too.
    const isNamed = (TIME.test(label) || INDEX.test(label)) && !/^[TN]\b/.test(label);
    const values = rawColumn(table, index).subarray(0, columnLength(table, index));
    const isTime =
      isLeading || TIME.test(label)
        ? (isLeading && isNamed) || rises(values) || isRamp(values.subarray(0, 20))
        : isRamp(values);
    if (!isTime) continue;
    const step = evenStep(filledColumn(table, index), table.lines);
    indices.push(index);
    if (/\bms(?:ec)?\b|_ms\b|ミリ秒/i.test(label)) steps.push({ index, dt: step / 1000, start: values[0] / 1000 });
    // Whole steps are a sample index, whatever the heading says.
    else if (step < 1) steps.push({ index, dt: step, start: values[0] });
  }
  // Each time column may be to the right of its record.
  const areAfter = steps.length > 1 && steps[0].index > 0 && steps[steps.length - 1].index === table.width - 1;
  const fallback = steps[0]?.dt ?? clockStep(table);
  const nearest = (index: number): (typeof steps)[number] | undefined =>
    areAfter ? steps.find((each) => each.index > index) : steps.findLast((each) => each.index < index);
  return {
    indices,
    stepOf: (index) => nearest(index)?.dt ?? fallback,
    startOf: (index) => (nearest(index) ?? steps[0])?.start || undefined,
  };
}
