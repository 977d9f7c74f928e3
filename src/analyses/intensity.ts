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

export const intensityMeasure = z
  .enum(Object.keys(UNITS) as Measure[])
  .optional()
  .describe("The measure in which the intensity is given. The default, scale, is a plain factor on the record");

export const intensityShape = {
  intensityMeasure,
  intensity: z
    .number()
    .positive()
    .max(1e4)
    .optional()
    .describe("Each record is scaled to this intensity. It is in m/s for pgv, and in m/s² for pga, psa and averagePsa"),
};

export type Intensity = z.output<z.ZodObject<typeof intensityShape>>;

const DAMPING = 0.05;
/** Average Sa is the geometric mean over ten periods, from 0.2 to 1.5 times the structure's. */
const PERIOD_RATIOS = Array.from({ length: 10 }, (_, i) => 0.2 + (1.3 * i) / 9);

const psaAt = (motion: Motion, period: number): number => elasticResponse(motion, period, DAMPING).psa;

function intensityOf(name: Measure, motion: Motion, period: number): number {
  if (name === "scale") return 1;
  if (name === "psa") return psaAt(motion, period);
  if (name !== "averagePsa") return measure(motion)[name];
  return exp(sum(PERIOD_RATIOS.map((ratio) => log(psaAt(motion, ratio * period)))) / PERIOD_RATIOS.length);
}

/** A record's unscaled intensities, cached. Only the spectral measures call `periodOf`. */
export function intensityLookup(motion: Motion): (name: Measure | undefined, periodOf: () => number) => number {
  const cache = new Map<string, number>();
  return (name = "scale", periodOf) => {
    const period = name === "psa" || name === "averagePsa" ? periodOf() : 0;
    const value = cache.get(`${name} ${period}`) ?? intensityOf(name, motion, period);
    if (!(value > 0)) throw new InputError(`the record's ${name} is zero, so it cannot be scaled`);
    cache.set(`${name} ${period}`, value);
    return value;
  };
}

/** Gives the factor that brings a record to a case's intensity. */
export type Scaler = (given: Intensity, periodOf: () => number) => number;

export function scalerOf(motion: Motion): Scaler {
  const unscaled = intensityLookup(motion);
  return ({ intensity, intensityMeasure: name }, periodOf) =>
    intensity === undefined ? 1 : intensity / unscaled(name, periodOf);
}

export function checkIntensity({ intensity, intensityMeasure: name }: Intensity, hasRecord: boolean): void {
  if (intensity === undefined && name !== undefined)
    throw new InputError(`intensityMeasure ${name} needs an intensity to scale the records to; add one`);
  if (intensity !== undefined && !hasRecord)
    throw new InputError("intensity scales records; add them, or pass --records PATH");
}

export const measureSeconds = (name: Measure | undefined, samples: number): number =>
  samples * 2e-8 * (name === "averagePsa" ? PERIOD_RATIOS.length : Number(name === "psa"));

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
