import { messageOf } from "../../common/errors.ts";
import { after, type MaybeAsync, mapInTurn, recovering } from "../../common/maybe-async.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import type { Analysis, Outcome } from "../job/analysis.ts";
import { type AnyCase, caseMaker } from "../job/cases.ts";
import type { Block, Plan } from "../job/plan.ts";
import type { Sharder } from "../schedule/shards.ts";
import { chunksOf, intersection, overlapping, type Range, sizeOf } from "../store/ranges.ts";
import { emptyResults, putOutcome, type Results, sliceResults } from "../store/results.ts";
import { type Measurer, measureCases, solvedOutputs } from "./measure-cases.ts";
import { flagNegative } from "./negative-outputs.ts";
import { withinLimit } from "./time-limit.ts";

/** Cases go to the analysis in batches of at most this size. The deadline is checked between batches. */
const BATCH = { seconds: 0.25, cases: 2048 };

/** Under a deadline or a time limit the first batch is tiny, in case the cost estimate is far too low. */
const FIRST_BATCH = { seconds: 0.002, cases: 16 };

export interface ShardContext<Input> extends Measurer<Input> {
  readonly plan: Plan;
  readonly analysis: Analysis<Input>;
  readonly sharder: Sharder;
  /** The outputs that a collapse makes infinite. */
  readonly unbounded: readonly string[];
}

export interface Deadline {
  /** Milliseconds left for solving. */
  remaining?(): number;
  /** Whether the run has been cancelled. */
  cancelled?(): Promise<boolean>;
  /** The seconds that one batch may take. */
  readonly limit?: number;
}

/** If a batch throws, it is bisected, so that only the cases at fault fail. */
function solveIsolated<Input>(
  analysis: Analysis<Input>,
  make: (offset: number) => AnyCase,
  range: Range,
  input: Input,
): MaybeAsync<readonly Outcome[]> {
  const together = (): MaybeAsync<readonly Outcome[]> => {
    const cases = Array.from({ length: sizeOf(range) }, (_, i) => make(range.start + i));
    return after(analysis.solve(cases, input), (outcomes) => {
      if (outcomes?.length === cases.length) return outcomes;
      throw new Error(`${analysis.name} did not return one outcome for each case`);
    });
  };
  return recovering(together, (error): MaybeAsync<readonly Outcome[]> => {
    if (sizeOf(range) === 1) return [{ status: "failed", reason: messageOf(error) }];
    const halves = [...chunksOf(range, Math.ceil(sizeOf(range) / 2))];
    return after(
      mapInTurn(halves, (half) => solveIsolated(analysis, make, half, input)),
      (outcomes) => outcomes.flat(),
    );
  });
}

/** Solves a range, or as much of its start as the deadline allows: always at least one case. */
export async function solveShard<Input>(
  work: ShardContext<Input>,
  range: Range,
  deadline?: Deadline,
): Promise<Results> {
  const { plan, analysis, sharder } = work;
  const results = emptyResults(range, plan.job.outputs.length);
  const outputs = solvedOutputs(plan.job);
  let at = range.start;
  // Seconds taken for each second estimated.
  let slowness: number | undefined;

  const nextBatch = (block: Block): Range & { seconds: number } => {
    const left = Math.min(deadline?.remaining?.() ?? Infinity, 1000 * (deadline?.limit ?? Infinity));
    const size =
      slowness === undefined && left < Infinity
        ? FIRST_BATCH
        : { ...BATCH, seconds: Math.min(BATCH.seconds, left / 4000 / (slowness ?? 1)) };
    const [batch] = sharder.cut([intersection({ start: at, end: range.end }, block)], size);
    return batch;
  };

  for (const block of overlapping(plan.blocks, range)) {
    const input = await work.input(block.input);
    const make = caseMaker(analysis, block.grid);
    while (at < Math.min(block.end, range.end)) {
      const batch = nextBatch(block);
      const late =
        deadline?.remaining && slowness !== undefined && deadline.remaining() < 2000 * batch.seconds * slowness;
      if (at > range.start && (late || (await deadline?.cancelled?.())))
        return sliceResults(results, { start: range.start, end: at });
      const began = performance.now();
      const offsets = { start: batch.start - block.start, end: batch.end - block.start };
      for (const outcome of await withinLimit(deadline?.limit, () => solveIsolated(analysis, make, offsets, input)))
        putOutcome(
          results,
          at++,
          outcome
            ? flagNegative(outcome, work.unbounded)
            : { status: "failed", reason: reasonText(message("no-outcome")) },
          outputs,
        );
      await measureCases(plan, results, work, batch);
      slowness = (performance.now() - began) / 1000 / batch.seconds;
    }
  }
  return results;
}
