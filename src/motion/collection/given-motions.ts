// Records that a program gives as arrays, in place of files.

import * as z from "zod";
import { COLUMN_NAME } from "../../common/column-names.ts";
import { LIMITS } from "../../common/limits.ts";
import { largestMagnitude } from "../../common/numbers.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { implausiblePeak } from "../reading/read-record.ts";
import type { GroundMotion } from "../record.ts";

/** `readRecords` gives these too. They follow from the samples or the file, so a record of its may be passed back. */
const DERIVED = [
  "origin",
  "format",
  "hash",
  "samples",
  "suite",
  "pga",
  "pgv",
  "arias",
  "duration",
  "peakPower",
  "cav",
  "si",
  "jmaIntensity",
  "assumed",
  "hint",
  "location",
  "uncorrected",
  "start",
  "distanceTo",
];

const isSamples = (value: unknown): boolean =>
  (Array.isArray(value) || value instanceof Float64Array || value instanceof Float32Array) &&
  value.length >= 2 &&
  value.length <= LIMITS.samples;

const text = z.union([z.string(), z.number().transform(String)], "must be text").optional();

const motionSchema = z.strictObject({
  id: z.string().min(1).optional().describe("The record's name. By default, its number in the list"),
  dt: z.number().min(1e-6).max(1, "is the step in seconds; for 100 Hz write 0.01").describe("The time step in s"),
  acceleration: z
    .custom<ArrayLike<number>>(
      isSamples,
      "must be an array of two samples or more, within the limit on a record's length",
    )
    .refine((values) => Array.from(values).every(Number.isFinite), "must hold only finite numbers")
    .refine((values) => largestMagnitude(values) > 0, "is zero throughout")
    .meta({
      type: "array",
      items: { type: "number" },
      description: "The samples, in m/s² unless the source gives another unit",
    }),
  event: text.describe("The earthquake's name. Intervals resample its records together"),
  station: text.describe("The station's code"),
  component: text.describe("The component, such as NS"),
  date: text.describe("The earthquake's date, as YYYY-MM-DD"),
  magnitude: z.number().min(-10).max(10).optional().describe("The earthquake's magnitude"),
  distance: z.number().min(0).max(5000, "is in km").optional().describe("The distance in km"),
  avs30: z.number().min(20, "is in m/s").optional().describe("The average shear-wave velocity of the top 30 m, in m/s"),
  groundType: text.describe("The ground type"),
  vertical: z.boolean().optional().describe("With true, it is a vertical component"),
  borehole: z.boolean().optional().describe("With true, its sensor was in a borehole"),
  structure: z.boolean().optional().describe("With true, its sensor was on a structure"),
  recording: text.describe("A name that the components of one recording share, if they have no station"),
  synthetic: z.boolean().optional().describe("With true, every output says that it is synthetic"),
  columns: z
    .record(z.string(), z.union([z.number(), z.string(), z.boolean(), z.null()]))
    .refine(
      (columns) => Object.keys(columns).every((key) => COLUMN_NAME.test(key.replace(/ \(.*\)$/, ""))),
      "has a key that is not a name",
    )
    .optional()
    .describe(
      "Further properties, which tables can read. A key may end in a unit, as in Rjb (km), and nothing is converted",
    ),
});

export const givenMotionSchema = z.preprocess(
  (value) =>
    value instanceof Object
      ? Object.fromEntries(Object.entries(value).filter(([key]) => !DERIVED.includes(key)))
      : value,
  motionSchema,
);

export type GivenMotion = z.input<typeof motionSchema>;

export const isGivenMotion = (value: unknown): value is GivenMotion =>
  value instanceof Object && "acceleration" in value;

/** `factor` converts the samples to m/s². */
export function recordOf(
  given: z.output<typeof motionSchema>,
  index: number,
  factor: number,
): { record: GroundMotion; warnings: Diagnostic[] } {
  const { id = `motion ${index + 1}`, synthetic = false } = given;
  const acceleration = Float64Array.from(given.acceleration, (value) => factor * value + 0);
  const record = { ...given, id, origin: id, format: "array", synthetic, acceleration };
  return { record, warnings: implausiblePeak(largestMagnitude(acceleration), false) };
}
