// Sobol's indices, on the design of Saltelli and others (2010). Each sample has two sets of values, A and B, and for
// each parameter a third, which is A with that parameter from B. The record and every other axis are held, so the
// indices share out the variance that is left. The estimators are those of Janon and others (2014).

import { groupBy } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { clamp, square, sum } from "../../common/numbers.ts";
import { NO_UNIT } from "../../common/units.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { type DataFrame, pickRows, splitByColumns } from "../data-frame.ts";
import { type Part, SAMPLE_BATCHES, type Statistic } from "../evaluate/statistic.ts";
import type { Expression } from "../formulas/expression.ts";
import { isEligible } from "../row-metadata.ts";
import { FAILED } from "../statuses.ts";
import { formula, type Samples, type StepType } from "./step-type.ts";

/**
 * For a cluster of records and a batch of samples. `others` is the sum of (B − third)², and `own` that of (A − third)².
 * Each is followed by what it would be if its two values were independent.
 */
type Cell = readonly [cluster: number, batch: number, others: number, ofB: number, own: number, ofA: number];

/** Fewer samples of one record and one set of held values give too poor a mean. Their variance is then taken from A − B. */
const FEWEST_FOR_MEAN = 64;

interface Sample {
  readonly number: number;
  /** By their places in the design. One that a `where` dropped is missing. */
  readonly rows: readonly number[];
  /** Of A and B, over the samples that have the same held values. NaN if those are too few. */
  readonly mean: number;
}

function samplesIn(frame: DataFrame, values: Float64Array, held: readonly string[], size: number): Sample[] {
  const cases = Array.from(frame.column("sample"), (sample) => Number(sample) - 1);
  const numbers = cases.map((index) => Math.floor(index / size));
  const draws = cases.map((_, row) => frame.meta.drawOf?.(row)[1] ?? 0);
  return splitByColumns([...held.map((name) => frame.column(name)), draws], [...cases.keys()]).flatMap((alike) => {
    const ends = alike.filter(
      (row) => cases[row] % size < 2 && isEligible(frame.meta, row) && Number.isFinite(values[row]),
    );
    const mean = ends.length < 2 * FEWEST_FOR_MEAN ? Number.NaN : sum(ends.map((row) => values[row])) / ends.length;
    return splitByColumns([numbers], alike).map((members) => {
      const rows: number[] = [];
      for (const row of members) rows[cases[row] % size] = row;
      return { number: numbers[members[0]], rows, mean };
    });
  });
}

function partsOf(
  frame: DataFrame,
  values: Float64Array,
  held: readonly string[],
  { parameters, count }: Samples,
): Part[] {
  const samples = samplesIn(frame, values, held, parameters.length + 2);
  const batches = Float64Array.from(samples, ({ number }) => Math.floor((number * SAMPLE_BATCHES) / count));
  const valuesAt = (place: number): Float64Array => Float64Array.from(samples, ({ rows }) => values[rows[place]]);
  const [inA, inB] = [valuesAt(0), valuesAt(1)];
  const { statuses, exclusions } = frame.meta;
  return parameters.map((_, i) => {
    // The row that fared worst stands for its sample.
    const rank = (row: number): number =>
      Number(!Number.isFinite(values[row]) || Boolean(exclusions?.[row])) * (FAILED + 1) + statuses[row];
    const worst = samples.map(({ rows }) => {
      const own = [rows[0], rows[1], rows[i + 2]].filter((row) => row !== undefined);
      return own.reduce((a, b) => (rank(b) > rank(a) ? b : a), own[0] ?? rows[rows.length - 1]);
    });
    const third = valuesAt(i + 2);
    const squaresOf = (set: Float64Array): Float64Array[] => [
      set.map((value, k) => square(value - third[k])),
      set.map((value, k) => {
        const { mean } = samples[k];
        return Number.isNaN(mean) ? square(inA[k] - inB[k]) : square(value - mean) + square(third[k] - mean);
      }),
    ];
    return { frame: pickRows(frame, worst), inputs: [batches, ...squaresOf(inB), ...squaresOf(inA)] };
  });
}

