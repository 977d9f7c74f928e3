import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { parseUnit } from "../../common/units.ts";
import type { Value } from "../../common/values.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { type AnnualRate, annualRate, type HazardCurve } from "../../stats/hazard-integral.ts";
import { type DataFrame, joinNotes, lazyFrame, numbersOf, tabulate } from "../data-frame.ts";
import { NOT_NEGATIVE } from "../formulas/bounds.ts";
import type { Expression } from "../formulas/expression.ts";
import { isEligible } from "../row-metadata.ts";
import { formula, type StepType } from "./step-type.ts";

/** The curve is too short if what lies beyond either end may be over this fraction of the rate. */
const NEGLIGIBLE = 0.01;

const percentOf = (part: number, whole: number): number => significant(Math.min(9900, (100 * part) / whole), 2);

function noteOn(found: AnnualRate | undefined): string | null {
  if (!found) return noteText(message("risk-without-curve"));
  const { rate, belowCurve, aboveCurve } = found;
  return noteText(
    belowCurve > NEGLIGIBLE * rate && message("hazard-starts-late", { percent: percentOf(belowCurve, rate) }),
    aboveCurve > NEGLIGIBLE * rate && message("hazard-ends-early", { percent: percentOf(aboveCurve, rate) }),
  );
}

function riskFrame(curve: HazardCurve, inputs: readonly Expression[], hasNotes: boolean, input: DataFrame): DataFrame {
  const [dispersions, medians] = inputs.map((each) => numbersOf(each, input));
  const isUsable = (value: number): boolean => value > 0 && value < Infinity;
  const rates = tabulate(input.length, (row) =>
    isEligible(input.meta, row) && isUsable(medians[row]) && isUsable(dispersions[row])
      ? annualRate(curve, medians[row], dispersions[row])
      : undefined,
  );
  return lazyFrame(input.meta, (name): ArrayLike<Value> => {
    if (name === "annualRate") return rates.map((each) => each?.rate ?? null);
    if (name !== "note") return input.column(name);
    // What is said of a fragility holds for its risk too.
    return rates.map((each, row) => joinNotes(hasNotes ? input.column(name)[row] : null, noteOn(each)));
  });
}

const hazard = z
  .strictObject({
    file: z
      .string()
      .min(1)
      .optional()
      .describe("A CSV file or a workbook, with the columns intensity and annual rate. Give file or points"),
    sheet: z.string().optional().describe("The name of the workbook's sheet to read"),
    points: z
      .array(z.tuple([z.number(), z.number()]))
      .optional()
      .describe("The curve's points, each as [intensity, annual rate]"),
    unit: z.string().optional().describe("The unit of the intensities in points, such as m/s2 or g"),
  })
  .refine(({ file, points }) => (file === undefined) !== (points === undefined), "needs either file or points")
  .refine(({ file, sheet }) => file !== undefined || sheet === undefined, "has a sheet, which goes with file")
  .refine(
    ({ file, unit }) => file === undefined || unit === undefined,
    "has a unit, which a file gives in its heading",
  );

export type HazardSpec = z.output<typeof hazard>;

const shape = {
  risk: z
    .preprocess((value) => (typeof value === "string" ? { file: value } : value), hazard)
    .optional()
    .describe(
      "A hazard curve. Each row's fragility is integrated over it, which gives annualRate. Plain text is the path of a file",
    ),
  addedDispersion: formula
    .optional()
    .describe("A further dispersion, such as that of the model. The root of the sum of both squares is used"),
};

export const risk: StepType<typeof shape> = {
  shape,
  insteadOfBy: "it has a row for each fragility that it reads",
  describe: ({ addedDispersion }) =>
    `the annual rate of exceedance${addedDispersion === undefined ? "" : ` with an added dispersion of ${addedDispersion}`}`,
  // A study's file has been read into points, in SI, before its tables are compiled.
  compile({ risk: { points = [] } = {}, addedDispersion }, { parse, source, added }) {
    if (!["median", "dispersion"].every((name) => source.columns.includes(name) || added.includes(name)))
      throw new InputError(
        "risk reads a table that has a median and a dispersion; name one with from, such as a fragility, a cloud with a threshold, or a lognormal summary",
      );
    const dispersion = addedDispersion === undefined ? "dispersion" : `sqrt(dispersion^2 + (${addedDispersion})^2)`;
    if (addedDispersion !== undefined) parse(addedDispersion);
    const inputs = [parse(dispersion), parse("median")];
    return {
      inputs,
      columns: ["annualRate"],
      estimates: ["annualRate"],
      geometric: ["annualRate"],
      lastColumns: [...["count", "excluded"].filter((name) => source.columns.includes(name)), "note"],
      boundsOf: () => NOT_NEGATIVE,
      unitOf: () => parseUnit("1/year"),
      apply: (input) => riskFrame(points, inputs, source.columns.includes("note"), input),
    };
  },
};
