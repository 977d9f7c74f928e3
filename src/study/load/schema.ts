import * as z from "zod";
import { figureSchema } from "../../charts/figure-schema.ts";
import { LIMITS } from "../../common/limits.ts";
import type { Path } from "../../common/parse.ts";
import { isGivenMotion } from "../../motion/collection/given-motions.ts";
import { selectionSchema } from "../../motion/collection/selection.ts";
import { sourceSchema } from "../../motion/collection/source.ts";
import { siteFileSchema } from "../../motion/sites/site-columns.ts";
import { tableSpecSchema } from "../../tables/spec/spec.ts";
import { columnName, formula, scalar } from "../../tables/step-types/step-type.ts";

export const rangeSchema = z
  .strictObject({
    from: z.number().describe("The first value"),
    to: z.number().describe("The last value"),
    count: z.int().min(2).max(LIMITS.axisValues).optional().describe("The number of values. Give either count or step"),
    step: z.number().positive().optional().describe("The difference between neighbouring values"),
    spacing: z
      .enum(["linear", "log"])
      .default("linear")
      .describe("With log, the values are evenly spaced in their logarithm. It needs count"),
  })
  .refine((range) => (range.count === undefined) !== (range.step === undefined), "needs either count or step")
  .refine(
    (range) => range.spacing === "linear" || (range.from > 0 && range.to > 0 && range.count),
    "needs count, and values above zero, for log spacing",
  );

const REQUIRED_KEYS = { uniform: ["min", "max"], normal: ["mean", "sd"], lognormal: ["median", "dispersion"] } as const;

export const distributionSchema = z
  .strictObject({
    distribution: z
      .enum(["uniform", "normal", "lognormal"])
      .describe(
        "The kind of distribution. uniform needs min and max, normal needs mean and sd, and lognormal needs median and dispersion",
      ),
    mean: z.number().optional().describe("The mean of a normal distribution"),
    sd: z.number().positive().optional().describe("The standard deviation of a normal distribution"),
    median: z.number().positive().optional().describe("The median of a lognormal distribution"),
    dispersion: z
      .number()
      .positive()
      .optional()
      .describe("The standard deviation of the natural logarithm, for a lognormal distribution"),
    min: z.number().optional().describe("The lowest value. It truncates a normal or a lognormal distribution"),
    max: z.number().optional().describe("The highest value. It truncates a normal or a lognormal distribution"),
  })
  .superRefine((given, context) => {
    const needs: readonly string[] = REQUIRED_KEYS[given.distribution];
    const keys = Object.entries(given).flatMap(([key, value]) => (value === undefined ? [] : key));
    const { min = -Infinity, max = Infinity } = given;
    const problem = (message: string): void => context.addIssue({ code: "custom", message });
    const other = keys.find((key) => !["distribution", "min", "max", ...needs].includes(key));
    if (other || !needs.every((key) => keys.includes(key)))
      problem(`is ${given.distribution}, which needs ${needs.join(" and ")}${other ? `, and takes no ${other}` : ""}`);
    else if (min >= max) problem("needs a min below its max");
  });

const axisSchema = z.union(
  [...scalar.options, z.array(scalar).min(1).max(LIMITS.axisValues), rangeSchema, distributionSchema],
  "must be a value, a list, a range or a distribution",
);
const parameters = z
  .record(z.string(), axisSchema)
  .describe(
    "The analysis's parameters, by name. Each is a value, a list, a range, a distribution, or a formula that starts with =",
  );
const structure = z
  .union([z.string(), z.record(z.string(), z.unknown())])
  .describe("The model of a building or a frame, or the path of a YAML file that holds it");
const tableName = z
  .string()
  .regex(/^\p{L}[\p{L}\p{N}_-]{0,79}$/u, "cannot name a table: start with a letter, and use letters, digits, - and _")
  .refine(
    (name) => name !== "cases" && !name.endsWith("-residuals"),
    "is kept for the product's own tables; choose another name",
  );

function asSource(value: unknown): unknown {
  if (isGivenMotion(value)) return { motions: [value] };
  return typeof value === "string" ? { path: value } : value;
}

const source = z.preprocess(asSource, sourceSchema);

const inventoryFile = z.strictObject({
  file: z.string().min(1).describe("The path of a CSV file or a workbook"),
  sheet: z.string().optional().describe("The name of the workbook's sheet to read"),
  columns: z
    .record(columnName, z.string().min(1))
    .optional()
    .describe("For each name in the study, the heading of its column, such as { period: T }"),
});

