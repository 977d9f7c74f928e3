// Times rows of frame-history in this build and in an earlier one. frames.ts starts it, held to one core.
// Arguments: the earlier build's folder, and the records. It prints a `Timing` for each workload, as JSON.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { builtInAnalyses } from "../src/analyses/domain.ts";
import type { AnyBuiltIn } from "../src/analyses/types.ts";
import { type Frame, readRecords } from "../src/index.ts";
import type { Outcome } from "../src/sweep/job/analysis.ts";
import { storeyFrame, viaduct } from "../verification/support/frames.ts";

export interface Timing {
  /** For each row. */
  readonly seconds: number;
  readonly earlierSeconds: number;
  /** The largest relative difference between the two builds' results. */
  readonly difference: number;
}

interface Workload {
  readonly model: Frame;
  readonly step: number;
  readonly intensities: readonly number[];
}

const SCALES = [0.5, 0.8, 1, 1.3, 1.6, 2];
const WORKLOADS = {
  frame: { model: storeyFrame(10), step: 0.01, intensities: SCALES },
  viaduct: { model: viaduct(), step: 0.005, intensities: SCALES.map((scale) => 2 * scale) },
  single: { model: storeyFrame(10), step: 0.01, intensities: [1] },
  clough: { model: storeyFrame(10, "clough"), step: 0.01, intensities: SCALES },
} satisfies Record<string, Workload>;
export type Timings = Record<keyof typeof WORKLOADS, Timing>;

const [earlierFolder, ...paths] = process.argv.slice(2);
const earlierDomain = await import(pathToFileURL(join(earlierFolder, "dist/src/analyses/domain.js")).href);
const [present, earlier] = [builtInAnalyses, earlierDomain.builtInAnalyses as AnyBuiltIn[]].map(
  (analyses) => analyses.find(({ name }) => name === "frame-history") as AnyBuiltIn,
);
const motions = (await Promise.all(paths.map((path) => readRecords(path)))).flat();

/** Another frame, so that the one that is timed must be assembled and pushed again. */
function forgetFrame(): void {
  solveOn(
    present,
    { model: storeyFrame(1), step: 0.01, intensities: [1] },
    { dt: 0.01, acceleration: Float64Array.of(0, 1, 0) },
  );
}

function solveOn(
  analysis: AnyBuiltIn,
  { model, step, intensities }: Workload,
  motion: Parameters<AnyBuiltIn["solve"]>[1],
) {
  const structure = analysis.structure?.parse(model);
  const cases = intensities.map((intensity) => {
    const given: Record<string, number> = { intensity, step, freeVibration: 10 };
    const values = Object.entries(analysis.parameters).map(([name, schema]) => [name, schema.parse(given[name])]);
    return { structure, parameters: Object.fromEntries(values) };
  });
  return analysis.solve(cases, motion);
}

/** A sweep shares its frame between records. A single history shares nothing. */
function timeRows(analysis: AnyBuiltIn, workload: Workload): { seconds: number; outcomes: Outcome[] } {
  const outcomes: Outcome[] = [];
  let milliseconds = 0;
  for (const [i, motion] of motions.entries()) {
    if (i === 0 || workload.intensities.length === 1) forgetFrame();
    const began = performance.now();
    outcomes.push(...solveOn(analysis, workload, motion));
    milliseconds += performance.now() - began;
  }
  return { seconds: milliseconds / 1000 / outcomes.length, outcomes };
}

/** An end displacement may be near zero, so its difference is over the peak. */
function differenceOf({ values = {} }: Outcome, { values: wanted = {} }: Outcome): number {
  const sizeOf = (name: string): number =>
    Math.abs(wanted[name === "endDisplacement" ? "peakDisplacement" : name] ?? 0);
  const names = Object.keys(wanted).filter((name) => sizeOf(name) > 0);
  return Math.max(...names.map((name) => Math.abs((values[name] ?? Infinity) - (wanted[name] ?? 0)) / sizeOf(name)));
}

const timings: Record<string, Timing> = {};
for (let round = 0; round < 2; round++)
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    const before = timeRows(earlier, workload);
    const now = Array.from({ length: 4 }, () => timeRows(present, workload));
    timings[name] = {
      seconds: Math.min(timings[name]?.seconds ?? Infinity, ...now.map(({ seconds }) => seconds)),
      earlierSeconds: Math.min(timings[name]?.earlierSeconds ?? Infinity, before.seconds),
      difference: Math.max(...before.outcomes.map((wanted, i) => differenceOf(now[0].outcomes[i], wanted))),
    };
  }
console.log(JSON.stringify(timings));
