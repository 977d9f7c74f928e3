// Solves spectra: of each record by one of the studies' analyses, or of each pair by rotation.

import { constantDuctility } from "../analyses/oscillator/constant-ductility.ts";
import { elasticSpectrum } from "../analyses/oscillator/elastic-spectrum.ts";
import type { AnyBuiltIn } from "../analyses/types.ts";
import { groupBy } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { significant } from "../common/numbers.ts";
import { at, type Diagnostic, message, textOf, warning } from "../diagnostics/diagnostic.ts";
import { reasonsIn } from "../diagnostics/stored.ts";
import type { ElasticOptions } from "../dynamics/sdof/elastic-response.ts";
import { rotatedResponse } from "../dynamics/sdof/rotated-response.ts";
import type { Warn } from "../files/number-table/table-file.ts";
import { aligned, componentSets, lagOf, matchedByNameWarnings, whyNoPair } from "../motion/collection/recordings.ts";
import type { Outcome } from "../sweep/job/analysis.ts";
import type { AnyCase } from "../sweep/job/cases.ts";
import { checkRowCount, outputsOf, type Row } from "./cases.ts";
import type { LoadedRecord } from "./sources.ts";

export interface SpectrumSolver {
  readonly analysis: AnyBuiltIn;
  /** Each output's SI unit. The first is the one that is shown by default. */
  readonly outputs: Readonly<Record<string, string>>;
  /** The records, or the pairs of records, on which the cases are solved. */
  subjects(records: readonly LoadedRecord[], warn: Warn): Subject[];
}

export interface Subject {
  readonly name: string;
  readonly records: readonly LoadedRecord[];
  solve(cases: readonly AnyCase[]): readonly Outcome[];
}

const eachRecord = (analysis: AnyBuiltIn, first: string): SpectrumSolver => ({
  analysis,
  outputs: { [first]: "", ...(analysis.outputs as SpectrumSolver["outputs"]) },
  subjects: (records) =>
    records.map((record) => ({ name: record.id, records: [record], solve: (cases) => analysis.solve(cases, record) })),
});

export const ELASTIC = eachRecord(elasticSpectrum, "sa");
export const INELASTIC = eachRecord(constantDuctility, "yieldCoefficient");

function pairSubject(pair: readonly LoadedRecord[], warn: Warn): Subject {
  const name = pair.map(({ id }) => id).join(" + ");
  const lag = Math.abs(lagOf(pair[0], pair[1]));
  const motions = lag > 0 ? aligned(pair) : pair;
  const [first, second] = pair.map(({ samples }) => samples);
  if (lag > 0) warn(at(name, warning("pair-starts-differ", { seconds: significant(lag * pair[0].dt, 4) })));
  else if (first !== second) warn(at(name, warning("pair-lengths-differ", { first, second })));
  const solve = ({ parameters }: AnyCase): Outcome => {
    const oscillator = { period: Number(parameters.period), damping: Number(parameters.damping) };
    return {
      status: "ok",
      values: rotatedResponse(motions, oscillator, parameters.peaksAt as ElasticOptions["peaksAt"]),
    };
  };
  return { name, records: pair, solve: (cases) => cases.map(solve) };
}

export const ROTATED: SpectrumSolver = {
  analysis: ELASTIC.analysis,
  outputs: { rotd50: "m/s²", rotd100: "m/s²" },
  subjects(records, warn) {
    const sets = componentSets(records);
    const unpaired = sets.flatMap(({ horizontal, vertical, fault }) => [
      ...(fault ? horizontal.map(({ id }) => at(id, fault)) : []),
      ...vertical.map(({ id }) => at(id, message("pair-vertical"))),
    ]);
    const pairs = sets.flatMap(({ horizontal, fault }) => (fault ? [] : [horizontal as LoadedRecord[]]));
    if (pairs.length > 0) {
      for (const why of unpaired) warn(warning("pair-left-out", { why }));
      for (const text of matchedByNameWarnings(pairs, "pair")) warn(text);
      return pairs.map((pair) => pairSubject(pair, warn));
    }
    // Two records that say nothing of themselves, and are all that is given, can only be meant as a pair.
    const isUnknown =
      records.length === 2 &&
      records.every(({ station, vertical, synthetic, recording }) => !station && !vertical && !synthetic && !recording);
    if (!isUnknown || sets.length < 2 || whyNoPair(records))
      throw new InputError(
        [
          "--rotd needs both horizontal components of a recording, and there is no such pair",
          ...unpaired.slice(0, 10).map(textOf),
        ].join("\n"),
      );
    warn(warning("pair-assumed", { files: records.map(({ origin }) => origin) }));
    return [pairSubject(records, warn)];
  },
};

/** By subject, damping, ductility and then period. */
export function spectrumRows(
  subjects: readonly Subject[],
  cases: readonly AnyCase[],
  outputs: readonly string[],
): Row[] {
  checkRowCount(subjects.length * cases.length);
  const keys = cases.map(({ parameters: { period, damping, ductility } }) => ({
    period: Number(period),
    damping: Number(damping),
    ...(ductility !== undefined && { ductility: Number(ductility) }),
  }));
  const order = [...keys.keys()].sort((a, b) => {
    const [one, other] = [keys[a], keys[b]];
    return one.damping - other.damping || (one.ductility ?? 0) - (other.ductility ?? 0) || one.period - other.period;
  });
  return subjects.flatMap(({ name, solve }) => {
    const outcomes = solve(cases);
    return order.map((i) => ({ record: name, ...keys[i], ...outputsOf(outcomes[i], outputs) }));
  });
}

/** One sentence for each reason that some rows give. */
export function reasonWarnings(rows: readonly Row[]): Diagnostic[] {
  const groups = groupBy(
    rows.filter(({ reason }) => reason),
    ({ status, reason }) => `${status} ${reason}`,
  );
  return [...groups.values()].map((same) => {
    const { record, period, status, reason } = same[0];
    const values = { cases: same.length, record, period, reasons: reasonsIn(String(reason)) };
    return warning(status === "collapsed" || status === "failed" ? `spectrum-${status}` : "spectrum-reason", values);
  });
}
