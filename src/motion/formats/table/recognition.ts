// Decides whether a table is a record. That takes positive evidence, and a few damaged lines do not undo it.

import { sum } from "../../../common/numbers.ts";
import { rawColumn } from "../../../files/number-table/columns.ts";
import { componentInHeading } from "../../reading/direction.ts";
import { type TableContext, titlesOf } from "./column-channels.ts";
import { isOneSigned, namesAcceleration } from "./quantity.ts";
import { FEWEST_TIMES, hasClock, rises, TIME } from "./time.ts";

const FEWEST = { samples: 16, crossings: 12, noisySamples: 100 };
/** An index and three components. */
const MOST_COLUMNS = 4;
/** The lag-one autocorrelation of a smooth series. The rows of a list have almost none. */
const LEAST_CORRELATION = 0.3;

const numbersOf = (values: Float64Array): Float64Array => values.filter((value) => !Number.isNaN(value));
const most = <T>(list: readonly T[], test: (each: T) => boolean): boolean => list.filter(test).length > list.length / 2;

interface SeriesShape {
  readonly count: number;
  /** How often it crosses its mean. */
  readonly crossings: number;
  readonly isSmooth: boolean;
  readonly isAboutZero: boolean;
}

function shapeOf(values: Float64Array): SeriesShape {
  const mean = sum(values) / values.length;
  let [crossings, squares, products, isSigned] = [0, 0, 0, false];
  for (let i = 1; i < values.length; i++) {
    const [before, now] = [values[i - 1] - mean, values[i] - mean];
    crossings += Number(before > 0 !== now > 0);
    squares += now * now;
    products += before * now;
    isSigned ||= values[i] < 0;
  }
  const isAboutZero = isSigned && mean * mean < squares / values.length;
  return { count: values.length, crossings, isSmooth: products > LEAST_CORRELATION * squares, isAboutZero };
}

/** A record oscillates about zero or an offset. A pulse crosses its mean twice. */
const oscillates = ({ count, crossings, isSmooth, isAboutZero }: SeriesShape): boolean =>
  crossings >= 2 && (isAboutZero || (isSmooth && count >= FEWEST.samples));

const isWaveform = ({ crossings, isSmooth, isAboutZero }: SeriesShape): boolean =>
  crossings > FEWEST.crossings && isSmooth && isAboutZero;

const isLongNoise = ({ count, crossings }: SeriesShape): boolean =>
  count >= FEWEST.noisySamples && crossings > FEWEST.crossings;

/** Whole steps are a row index, and a spectrum's periods are not evenly spaced. */
function isEvenTime(values: Float64Array): boolean {
  const steps = Array.from(values.subarray(1, 500), (time, i) => time - values[i]);
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  return (
    usual > 0 && usual < 1 && steps.filter((step) => Math.abs(step / usual - 1) < 0.1).length >= 0.9 * steps.length
  );
}

interface Column {
  readonly label: string;
  readonly values: Float64Array;
}

/** A capital T may be a period. */
const isTime = ({ label, values }: Column): boolean => (TIME.test(label) && !/^T\b/.test(label)) || isEvenTime(values);

/** A list of stations or records has names or many headings too, and its columns scatter without being waveforms. */
export function isRecordTable(context: TableContext): boolean {
  const { table, options } = context;
  const { labels, width, texts, lines } = table;
  const columns = table.places.map((_, i) => ({ label: labels?.[i] ?? "", values: numbersOf(rawColumn(table, i)) }));
  const rising = width > 1 ? columns.filter(({ values }) => rises(values)) : [];
  if (rising.some(isTime) || hasClock(table)) return true;

  const abscissae = lines.length >= FEWEST_TIMES ? rising : [];
  const series = columns.filter((column) => !abscissae.includes(column));
  const shapes = series.map(({ values }) => shapeOf(values));
  const isHeaded =
    most(series, ({ label }) => namesAcceleration(label) || componentInHeading(label) !== undefined) &&
    !most(shapes, ({ isSmooth, isAboutZero }) => !isSmooth && !isAboutZero);
  if (texts.length > 0) return most(shapes, isWaveform) || (isHeaded && width <= MOST_COLUMNS);
  // Noise about an offset counts only if it is the one series. Otherwise any list would count.
  if (shapes.length === 1 && isLongNoise(shapes[0])) return true;
  if (labels && width > MOST_COLUMNS)
    return isHeaded || most(shapes, isWaveform) || isWaveform(shapeOf(numbersOf(table.values)));

  const looksLikeRecords = isHeaded || most(shapes, oscillates);
  if (abscissae.length === 0) {
    const isStatedWrapped = options.layout === "wrapped" && !isOneSigned(table.values);
    const hasUnheadedRecord = !labels && shapes.some((shape) => shape.isAboutZero && oscillates(shape));
    return looksLikeRecords || isStatedWrapped || hasUnheadedRecord || namesAcceleration(titlesOf(context));
  }
  const isIndexed = abscissae[0].values.every(Number.isInteger);
  if (isIndexed) return looksLikeRecords;
  // Against uneven abscissae a heading is no evidence, since a spectrum is in m/s² too.
  return shapes.some((shape) => oscillates(shape) && (shape.isAboutZero || shape.crossings > FEWEST.crossings));
}

export const isMainlyNumbers = (lines: readonly string[]): boolean =>
  most(lines, (line) => !/\p{L}{2}/u.test(line.slice(0, 2000)));