function indicesOf(cells: readonly Cell[], weightOf: (cell: Cell) => number): number[] {
  let [others, ofB, own, ofA] = [0, 0, 0, 0];
  for (const cell of cells) {
    const weight = weightOf(cell);
    others += weight * cell[2];
    ofB += weight * cell[3];
    own += weight * cell[4];
    ofA += weight * cell[5];
  }
  // Values that are all the same leave only the rounding error of their mean.
  return others + own > 0 ? [1 - others / ofB, own / ofA] : [Number.NaN, Number.NaN];
}

function joined(cells: readonly Cell[]): Cell[] {
  return [...groupBy(cells, ([cluster, batch]) => cluster * SAMPLE_BATCHES + batch).values()].map((alike) =>
    alike.reduce((a, b) => [a[0], a[1], a[2] + b[2], a[3] + b[3], a[4] + b[4], a[5] + b[5]]),
  );
}

function sensitivityOf(value: Expression, held: readonly string[], samples: Samples): Statistic<readonly Cell[]> {
  return {
    inputs: [value],
    columns: ["firstOrder", "total", "count", "excluded", "jumps"],
    estimates: ["firstOrder", "total"],
    resamplesSamples: true,
    ifExcluded: message("samples-excluded"),
    boundsOf: () => ({ low: 0, high: 1 }),
    unitOf: () => NO_UNIT,
    parts: {
      key: "parameter",
      values: samples.parameters,
      of: (frame, [values]) => partsOf(frame, values, held, samples),
    },
    of: ([batches, others, ofB, own, ofA], { cluster = -1 }) =>
      joined(batches.map((batch, i) => [cluster, batch, others[i], ofB[i], own[i], ofA[i]])),
    merge: (a, b) => joined(a.concat(b)),
    finish(cells) {
      // Sampling error may put an estimate outside the range of a share.
      const [firstOrder, total] = indicesOf(cells, () => 1).map((each) => clamp(each, 0, 1));
      const why = cells.length === 0 ? "all-excluded" : "sensitivity-no-variance";
      return { firstOrder, total, note: noteText(!Number.isFinite(total) && message(why)) };
    },
    resampler: (cells) => (weights) =>
      indicesOf(
        cells,
        ([cluster, batch]) => (cluster < 0 ? 1 : weights[cluster]) * weights[weights.length - SAMPLE_BATCHES + batch],
      ),
  };
}

const shape = {
  sensitivity: formula
    .optional()
    .describe("The column or formula whose variance is shared out among the drawn parameters, as Sobol's indices"),
};

export const sensitivity: StepType<typeof shape> = {
  shape,
  describe: (spec) => `Sobol's indices of ${spec.sensitivity}`,
  compile({ sensitivity: value = "" }, { parse, cases, source, by }) {
    const { samples } = cases;
    if (samples?.areCorrelated)
      throw new InputError(
        "Sobol's indices share out a variance among independent parameters, and the samples are correlated; remove their correlation",
      );
    if (!samples?.isSobolDesign)
      throw new InputError(
        "sensitivity needs parameters that are distributions, and samples: { count: 1024, method: sobol }",
      );
    if (samples.count < 2 * SAMPLE_BATCHES)
      throw new InputError(`sensitivity needs a count of ${2 * SAMPLE_BATCHES} samples or more; 1024 is usual`);
    if (!source.keys.includes("sample"))
      throw new InputError(`sensitivity compares samples, and ${source.name} has none; add sample to its by`);
    const drawn = ["sample", ...cases.dependentsOf("sample")];
    const key = by.find((name) => drawn.includes(name));
    if (key) throw new InputError(`${key} changes from sample to sample; take it out of by`);
    const held = [...source.keys, ...by].filter((name) => !drawn.includes(name));
    return { statistic: sensitivityOf(parse(value), held, samples) };
  },
};
