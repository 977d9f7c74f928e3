import * as z from "zod";
import type { AllOf } from "../../common/collections.ts";
import { cloud } from "../step-types/cloud.ts";
import { fit } from "../step-types/fit.ts";
import { fragility } from "../step-types/fragility.ts";
import { ratio } from "../step-types/ratio.ts";
import { risk } from "../step-types/risk.ts";
import { sensitivity } from "../step-types/sensitivity.ts";
import { columnName, formula, listed, type StepType } from "../step-types/step-type.ts";
import { summarize } from "../step-types/summarize.ts";
import { displayShape } from "./display-spec.ts";

const STEP_TYPES = [summarize, ratio, fit, fragility, cloud, risk, sensitivity] as const;

type ShapeOfAll = AllOf<(typeof STEP_TYPES)[number]["shape"]>;

const types: readonly StepType[] = STEP_TYPES;
const ownKeys = types.flatMap(({ shape }) => Object.keys(shape));
if (new Set(ownKeys).size < ownKeys.length) throw new Error("two types of step share a key");

const keyOf = (type: StepType): string => Object.keys(type.shape)[0];
const typesIn = (spec: Readonly<Record<string, unknown>>): StepType[] =>
  types.filter((type) => spec[keyOf(type)] !== undefined);

export const tableSpecSchema = z
  .strictObject({
    from: z.string().optional().describe("The earlier table to read. By default, the cases are read"),
    with: z
      .record(columnName, formula)
      .optional()
      .describe("Columns to add to the input rows, each as a name and a formula"),
    where: formula.optional().describe("A condition. Only the input rows for which it is true are used"),
    ...(Object.assign({}, ...types.map(({ shape }) => shape)) as ShapeOfAll),
    by: z.array(columnName).optional().describe("The columns to group by. The result has one row for each group"),
    columns: z
      .record(columnName, formula)
      .optional()
      .describe(
        "Columns to add to the result, each as a name and a formula. TABLE.COLUMN reads a value of an earlier table",
      ),
    save: z.boolean().optional().describe("With false, the table is not written. Later tables can still read it"),
    ...displayShape,
  })
  .superRefine((spec, context) => {
    const problem = (message: string, ...path: string[]): void => context.addIssue({ code: "custom", message, path });
    const [type, ...more] = typesIn(spec);
    const keys = types.map(keyOf);
    if (!type || more.length > 0)
      return problem(`needs exactly one of ${keys.slice(0, -1).join(", ")} and ${keys.at(-1)}`);
    for (const other of types.filter((each) => each !== type))
      for (const key of Object.keys(other.shape).slice(1)) if (key in spec) problem(`goes with ${keyOf(other)}`, key);
    if (type.insteadOfBy && spec.by) problem(`does not go with ${keyOf(type)}; ${type.insteadOfBy}`, "by");
    const own = type.problem?.(spec);
    if (own) problem(own);
  });

export type FullTableSpec = z.output<typeof tableSpecSchema>;
export type TableSpec = Omit<FullTableSpec, keyof typeof displayShape>;

/** Without the keys that only say how each is shown. */
export const computedSpecs = (tables: Readonly<Record<string, FullTableSpec>>): Record<string, TableSpec> =>
  Object.fromEntries(
    Object.entries(tables).map(([name, spec]) => [
      name,
      Object.fromEntries(Object.entries(spec).filter(([key]) => !Object.hasOwn(displayShape, key))),
    ]),
  );

export const stepTypeOf = (spec: TableSpec): StepType => typesIn(spec)[0];

const RESIDUALS = /-residuals$/;

/** A table's quantity in words, through all its sources. */
export function quantityOf(tables: Readonly<Record<string, TableSpec>>, name: string): string {
  if (RESIDUALS.test(name)) return `the residuals of ${quantityOf(tables, name.replace(RESIDUALS, ""))}`;
  const spec = tables[name];
  const added = spec.with ? ` (with ${listed(spec.with)})` : "";
  const hasSource = spec.from && Object.hasOwn(tables, spec.from.replace(RESIDUALS, ""));
  const from = hasSource ? `, from ${quantityOf(tables, spec.from as string)}` : "";
  return stepTypeOf(spec).describe(spec) + added + from;
}
