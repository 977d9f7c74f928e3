import { exp, log } from "../../common/elementary.ts";
import { sum } from "../../common/numbers.ts";
import { NO_UNIT } from "../../common/units.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { dot } from "../../stats/least-squares.ts";
import { type Moments, mergeMoments, momentsOf, standardDeviation } from "../../stats/moments.ts";
import { joinNotes } from "../data-frame.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import { NOT_NEGATIVE } from "../formulas/bounds.ts";

interface State<Plain> {
  readonly plain: Plain;
  /** The moments of the positive values' logarithms, and the number of other values. */
  readonly logs: Moments;
  readonly without: number;
}

export type Summary<State> = Omit<Statistic<State>, "resampler" | "next"> &
  Required<Pick<Statistic<State>, "sums" | "estimate">>;

const LOG_COLUMNS = ["median", "dispersion"];
/** The number of sums that follow those of the plain summary. */
const SUMS = 4;

const logsOf = (values: readonly number[]): number[] => values.filter((value) => value > 0).map((value) => log(value));

/** Adds the median (geometric mean) and dispersion (sd of ln x). One value of zero or less leaves both blank. */
export function withLognormal<Plain>(plain: Summary<Plain>): Statistic<State<Plain>> {
  const first = plain.estimates.length;
  return {
    ...plain,
    columns: plain.columns.flatMap((name) => (name === "sd" ? [name, ...LOG_COLUMNS] : name)),
    estimates: [...plain.estimates, ...LOG_COLUMNS],
    deviations: [...(plain.deviations ?? []), "dispersion"],
    geometric: ["median"],
    boundsOf: (column, input) =>
      LOG_COLUMNS.includes(column) ? NOT_NEGATIVE : (plain.boundsOf?.(column, input) ?? input),
    unitOf: (column, subject) => (column === "dispersion" ? NO_UNIT : subject),
    of(values, batch) {
      const logs = logsOf(values[0]);
      return { plain: plain.of(values, batch), logs: momentsOf(logs), without: values[0].length - logs.length };
    },
    merge: (a, b) => ({
      plain: plain.merge(a.plain, b.plain),
      logs: mergeMoments(a.logs, b.logs),
      without: a.without + b.without,
    }),
    finish(state) {
      const values = plain.finish(state.plain);
      if (state.without > 0) {
        const note = noteText(message("median-not-positive", { count: state.without }));
        return { ...values, note: joinNotes(values.note, note) };
      }
      // A group that collapsed as a whole has an infinite mean, and so an infinite median.
      const median = state.logs.count > 0 ? exp(state.logs.mean) : (values.mean ?? null);
      return { ...values, median, dispersion: standardDeviation(state.logs) };
    },
    valuesIfInfinite(infinite) {
      const values = plain.valuesIfInfinite?.(infinite);
      return { ...values, median: values?.mean ?? Number.NaN, dispersion: Infinity };
    },
    sums(values, state) {
      const logs = logsOf(values[0]);
      return [
        ...plain.sums(values, state.plain),
        values[0].length - logs.length,
        logs.length,
        sum(logs),
        dot(logs, logs),
      ];
    },
    estimate(sums, into, row) {
      plain.estimate(sums, into, row);
      const [without, count, total, squares] = sums.subarray(-SUMS);
      if (without > 0) return;
      into[first][row] = exp(total / count);
      into[first + 1][row] = Math.sqrt(Math.max(0, squares - (total * total) / count) / (count - 1));
    },
  };
}
