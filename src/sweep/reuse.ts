import { groupBy } from "../common/collections.ts";
import { pause } from "../common/pause.ts";
import type { Scalar } from "../common/values.ts";
import type { Analysis } from "./analysis.ts";
import { defaultsOf } from "./cases.ts";
import { STOPPED } from "./crashes.ts";
import type { Job } from "./job.ts";
import type { Block, Grid, Parameters } from "./plan.ts";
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
function offsetMap(grid: Grid, old: Grid, analysis: Analysis<never>): (offset: number) => number {
  const [axes, oldAxes] = [grid.variant.axes, old.variant.axes];
  const places = oldAxes.map(({ name }) => axes.findIndex((axis) => axis.name === name));
  if (JSON.stringify(grid.variant.structure) !== JSON.stringify(old.variant.structure) || places.includes(-1))
    return () => Number.NaN;
  // Where a parameter has been added since, the old cases are those at its default.
  const added = axes.filter((_, i) => !places.includes(i)).map(({ name }) => name);
  const defaults = added.length > 0 ? defaultsOf(analysis) : {};
  const isAtDefaults = (parameters: Parameters): boolean =>
    added.every((name) => {
      const rule = analysis.defaults?.[name];
      return parameters[name] === (rule ? rule.value(parameters[rule.follows] as Scalar) : defaults[name]);
    });
  const indices = oldAxes.map((axis) => new Map(axis.values.map((value, i) => [value, i])));
  return (offset) => {
    if (added.length > 0 && !isAtDefaults(grid.at(offset))) return Number.NaN;
    const values = places.map((place) => axes[place].values[grid.indexOn(place, offset)]);
    const found = values.reduce<number>(
      (total, value, i) => total + (oldAxes[i].follows ? 0 : (indices[i].get(value) ?? Number.NaN) * old.strides[i]),
      0,
    );
    return values.every((value, i) => oldAxes[i].values[old.indexOn(i, found)] === value) ? found : Number.NaN;
  };
}

/** Whether a case that both jobs have would come out the same in both. */
export const isReusable = (job: Job, old: Job): boolean =>
  JSON.stringify([job.analysis, job.outputs]) === JSON.stringify([old.analysis, old.outputs]);

/** Copies into `run` each missing case that `earlier` has solved: the same samples and values. Returns their number. */
export async function reuseCases(
  run: Run,
  earlier: Run,
  analysis: Analysis<never>,
  signal?: AbortSignal,
): Promise<number> {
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
      map: offsetMap(block.grid, old.grid, analysis),
    }));
    if (sources.length === 0) return;
    await pause(signal);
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
      // A case that was stopped may fare better with more time or memory.
      if (from !== undefined && held && !held.reasons[from]?.startsWith(STOPPED))
        copyResults(held, { start: from, end: from + 1 }, results, index);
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
