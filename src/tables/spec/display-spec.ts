// The keys of a table that say how it is shown. They change none of its numbers, and so are no part of a job.

import * as z from "zod";
import { columnName, formula } from "../step-types/step-type.ts";

const text = z.union([z.string(), z.number().transform(String)], "must be text");
const names = (least: number) =>
  z.preprocess((value) => (typeof value === "string" ? [value] : value), z.array(columnName).min(least));

const published = z
  .strictObject({
    file: z
      .string()
      .min(1)
      .optional()
      .describe(
        "A CSV file or a workbook with the table's key columns and any of its values. Give one of file, rows and formulas",
      ),
    sheet: z.string().optional().describe("The name of the workbook's sheet to read"),
    rows: z
      .array(z.record(z.string(), z.union([z.number(), z.string(), z.boolean(), z.null()])))
      .min(1)
      .optional()
      .describe("A list of rows, each with the table's key columns and any of its values"),
    formulas: z
      .record(columnName, formula)
      .optional()
      .describe("For each column, a formula that computes the published value from the table's key columns"),
    source: text.optional().describe("Where the values were published"),
    remark: text.optional().describe("A remark to show with the values"),
  })
  .refine(
    ({ file, rows, formulas }) => [file, rows, formulas].filter(Boolean).length === 1,
    "needs exactly one of file, rows and formulas",
  )
  .refine(({ file, sheet }) => file !== undefined || sheet === undefined, "has a sheet, which goes with file");

export const displayShape = {
  title: text.optional().describe("A title that says what the table holds"),
  unit: z
    .string()
    .optional()
    .describe("The unit of the table's quantity, if it cannot be worked out from the formula. No value is converted"),
  published: z
    .preprocess((value) => (typeof value === "string" ? { file: value } : value), published)
    .optional()
    .describe("Published values to show beside the table's own. Plain text is the path of a file"),
  pivot: z
    .strictObject({
      rows: names(0).describe("The columns whose values label the rows"),
      columns: names(1).describe("The columns whose values label the columns"),
      value: columnName
        .optional()
        .describe("The column to show in the cells. The default is the table's first estimate, such as mean"),
    })
    .optional()
    .describe("Also writes the table NAME-wide, which has one value in each cell"),
};

export type PublishedSpec = z.output<typeof published>;
export type PivotSpec = NonNullable<z.output<typeof displayShape.pivot>>;
