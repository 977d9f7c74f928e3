import { intensityUnits } from "../../analyses/intensity.ts";
import type { AnyAnalysis, CornerCase } from "../../analyses/types.ts";
import { unique } from "../../common/collections.ts";
import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { parseWith } from "../../common/parse.ts";
import { grouped } from "../../common/words.ts";
import { at, type Diagnostic, distinctMessages, message, warning } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { fillStructure, shadowedParameters, solvedColumns, without } from "../../sweep/job/cases.ts";
import { Grid, type Parameters } from "../../sweep/job/grid.ts";
import type { Variant } from "../../sweep/job/job.ts";
import { checkCases } from "../checks/cases.ts";
import { checkedMeasures } from "../checks/intensities.ts";
import { blankCellWarnings } from "../inventory/blank-cells.ts";
import type { Inventory } from "../inventory/inventory.ts";
import type { LoadedStudy } from "../load/load.ts";
import { axesOf, checkNames } from "./axes.ts";
import { cornerCases } from "./corner-cases.ts";
import { withSampling } from "./sampling.ts";
import type { ParameterSpec, VariantContext } from "./variant-context.ts";

/** Cases checked before a run, spread over each variant. A fault in any other is a failed row. */
const CHECKED_CASES = 64;

export interface ParameterSpace {
  readonly variants: readonly Variant[];
  /** Each output's unit. */
  readonly outputs: Readonly<Record<string, string>>;
  /** The parameters' units that depend on the study. */
  readonly units: Readonly<Record<string, string>>;
  /** Empty unless the analysis has `advice`. */
  readonly corners: readonly CornerCase<Parameters, unknown>[];
  readonly warnings: readonly Diagnostic[];
}

export function checkCaseCount(count: number, place: string): void {
  if (count > LIMITS.cases)
    throw new InputError(
      `${place}: the study has ${grouped(count)} cases or more, and the limit is ${grouped(LIMITS.cases)}; thin out an axis`,
    );
}

/** Checks a spread of a variant's cases, and returns the units of their outputs. */
function checkedOutputs(grid: Grid, { study, locate, analysis, shadowed, path }: VariantContext): object {
  const { outputs, structure: schema } = analysis;
  const solved = solvedColumns(analysis, grid);
  const count = Math.min(grid.size, schema ? 2 : CHECKED_CASES);
  const units = {};
  for (let n = 0; n < count; n++) {
    const parameters = grid.at(Math.round((n * (grid.size - 1)) / Math.max(1, count - 1)), solved);
    const filled = within(locate(path), () => fillStructure(grid.variant.structure, parameters));
    const structure = schema && parseWith(schema, filled, locate, path);
    within(locate(path), () =>
      analysis.check?.({ parameters: without(parameters, shadowed), structure }, Boolean(study.records?.length)),
    );
    Object.assign(units, typeof outputs.of === "function" ? outputs.of(structure) : outputs);
  }
  return units;
}

/** A study's variants with their axes, checked against the analysis. */
export function parameterSpaceOf(loaded: LoadedStudy, analysis: AnyAnalysis, inventory?: Inventory): ParameterSpace {
  const { study, locate } = loaded;
  const warnings: Diagnostic[] = [];
  const listed: Partial<NonNullable<typeof study.variants>[number]>[] = study.variants ?? [{}];
  if (unique(listed.map((each) => each.case)).length < listed.length)
    throw new InputError(`${locate(["variants"])}: two variants have the same case; name each its own`);
  const outputs: Record<string, string> = {};
  const corners: CornerCase<Parameters, unknown>[] = [];
  const measures: string[] = [];

  const variants = listed.map((each, i): Variant => {
    const given = new Map<string, ParameterSpec>();
    for (const [name, spec] of Object.entries(study.parameters)) given.set(name, { spec, path: ["parameters", name] });
    for (const [name, spec] of Object.entries(each.parameters ?? {}))
      given.set(name, { spec, path: ["variants", i, "parameters", name] });
    const structure = each.structure || study.structure;
    const structurePath = each.structure ? ["variants", i, "structure"] : ["structure"];
    if (structure !== undefined && !analysis.structure)
      throw new InputError(`${locate(structurePath)}: ${analysis.name} takes no structure; remove it`);
    const path = analysis.structure ? structurePath : ["parameters"];
    const shadowed = shadowedParameters(structure, analysis);
    const context = { ...loaded, analysis, inventory, given, shadowed, path, warnings };
    for (const name of shadowed) warnings.push(at(locate(path), warning("parameter-shadowed", { name })));
    const parameters = without(analysis.parameters, shadowed);
    const axes = axesOf({ ...context, analysis: { ...analysis, parameters } });
    const grid = new Grid({ label: each.case, suite: each.suite, axes, structure }, inventory?.columns);
    checkCaseCount(grid.size, locate(["parameters"]));

    checkCases(grid, context);
    warnings.push(...blankCellWarnings(grid, context));
    for (const [name, unit] of Object.entries(checkedOutputs(grid, context))) {
      if (analysis.columns && (outputs[name] ?? unit) !== unit)
        throw new InputError(
          `${locate(path)}: ${name} is in ${unit} here, and in ${outputs[name]} in an earlier variant; give one of the two parts another name`,
        );
      outputs[name] = unit;
    }
    const givenNames = [...given.keys()].filter((name) => !shadowed.includes(name));
    if (analysis.advice) corners.push(...cornerCases(analysis, grid, givenNames));
    if (!shadowed.includes("intensity")) measures.push(...checkedMeasures(grid, context));
    return grid.variant;
  });

  if (analysis.scales && measures.length > 0) outputs.scaleFactor = "";
  const axes = variants.flatMap((variant) => variant.axes);
  const names = unique(axes.map(({ name }) => name));
  checkNames(["record", "suite", "case", "status", "reason", ...names, ...Object.keys(outputs)], loaded, inventory);
  if (study.samples && !axes.some((axis) => "drawn" in axis))
    warnings.push(at(locate(["samples"]), noEffect("samples", message("no-distribution"))));
  return {
    variants: withSampling(variants, loaded),
    outputs,
    units: intensityUnits(measures),
    corners,
    warnings: distinctMessages(warnings),
  };
}
