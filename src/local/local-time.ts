import { availableParallelism } from "node:os";
import { vocabulary } from "../analyses/domain.ts";
import { sin } from "../common/elementary.ts";
import { sum } from "../common/numbers.ts";
import { ExactSolver } from "../dynamics/fast/exact-solver.ts";
import { type Oscillator, timelineOf } from "../dynamics/sdof/oscillator.ts";
import type { OutputOptions } from "../run-folder/options.ts";
import type { Plan } from "../sweep/job/plan.ts";
import { stepsOf } from "../sweep/job/table-steps.ts";
import { furtherPasses } from "../sweep/reduce/passes.ts";
import { aggregatingSteps } from "../sweep/reduce/tree.ts";

// Seconds on the machine of docs/performance.md.
const PROBE_SECONDS = 0.00088;
const START_SECONDS = 0.13;
const REPORT_SECONDS = 0.15;
const THREAD_START_SECONDS = 0.15;
/** For one row of a pooled table: to merge it for each record, to resample it once, and to finish and write it. */
const ROW_SECONDS = { merge: 4e-6, resample: 1e-7, write: 5e-5 };
/** To fit a model once, for each row and each character of its formula. */
const FIT_SECONDS = 3.3e-7;
const CASE_SECONDS = { export: 2.5e-6, table: 1.5e-6 };

/**
 * The number of timing probes, of about a millisecond each. `plan` takes more, to outlast a shared machine's slow
 * spells.
 */
export const PROBES = { quick: 24, careful: 200 };

/** How much longer this machine takes than the reference one, from the quickest of some runs of the kernel. */
function slowness(probes: number): number {
  const acceleration = Float64Array.from({ length: 4000 }, (_, i) => sin(i * 0.13) + sin(i * 0.31));
  const solver = new ExactSolver(timelineOf({ dt: 0.01, acceleration }, 10, 0));
  const oscillator: Oscillator = {
    model: "clough",
    period: 0.1,
    damping: 0.02,
    postYieldRatio: 0.1,
    unloadingExponent: 0.2,
    innerLoops: false,
  };
  const trials = Array.from({ length: 24 }, (_, i) => ({ oscillator, yieldForce: 1 + i / 24 }));
  const times = Array.from({ length: probes }, () => {
    const began = performance.now();
    solver.peaks(trials);
    return (performance.now() - began) / 1000;
  });
  return Math.min(...times) / PROBE_SECONDS;
}

/** For each case, in a further pass such as that of a nonlinear fit. */
const PASS_SECONDS = 3e-6;

/** The time of a local run apart from reading its records, given its solving time on the reference machine. */
export function localSeconds(
  plan: Plan,
  work: number,
  jobs: number,
  { report, tablesOnly }: OutputOptions,
  probes: number = PROBES.quick,
): number {
  const solving = work / Math.min(jobs, availableParallelism()) + (jobs > 1 ? THREAD_START_SECONDS : 0);
  const reducing =
    plan.total * ((tablesOnly ? 0 : CASE_SECONDS.export) + CASE_SECONDS.table * Object.keys(plan.job.tables).length);
  const pooled = stepsOf(plan, vocabulary).filter((step) => step.pooled && !step.fit);
  const iterating = plan.total * furtherPasses(aggregatingSteps(pooled)) * PASS_SECONDS;
  const rows = sum(pooled.map((step) => step.rows));
  const fitting = pooled.map(({ spec: { model, from } }) =>
    model === undefined
      ? 0
      : (pooled.find(({ name }) => name === from)?.rows ?? 0) * FIT_SECONDS * String(model).length,
  );
  const { inputs, bootstrap } = plan.job;
  const resamples = inputs.length > 1 ? bootstrap.replicates : 0;
  const pooling =
    Math.min(plan.total, rows * inputs.length) * ROW_SECONDS.merge +
    rows * (resamples * ROW_SECONDS.resample + ROW_SECONDS.write) +
    resamples * sum(fitting);
  return (
    slowness(probes) *
    (START_SECONDS + solving + reducing + iterating + pooling + (report === false ? 0 : REPORT_SECONDS))
  );
}
