import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { interpolate } from "../common/numbers.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import {
  lookUp,
  oscillatorWarnings,
  type Rows,
  type RunTables,
  rangeWarning,
  survivorsWarning,
  tableOf,
  valuesIn,
} from "./coefficients.ts";
import type { CorrectionPoint, DampingModel } from "./damping-formulas.ts";
import { PUBLISHED_CORRECTION_SD, PUBLISHED_DAMPING_CASES } from "./published.ts";

export const caseSchema = z.union([z.number(), z.string()]).default(1);
/** The damping from which the papers and the preset measure their factors. */
export const BASE_DAMPING = 0.05;

type Point = Omit<CorrectionPoint, "duration">;

/** One case of the damping study, as published or as a run found it. */
export interface DampingCase extends DampingModel {
  /** The mean duration of the suite's records, s. */
  readonly duration: number;
  /** σ of the factor from 5% to `damping`. NaN where it is not known. */
  sd(damping: number, point: Point): number;
  warningsAt(point: Point): Diagnostic[];
}

type Ranges = Readonly<Record<"period" | "damping" | "ductility", readonly number[]>>;

function rangeWarnings(ranges: Ranges, { from, to, period, ductility }: Point): Diagnostic[] {
  const checks = [
    ["period", period],
    ["damping", from],
    ["damping", to],
    ["ductility", ductility],
  ] as const;
  return checks.flatMap(([name, value]) => rangeWarning("formula-extrapolated", name, value, ranges[name]));
}

export function dampingCase(label: number | string, run: RunTables | undefined): DampingCase {
  const all: Rows = run
    ? tableOf(run, "coefficients", ["case", "postYieldRatio"], "damping-correction")
    : PUBLISHED_DAMPING_CASES;
  const isOfCase = (row: Rows[number]): boolean => String(row.case) === String(label);
  const matching = all.filter(isOfCase);
  if (matching.length === 0)
    throw new InputError(
      `there is no case ${label} in ${run?.folder ?? "the paper"}; choose from ${all.map((row) => row.case).join(", ")}`,
    );
  if (matching.length > 1)
    throw new InputError(`${run?.folder}: case ${label} has several post-yield ratios; make each a case of its own`);
  const { c1, c2, c3, postYieldRatio, duration, note } = matching[0] as Record<
    "c1" | "c2" | "c3" | "postYieldRatio" | "duration",
    number
  > & { note?: string };
  if (typeof c1 !== "number") throw new InputError(`${run?.folder}: case ${label} has no coefficients (${note})`);
  const model = { c1, c2, c3, postYieldRatio };
  if (!run) {
    const ranges = { period: [0.2, 2], damping: [0.01, 0.2], ductility: [1, 10] };
    return {
      ...model,
      duration,
      sd: (damping) => interpolate(PUBLISHED_CORRECTION_SD.damping, PUBLISHED_CORRECTION_SD.sd, damping),
      warningsAt: (point) => rangeWarnings(ranges, point),
    };
  }
  const keys = ["case", "postYieldRatio", "period", "damping", "ductility"];
  const rows = tableOf(run, "correction", keys, "damping-correction").filter(isOfCase);
  const survivors = survivorsWarning([...matching, ...rows]);
  const ranges = {
    period: valuesIn(rows, "period"),
    damping: valuesIn(rows, "damping"),
    ductility: valuesIn(rows, "ductility"),
  };
  return {
    ...model,
    duration: rows[0].duration as number,
    sd: (damping, { period, ductility }) => lookUp(rows, "sd", { period, damping, ductility }),
    warningsAt: (point) => [...survivors, ...oscillatorWarnings(run), ...rangeWarnings(ranges, point)],
  };
}
