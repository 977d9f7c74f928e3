// The phases of a run on Lambda: solving, and then each level of the reduction. A pass resumes where the last one
// stopped.

import type { PagedRun } from "../job/pages.ts";
import type { Layout } from "../reduce/fan-out.ts";
import { reduceLevel } from "../reduce/fan-out.ts";
import { Dispatcher } from "./dispatcher.ts";
import type { TreeNode } from "./executor.ts";
import type { PassResult, SolveOptions } from "./orchestrator.ts";
import { solveMissing } from "./orchestrator.ts";

/** Where a pass stopped: a page while solving, and later a node of the reduction tree. */
export interface Cursor extends TreeNode {
  readonly stage: "solve" | "reduce";
  /** As `ReduceTask.pass`. */
  readonly pass?: number;
}

export interface PhaseOptions extends Omit<SolveOptions, "partitions"> {
  readonly layout: Layout;
  readonly from?: Cursor;
}

/** A round after the first recomputes the objects that the one before found damaged. */
const MOST_ROUNDS = 30;

export async function runPhases(run: PagedRun, options: PhaseOptions): Promise<PassResult & { cursor?: Cursor }> {
  const { layout } = options;
  const beginning: Cursor = { stage: "solve", level: layout.pageLevel, index: 0 };
  let [cursor, solved] = [options.from ?? beginning, 0];
  // One dispatcher serves all levels. The root has no peer, so only lower levels' timings show whether it straggles.
  const reducing = new Dispatcher(options);
  for (let round = 0; round < MOST_ROUNDS; ) {
    const isSolving = cursor.stage === "solve";
    const pass = isSolving
      ? await solveMissing(run, { ...options, partitions: run.pagesFrom(cursor) })
      : await reduceLevel(run, layout, cursor, reducing);
    solved += pass.solved;
    const level = layout.levels[isSolving ? 0 : layout.levels.indexOf(cursor.level) + 1];
    if (pass.done && level !== undefined) cursor = { ...cursor, stage: "reduce", level, index: 0 };
    else if (pass.done && "needsPass" in pass && pass.needsPass)
      cursor = { stage: "reduce", pass: (cursor.pass ?? 0) + 1, level: layout.levels[0], index: 0 };
    else if (pass.done || pass.stopped || pass.failures.length > 0 || isSolving)
      return { ...pass, solved, cursor: { ...cursor, index: pass.next ?? cursor.index } };
    else [cursor, round] = [beginning, round + 1];
  }
  const failures = [{ message: "Stored results keep failing their checksums." }];
  return { done: false, stopped: undefined, failures, solved };
}
