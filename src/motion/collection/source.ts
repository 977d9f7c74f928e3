import * as z from "zod";
import { processingSchema } from "../processing/processing.ts";
import { DIRECTIONS } from "../reading/direction.ts";
import { SENSORS } from "../reading/sensor.ts";
import { syntheticSuiteNames } from "../synthetic.ts";
import { selectionSchema } from "./selection.ts";

export const sourceSchema = z
  .strictObject({
    path: z.string().min(1).optional().describe("A file, folder, glob or archive"),
    synthetic: z.enum(syntheticSuiteNames).optional().describe("A built-in suite, in place of a path"),
    count: z.int().positive().optional().describe("Take only this many of a synthetic suite"),
    suite: z.string().min(1).optional(),
    unit: z.string().optional().describe("For files that give none: g, gal, m/s2 and others"),
    dt: z.number().positive().max(1, "is the step in seconds; for 100 Hz write 0.01").optional(),
    direction: z.enum(DIRECTIONS).optional().describe("For files that give none"),
    sensorPlace: z.enum(SENSORS).optional().describe("Where the sensor stood, for files that do not say"),
    column: z.union([z.string(), z.int().positive()]).optional(),
    layout: z.enum(["columns", "wrapped"]).optional(),
    skipLines: z.int().min(0).optional().describe("The lines of a header of an unknown kind"),
    fieldWidth: z.int().min(2).max(40).optional().describe("The characters to a number, where numbers touch"),
    select: selectionSchema.optional(),
    ...processingSchema.shape,
  })
  .refine(
    (source) => (source.path === undefined) !== (source.synthetic === undefined),
    "needs either path or synthetic",
  )
  .refine((source) => source.count === undefined || source.synthetic, "has count, which is for synthetic suites only");

export type RecordSource = z.output<typeof sourceSchema>;
