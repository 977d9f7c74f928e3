import type { Path } from "../../common/parse.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { StudyWithAnalysis } from "../context.ts";
import type { Inventory } from "../inventory/inventory.ts";
import type { AxisSpec } from "../load/schema.ts";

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
