// What is known of a study at each stage of its preparation.

import type { AnyAnalysis } from "../analyses/types.ts";
import type { Plan } from "../sweep/job/plan.ts";
import type { Step } from "../tables/spec/steps.ts";
import type { LoadedStudy } from "./load/load.ts";

export interface StudyWithAnalysis extends LoadedStudy {
  readonly analysis: AnyAnalysis;
}

export interface PlannedStudy extends LoadedStudy {
  readonly plan: Plan;
  readonly steps: readonly Step[];
}
