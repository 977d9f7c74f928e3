import * as z from "zod";

const columns = z.union([z.string(), z.array(z.string()).min(1)]);

const mark = z.enum(["line", "point"]);

export const figureSchema = z.strictObject({
  title: z.string(),
  table: z.string().default("cases").describe("A table, cases or records"),
  where: z
    .record(z.string(), z.union([z.number(), z.string(), z.boolean(), z.array(z.union([z.number(), z.string()]))]))
    .optional()
    .describe("Show only these values"),
  x: z.string(),
  y: columns.describe("Several columns are drawn as one series each"),
  series: z.string().optional().describe("One colour for each of this column's values"),
  panels: z.string().optional().describe("One panel for each of this column's values"),
  mark: z.union([mark, z.array(mark).min(1)], "must be line or point, or a list with one for each y").default("line"),
  behind: z.string().optional().describe("A column of the cases, of which each record's own curve is drawn in grey"),
  swap: z.boolean().optional().describe("Draw x upwards, and y to the right"),
  along: z.string().optional().describe("Join a line's points in this column's order; in x's by default"),
  band: z.string().optional().describe("Shade the first y, plus and minus this column"),
  log: z.enum(["x", "y", "both"]).optional(),
  labels: z.array(z.string()).optional().describe("The legend's name for each y"),
  xTitle: z.string().optional(),
  yTitle: z.string().optional(),
  overlay: z
    .strictObject({ label: z.string(), points: z.array(z.tuple([z.number(), z.number()])).min(2) })
    .optional()
    .describe("A line to draw on top"),
});

export type FigureSpec = z.output<typeof figureSchema>;
