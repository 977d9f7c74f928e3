// The keys of a solver's file. docs/reference/solvers.md explains them.

import * as z from "zod";
import { toSi } from "../../files/si.ts";
import { ifCollapsedSchema } from "../../sweep/job/job.ts";
import { columnName, scalar } from "../../tables/step-types/step-type.ts";

/** Inventories, formulas and tables all take a value to be in SI. A unit that is not known, such as deg, is a label. */
const unit = z.string().transform((text, context) => {
  const known = toSi(text);
  if (!known || known.factor === 1) return known?.unit ?? text;
  const advice = known.unit ? `write ${known.unit}` : 'write "" for a ratio';
  context.addIssue({
    code: "custom",
    input: text,
    message: `is not an SI unit; ${advice}, and convert in the program`,
  });
  return z.NEVER;
});

/** `height: m` is short for `height: { unit: m }`. */
const orUnit = <T extends z.ZodType>(schema: T) =>
  z.preprocess((value) => (typeof value === "string" ? { unit: value } : value), schema);

const parameter = z.strictObject({
  type: z.enum(["number", "integer", "text", "boolean"]).default("number"),
  unit: unit.optional(),
  default: scalar.optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  choices: z.array(scalar).min(1).optional(),
});

const output = z.strictObject({
  unit,
  optional: z.boolean().default(false),
  /** The value at which a program stopped could pass a check that the collapse must fail. */
  ifCollapsed: ifCollapsedSchema.default("blank"),
});

const word = z.union([z.string(), z.int().transform(String)], "must be text; put it in quotes");
const paths = z.array(z.string().min(1)).default([]);

/** Lambda's own limits. */
const lambda = z.strictObject({
  dockerfile: z.string().min(1).optional(),
  buildFiles: paths,
  layers: z.array(z.string().min(1)).max(5).default([]),
  architecture: z.enum(["x86_64", "arm64"]).default("x86_64"),
  memory: z.int().min(256).max(10_240).optional(),
  disk: z.int().min(512).max(10_240).optional(),
  timeout: z.int().min(10).max(900).optional(),
});

export const solverSchema = z.strictObject({
  name: z.string().regex(/^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,63}$/u, "is not a name: use letters, digits, - and _"),
  description: z.string().optional(),
  version: z.union([z.string().min(1), z.number().transform(String)]).default("0"),
  command: z.array(word, "must be a list of words, such as [python3, pier.py]; no shell reads it").min(1),
  files: paths,
  templates: paths,
  stdin: z.string().min(1).optional(),
  env: z.record(z.string().regex(/^\w+$/, "cannot name a variable"), word).default({}),
  records: z.enum(["required", "optional", "none"]).default("optional"),
  parameters: z.record(columnName, orUnit(parameter)).default({}),
  outputs: z
    .record(columnName, orUnit(output))
    .refine((all) => Object.keys(all).length > 0, "needs at least one output"),
  keep: paths,
  /** Seconds for one case. */
  timeout: z.number().min(0.1).max(2e6).default(600),
  /** In MB, but for `processes`. */
  limits: z
    .strictObject({
      folder: z.number().positive().default(400),
      output: z.number().positive().default(50),
      keep: z.number().positive().max(500).default(16),
      processes: z.int().min(1).default(256),
    })
    .prefault({}),
  lambda: lambda.prefault({}),
});

export type SolverSpec = z.output<typeof solverSchema>;
export type ParameterSpec = z.output<typeof parameter>;

/** What every case's folder gets, and what its program must write. */
export const CASE_FILE = "case.json";
export const MOTION_FILE = "motion.txt";
export const RESULT_FILE = "result.json";

export function schemaOf({ type, min, max, choices, default: preset }: ParameterSpec): z.ZodType {
  let number = type === "integer" ? z.int() : z.number();
  if (min !== undefined) number = number.min(min);
  if (max !== undefined) number = number.max(max);
  // Text that starts with = is a formula of the study.
  const text = z.string().regex(/^(?!\s*=)/);
  const typed = type === "text" ? text : type === "boolean" ? z.boolean() : number;
  const schema = choices ? z.literal(choices) : typed;
  return preset === undefined ? schema : (schema as z.ZodType).default(preset);
}