export const studySchema = z.strictObject({
  $schema: z.string().optional().describe("The path of a JSON Schema, for your editor. The run does not use it"),
  name: z
    .union([z.string().min(1), z.number().transform(String)])
    .optional()
    .describe("The study's name, which is shown in the report and begins the run's id"),
  description: z.string().optional().describe("A sentence that the report shows under its title"),
  records: z
    .preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(source))
    .optional()
    .describe("The ground motions, as a list of sources. A source may also be just a path, or in a program one motion"),
  select: selectionSchema.optional().describe("Conditions that every record must meet"),
  sites: z
    .union([z.string(), siteFileSchema])
    .optional()
    .describe(
      "A site table or a flatfile, which gives stations or records their AVS30, ground type, magnitude, distance or event, and any other columns",
    ),
  recordColumns: z
    .union([z.literal("all"), z.array(columnName)], "must be a list of names, or all")
    .optional()
    .describe("The records' properties to add to cases.csv. By default, those of the site table"),
  analysis: z.string().describe("The name of the analysis that solves each case"),
  inventory: z
    .union([z.string().min(1), inventoryFile])
    .optional()
    .describe("A CSV file or a workbook with one structure in each row"),
  samples: z
    .strictObject({
      count: z.int().min(1).max(LIMITS.draws).describe("The number of samples"),
      seed: z.int().min(0).default(1).describe("The seed of the random numbers. The same seed gives the same samples"),
      method: z
        .enum(["latin-hypercube", "sobol"])
        .optional()
        .describe(
          "The default is latin-hypercube. With sobol, which sensitivity needs, the cases are count times (the drawn parameters + 2)",
        ),
      correlation: z
        .array(z.tuple([z.string(), z.string(), z.number().min(-1).max(1)], "must be [name, name, rank correlation]"))
        .optional()
        .describe("Pairs of drawn parameters that are correlated, each as [name, name, rank correlation]"),
    })
    .optional()
    .describe("How many values are drawn from the distributions, and how"),
  parameters: parameters.default({}),
  structure: structure.optional(),
  variants: z
    .array(
      z.strictObject({
        case: z.union([z.string(), z.number()]).describe("The variant's label. It is written in the column case"),
        suite: z.string().optional().describe("The suite of records that this variant uses"),
        parameters: parameters.optional(),
        structure: structure.optional(),
      }),
    )
    .min(1)
    .optional()
    .describe("Repeats the study for each entry, with that entry's own suite, parameters or structure"),
  measures: z
    .record(columnName, formula)
    .optional()
    .describe(
      "Columns to add to the cases, each as a name and a formula of the case's record after any scaling, such as psa(period)",
    ),
  tables: z.record(tableName, tableSpecSchema).default({}).describe("The tables to make from the cases, by name"),
  bootstrap: z
    .strictObject({
      resample: z
        .enum(["earthquakes", "records"])
        .default("earthquakes")
        .describe("Whether the bootstrap resamples whole earthquakes, or recordings"),
      replicates: z
        .int()
        .min(0)
        .max(100_000)
        .default(1000)
        .describe("The number of resamples. With 0, the intervals are blank"),
      seed: z
        .int()
        .min(0)
        .default(1)
        .describe("The seed of the random numbers. The same seed gives the same intervals"),
    })
    .prefault({})
    .describe("How the tables' 95% intervals are computed"),
  published: z
    .boolean()
    .default(false)
    .describe("Shows the papers' values beside each table that has the same name and definition as in a preset"),
  figures: z
    .array(figureSchema)
    .optional()
    .describe("The figures of the report. Without this key, the report draws default figures"),
});

export type Study = z.output<typeof studySchema>;
export type StudyInput = z.input<typeof studySchema>;
export type AxisSpec = z.output<typeof axisSchema>;
export type InventoryFile = z.output<typeof inventoryFile>;

export const inventoryFileOf = ({ inventory }: Study): InventoryFile | undefined =>
  typeof inventory === "string" ? { file: inventory } : inventory;

/** The study and its variants, each of which may give parameters and a structure. */
export const sectionsOf = (study: Study): { section: Partial<Pick<Study, "parameters" | "structure">>; at: Path }[] => [
  { section: study, at: [] },
  ...(study.variants ?? []).map((section, i) => ({ section, at: ["variants", i] })),
];
