import { groupBy } from "../../common/collections.ts";
import { yieldToEventLoop } from "../../common/interrupts.ts";
import { tabulate } from "../../tables/data-frame.ts";
import { FAILED } from "../../tables/statuses.ts";
import type { Analysis } from "../job/analysis.ts";
import type { Grid } from "../job/grid.ts";
import type { Job } from "../job/job.ts";
import type { Block } from "../job/plan.ts";
import { sameCaseFinder } from "../job/same-case.ts";
import { wasStopped } from "../schedule/crashes.ts";
import { MOST_CASES_IN_A_SHARD } from "../schedule/shards.ts";
import { solvedOutputs } from "../worker/measure-cases.ts";
import { archiveName, caseFiles, copyArchive } from "./case-files.ts";
import { Damaged } from "./checksum.ts";
import { chunksOf, firstEndingAfter, gapsIn, intersection, overlapping, type Range, sizeOf } from "./ranges.ts";
import {
  copyResults,
  emptyResults,
  ResultReader,
  type Results,
  resizedResults,
  sliceResults,
  storedRanges,
  writeResults,
} from "./results.ts";
import { type Run, resultSource } from "./run.ts";

/** Whether a case that is in both jobs has the same outcome in both. */
export const isReusable = (job: Job, old: Job): boolean =>
  JSON.stringify([job.analysis, solvedOutputs(job)]) === JSON.stringify([old.analysis, solvedOutputs(old)]);

/**
 * Copies into `run` each missing case that `earlier` has solved with the same record and parameters. Returns their
 * number. `measure` fills in their measures, which may read properties that have changed since.
 */
export async function reuseCases(
  run: Run,
  earlier: Run,
  analysis: Analysis<never>,
  measure: (results: Results) => Promise<void>,
  { signal, retryFailed }: { readonly signal?: AbortSignal; readonly retryFailed?: boolean } = {},
): Promise<number> {
  const { job } = run.plan;
  const source = await resultSource(earlier);
  const { ranges } = source;
  const reader = new ResultReader(source);
  const oldBlocks = groupBy(earlier.plan.blocks, (block) => block.input.hash);
  const isStored = (index: number): boolean => (ranges[firstEndingAfter(ranges, index)]?.start ?? Infinity) <= index;
  const archives = new Set(await caseFiles(earlier.storage).list(""));
  let held: Results | undefined;
  let reused = 0;

  const finders = new Map<string, (offset: number) => number>();
  const finderOf = (grid: Grid, old: Grid): ((offset: number) => number) => {
    const key = `${run.plan.grids.indexOf(grid)} ${earlier.plan.grids.indexOf(old)}`;
    const finder = finders.get(key) ?? sameCaseFinder(grid, old, analysis);
    finders.set(key, finder);
    return finder;
  };

  const copyChunk = async (block: Block, chunk: Range): Promise<void> => {
    const sources = (oldBlocks.get(block.input.hash) ?? []).map((old) => ({
      start: old.start,
      map: finderOf(block.grid, old.grid),
    }));
    if (sources.length === 0) return;
    await yieldToEventLoop(signal);
    const results = emptyResults(chunk, earlier.plan.job.outputs.length);
    const origins = tabulate(sizeOf(chunk), (i) => ({
      index: chunk.start + i,
      from: sources
        .map(({ start, map }) => start + map(chunk.start + i - block.start))
        .find((each) => each >= 0 && isStored(each)),
    }));
    const absent: Range[] = [{ start: 0, end: chunk.start }];
    // In the old run's order, so that each of its shards is read once, however the rows have been sorted since.
    for (const { index, from } of origins.sort((a, b) => (a.from ?? -1) - (b.from ?? -1))) {
      if (from !== undefined && !(held && from >= held.start && from < held.end)) {
        // A damaged shard is simply solved again.
        held = await reader
          .holding(from)
          .catch((error) => (error instanceof Damaged ? undefined : Promise.reject(error)));
      }
      const hasFailed = from !== undefined && held?.statuses[from - held.start] === FAILED;
      // A case that was stopped may fare better with more time or memory.
      if (from === undefined || !held || (hasFailed && (retryFailed || wasStopped(held.reasons[from])))) {
        absent.push({ start: index, end: index + 1 });
        continue;
      }
      copyResults(held, { start: from, end: from + 1 }, results, index);
      if (archives.size > 0 && archives.has(archiveName(from, hasFailed)))
        await copyArchive(earlier.storage, archiveName(from, hasFailed), run.storage, archiveName(index, hasFailed));
    }
    absent.sort((a, b) => a.start - b.start);
    for (const found of gapsIn(absent, chunk.end)) {
      const copied = resizedResults(sliceResults(results, found), solvedOutputs(job).length, job.outputs.length);
      await measure(copied);
      await writeResults(run.storage.shards, run.id, copied);
      reused += found.end - found.start;
    }
  };

  for (const gap of gapsIn(await storedRanges(run.storage.shards), run.plan.total)) {
    for (const block of overlapping(run.plan.blocks, gap)) {
      for (const chunk of chunksOf(intersection(block, gap), MOST_CASES_IN_A_SHARD)) await copyChunk(block, chunk);
    }
  }
  return reused;
}
