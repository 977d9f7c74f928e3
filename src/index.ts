// The library. All that is exported here keeps working in later releases, so it is little.

export { z } from "zod";
export { checkDesignWaves } from "./analyses/oscillator/design-waves.ts";
export { defineAnalysis, type SeismicAnalysis } from "./analyses/types.ts";
export { planStudy, type StudyPlan } from "./api/plan-study.ts";
export { resumeRun, runStudy } from "./api/runs.ts";
export { InputError } from "./common/errors.ts";
export { type CapacityDesign, type CapacityInput, designCapacity } from "./design/capacity.ts";
export { checkLinearization, compareDampingFormulas } from "./design/checks.ts";
export { type CorrectionDesign, type CorrectionInput, designCorrection } from "./design/correction.ts";
export { readCurve } from "./design/curve-file.ts";
export { type CurvePoint, idealise } from "./design/idealise.ts";
export { designResidual, type ResidualDesign, type ResidualInput } from "./design/residual.ts";
export { designResponse, type ResponseDesign, type ResponseInput } from "./design/response.ts";
export type { Motion } from "./dynamics/oscillator.ts";
export { type Change, type Comparison, compareRuns } from "./results/compare.ts";
export { readRun, reduceRun } from "./results/reduce-run.ts";
export type { ResultTable, RunResult } from "./results/result.ts";
export type { RunOptions } from "./runs/options.ts";
export type { BuildingInput as Building } from "./structures/building/building.ts";
export { impulsePushover, type Specimen } from "./structures/building/history.ts";
export { pushFrame } from "./structures/frame/push-frame.ts";
export type { FrameInput as Frame } from "./structures/frame/schema.ts";
export type { Channels, Identified } from "./structures/identification/channels.ts";
export { identify } from "./structures/identification/identify.ts";
export { listRecords, readRecords } from "./study/list-records.ts";
export type { StudyInput as Study } from "./study/schema.ts";
export type { Outcome } from "./sweep/analysis.ts";
