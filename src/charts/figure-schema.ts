import * as z from "zod";

const columns = z.union([z.string(), z.array(z.string()).min(1)]);
const mark = z.enum(["line", "point"]);
const values = z.union([z.number(), z.string(), z.boolean(), z.array(z.union([z.number(), z.string()]))]);
const pixels = z.int().min(100).max(2000).optional();
const limits = z
  .strictObject({
    min: z.number().optional().describe("The value at the start of the axis"),
    max: z.number().optional().describe("The value at the end of the axis"),
  })
  .refine(({ min = -Infinity, max = Infinity }) => min < max, "needs a min below its max")
  .optional();

export const figureSchema = z.strictObject({
  title: z.string().describe("The figure's title"),
  table: z.string().default("cases").describe("The rows to draw: the name of a table, cases or records"),
  where: z
    .union([z.string().min(1), z.record(z.string(), values)], "must be a formula, or values by column")
    .optional()
    .describe("Draws only some rows. Give a condition, or values by column, such as { damping: 0.05 }"),
  x: z.string().describe("The column or formula on the horizontal axis"),
  y: columns.describe("The column or formula on the vertical axis. A list draws one series for each entry"),
  series: z.string().optional().describe("Draws one series, in its own colour, for each value of this column"),
  panels: z
    .string()
    .optional()
    .describe("Draws one panel for each value of this column. The panels have the same axes"),
  mark: z
    .union([mark, z.array(mark).min(1)], "must be line or point, or a list with one for each y")
    .default("line")
    .describe("Whether to draw lines or points. A list gives one choice for each y"),
  behind: z.string().optional().describe("A column of the cases. Each record's own curve of it is drawn in grey"),
  swap: z.boolean().optional().describe("With true, x is on the vertical axis and y is on the horizontal axis"),
  along: z.string().optional().describe("A line joins its points in the order of this column. The default is x"),
  band: z.string().optional().describe("Shades a band of plus and minus this column, such as sd, around the first y"),
  intervals: z
    .boolean()
    .optional()
    .describe(
      "Whether to draw the table's 95% intervals. By default they are drawn, except with along or with over 7 series",
    ),
  published: z.boolean().optional().describe("With false, the table's published values are not drawn"),
  log: z.enum(["x", "y", "both"]).optional().describe("The axes that are logarithmic"),
  labels: z.array(z.string()).optional().describe("The name of each y in the legend"),
  xTitle: z.string().optional().describe("The title of the x axis. The default is the column's name and unit"),
  yTitle: z.string().optional().describe("The title of the y axis. The default is the column's name and unit"),
  xLimits: limits.describe("The ends of the x axis. By default they fit the data"),
  yLimits: limits.describe("The ends of the y axis. By default they fit the data"),
  width: pixels.describe("The width inside the axes, in pixels. The default is 320"),
  height: pixels.describe("The height inside the axes, in pixels. The default is 220"),
  overlay: z
    .strictObject({
      label: z.string().describe("The line's name in the legend"),
      points: z
        .array(z.tuple([z.number(), z.number()]))
        .min(2)
        .describe("The line's points, each as [x, y]"),
    })
    .optional()
    .describe("A black line to draw over the figure, such as a design curve"),
});

export type FigureSpec = z.output<typeof figureSchema>;
