// The step of a column of times, which may be rounded in print but must otherwise be even.

import { log10 } from "../../common/elementary.ts";
import { InputError } from "../../common/errors.ts";

/** Of a step. */
const JITTER = 0.02;

const roundSteps = (mean: number, digits: readonly number[]): number[] =>
  digits.flatMap((count) => [Number(mean.toPrecision(count)), 1 / Number((1 / mean).toPrecision(count))]);

/** The last decimal place that any time uses. */
const printedUnit = (times: Float64Array): number | undefined =>
  [1, 0.1, 0.01, 0.001, 1e-4, 1e-5].find((unit) =>
    times.every((time) => Math.abs(time / unit - Math.round(time / unit)) < 1e-4),
  );

/** For times that are printed to well within a step. */
function fineStep(times: Float64Array, mean: number): number | undefined {
  const printed = printedUnit(times) ?? Infinity;
  const isRounded = printed < mean / 3 && Math.abs(mean / printed - Math.round(mean / printed)) > 0.01;
  const tolerance = JITTER * mean + (isRounded ? printed : 0);
  if (times.some((time, i) => Math.abs(time - times[0] - i * mean) > tolerance)) return undefined;
  // The roundest step, or sampling rate, that the printed times allow.
  const slack = (isRounded ? printed : 0.002 * mean) / (times.length - 1);
  return (
    roundSteps(mean, [1, 2, 3, 4, 6]).find((step) => Math.abs(step - mean) <= slack) ?? Number(mean.toPrecision(10))
  );
}

/** Each time's last place, whether it was printed to a count of decimals or of figures. */
function lastPlaces(times: Float64Array): Float64Array {
  const fixed = printedUnit(times) ?? 0;
  const figures = [3, 4, 5, 6, 7, 8].find((count) => times.every((time) => Number(time.toPrecision(count)) === time));
  const placeOf = (time: number): number =>
    figures && time ? Number(`1e${Math.floor(log10(Math.abs(time))) + 1 - figures}`) : 0;
  return times.map((time) => Math.max(fixed, placeOf(time)));
}

/** The middle of the steps that all the times allow, to more and more figures. The last time alone is too coarse. */
function allowedSteps(times: Float64Array, places: Float64Array): number[] {
  let [low, high] = [0, Infinity];
  for (let i = 1; i < times.length; i++) {
    const play = (places[0] + places[i]) / 2;
    low = Math.max(low, (times[i] - times[0] - play) / i);
    high = Math.min(high, (times[i] - times[0] + play) / i);
  }
  return [6, 7, 8, 10].map((count) => Number(((low + high) / 2).toPrecision(count)));
}

/** A round step that gives these very times once they are rounded. */
function roundedStep(times: Float64Array, mean: number): number | undefined {
  const places = lastPlaces(times);
  // Rounding as coarse as the step looks like a lost row, unless it shows again and again.
  const odd = times.filter((time, i) => i > 0 && Math.abs(time - times[i - 1] - mean) > 0.35 * mean).length;
  if (odd > 0 && odd < Math.max(5, 0.02 * times.length)) return undefined;
  if (places.some((place) => place > 10.1 * mean)) return undefined;
  const fits = (step: number): boolean => {
    let [low, high] = [-Infinity, Infinity];
    for (let i = 0; i < times.length; i++) {
      low = Math.max(low, times[i] - i * step - places[i] / 2);
      high = Math.min(high, times[i] - i * step + places[i] / 2);
    }
    return low <= high + 1e-4 * step;
  };
  const precise = [3, 4, 5, 6, 8].map((count) => Number(mean.toPrecision(count)));
  return (
    [...roundSteps(mean, [1, 2]), 1 / Math.round(1 / mean), ...precise].find(fits) ??
    allowedSteps(times, places).find(fits)
  );
}

export function evenStep(times: Float64Array, lines: ArrayLike<number>): number {
  const mean = (times[times.length - 1] - times[0]) / (times.length - 1);
  const step = mean > 0 && mean < Infinity ? (fineStep(times, mean) ?? roundedStep(times, mean)) : undefined;
  if (step !== undefined) return step;
  const restart = times.findIndex((time, i) => i > 2 && time <= times[0] && times[i - 1] > time);
  if (restart > 0)
    throw new InputError(
      `line ${lines[restart]}: the times start again; remove any padding, and give each record its own column or file`,
    );
  const errors = times.map((time, i) => (i === 0 ? 0 : Math.abs(time - times[i - 1] - mean)));
  const worst = Math.max(1, errors.indexOf(errors.reduce((a, b) => Math.max(a, b))));
  throw new InputError(
    `line ${lines[worst]}: the time steps are uneven (${times[worst - 1]} is followed by ${times[worst]}); put back any rows that were lost, or resample the record to one step`,
  );
}
