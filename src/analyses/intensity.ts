// Scales records to an intensity. An analysis gets the factor, so no record is copied.

import * as z from "zod";
import { unique } from "../common/collections.ts";
import { exp, log } from "../common/elementary.ts";
import { InputError } from "../common/errors.ts";
import { sum } from "../common/numbers.ts";
import type { Value } from "../common/values.ts";
import { elasticResponse } from "../dynamics/sdof/elastic-response.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { measure } from "../motion/measures/measures.ts";
import { output } from "../tables/description.ts";

const UNITS = { scale: "", pga: "m/s²", pgv: "m/s", psa: "m/s²", averagePsa: "m/s²" } as const;

type Measure = keyof typeof UNITS;

/** The range of averagePsa, in multiples of the period. */
export const AVERAGE = { from: 0.2, to: 1.5 };

const multiple = z.number().min(0.01).max(10, "is a multiple of the period, and must be at most 10").optional();

export const measureShape = {
  intensityMeasure: z
    .enum(Object.keys(UNITS) as Measure[])
    .optional()
    .describe("The measure in which the intensity is given. The default, scale, is a plain factor on the record"),
  averageFrom: multiple.describe(
    `For averagePsa: the shortest period, as a multiple of the structure's. The default is ${AVERAGE.from}`,
  ),
  averageTo: multiple.describe(
    `For averagePsa: the longest period, as a multiple of the structure's. The default is ${AVERAGE.to}`,
  ),
};

type MeasureChoice = z.output<z.ZodObject<typeof measureShape>>;

export const intensityShape = {
  ...measureShape,
  intensity: z
    .number()
    .positive()
    .max(1e4)
    .optional()
    .describe("Each record is scaled to this intensity. It is in m/s for pgv, and in m/s² for pga, psa and averagePsa"),
};

export type Intensity = z.output<z.ZodObject<typeof intensityShape>>;

export const INTENSITY_DAMPING = 0.05;
export const AVERAGED_PERIODS = 10;
export const HISTORY_SECONDS_PER_SAMPLE = 2e-8;

/** The geometric mean of a value at evenly spaced points, from one end to the other. */
export function averageOver(from: number, to: number, valueAt: (point: number) => number): number {
  const points = Array.from({ length: AVERAGED_PERIODS }, (_, i) => from + ((to - from) * i) / (AVERAGED_PERIODS - 1));
  return exp(sum(points.map((point) => log(valueAt(point)))) / AVERAGED_PERIODS);
}

function intensityOf(choice: MeasureChoice, motion: Motion, period: number): number {
  const { intensityMeasure: name = "scale", averageFrom = AVERAGE.from, averageTo = AVERAGE.to } = choice;
  const psaAt = (ratio: number): number => elasticResponse(motion, ratio * period, INTENSITY_DAMPING).psa;
  if (name === "scale") return 1;
  if (name === "psa") return psaAt(1);
  return name === "averagePsa" ? averageOver(averageFrom, averageTo, psaAt) : measure(motion)[name];
}

/** A record's unscaled intensities, cached. Only the spectral measures call `periodOf`. */
export function intensityLookup(motion: Motion): (choice: MeasureChoice, periodOf: () => number) => number {
  const cache = new Map<string, number>();
  return (choice, periodOf) => {
    const { intensityMeasure: name = "scale", averageFrom, averageTo } = choice;
    const period = name === "psa" || name === "averagePsa" ? periodOf() : 0;
    const key = `${name} ${period} ${averageFrom} ${averageTo}`;
    const value = cache.get(key) ?? intensityOf(choice, motion, period);
    if (!(value > 0)) throw new InputError(`the record's ${name} is zero, so it cannot be scaled`);
    cache.set(key, value);
    return value;
  };
}

/** Gives the factor that brings a record to a case's intensity. */
export type Scaler = (given: Intensity, periodOf: () => number) => number;

export function scalerOf(motion: Motion): Scaler {
  const unscaled = intensityLookup(motion);
  return (given, periodOf) => (given.intensity === undefined ? 1 : given.intensity / unscaled(given, periodOf));
}

export function checkAverageRange({ averageFrom = AVERAGE.from, averageTo = AVERAGE.to }: MeasureChoice): void {
  if (averageFrom > averageTo)
    throw new InputError(
      `averageFrom ${averageFrom} is above averageTo ${averageTo}; both are multiples of the period`,
    );
}

export function checkIntensity(given: Intensity, hasRecord: boolean): void {
  const { intensity, intensityMeasure: name } = given;
  checkAverageRange(given);
  if (intensity === undefined && name !== undefined)
    throw new InputError(`intensityMeasure ${name} needs an intensity to scale the records to; add one`);
  if (intensity !== undefined && !hasRecord)
    throw new InputError("intensity scales records; add them, or pass --records PATH");
}

export const measureSeconds = (name: Measure | undefined, samples: number): number =>
  samples * HISTORY_SECONDS_PER_SAMPLE * (name === "averagePsa" ? AVERAGED_PERIODS : Number(name === "psa"));

export const unitOfMeasure = (name: Value): string => UNITS[(name ?? "scale") as Measure];

/** The unit of the column `intensity`, which exists only if there is a measure. */
export function intensityUnits(measures: readonly Value[]): Record<string, string> {
  const units = unique(measures.map(unitOfMeasure));
  if (units.length === 0) return {};
  return { intensity: units.length === 1 ? units[0] : units.map((unit) => unit || "1").join(" or ") };
}

export const scaleFactor = output(
  "",
  "size",
  "kept",
  "The factor by which the record is multiplied to reach the intensity",
);

/** Spread into an analysis that takes an intensity. */
export const scaling = { scales: true, yielding: Object.keys(intensityShape) } as const;
