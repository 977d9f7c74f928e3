// Finds the uniform time step of a column of times, which may have been rounded in print.

import { log10 } from "../../common/elementary.ts";
import { InputError } from "../../common/errors.ts";

/** The deviation allowed in a time, as a fraction of the step. */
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

/** The rounding unit of each time, whether it was printed to fixed decimals or to significant figures. */
function roundingUnits(times: Float64Array): Float64Array {
  const fixed = printedUnit(times) ?? 0;
  const figures = [3, 4, 5, 6, 7, 8].find((count) => times.every((time) => Number(time.toPrecision(count)) === time));
  const unitOf = (time: number): number =>
    figures && time ? Number(`1e${Math.floor(log10(Math.abs(time))) + 1 - figures}`) : 0;
  return times.map((time) => Math.max(fixed, unitOf(time)));
}

/** The midpoint of the interval of steps that all the times allow, to more and more figures. */
function allowedSteps(times: Float64Array, units: Float64Array): number[] {
  let [low, high] = [0, Infinity];
  for (let i = 1; i < times.length; i++) {
    const tolerance = (units[0] + units[i]) / 2;
    low = Math.max(low, (times[i] - times[0] - tolerance) / i);
    high = Math.min(high, (times[i] - times[0] + tolerance) / i);
  }
  return [6, 7, 8, 10].map((count) => Number(((low + high) / 2).toPrecision(count)));
}

/** For coarsely printed times: a round step that reproduces them once they are rounded. */
function roundedStep(times: Float64Array, mean: number): number | undefined {
  const units = roundingUnits(times);
  // A few large jumps are lost rows. Many are rounding that is as coarse as the step.
  const jumps = times.filter((time, i) => i > 0 && Math.abs(time - times[i - 1] - mean) > 0.35 * mean).length;
  if (jumps > 0 && jumps < Math.max(5, 0.02 * times.length)) return undefined;
  if (units.some((unit) => unit > 10.1 * mean)) return undefined;
  const fits = (step: number): boolean => {
    let [low, high] = [-Infinity, Infinity];
    for (let i = 0; i < times.length; i++) {
      low = Math.max(low, times[i] - i * step - units[i] / 2);
      high = Math.min(high, times[i] - i * step + units[i] / 2);
    }
    return low <= high + 1e-4 * step;
  };
  const precise = [3, 4, 5, 6, 8].map((count) => Number(mean.toPrecision(count)));
  return (
    [...roundSteps(mean, [1, 2]), 1 / Math.round(1 / mean), ...precise].find(fits) ??
    allowedSteps(times, units).find(fits)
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
