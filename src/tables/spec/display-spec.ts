// The keys of a table that say how it is shown. They change none of its numbers, and so are no part of a job.

import * as z from "zod";
import { columnName, formula } from "../step-types/step-type.ts";

const text = z.union([z.string(), z.number().transform(String)], "must be text");
const names = z.preprocess((value) => (typeof value === "string" ? [value] : value), z.array(columnName));

const published = z
  .strictObject({
    file: z
      .string()
      .min(1)
      .optional()
      .describe("A CSV file or a workbook with the table's key columns and any of its values"),
    sheet: z.string().optional(),
    rows: z
      .array(z.record(z.string(), z.union([z.number(), z.string(), z.boolean(), z.null()])))
      .min(1)
      .optional(),
    formulas: z.record(columnName, formula).optional().describe("For each column, a formula of the table's keys"),
    source: text.optional(),
    remark: text.optional(),
  })
  .refine(
    ({ file, rows, formulas }) => [file, rows, formulas].filter(Boolean).length === 1,
    "needs exactly one of file, rows and formulas",
  )
  .refine(({ file, sheet }) => file !== undefined || sheet === undefined, "has a sheet, which goes with file");

export const displayShape = {
  title: text.optional().describe("What it holds, in your own words"),
  unit: z
    .string()
    .optional()
    .describe("The unit of what it summarises or fits, where that cannot be told. It converts nothing"),
  published: z
    .preprocess((value) => (typeof value === "string" ? { file: value } : value), published)
    .optional()
    .describe("Values to show beside it"),
  pivot: z
    .strictObject({ rows: names, columns: names.pipe(z.array(z.string()).min(1)), value: columnName.optional() })
    .optional()
    .describe("Also write NAME-wide, with one value in each cell"),
};

export type PublishedSpec = z.output<typeof published>;
export type PivotSpec = NonNullable<z.output<typeof displayShape.pivot>>;
