// The library. All that is exported here keeps working in later releases, so it is little.

export { z } from "zod";
export { defineAnalysis, type SeismicAnalysis } from "./analyses/types.ts";
export { InputError } from "./common/errors.ts";
export type { Motion } from "./dynamics/oscillator.ts";
export { type Change, type Comparison, compareRuns } from "./runs/compare.ts";
export type { RunOptions } from "./runs/options.ts";
export { planStudy, type StudyPlan } from "./runs/plan-study.ts";
export { readRun, reduceRun } from "./runs/reduce-run.ts";
export type { ResultTable, RunResult } from "./runs/result.ts";
export { resumeRun, runStudy } from "./runs/run-study.ts";
export { listRecords, readRecords } from "./study/list-records.ts";
export type { StudyInput as Study } from "./study/schema.ts";
export type { Outcome } from "./sweep/analysis.ts";
