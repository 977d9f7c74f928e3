import * as z from "zod";
import type { AllOf } from "../../common/collections.ts";
import { fit } from "../kinds/fit.ts";
import { fragility } from "../kinds/fragility.ts";
import { columnName, formula, listed, type StepKind } from "../kinds/kind.ts";
import { ratio } from "../kinds/ratio.ts";
import { summarize } from "../kinds/summarize.ts";
import { shownShape } from "./shown-spec.ts";

const KINDS = [summarize, ratio, fit, fragility] as const;

type ShapeOfAll = AllOf<(typeof KINDS)[number]["shape"]>;

const kinds: readonly StepKind[] = KINDS;
const ownKeys = kinds.flatMap(({ shape }) => Object.keys(shape));
if (new Set(ownKeys).size < ownKeys.length) throw new Error("two kinds of step share a key");

const keyOf = (kind: StepKind): string => Object.keys(kind.shape)[0];
const kindsIn = (spec: Readonly<Record<string, unknown>>): StepKind[] =>
  kinds.filter((kind) => spec[keyOf(kind)] !== undefined);

export const tableSpecSchema = z
  .strictObject({
    from: z.string().optional().describe("An earlier table; the cases by default"),
    with: z.record(columnName, formula).optional().describe("Columns to add to the input rows"),
    where: formula.optional().describe("Keep only the input rows for which this is true"),
    ...(Object.assign({}, ...kinds.map(({ shape }) => shape)) as ShapeOfAll),
    by: z.array(columnName).optional(),
    columns: z
      .record(columnName, formula)
      .optional()
      .describe("Columns to add to the result; TABLE.COLUMN looks one up"),
    save: z.boolean().optional().describe("Set to false for a step that only feeds others"),
    ...shownShape,
  })
  .superRefine((spec, context) => {
    const problem = (message: string, ...path: string[]): void => context.addIssue({ code: "custom", message, path });
    const [kind, ...more] = kindsIn(spec);
    const keys = kinds.map(keyOf);
    if (!kind || more.length > 0)
      return problem(`needs exactly one of ${keys.slice(0, -1).join(", ")} and ${keys.at(-1)}`);
    for (const other of kinds.filter((each) => each !== kind))
      for (const key of Object.keys(other.shape).slice(1)) if (key in spec) problem(`goes with ${keyOf(other)}`, key);
    if (kind.insteadOfBy && spec.by) problem(`does not go with ${keyOf(kind)}; ${kind.insteadOfBy}`, "by");
    const own = kind.problem?.(spec);
    if (own) problem(own);
  });

export type ShownTableSpec = z.output<typeof tableSpecSchema>;
export type TableSpec = Omit<ShownTableSpec, keyof typeof shownShape>;

/** Without the keys that only say how each is shown. */
export const computedSpecs = (tables: Readonly<Record<string, ShownTableSpec>>): Record<string, TableSpec> =>
  Object.fromEntries(
    Object.entries(tables).map(([name, spec]) => [
      name,
      Object.fromEntries(Object.entries(spec).filter(([key]) => !Object.hasOwn(shownShape, key))),
    ]),
  );

export const kindOf = (spec: TableSpec): StepKind => kindsIn(spec)[0];

/** What a table holds in words, back to the cases. */
export function quantityOf(tables: Readonly<Record<string, TableSpec>>, name: string): string {
  const spec = tables[name];
  const added = spec.with ? ` (with ${listed(spec.with)})` : "";
  const from = spec.from && Object.hasOwn(tables, spec.from) ? `, from ${quantityOf(tables, spec.from)}` : "";
  return kindOf(spec).describe(spec) + added + from;
}
