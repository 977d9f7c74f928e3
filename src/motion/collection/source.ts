import * as z from "zod";
import { processingSchema } from "../processing/processing.ts";
import { DIRECTIONS } from "../reading/direction.ts";
import { SENSORS } from "../reading/sensor.ts";
import { syntheticSuiteNames } from "../synthetic.ts";
import { givenMotionSchema } from "./given-motions.ts";
import { selectionSchema } from "./selection.ts";

export const sourceSchema = z
  .strictObject({
    path: z
      .string()
      .min(1)
      .optional()
      .describe("A file, a folder, a glob pattern or an archive. Give one of path, synthetic and motions"),
    synthetic: z
      .enum(syntheticSuiteNames)
      .optional()
      .describe("The name of a built-in suite of synthetic records. They are not for design"),
    motions: z.array(givenMotionSchema).optional().describe("Records that a program gives as arrays"),
    count: z.int().positive().optional().describe("Takes only this number of records from a synthetic suite"),
    suite: z
      .string()
      .min(1)
      .optional()
      .describe("A name for this group of records. Variants, tables and --records can refer to it"),
    unit: z
      .string()
      .optional()
      .describe("The unit of acceleration, such as g, gal or m/s2, for files that do not state it"),
    dt: z
      .number()
      .positive()
      .max(1, "is the step in seconds; for 100 Hz write 0.01")
      .optional()
      .describe("The time step in s, for files that do not state it"),
    direction: z.enum(DIRECTIONS).optional().describe("The direction of the motion, for files that do not state it"),
    sensorPlace: z.enum(SENSORS).optional().describe("Where the sensor was, for files that do not state it"),
    column: z
      .union([z.string(), z.int().positive()])
      .optional()
      .describe("The name or number of the one component to read from a file that has several"),
    layout: z
      .enum(["columns", "wrapped"])
      .optional()
      .describe(
        "What several values on one line are. With columns, they are different components. With wrapped, they are successive samples",
      ),
    skipLines: z.int().min(0).optional().describe("The number of header lines to skip, in a file of an unknown format"),
    fieldWidth: z
      .int()
      .min(2)
      .max(40)
      .optional()
      .describe("The number of characters in each value, for files with no space between values"),
    select: selectionSchema
      .optional()
      .describe("Conditions that the records of this source must meet, in addition to the study's own"),
    ...processingSchema.shape,
  })
  .refine(
    ({ path, synthetic, motions }) => [path, synthetic, motions].filter((each) => each !== undefined).length === 1,
    "needs either path or synthetic, or in a program motions",
  )
  .refine((source) => source.count === undefined || source.synthetic, "has count, which is for synthetic suites only");

export type RecordSource = z.output<typeof sourceSchema>;

/** For messages. */
export const sourceName = ({ path, synthetic }: RecordSource): string =>
  path ?? (synthetic ? `the synthetic suite ${synthetic}` : "the arrays of a program");
