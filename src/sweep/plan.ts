import { unique } from "../common/collections.ts";
import type { Scalar } from "../common/values.ts";
import type { Input, Job, Variant } from "./job.ts";
import { firstEndingAfter, type Range } from "./ranges.ts";

export type Parameters = Record<string, Scalar | undefined>;

/** Every combination of a variant's axes, numbered with the last axis fastest. */
export class Grid {
  readonly variant: Variant;
  readonly size: number;
  /** The cases from one value of each axis to its next. */
  readonly strides: readonly number[];

  constructor(variant: Variant) {
    this.variant = variant;
    const strideOf = new Map<string, number>();
    this.size = variant.axes.reduceRight((stride, axis) => {
      strideOf.set(axis.name, stride);
      return axis.follows ? stride : stride * axis.values.length;
    }, 1);
    this.strides = variant.axes.map((axis) => strideOf.get(axis.follows ?? axis.name) as number);
  }

  indexOn(axis: number, offset: number): number {
    return Math.floor(offset / this.strides[axis]) % this.variant.axes[axis].values.length;
  }

  at(offset: number): Parameters {
    const parameters: Parameters = {};
    const { axes } = this.variant;
    for (let i = 0; i < axes.length; i++)
      parameters[axes[i].name] = axes[i].values[this.indexOn(i, offset)] ?? undefined;
    return parameters;
  }
}

/** The cases of one input under one variant. */
export interface Block extends Range {
  readonly input: Input;
  readonly grid: Grid;
}

/** What follows from all of a job's inputs together. A plan of only some of them is told it. */
export interface Outline {
  readonly total: number;
  readonly blocks: number;
  readonly hasSuites: boolean;
  readonly properties: readonly string[];
  /** For each list of properties that a table has asked about, the number of their distinct values. */
  readonly combinations: Record<string, number>;
}

/** Numbers a job's cases, by input, then variant, then axes, without listing them. */
export class Plan {
  readonly job: Job;
  readonly grids: readonly Grid[];
  readonly blocks: readonly Block[];
  readonly total: number;
  readonly parameterNames: readonly string[];
  readonly outline: Outline;

  /** With `part`, the job holds only some neighbouring inputs, whose cases begin at `start`. */
  constructor(job: Job, part?: { readonly outline: Outline; readonly start: number }) {
    this.job = job;
    this.grids = job.variants.map((variant) => new Grid(variant));
    let end = part?.start ?? 0;
    this.blocks = job.inputs.flatMap((input) =>
      this.grids
        .filter(({ variant }) => variant.suite === undefined || variant.suite === input.suite)
        .map((grid) => {
          end += grid.size;
          return { input, grid, start: end - grid.size, end };
        }),
    );
    this.outline = part?.outline ?? {
      total: end,
      blocks: this.blocks.length,
      hasSuites: job.inputs.some((input) => input.suite !== undefined),
      properties: unique(job.inputs.flatMap((input) => Object.keys(input.properties))),
      combinations: {},
    };
    this.total = this.outline.total;
    this.parameterNames = unique(job.variants.flatMap((variant) => variant.axes.map((axis) => axis.name)));
  }

  blockOf(index: number): Block {
    return this.blocks[firstEndingAfter(this.blocks, index)];
  }

  /** A parameter's values, or the variants' labels for `case`, over the whole job. */
  valuesOf(name: string): (Scalar | null)[] {
    return unique(
      this.job.variants.flatMap(({ axes, label }) =>
        name === "case" ? [label ?? null] : (axes.find((axis) => axis.name === name)?.values ?? []),
      ),
    );
  }

  /** The columns that tell one case from another. */
  get keyColumns(): string[] {
    const suite = this.outline.hasSuites ? ["suite"] : [];
    const label = this.job.variants.some((variant) => variant.label !== undefined) ? ["case"] : [];
    return ["record", ...suite, ...label, ...this.parameterNames];
  }
}
