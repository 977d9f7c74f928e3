import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { largestMagnitude } from "../../common/numbers.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { leastSquares } from "../../stats/least-squares.ts";
import { butterworth, leadingSamples } from "./butterworth.ts";

export const processingSchema = z.strictObject({
  trim: z
    .strictObject({
      from: z.number().min(0).optional().describe("The start of the part to keep, in s"),
      to: z.number().positive().optional().describe("The end of the part to keep, in s"),
    })
    .optional()
    .describe("Keeps only a part of each record"),
  baseline: z
    .enum(["mean", "linear", "quadratic"])
    .optional()
    .describe("Subtracts a trend of this kind, which is fitted by least squares"),
  filter: z
    .strictObject({
      highPass: z.number().positive().optional().describe("Removes the frequencies below this corner frequency, in Hz"),
      lowPass: z.number().positive().optional().describe("Removes the frequencies above this corner frequency, in Hz"),
      order: z.int().min(1).max(12).default(4).describe("The order of the filter"),
      phase: z
        .enum(["causal", "zero"])
        .default("zero")
        .describe(
          "With zero, the filter runs forwards and backwards, so that it shifts no phase. With causal, it runs forwards only",
        ),
    })
    .refine((filter) => filter.highPass ?? filter.lowPass, "needs highPass or lowPass, in Hz")
    .refine(
      ({ highPass = 0, lowPass = Infinity }) => highPass < lowPass,
      "has highPass above lowPass, so nothing would pass",
    )
    .optional()
    .describe("Applies a Butterworth filter. Give highPass, lowPass or both"),
  scale: z
    .number()
    .refine((factor) => factor !== 0, "would leave no motion")
    .optional()
    .describe("Multiplies each record by this factor"),
  scaleToPga: z
    .number()
    .positive()
    .max(50, "is in m/s²; for 400 gal write 4")
    .optional()
    .describe("Scales each record to this peak acceleration, in m/s²"),
});

export type Processing = z.output<typeof processingSchema>;

function withoutTrend(values: Float64Array, terms: number): Float64Array {
  const shapes = (i: number): number[] => {
    const x = (2 * i) / (values.length - 1) - 1;
    return [1, x, x * x].slice(0, terms);
  };
  const { coefficients } = leastSquares(
    Array.from(values, (_, i) => shapes(i)),
    [...values],
  );
  return values.map((value, i) => shapes(i).reduce((rest, shape, term) => rest - shape * coefficients[term], value));
}

export function processMotion<T extends Motion>(
  motion: T,
  { trim, baseline, filter, scale, scaleToPga }: Processing,
): T {
  const { dt } = motion;
  let values = motion.acceleration;
  if (trim) {
    values = values.slice(Math.round((trim.from ?? 0) / dt), Math.round((trim.to ?? Infinity) / dt) + 1);
    if (values.length < 4) throw new InputError(`trim leaves nothing of its ${motion.acceleration.length * dt} s`);
  }
  if (baseline) values = withoutTrend(values, ["mean", "linear", "quadratic"].indexOf(baseline) + 1);
  if (filter) values = butterworth(values, dt, filter);
  if (scale !== undefined && scaleToPga !== undefined) throw new InputError("give scale or scaleToPga, not both");
  if (values !== motion.acceleration && largestMagnitude(values) === 0)
    throw new InputError("processing leaves every sample zero");
  const factor = scaleToPga === undefined ? scale : scaleToPga / largestMagnitude(values);
  return { ...motion, acceleration: factor === undefined ? values : values.map((value) => value * factor + 0) };
}

export function processingText({ trim, baseline, filter, scale, scaleToPga }: Processing): string {
  const corners = [
    filter?.highPass && `high-pass at ${filter.highPass} Hz`,
    filter?.lowPass && `low-pass at ${filter.lowPass} Hz`,
  ];
  const steps = [
    trim && `trimmed from ${trim.from ?? 0} s to ${trim.to === undefined ? "the end" : `${trim.to} s`}`,
    baseline && `${baseline === "mean" ? "mean" : `${baseline} trend`} removed`,
    filter &&
      `${filter.phase === "zero" ? "zero-phase" : "causal"} Butterworth filter of order ${filter.order}, ${corners.filter(Boolean).join(" and ")}`,
    scale !== undefined && `multiplied by ${scale}`,
    scaleToPga !== undefined && `scaled to a PGA of ${scaleToPga} m/s²`,
  ];
  return steps.filter(Boolean).join("; then ") || "none";
}

/** When a processed record starts, in seconds from the start of the record as it was read. */
export const startAfter = ({ trim, filter }: Processing, dt: number): number =>
  dt * (Math.round((trim?.from ?? 0) / dt) - (filter ? leadingSamples(filter, dt) : 0));
