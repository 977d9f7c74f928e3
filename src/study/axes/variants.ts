import { intensityUnits } from "../../analyses/intensity.ts";
import type { AnyAnalysis, Sample } from "../../analyses/types.ts";
import { unique } from "../../common/collections.ts";
import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { type Path, parseWith } from "../../common/parse.ts";
import type { Value } from "../../common/values.ts";
import { grouped } from "../../common/words.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { fillStructure, keptBy, solvedColumns, without } from "../../sweep/job/cases.ts";
import { Grid, type Parameters } from "../../sweep/job/grid.ts";
import type { Variant } from "../../sweep/job/job.ts";
import { checkCases } from "../checks/cases.ts";
import { measuresOf } from "../checks/intensities.ts";
import { blankCellWarnings } from "../inventory/blank-cells.ts";
import type { Inventory } from "../inventory/inventory.ts";
import type { LoadedStudy } from "../load/load.ts";
import { axesOf, checkNames, type Setting } from "./axes.ts";
import { cornersOf } from "./corners.ts";
import type { Given } from "./listed-axis.ts";

/** Cases checked before a run, spread over each variant. A fault in any other is a failed row. */
const CHECKED_CASES = 64;

export interface Design {
  readonly variants: readonly Variant[];
  /** Each output's unit. */
  readonly outputs: Readonly<Record<string, string>>;
  /** Those that depend on the study. */
  readonly units: Readonly<Record<string, string>>;
  /** For an analysis that has advice to give. */
  readonly corners: readonly Sample<Parameters, unknown>[];
  readonly warnings: readonly string[];
}

export function checkCaseCount(count: number, place: string): void {
  if (count > LIMITS.cases)
    throw new InputError(
      `${place}: the study has ${grouped(count)} cases or more, and the limit is ${grouped(LIMITS.cases)}; thin out an axis`,
    );
}

/** A study's variants with their axes, checked against the analysis. */
export function designOf(loaded: LoadedStudy, analysis: AnyAnalysis, inventory?: Inventory): Design {
  const { study, locate } = loaded;
  const setting: Setting = { loaded, analysis, inventory, warnings: [] };
  const listed = study.variants ?? [{ case: undefined, suite: undefined, parameters: undefined, structure: undefined }];
  if (unique(listed.map((each) => each.case)).length < listed.length)
    throw new InputError(`${locate(["variants"])}: two variants have the same case; name each its own`);
  const structures = listed.map((each, i): { template: unknown; at: Path } =>
    each.structure
      ? { template: each.structure, at: ["variants", i, "structure"] }
      : { template: study.structure, at: ["structure"] },
  );
  const outputs: Record<string, string> = {};
  const corners: Sample<Parameters, unknown>[] = [];
  const measures: Value[] = [];

  const variants = listed.map((each, i): Variant => {
    const given = new Map<string, Given>();
    for (const [name, spec] of Object.entries(study.parameters)) given.set(name, { spec, at: ["parameters", name] });
    for (const [name, spec] of Object.entries(each.parameters ?? {}))
      given.set(name, { spec, at: ["variants", i, "parameters", name] });
    const { template, at } = structures[i];
    if (template !== undefined && !analysis.structure)
      throw new InputError(`${locate(at)}: ${analysis.name} takes no structure; remove it`);
    const kept = keptBy(template, analysis);
    for (const name of kept)
      setting.warnings.push(
        `${locate(at)}: the structure reads ${name}, so that is the study's own parameter, and scales no record; to scale them, rename it.`,
      );
    const variant = {
      label: each.case,
      suite: each.suite,
      axes: axesOf(given, { ...setting, analysis: { ...analysis, parameters: without(analysis.parameters, kept) } }),
      structure: template,
    };
    const grid = new Grid(variant, inventory?.columns);
    checkCaseCount(grid.size, locate(["parameters"]));

    checkCases(grid, (name) => given.get(name ?? "")?.at ?? (analysis.structure ? at : ["parameters"]), setting);
    const isFilled = (name: string): boolean =>
      kept.includes(name) || !["undefined", "object"].includes(typeof given.get(name)?.spec);
    setting.warnings.push(...blankCellWarnings(grid, isFilled, setting));

    const count = Math.min(grid.size, analysis.structure ? 2 : CHECKED_CASES);
    for (let n = 0; n < count; n++) {
      const parameters = grid.at(
        Math.round((n * (grid.size - 1)) / Math.max(1, count - 1)),
        solvedColumns(analysis, grid),
      );
      const structure =
        analysis.structure &&
        parseWith(
          analysis.structure,
          within(locate(at), () => fillStructure(template, parameters)),
          locate,
          at,
        );
      within(locate(analysis.structure ? at : ["parameters"]), () =>
        analysis.check?.({ parameters: without(parameters, kept), structure }, Boolean(study.records?.length)),
      );
      Object.assign(
        outputs,
        typeof analysis.outputs.of === "function" ? analysis.outputs.of(structure) : analysis.outputs,
      );
    }
    if (analysis.advice)
      corners.push(
        ...cornersOf(
          analysis,
          grid,
          [...given.keys()].filter((name) => !kept.includes(name)),
        ),
      );
    if (!kept.includes("intensity"))
      measures.push(
        ...measuresOf(grid, analysis, inventory, (text) =>
          setting.warnings.push(`${locate(given.get("intensity")?.at ?? ["parameters"])}: ${text}`),
        ),
      );
    return variant;
  });

  if (analysis.scales && measures.length > 0) outputs.scaleFactor = "";
  const names = [
    "record",
    "suite",
    "case",
    "status",
    "reason",
    ...unique(variants.flatMap(({ axes }) => axes.map((axis) => axis.name))),
    ...Object.keys(outputs),
  ];
  checkNames(names, setting);
  if (study.samples && !variants.some(({ axes }) => axes.some((axis) => "drawn" in axis)))
    setting.warnings.push(`${locate(["samples"])}: ${noEffect("samples", "no parameter is a distribution")}`);
  return { variants, outputs, units: intensityUnits(measures), corners, warnings: unique(setting.warnings) };
}
