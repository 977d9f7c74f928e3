import * as z from "zod";
import { figureSchema } from "../../charts/figure-schema.ts";
import { LIMITS } from "../../common/limits.ts";
import type { Path } from "../../common/parse.ts";
import { selectionSchema } from "../../motion/collection/selection.ts";
import { sourceSchema } from "../../motion/collection/source.ts";
import { siteFileSchema } from "../../motion/sites/site-columns.ts";
import { tableSpecSchema } from "../../tables/spec/spec.ts";
import { columnName } from "../../tables/step-types/step-type.ts";

export const rangeSchema = z
  .strictObject({
    from: z.number(),
    to: z.number(),
    count: z.int().min(2).max(LIMITS.axisValues).optional(),
    step: z.number().positive().optional(),
    spacing: z.enum(["linear", "log"]).default("linear"),
  })
  .refine((range) => (range.count === undefined) !== (range.step === undefined), "needs either count or step")
  .refine(
    (range) => range.spacing === "linear" || (range.from > 0 && range.to > 0 && range.count),
    "needs count, and values above zero, for log spacing",
  );

const REQUIRED_KEYS = { uniform: ["min", "max"], normal: ["mean", "sd"], lognormal: ["median", "dispersion"] } as const;

export const distributionSchema = z
  .strictObject({
    distribution: z.enum(["uniform", "normal", "lognormal"]),
    mean: z.number().optional(),
    sd: z.number().positive().optional(),
    median: z.number().positive().optional(),
    dispersion: z.number().positive().optional().describe("The sd of the logarithm"),
    min: z.number().optional().describe("Truncates a normal or a lognormal"),
    max: z.number().optional(),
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

export const scalar = z.union([z.number(), z.string(), z.boolean()]);
const axisSchema = z.union(
  [...scalar.options, z.array(scalar).min(1).max(LIMITS.axisValues), rangeSchema, distributionSchema],
  "must be a value, a list, a range or a distribution",
);
const parameters = z
  .record(z.string(), axisSchema)
  .describe(
    "A value is fixed; a list or a range is an axis; a distribution is drawn; text that starts with = is a formula",
  );
const structure = z
  .union([z.string(), z.record(z.string(), z.unknown())])
  .describe("A model, or the path of a YAML file that holds one");
const tableName = z
  .string()
  .regex(/^\p{L}[\p{L}\p{N}_-]{0,79}$/u, "cannot name a table: start with a letter, and use letters, digits, - and _")
  .refine(
    (name) => name !== "cases" && !name.endsWith("-residuals"),
    "is kept for the product's own tables; choose another name",
  );

const source = z.preprocess((value) => (typeof value === "string" ? { path: value } : value), sourceSchema);

const inventoryFile = z.strictObject({
  file: z.string().min(1),
  sheet: z.string().optional(),
  columns: z
    .record(columnName, z.string().min(1))
    .optional()
    .describe("The heading that gives each name, as { period: T }"),
});

export const studySchema = z.strictObject({
  $schema: z.string().optional(),
  name: z.union([z.string().min(1), z.number().transform(String)]).optional(),
  description: z.string().optional(),
  records: z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(source)).optional(),
  select: selectionSchema.optional(),
  sites: z
    .union([z.string(), siteFileSchema])
    .optional()
    .describe("A table of stations with their AVS30 or ground type"),
  analysis: z.string(),
  inventory: z
    .union([z.string().min(1), inventoryFile])
    .optional()
    .describe("A CSV file or a workbook, with one structure to a row"),
  samples: z
    .strictObject({ count: z.int().min(1).max(LIMITS.draws), seed: z.int().min(0).default(1) })
    .optional()
    .describe("The Latin hypercube in which the distributions are drawn"),
  parameters: parameters.default({}),
  structure: structure.optional(),
  variants: z
    .array(
      z.strictObject({
        case: z.union([z.string(), z.number()]),
        suite: z.string().optional(),
        parameters: parameters.optional(),
        structure: structure.optional(),
      }),
    )
    .min(1)
    .optional()
    .describe("Runs the study once for each, with its own suite, parameters or structure"),
  tables: z.record(tableName, tableSpecSchema).default({}),
  bootstrap: z
    .strictObject({
      resample: z.enum(["earthquakes", "records"]).default("earthquakes"),
      replicates: z.int().min(0).max(100_000).default(1000),
      seed: z.int().min(0).default(1),
    })
    .prefault({}),
  published: z
    .boolean()
    .default(false)
    .describe("Borrow the papers' values for tables named as in their presets. A table's own published is plainer"),
  figures: z.array(figureSchema).optional(),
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
