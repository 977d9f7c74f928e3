import { groupBy } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import type { Job } from "./job.ts";
import type { Block, Grid } from "./plan.ts";
import { chunksOf, firstEndingAfter, gapsIn, intersection, type Range, touching } from "./ranges.ts";
import {
  copyResults,
  emptyResults,
  ResultReader,
  type Results,
  sliceResults,
  storedRanges,
  writeResults,
} from "./results.ts";
import { type Run, resultSource } from "./run.ts";
import { Damaged } from "./seal.ts";
import { MOST_CASES_IN_A_SHARD } from "./shards.ts";

/** Maps an offset in one grid to that of the same case in another, or to NaN. */
function offsetMap(grid: Grid, old: Grid): (offset: number) => number {
  const [axes, oldAxes] = [grid.variant.axes, old.variant.axes];
  const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  const namesOf = (list: typeof axes): string[] => list.map((axis) => axis.name);
  if (!same(grid.variant.structure, old.variant.structure) || !same(namesOf(axes), namesOf(oldAxes)))
    return () => Number.NaN;
  const indices = oldAxes.map((axis) => new Map(axis.values.map((value, i) => [value, i])));
  return (offset) => {
    const values = axes.map((axis, i) => axis.values[grid.indexOn(i, offset)]);
    const found = values.reduce<number>(
      (total, value, i) => total + (oldAxes[i].follows ? 0 : (indices[i].get(value) ?? Number.NaN) * old.strides[i]),
      0,
    );
    return values.every((value, i) => oldAxes[i].values[old.indexOn(i, found)] === value) ? found : Number.NaN;
  };
}

export function checkReusable(job: Job, old: Job, place: string): void {
  if (job.engine !== old.engine)
    throw new InputError(
      `${place}: it was solved by engine ${old.engine}, and this is ${job.engine}; run without --reuse`,
    );
  if (JSON.stringify([job.analysis, job.outputs]) !== JSON.stringify([old.analysis, old.outputs])) {
    throw new InputError(
      `${place}: it used another analysis, or another version of ${old.analysis.name}; run without --reuse`,
    );
  }
}

/** Copies into `run` each missing case that `earlier` has solved: the same samples and values. Returns their number. */
export async function reuseCases(run: Run, earlier: Run): Promise<number> {
  const { job } = run.plan;
  const source = await resultSource(earlier);
  const { ranges } = source;
  const reader = new ResultReader(source);
  const oldBlocks = groupBy(earlier.plan.blocks, (block) => block.input.hash);
  const isStored = (index: number): boolean => (ranges[firstEndingAfter(ranges, index)]?.start ?? Infinity) <= index;
  let held: Results | undefined;
  let reused = 0;

  const copyChunk = async (block: Block, chunk: Range): Promise<void> => {
    const sources = (oldBlocks.get(block.input.hash) ?? []).map((old) => ({
      start: old.start,
      map: offsetMap(block.grid, old.grid),
    }));
    if (sources.length === 0) return;
    const results = emptyResults(chunk, job.outputs.length);
    const absent: Range[] = [{ start: 0, end: chunk.start }];
    for (let index = chunk.start; index < chunk.end; index++) {
      const from = sources
        .map(({ start, map }) => start + map(index - block.start))
        .find((each) => each >= 0 && isStored(each));
      if (from !== undefined && !(held && from >= held.start && from < held.end)) {
        // A damaged shard is simply solved again.
        held = await reader
          .holding(from)
          .catch((error) => (error instanceof Damaged ? undefined : Promise.reject(error)));
      }
      if (from !== undefined && held) copyResults(held, { start: from, end: from + 1 }, results, index);
      else absent.push({ start: index, end: index + 1 });
    }
    for (const found of gapsIn(absent, chunk.end)) {
      await writeResults(run.storage.shards, run.id, sliceResults(results, found));
      reused += found.end - found.start;
    }
  };

  for (const gap of gapsIn(await storedRanges(run.storage.shards), run.plan.total)) {
    for (const block of touching(run.plan.blocks, gap)) {
      for (const chunk of chunksOf(intersection(block, gap), MOST_CASES_IN_A_SHARD)) await copyChunk(block, chunk);
    }
  }
  return reused;
}
