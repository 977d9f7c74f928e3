import { unique } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";
import { firstEndingAfter, type Range } from "../store/ranges.ts";
import { type Column, combinationsOf, Grid, offsetsOver } from "./grid.ts";
import type { Input, Job } from "./job.ts";

/** The most cases from which the values of a sampled or computed column are collected. */
const MOST_SAMPLED = 20_000;

/** The cases of one input under one variant. */
export interface Block extends Range {
  readonly input: Input;
  readonly grid: Grid;
}

/** Facts about all of a job's inputs. The plan of one page, which has only some inputs, is given them. */
export interface PlanSummary {
  readonly total: number;
  readonly blocks: number;
  readonly hasSuites: boolean;
  readonly properties: readonly string[];
  /** A cache of the number of distinct values, for each list of columns that a table groups by. */
  readonly combinations: Record<string, number>;
}

/** Numbers a job's cases, by input, then variant, then axes, without listing them. */
export class Plan {
  readonly job: Job;
  readonly grids: readonly Grid[];
  readonly blocks: readonly Block[];
  readonly total: number;
  readonly parameterNames: readonly string[];
  readonly summary: PlanSummary;
  readonly #values = new Map<string, readonly Value[]>();

  /** With `part`, the job holds only the inputs of one page, whose first case is `start`. */
  constructor(job: Job, part?: { readonly summary: PlanSummary; readonly start: number }) {
    this.job = job;
    this.grids = job.variants.map((variant) => new Grid(variant, job.inventory));
    let end = part?.start ?? 0;
    this.blocks = job.inputs.flatMap((input) =>
      this.grids
        .filter(({ variant }) => variant.suite === undefined || variant.suite === input.suite)
        .map((grid) => {
          end += grid.size;
          return { input, grid, start: end - grid.size, end };
        }),
    );
    this.summary = part?.summary ?? {
      total: end,
      blocks: this.blocks.length,
      hasSuites: job.inputs.some((input) => input.suite !== undefined),
      properties: unique(job.inputs.flatMap((input) => Object.keys(input.properties))),
      combinations: {},
    };
    this.total = this.summary.total;
    this.parameterNames = unique(job.variants.flatMap((variant) => variant.axes.map((axis) => axis.name)));
  }

  blockOf(index: number): Block {
    return this.blocks[firstEndingAfter(this.blocks, index)];
  }

  /** A parameter's column in each variant that has it. */
  columnsOf(name: string): Column[] {
    return this.grids.flatMap((grid) => grid.column(name) ?? []);
  }

  /** A parameter's distinct values, or the variants' labels for `case`. Unless `hasAllValues`, they are a sample. */
  valuesOf(name: string): readonly Value[] {
    if (name === "case") return unique(this.job.variants.map(({ label }) => label ?? null));
    const values =
      this.#values.get(name) ??
      unique(
        this.columnsOf(name).flatMap(
          ({ listed, over, at }) => listed ?? Array.from(offsetsOver(over, MOST_SAMPLED), at),
        ),
      );
    this.#values.set(name, values);
    return values;
  }

  hasAllValues(name: string): boolean {
    return this.columnsOf(name).every(({ listed, over }) => listed || combinationsOf(over) <= MOST_SAMPLED);
  }

  /** Every value of a parameter, with repeats. It takes as long as there are values. */
  *scan(name: string): Generator<Value> {
    for (const { over, at } of this.columnsOf(name)) for (const offset of offsetsOver(over)) yield at(offset);
  }

  /** The least and the greatest of a parameter's numbers, if it has any. */
  extentOf(name: string): [number, number] | undefined {
    let [low, high] = [Infinity, -Infinity];
    for (const value of this.scan(name)) {
      if (typeof value !== "number") continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return low <= high ? [low, high] : undefined;
  }

  /** Undefined unless a parameter has one value throughout. */
  fixedValueOf(name: string): Value | undefined {
    const [first, second] = this.valuesOf(name);
    if (second !== undefined) return undefined;
    if (!this.hasAllValues(name)) for (const value of this.scan(name)) if (value !== first) return undefined;
    return first;
  }

  /** The columns that identify a case. */
  get keyColumns(): string[] {
    const suite = this.summary.hasSuites ? ["suite"] : [];
    const label = this.job.variants.some((variant) => variant.label !== undefined) ? ["case"] : [];
    return ["record", ...suite, ...label, ...this.parameterNames];
  }
}
