import * as z from "zod";

const columns = z.union([z.string(), z.array(z.string()).min(1)]);
const mark = z.enum(["line", "point"]);
const values = z.union([z.number(), z.string(), z.boolean(), z.array(z.union([z.number(), z.string()]))]);
const pixels = z.int().min(100).max(2000).optional();
const limits = z
  .strictObject({ min: z.number().optional(), max: z.number().optional() })
  .refine(({ min = -Infinity, max = Infinity }) => min < max, "needs a min below its max")
  .optional();

export const figureSchema = z.strictObject({
  title: z.string(),
  table: z.string().default("cases").describe("A table, cases or records"),
  where: z
    .union([z.string().min(1), z.record(z.string(), values)], "must be a formula, or values by column")
    .optional()
    .describe("Show only the rows for which this formula is true, or that have these values"),
  x: z.string().describe("A column or a formula"),
  y: columns.describe("Several are drawn as one series each"),
  series: z.string().optional().describe("One colour for each of this column's values"),
  panels: z.string().optional().describe("One panel for each of this column's values, on shared axes"),
  mark: z.union([mark, z.array(mark).min(1)], "must be line or point, or a list with one for each y").default("line"),
  behind: z.string().optional().describe("A column of the cases, of which each record's own curve is drawn in grey"),
  swap: z.boolean().optional().describe("Draw x upwards, and y to the right"),
  along: z.string().optional().describe("Join a line's points in this column's order; in x's by default"),
  band: z.string().optional().describe("Shade the first y, plus and minus this column"),
  intervals: z
    .boolean()
    .optional()
    .describe("Whether to draw a table's 95% intervals. By default not with along, or over 7 series"),
  published: z.boolean().optional().describe("Set to false to leave out a table's published values"),
  log: z.enum(["x", "y", "both"]).optional(),
  labels: z.array(z.string()).optional().describe("The legend's name for each y"),
  xTitle: z.string().optional(),
  yTitle: z.string().optional(),
  xLimits: limits,
  yLimits: limits,
  width: pixels.describe("Within the axes, in pixels; 320 by default"),
  height: pixels.describe("220 by default"),
  overlay: z
    .strictObject({ label: z.string(), points: z.array(z.tuple([z.number(), z.number()])).min(2) })
    .optional()
    .describe("A line to draw on top"),
});

export type FigureSpec = z.output<typeof figureSchema>;
