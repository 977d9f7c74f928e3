// The cases of a one-shot command, which has no study file. They are made, checked and solved as a study's are.

import type * as z from "zod";
import { oscillatorShape } from "../analyses/oscillator/cases.ts";
import type { AnyAnalysis } from "../analyses/types.ts";
import { InputError } from "../common/errors.ts";
import { type Locate, parseWith } from "../common/parse.ts";
import type { Value } from "../common/values.ts";
import { flagOf, grouped } from "../common/words.ts";
import { type Diagnostic, distinctMessages } from "../diagnostics/diagnostic.ts";
import { SuitabilityCheck, spanOf } from "../motion/processing/suitability.ts";
import { parameterSpaceOf } from "../study/axes/variants.ts";
import { loadStudy } from "../study/load/load.ts";
import { studySchema } from "../study/load/schema.ts";
import type { Outcome } from "../sweep/job/analysis.ts";
import { type AnyCase, caseMaker } from "../sweep/job/cases.ts";
import { Grid } from "../sweep/job/grid.ts";
import type { LoadedRecord } from "./sources.ts";

/** The oscillator's parameters beside its period and damping. */
export type ModelOptions = Partial<Omit<z.input<z.ZodObject<typeof oscillatorShape>>, "period" | "damping">>;

export const MODEL_OPTIONS = Object.keys(oscillatorShape).filter((name) => !["period", "damping"].includes(name));

export interface Cases {
  readonly cases: readonly AnyCase[];
  /** Must be called with each record as it is read. */
  readonly examine: SuitabilityCheck["examine"];
  /** The warnings about solving these cases on these records. */
  warningsOn(records: readonly LoadedRecord[]): Diagnostic[];
}

/** `flags` names a parameter's flag where that is not its own name. */
export async function casesOf(
  analysis: AnyAnalysis,
  parameters: Readonly<Record<string, unknown>>,
  flags: Readonly<Record<string, string>> = {},
): Promise<Cases> {
  const locate: Locate = ([, name]) => (name === undefined ? analysis.name : flagOf(flags[name] ?? String(name)));
  const given = parseWith(studySchema.shape.parameters, parameters, locate, ["parameters"]);
  const loaded = await loadStudy({ analysis: analysis.name, records: { path: "." }, parameters: given });
  const { variants, corners, warnings } = parameterSpaceOf({ ...loaded, locate }, analysis);
  const grid = new Grid(variants[0]);
  checkRowCount(grid.size);
  const caseAt = caseMaker(analysis, grid);
  const periods = corners.flatMap((each) => analysis.advice?.periods?.(each) ?? []);
  const suitability = new SuitabilityCheck({ periods: spanOf(periods) }, "flags");
  return {
    examine: suitability.examine,
    cases: Array.from({ length: grid.size }, (_, i) => caseAt(i)),
    warningsOn(records) {
      const seconds = records.reduce((longest, { samples, dt }) => Math.max(longest, samples * dt), 0);
      const advice = analysis.advice?.warnings(corners, seconds) ?? [];
      return distinctMessages([...warnings, ...advice, ...suitability.warnings]);
    },
  };
}

const MOST_ROWS = 1_000_000;

export function checkRowCount(count: number): void {
  if (count > MOST_ROWS)
    throw new InputError(
      `that is ${grouped(count)} cases, and this command takes ${grouped(MOST_ROWS)}; run so many as a study, which quakesweep init starts`,
    );
}

export type Row = Readonly<Record<string, Value>>;

/** With every output, as cases.csv has them: one that does not exist, or is unbounded, is null. */
export function outputsOf({ status, reason, values }: Outcome, names: readonly string[]): Row {
  const outputs = names.map((name) => [name, Number.isFinite(values?.[name]) ? values?.[name] : null]);
  return { ...Object.fromEntries(outputs), status, reason: reason ?? null };
}
