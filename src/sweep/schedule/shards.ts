import { clamp, sum } from "../../common/numbers.ts";
import { columnsIn, parseTerm } from "../../tables/formulas/syntax.ts";
import type { Analysis } from "../job/analysis.ts";
import { type AnyCase, caseMaker } from "../job/cases.ts";
import { combinationsOf, type Grid } from "../job/grid.ts";
import type { Job, Variant } from "../job/job.ts";
import type { Block, Plan } from "../job/plan.ts";
import { intersection, overlapping, type Range, sizeOf, totalOf } from "../store/ranges.ts";

export interface Shard extends Range {
  /** The estimated time. */
  readonly seconds: number;
}

export interface ShardSize {
  readonly seconds: number;
  readonly cases: number;
  /** With several workers the last shards are made smaller, so that all finish together. */
  readonly workers?: number;
}

/** Bounds the memory of one shard and the size of its result. */
export const MOST_CASES_IN_A_SHARD = 50_000;
/** The engine's own time for one case. */
const OVERHEAD_SECONDS = 1e-6;
/** For a case of an analysis that gives no estimate. */
const DEFAULT_SECONDS = 1e-3;
/** A worker ends a program's shard after a few seconds, so even this many slow cases do not hold up a run. */
const MOST_PROGRAM_CASES = 64;

/** Nothing is known of a program's time, so its shards are cut by number: at least eight for each worker. */
export const programShardSize = (cases: number, workers: number): ShardSize => ({
  seconds: Infinity,
  cases: clamp(Math.floor(cases / workers / 8), 1, MOST_PROGRAM_CASES),
});

/** The last shards shrink to this share of the size. */
const SMALLEST_SHARE = 1 / 8;

interface Sampling {
  /** A shard's size is a multiple of this, so that the cases of a shared axis stay together. */
  readonly unit: number;
  /** Cost is sampled once in each slice of this many cases. */
  readonly slice: number;
  readonly samples: readonly (AnyCase | undefined)[];
  /** The time of a case's measures, for each sample of its input. */
  readonly measuring: number;
}

/** Cases that give a measure the same parameters share its value. Any result that it reads may differ in each. */
function measuringSeconds({ measures = [], outputs }: Job, grid: Grid): number {
  return sum(
    measures.map(({ formula, secondsPerSample }) => {
      const names = columnsIn(parseTerm(formula));
      const varying = grid.dimensionsOf(names.flatMap((name) => grid.column(name) ?? []));
      const share = names.some((name) => outputs.includes(name)) ? 1 : combinationsOf(varying) / grid.size;
      return share * secondsPerSample;
    }),
  );
}

/** The pages of one job share its variants, so each variant is sampled only once. */
const samplings = new WeakMap<Variant, Sampling>();

/** Cuts ranges of cases into shards of about equal estimated cost. */
export class Sharder {
  readonly #plan: Plan;
  readonly #analysis: Analysis<never>;
  #total: number | undefined;

  constructor(plan: Plan, analysis: Analysis<never>) {
    this.#plan = plan;
    this.#analysis = analysis;
  }

  /** A sharder for another page of the same job. */
  over(plan: Plan): Sharder {
    return new Sharder(plan, this.#analysis);
  }

  /** The estimated seconds of the whole plan. */
  get total(): number {
    this.#total ??= this.#sum([{ start: 0, end: this.#plan.total }]);
    return this.#total;
  }

  /** `ranges` must not overlap. */
  seconds(ranges: readonly Range[]): number {
    return totalOf(ranges) === this.#plan.total ? this.total : this.#sum(ranges);
  }

  #sum(ranges: readonly Range[]): number {
    let total = 0;
    for (const range of ranges) for (const piece of this.#pieces(range)) total += sizeOf(piece) * piece.secondsEach;
    return total;
  }

  *cut(ranges: readonly Range[], size: ShardSize): Generator<Shard> {
    const mostCases = Math.min(size.cases, MOST_CASES_IN_A_SHARD);
    const { workers = 1 } = size;
    let left = workers > 1 ? this.seconds(ranges) : Infinity;
    const wanted = (): number => clamp(left / workers / 2, size.seconds * SMALLEST_SHARE, size.seconds);
    for (const range of ranges) {
      let [start, seconds] = [range.start, 0];
      for (const piece of this.#pieces(range)) {
        const { unit, secondsEach, block } = piece;
        for (let at = piece.start; at < piece.end; ) {
          const room = Math.min((wanted() - seconds) / secondsEach, mostCases - (at - start));
          const fits = Math.ceil((at - block.start + Math.max(1, room)) / unit) * unit + block.start;
          const end = Math.min(piece.end, fits);
          seconds += (end - at) * secondsEach;
          at = end;
          // A nearly full shard ends with its record, so that the next shard need not load that record too.
          if (at === fits || at === range.end || (at === block.end && seconds > 0.7 * wanted())) {
            yield { start, end: at, seconds };
            left -= seconds;
            [start, seconds] = [at, 0];
          }
        }
      }
    }
  }

  /** Splits a range into pieces within which each case costs about the same. */
  *#pieces(range: Range): Generator<Range & { block: Block; unit: number; secondsEach: number }> {
    for (const block of overlapping(this.#plan.blocks, range)) {
      const { unit, slice, samples, measuring } = this.#samplingOf(block.grid);
      const { start, end } = intersection(block, range);
      for (let at = start; at < end; ) {
        const index = Math.floor((at - block.start) / slice);
        const next = Math.min(end, block.start + (index + 1) * slice);
        const sample = samples[index];
        const estimate = sample && this.#analysis.cost?.(sample, block.input, unit);
        const solving = estimate !== undefined && estimate >= 0 && estimate < 1e9 ? estimate : DEFAULT_SECONDS;
        const secondsEach = solving + OVERHEAD_SECONDS + measuring * block.input.samples;
        yield { start: at, end: next, block, unit, secondsEach };
        at = next;
      }
    }
  }

  #samplingOf(grid: Grid): Sampling {
    const known = samplings.get(grid.variant);
    if (known) return known;
    const last = grid.dimensions.at(-1);
    const shared = last && last.name === this.#analysis.sharedAxis ? last.length : 1;
    const unit = shared <= 1000 ? shared : 1;
    const slices = clamp(Math.floor(500_000 / this.#plan.summary.blocks), 4, 128);
    const slice = Math.ceil(grid.size / slices / unit) * unit;
    const make = caseMaker(this.#analysis, grid);
    const samples = Array.from({ length: Math.ceil(grid.size / slice) }, (_, i) => {
      try {
        // Offsets by the golden ratio do not repeat with the period of any axis.
        return make(Math.min(grid.size - 1, Math.floor((i + ((0.5 + i * 0.618034) % 1)) * slice)));
      } catch {
        // That case will be a failed row, with its reason.
        return undefined;
      }
    });
    const sampling = { unit, slice, samples, measuring: measuringSeconds(this.#plan.job, grid) };
    samplings.set(grid.variant, sampling);
    return sampling;
  }
}
