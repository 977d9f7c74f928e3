// Solves a shard whose cases are each a run of an external program. Such a case ends by itself, at its time limit.

import { InputError } from "../../common/errors.ts";
import { FAILED } from "../../tables/statuses.ts";
import type { ExternalProgram, ProgramOutcome } from "../job/analysis.ts";
import { caseMaker } from "../job/cases.ts";
import { archiveName, writeArchive } from "../store/case-files.ts";
import type { Range } from "../store/ranges.ts";
import { emptyResults, putOutcome, type Results, sliceResults } from "../store/results.ts";
import type { RunStorage } from "../store/store.ts";
import { measureCases, solvedOutputs } from "./measure-cases.ts";
import { flagNegative } from "./negative-outputs.ts";
import type { Deadline, ShardContext } from "./solve-shard.ts";

/**
 * A shard starts cases for this many seconds, and the rest of it is cut anew. So a kill loses little, slow cases are
 * shared out, and on Lambda every case that starts has its whole time limit.
 */
export const STARTING_SECONDS = 3;

const POLL_MILLISECONDS = 500;

/** The results are empty if the run is cancelled before the first case ends. */
export async function runPrograms<Input>(
  { plan, analysis, input, unbounded, measure }: ShardContext<Input>,
  program: ExternalProgram<Input>,
  storage: RunStorage,
  range: Range,
  { limit = program.timeout, remaining, cancelled }: Deadline,
): Promise<Results> {
  const began = performance.now();
  const seconds = Math.min(limit, Math.floor((remaining?.() ?? Infinity) / 1000) - STARTING_SECONDS);
  const results = emptyResults(range, plan.job.outputs.length);
  const cancel = new AbortController();
  const poll = setInterval(async () => (await cancelled?.().catch(() => false)) && cancel.abort(), POLL_MILLISECONDS);
  const outcomeOf = async (index: number): Promise<ProgramOutcome | undefined> => {
    const block = plan.blockOf(index);
    const loaded = await input(block.input);
    try {
      const each = caseMaker(analysis, block.grid)(index - block.start);
      return await program.run(each, loaded, { seconds, signal: cancel.signal });
    } catch (error) {
      if (error instanceof InputError) return { status: "failed", reason: error.message };
      if (cancel.signal.aborted) return undefined;
      throw error;
    }
  };
  let end = range.start;
  try {
    do {
      const outcome = await outcomeOf(end);
      if (!outcome) break;
      putOutcome(results, end, flagNegative(outcome, unbounded), solvedOutputs(plan.job));
      const hasFailed = results.statuses[end - range.start] === FAILED;
      if (outcome.archive) await writeArchive(storage, archiveName(end, hasFailed), outcome.archive);
      end++;
    } while (end < range.end && performance.now() - began < 1000 * STARTING_SECONDS);
  } finally {
    clearInterval(poll);
  }
  await measureCases(plan, results, { input, measure }, { start: range.start, end });
  return sliceResults(results, { start: range.start, end });
}
