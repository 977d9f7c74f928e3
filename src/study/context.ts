// What is known of a study at each stage of its preparation.

import type { AnyAnalysis } from "../analyses/types.ts";
import type { Path } from "../common/parse.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Plan } from "../sweep/job/plan.ts";
import type { Step } from "../tables/spec/steps.ts";
import type { Inventory } from "./inventory/inventory.ts";
import type { LoadedStudy } from "./load/load.ts";
import type { AxisSpec } from "./load/schema.ts";

export interface StudyWithAnalysis extends LoadedStudy {
  readonly analysis: AnyAnalysis;
}

/** A parameter as the study or a variant gives it, and where. */
export interface ParameterSpec {
  readonly spec: AxisSpec;
  readonly path: Path;
}

export interface VariantContext extends StudyWithAnalysis {
  readonly inventory: Inventory | undefined;
  readonly given: ReadonlyMap<string, ParameterSpec>;
  /** The analysis's parameters that the structure's formulas take for the user's own. */
  readonly shadowed: readonly string[];
  /** The path of the structure, or else of the parameters. */
  readonly path: Path;
  readonly warnings: Diagnostic[];
}

export interface PlannedStudy extends LoadedStudy {
  readonly plan: Plan;
  readonly steps: readonly Step[];
}
