import * as z from "zod";

const column = z.string().regex(/^[\p{L}_][\p{L}\p{N}_]*$/u, "is not a name: use letters, digits and _");
const formula = z.union([z.string().min(1), z.number()], "must be a column or a formula");

export const tableSpecSchema = z
  .strictObject({
    from: z.string().optional().describe("An earlier table; the cases by default"),
    with: z.record(column, formula).optional().describe("Columns to add to the input rows"),
    where: formula.optional().describe("Keep only the input rows for which this is true"),
    summarize: formula.optional().describe("Count, mean, sd, min and max of this"),
    percentiles: z.array(z.number().min(0).max(100)).optional(),
    ratio: formula.optional().describe("This, over its value at the baseline"),
    baseline: z.record(column, z.union([z.number(), z.string(), z.boolean()])).optional(),
    fit: formula.optional().describe("Fit this by least squares, as the sum of the terms"),
    terms: z.record(column, formula).optional().describe("Each coefficient's name, and what it multiplies"),
    residuals: z.boolean().optional().describe("Also write NAME-residuals"),
    by: z.array(column).optional(),
    columns: z.record(column, formula).optional().describe("Columns to add to the result; TABLE.COLUMN looks one up"),
    save: z.boolean().optional().describe("Set to false for a step that only feeds others"),
  })
  .superRefine((spec, context) => {
    const problem = (message: string, ...path: string[]): void => context.addIssue({ code: "custom", message, path });
    const steps = (["summarize", "ratio", "fit"] as const).filter((key) => spec[key] !== undefined);
    if (steps.length !== 1) return problem("needs exactly one of summarize, ratio and fit");
    const owners = { percentiles: "summarize", baseline: "ratio", terms: "fit", residuals: "fit" } as const;
    for (const [key, owner] of Object.entries(owners))
      if (key in spec && owner !== steps[0]) problem(`goes with ${owner}`, key);
    if (steps[0] === "ratio" && spec.by) problem("does not go with ratio; summarize the ratio in a later table", "by");
    if (steps[0] === "ratio" && Object.keys(spec.baseline ?? {}).length === 0)
      problem("needs a baseline, such as { damping: 0.05 }");
    if (steps[0] === "fit" && Object.keys(spec.terms ?? {}).length === 0)
      problem("needs terms, such as { slope: period, intercept: 1 }");
  });

export type TableSpec = z.output<typeof tableSpecSchema>;
