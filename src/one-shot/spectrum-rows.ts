// Solves spectra: of each record by one of the studies' analyses, or of each pair by rotation.

import { constantDuctility } from "../analyses/oscillator/constant-ductility.ts";
import { elasticSpectrum } from "../analyses/oscillator/elastic-spectrum.ts";
import { type AnyAnalysis, erased } from "../analyses/types.ts";
import { groupBy } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { significant } from "../common/numbers.ts";
import { counted } from "../common/words.ts";
import type { ElasticOptions } from "../dynamics/sdof/elastic-response.ts";
import { rotatedResponse } from "../dynamics/sdof/rotated-response.ts";
import type { Warn } from "../files/number-table/table-file.ts";
import { aligned, componentSets, lagOf, namesAloneWarning, whyNoPair } from "../motion/collection/recordings.ts";
import type { Outcome } from "../sweep/job/analysis.ts";
import type { AnyCase } from "../sweep/job/cases.ts";
import { checkRowCount, outputsOf, type Row } from "./cases.ts";
import type { HeldRecord } from "./sources.ts";

export interface Solver {
  readonly analysis: AnyAnalysis;
  /** Each output's SI unit. The first is the one that is shown by default. */
  readonly outputs: Readonly<Record<string, string>>;
  /** What the cases are solved on. */
  subjects(records: readonly HeldRecord[], warn: Warn): Subject[];
}

export interface Subject {
  readonly name: string;
  readonly records: readonly HeldRecord[];
  solve(cases: readonly AnyCase[]): readonly Outcome[];
}

const eachRecord = (analysis: AnyAnalysis, first: string): Solver => ({
  analysis,
  outputs: { [first]: "", ...(analysis.outputs as Solver["outputs"]) },
  subjects: (records) =>
    records.map((record) => ({ name: record.id, records: [record], solve: (cases) => analysis.solve(cases, record) })),
});

export const ELASTIC = eachRecord(erased(elasticSpectrum), "sa");
export const INELASTIC = eachRecord(erased(constantDuctility), "yieldCoefficient");

function pairSubject(pair: readonly HeldRecord[], warn: Warn): Subject {
  const name = pair.map(({ id }) => id).join(" + ");
  const lag = Math.abs(lagOf(pair[0], pair[1]));
  const motions = lag > 0 ? aligned(pair) : pair;
  if (lag > 0)
    warn(
      `${name}: their starts differ by ${significant(lag * pair[0].dt, 4)} s, so the later one is given zeros in front.`,
    );
  else if (pair[0].samples !== pair[1].samples)
    warn(`${name}: they have ${pair[0].samples} and ${pair[1].samples} samples, and are taken to start together.`);
  const solve = ({ parameters }: AnyCase): Outcome => {
    const oscillator = { period: Number(parameters.period), damping: Number(parameters.damping) };
    return {
      status: "ok",
      values: rotatedResponse(motions, oscillator, parameters.peaksAt as ElasticOptions["peaksAt"]),
    };
  };
  return { name, records: pair, solve: (cases) => cases.map(solve) };
}

export const ROTATED: Solver = {
  analysis: ELASTIC.analysis,
  outputs: { rotd50: "m/s²", rotd100: "m/s²" },
  subjects(records, warn) {
    const sets = componentSets(records);
    const lone = sets.flatMap(({ horizontal, vertical, fault }) => [
      ...(fault ? horizontal.map(({ id }) => `${id}: ${fault}`) : []),
      ...vertical.map(({ id }) => `${id}: it is vertical`),
    ]);
    const pairs = sets.flatMap(({ horizontal, fault }) => (fault ? [] : [horizontal as HeldRecord[]]));
    if (pairs.length > 0) {
      for (const text of lone) warn(`Left out ${text}.`);
      for (const text of namesAloneWarning(pairs, "pair")) warn(text);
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
          ...lone.slice(0, 10),
        ].join("\n"),
      );
    warn(
      `${records[0].origin} and ${records[1].origin} are taken as the two components of one recording, though nothing in them says so.`,
    );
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
export function reasonsIn(rows: readonly Row[]): string[] {
  const groups = groupBy(
    rows.filter(({ reason }) => reason),
    ({ status, reason }) => `${status} ${reason}`,
  );
  return [...groups.values()].map((same) => {
    const { record, period, status, reason } = same[0];
    const verb = status === "collapsed" || status === "failed" ? ` ${status}` : "";
    return `${counted(same.length, "case")}${verb}, such as ${record} at ${period} s: ${reason}.`;
  });
}
